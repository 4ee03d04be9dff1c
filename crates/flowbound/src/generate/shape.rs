//! The kinds of synthetic network, and the sizes that they come in.

use std::ops::RangeInclusive;

use flowbound_model::keywords;

/// Finding neighbours takes time in the square of the nodes.
const MAX_NODES: usize = 20_000;
/// A million directed links: a quarter of what a problem may hold, and all that is quick to load with traffic.
const MAX_CLOUD_NODES: usize = 1_000;
/// Switches of 64 ports. Links outgrow nodes, and this is already a quarter of a million.
const MAX_FAT_TREE_NODES: usize = 5_120;

/// A kind of synthetic network. Each is connected, and its links are duplex.
///
/// Unless it says otherwise, a shape has exactly the nodes asked for, up to 20,000, and any of them may
/// have traffic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Meshes of mean degree about 3.4 round real cities, joined by long-haul and express links. From 2 nodes.
    #[default]
    Wan,
    /// A full mesh of 2 to 1,000 regions. Some links take a long way round, so a detour can beat them.
    Cloud,
    /// A grid in low orbit, with four links from each satellite to others. Traffic runs between ground
    /// stations, which have four uplinks each and no transit. From 11 nodes.
    Satellites,
    /// Three tiers of switches, with a twentieth of the links down and traffic between edge switches.
    /// Switches of k ports make 5k²/4 nodes, and the size is rounded down to that of an even k: 20, 45,
    /// 80 and so on, to 5,120.
    FatTree,
    /// Nodes of degree six, joined at random by equal links. From 7 nodes.
    Expander,
    /// A grid of equal links that wraps round both ways. It has ⌊√n⌋ rows, and the size is rounded down to
    /// whole columns. From 9 nodes.
    Torus,
    /// Preferential attachment: each node joins two earlier ones, the better connected the likelier.
    /// From 3 nodes.
    Hubs,
    /// Access rings of about ten nodes, each homed on two routers of a meshed core. From 3 nodes.
    Rings,
    /// Random points, each joined to its ten nearest. From 11 nodes.
    Nearest,
    /// A sparse carrier network of mean degree about 2.4, whose junctions are joined by chains of nodes.
    /// From 3 nodes.
    Chains,
}

keywords!(Shape as "shape" {
    Wan => "wan",
    Cloud => "cloud",
    Satellites => "satellites",
    FatTree => "fat-tree",
    Expander => "expander",
    Torus => "torus",
    Hubs => "hubs",
    Rings => "rings",
    Nearest => "nearest",
    Chains => "chains",
});

impl Shape {
    /// The node counts that may be asked for. Below them the shape cannot be what it says.
    pub(super) fn sizes(self) -> RangeInclusive<usize> {
        match self {
            Self::Wan => 2..=MAX_NODES,
            Self::Cloud => 2..=MAX_CLOUD_NODES,
            Self::Hubs | Self::Rings | Self::Chains => 3..=MAX_NODES,
            Self::Expander => 7..=MAX_NODES,
            Self::Torus => 9..=MAX_NODES,
            Self::Satellites | Self::Nearest => 11..=MAX_NODES,
            Self::FatTree => 20..=MAX_FAT_TREE_NODES,
        }
    }
}

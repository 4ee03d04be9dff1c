//! A network as a shape draws it, before it has traffic.

use std::ops::Range;

use flowbound_model::{Link, Node, NodeId, Position, Problem, ProblemError};

/// The capacity of a link in a network of equal links, in Mbit/s.
pub(super) const EQUAL_CAPACITY: f64 = 1e5;
/// Its delay. The millisecond of slack in a delay limit then allows two more hops: a grid's least detour.
pub(super) const EQUAL_DELAY_MS: f64 = 0.5;
/// Stands for a capacity that will be bought to suit the traffic.
pub(super) const UNSIZED: f64 = 1.0;

/// Nodes, and duplex links between them.
#[derive(Clone, Default)]
pub struct Sketch {
    pub(super) nodes: Vec<Node>,
    /// One direction of each.
    pub(super) links: Vec<Link>,
    /// The nodes that may have traffic, where that is not all of them.
    pub(super) sites: Option<Range<usize>>,
}

impl Sketch {
    /// Nodes with no position, named by their numbers.
    pub(super) fn numbered(nodes: usize) -> Self {
        Self { nodes: (0..nodes).map(|node| Node::new(format!("n{node}"))).collect(), ..Self::default() }
    }

    /// Adds a node on the map, and returns its index.
    pub(super) fn place(&mut self, node: Node, position: Position) -> usize {
        self.nodes.push(node.with_position(thousandths(position.lat), thousandths(position.lon)));
        self.nodes.len() - 1
    }

    pub(super) fn join(&mut self, a: usize, b: usize, capacity: f64, delay: f64) {
        self.links.push(Link::new(NodeId::new(a), NodeId::new(b), capacity, thousandths(delay)));
    }

    pub(super) fn join_equally(&mut self, pairs: impl IntoIterator<Item = (usize, usize)>) {
        pairs.into_iter().for_each(|(a, b)| self.join(a, b, EQUAL_CAPACITY, EQUAL_DELAY_MS));
    }

    /// The first connected network that `draw` gives. It suits shapes that hardly ever fall apart.
    pub(super) fn first_connected(mut draw: impl FnMut() -> Self) -> Self {
        loop {
            let sketch = draw();
            if sketch.is_connected() {
                return sketch;
            }
        }
    }

    fn is_connected(&self) -> bool {
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        for link in &self.links {
            neighbours[link.from.index()].push(link.to.index());
            neighbours[link.to.index()].push(link.from.index());
        }
        let (mut is_reached, mut frontier) = (vec![false; self.nodes.len()], vec![0]);
        while let Some(node) = frontier.pop() {
            is_reached[node] = true;
            frontier.append(&mut neighbours[node]);
        }
        !is_reached.contains(&false)
    }

    pub fn sites(&self) -> Range<usize> {
        self.sites.clone().unwrap_or(0..self.nodes.len())
    }

    pub fn needs_capacities(&self) -> bool {
        self.links.iter().all(|link| link.capacity == UNSIZED)
    }

    /// Each link is followed by its reverse.
    pub fn into_problem(self) -> Result<Problem, ProblemError> {
        let mut builder = Problem::builder();
        for node in self.nodes {
            builder.add_node(node);
        }
        for link in self.links {
            builder.add_duplex_link(link);
        }
        builder.build()
    }
}

/// The neighbours in a grid that wraps round both ways, whose nodes are numbered row by row.
pub(super) fn wrapped_grid(rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rows * columns).flat_map(move |node| {
        let (row, column) = (node / columns, node % columns);
        [(node, row * columns + (column + 1) % columns), (node, (row + 1) % rows * columns + column)]
    })
}

/// Keeps files short: a microsecond, or about a hundred metres, is fine enough.
fn thousandths(figure: f64) -> f64 {
    (figure * 1e3).round() / 1e3
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_network_in_pieces_is_drawn_again() {
        let mut draws = [vec![(0, 1), (2, 3)], vec![(1, 0), (3, 2), (3, 1)]].into_iter();
        let sketch = Sketch::first_connected(|| {
            let mut sketch = Sketch::numbered(4);
            sketch.join_equally(draws.next().unwrap());
            sketch
        });
        assert_eq!(sketch.links.len(), 3);
    }
}

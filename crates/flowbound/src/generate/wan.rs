//! Synthetic wide-area networks.

use flowbound_model::{LinkId, Problem, ProblemError};

use super::dice::{Dice, Stream};
use super::pilot::Pilot;
use super::pool::Pool;
use super::{GenerateError, Shape, Traffic, shapes};

/// The capacities on sale, in Mbit/s: 10 Gbit/s to 3.2 Tbit/s.
const TIERS: [f64; 8] = [1e4, 4e4, 1e5, 2e5, 4e5, 8e5, 1.6e6, 3.2e6];
/// How far the forecast behind a link's capacity is off, as the deviation of a logarithm.
const FORECAST_SPREAD: f64 = 0.2;

/// Settings for a synthetic WAN with its [`Traffic`].
///
/// In the default [`Shape`], nodes cluster round real cities, in meshes that long-haul and express links
/// join. Links are duplex, with delays from their length and capacities in tiers that follow the traffic.
#[derive(Clone, Debug, PartialEq)]
pub struct Wan {
    nodes: usize,
    shape: Shape,
    traffic: Traffic,
}

impl Wan {
    /// A network of 2 to 20,000 nodes, with the traffic of [`Traffic::new`].
    pub fn new(nodes: usize) -> Self {
        Self { nodes, shape: Shape::default(), traffic: Traffic::new() }
    }

    /// Sets the kind of network. Each [`Shape`] says which sizes it takes, and how it rounds them.
    #[must_use]
    pub fn with_shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    /// Sets the seed of the network and of its traffic.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { traffic: self.traffic.with_seed(seed), ..self }
    }

    /// As [`Traffic::with_demands`]. Capacities may follow the traffic; the nodes and delays stay the same.
    #[must_use]
    pub fn with_demands(self, demands: usize) -> Self {
        Self { traffic: self.traffic.with_demands(demands), ..self }
    }

    /// As [`Traffic::with_load`].
    #[must_use]
    pub fn with_load(self, load: f64) -> Self {
        Self { traffic: self.traffic.with_load(load), ..self }
    }

    /// As [`Traffic::with_stretch`].
    #[must_use]
    pub fn with_stretch(self, stretch: f64) -> Self {
        Self { traffic: self.traffic.with_stretch(stretch), ..self }
    }

    /// Builds the problem, whose objective is throughput.
    ///
    /// # Errors
    /// A setting is out of range.
    pub fn generate(&self) -> Result<Problem, GenerateError> {
        if !self.shape.sizes().contains(&self.nodes) {
            return Err(match self.shape {
                Shape::Wan => GenerateError::Nodes(self.nodes),
                shape => GenerateError::ShapeNodes(shape, self.nodes),
            });
        }
        let seed = self.traffic.seed;
        let sketch = shapes::sketch(self.shape, self.nodes, &mut Dice::new(seed, Stream::Backbone));
        let (sites, needs_capacities) = (sketch.sites(), sketch.needs_capacities());
        let mut network = sketch.into_problem()?;
        let pool = Pool::per_core();
        let demands = self.traffic.draw(&network, sites, &pool)?;
        let pilot = Pilot::new(&network, &demands, &pool);
        if needs_capacities {
            let loads = pilot.fastest_loads(&network);
            buy_capacity(&mut network, &loads, &mut Dice::new(seed, Stream::Capacities))?;
        }
        self.traffic.scale_onto(&network, demands, pilot)
    }
}

/// Gives each duplex link the least tier that covers a forecast of its busier direction.
fn buy_capacity(network: &mut Problem, loads: &[f64], dice: &mut Dice) -> Result<(), ProblemError> {
    let top_tier = TIERS[TIERS.len() - 1];
    let busiest = loads.iter().copied().fold(0.0, f64::max);
    for (pair, directions) in loads.chunks_exact(2).enumerate() {
        let forecast =
            directions[0].max(directions[1]) / busiest * top_tier * dice.log_normal(FORECAST_SPREAD);
        let capacity = TIERS.into_iter().find(|&tier| tier >= forecast).unwrap_or(top_tier);
        for index in [2 * pair, 2 * pair + 1] {
            network.update_link(LinkId::new(index), |link| link.capacity = capacity)?;
        }
    }
    Ok(())
}

//! Traffic for a given topology.

use std::ops::Range;

use flowbound_model::limits::{MAX_DEMANDS, MIN_FIGURE};
use flowbound_model::{Demand, Problem};

use super::dice::{Dice, Stream};
use super::pilot::Pilot;
use super::pool::Pool;
use super::{GenerateError, gravity};

/// The default number of demands, per node.
const DEMANDS_PER_NODE: usize = 10;
/// Rates and limits keep this many digits, so that files are short and easy to read.
const SIGNIFICANT_DIGITS: i32 = 5;

/// Settings for gravity traffic between a topology's edge sites.
///
/// A demand's rate grows with the capacity at both of its ends and falls with the delay between them.
/// Each is in one of three classes: weight 4, 2 or 1, with a delay limit of 1.1, 1.25 or 1.6 times its
/// fastest path's delay, plus 1 ms. Only nodes that can reach each other get a demand.
#[derive(Clone, Debug, PartialEq)]
pub struct Traffic {
    pub(super) seed: u64,
    demands: Option<usize>,
    load: f64,
    stretch: Option<f64>,
}

impl Default for Traffic {
    fn default() -> Self {
        Self { seed: 1, demands: None, load: 1.0, stretch: None }
    }
}

impl Traffic {
    /// Seed 1, a load of 1, and ten demands a node but no more than there are pairs of nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of demands. A pair of nodes gets several only when every pair has one.
    #[must_use]
    pub fn with_demands(self, demands: usize) -> Self {
        Self { demands: Some(demands), ..self }
    }

    /// Multiplies every rate, and changes nothing else. At 1 the network is congested: about a tenth of
    /// the offered value cannot be carried.
    #[must_use]
    pub fn with_load(self, load: f64) -> Self {
        Self { load, ..self }
    }

    /// Limits every demand to `stretch` times its fastest path's delay, whatever its class.
    #[must_use]
    pub fn with_stretch(self, stretch: f64) -> Self {
        Self { stretch: Some(stretch), ..self }
    }

    /// The nodes, links, objective and settings of `topology`, with new demands in place of any that it has.
    ///
    /// # Errors
    /// A setting is out of range, or the topology can carry nothing.
    pub fn generate(&self, topology: &Problem) -> Result<Problem, GenerateError> {
        let pool = Pool::per_core();
        let demands = self.draw(topology, 0..topology.nodes().len(), &pool)?;
        let pilot = Pilot::new(topology, &demands, &pool);
        self.scale_onto(topology, demands, pilot)
    }

    /// Demands between some of `sites`, whose rates are right relative to each other.
    pub(super) fn draw(
        &self,
        network: &Problem,
        sites: Range<usize>,
        pool: &Pool,
    ) -> Result<Vec<Demand>, GenerateError> {
        let pairs = sites.len().saturating_mul(sites.len().saturating_sub(1));
        let usual = (network.nodes().len() * DEMANDS_PER_NODE).min(pairs).clamp(1, MAX_DEMANDS);
        let count = self.demands.unwrap_or(usual);
        if !(1..=MAX_DEMANDS).contains(&count) {
            return Err(GenerateError::Demands(count));
        }
        if !(self.load > 0.0 && self.load.is_finite()) {
            return Err(GenerateError::Load(self.load));
        }
        if let Some(stretch) = self.stretch.filter(|stretch| !(1.0..f64::INFINITY).contains(stretch)) {
            return Err(GenerateError::Stretch(stretch));
        }
        gravity::demands(
            network,
            sites,
            count,
            self.stretch,
            &mut Dice::new(self.seed, Stream::Traffic),
            pool,
        )
    }

    pub(super) fn scale_onto(
        &self,
        network: &Problem,
        demands: Vec<Demand>,
        pilot: Pilot<'_>,
    ) -> Result<Problem, GenerateError> {
        let scale = self.load * pilot.congesting_scale(network);
        let mut builder = Problem::builder();
        builder.objective(network.objective()).max_utilisation(network.max_utilisation());
        if let Some(steps) = network.split_steps() {
            builder.split_steps(steps);
        }
        for node in network.nodes() {
            builder.add_node(node.clone());
        }
        for link in network.links() {
            builder.add_link(link.clone());
        }
        for mut demand in demands {
            demand.rate = demand.rate.map(|rate| round_up(scale * rate).max(MIN_FIGURE));
            demand.max_delay = demand.max_delay.map(round_up);
            builder.add_demand(demand);
        }
        Ok(builder.build()?)
    }
}

/// Rounds to [`SIGNIFICANT_DIGITS`]; upwards, so that the fastest path still meets a stretch of 1.
fn round_up(figure: f64) -> f64 {
    if !figure.is_normal() {
        return figure;
    }
    let decimals = f64::from(SIGNIFICANT_DIGITS - 1) - libm::log10(figure).floor();
    // Only positive powers of ten are exact.
    let power = libm::exp10(decimals.abs());
    if decimals >= 0.0 { (figure * power).ceil() / power } else { (figure / power).ceil() * power }
}

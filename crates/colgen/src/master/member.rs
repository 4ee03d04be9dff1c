//! One demand's row and variables in the master.
//!
//! The row says that the flows on its columns add up to its least rate plus the segments taken. Segments
//! are chords of the utility, so the LP never overrates a rate; they are split where prices point.

use std::ops::Range;

use smallvec::SmallVec;

use crate::control::schedule::Halt;
use crate::highs::{Batch, Index, Lp};
use crate::task::Commodity;

/// The row is measured in the least rate, so that a small one is met in relative terms, but in no less
/// than this share of the greatest rate, which keeps its coefficients within reach of each other.
const MIN_ROW_UNIT: f64 = 1e-3;
/// A chord from minus infinity is given the slope at this share of its length instead.
const STEEP_CHORD_POINT: f64 = 1e-3;
/// In the LP's units. No price comes near it, and HiGHS can fail on steeper ones.
const STEEPEST_CHORD: f64 = 1e9;
/// A segment is not split closer to an end than this, in relative terms.
const MIN_SPLIT: f64 = 1e-9;

/// A variable that stands for a flow.
#[derive(Clone, Copy, Debug)]
pub struct FlowVariable {
    pub index: Index,
    /// Where moving pays a toll, the next variable is for the traffic that stays in service.
    pub count: Index,
    /// The rate when the variable is 1.
    pub unit: f64,
}

impl FlowVariable {
    /// The LP's variables whose sum it is.
    pub fn indices(&self) -> Range<Index> {
        self.index..self.index + self.count
    }
}

#[derive(Clone, Copy, Debug)]
struct Segment {
    from: f64,
    to: f64,
    index: Index,
}

/// A demand that the LP may reroute.
#[derive(Debug)]
pub struct Member<'a> {
    commodity: &'a Commodity<'a>,
    row: Index,
    /// Objective units to one of the LP's.
    objective_unit: f64,
    /// One for each of its first columns in the pool.
    pub flows: SmallVec<[FlowVariable; 2]>,
    segments: SmallVec<[Segment; 1]>,
}

impl<'a> Member<'a> {
    /// Adds the row to `rows`, a batch that will start at `first_row`.
    pub fn new(
        commodity: &'a Commodity<'a>,
        objective_unit: f64,
        first_row: Index,
        rows: &mut Batch,
    ) -> Self {
        let row = first_row + rows.count();
        let member =
            Self { commodity, row, objective_unit, flows: SmallVec::new(), segments: SmallVec::new() };
        let (_, least) = member.entry(commodity.least);
        rows.push(0.0, (least, least), []);
        member
    }

    /// The row's entry for a variable that adds `rate`.
    pub fn entry(&self, rate: f64) -> (Index, f64) {
        (self.row, rate / self.commodity.least.max(MIN_ROW_UNIT * self.commodity.most))
    }

    /// Makes sure that a segment ends at the present `rate` at first, and later at the best rate for
    /// `unit_cost` if that gains more than `threshold`. New variables go to `variables`.
    pub fn refine(
        &mut self,
        rate: f64,
        unit_cost: f64,
        threshold: f64,
        lp: &mut Lp,
        variables: &mut Batch,
    ) -> Result<(), Halt> {
        let Commodity { least, most, gain, .. } = *self.commodity;
        let splits =
            |at: f64, from: f64, to: f64| from * (1.0 + MIN_SPLIT) < at && at * (1.0 + MIN_SPLIT) < to;
        if self.segments.is_empty() && least < most {
            let bends = gain.slope(least) > gain.slope(most) && splits(rate, least, most);
            let ends: &[f64] = if bends { &[least, rate, most] } else { &[least, most] };
            ends.windows(2).for_each(|pair| self.add_segment(pair[0], pair[1], lp, variables));
            return Ok(());
        }
        let best = self.commodity.best_rate(unit_cost);
        let Some(at) = self.segments.iter().position(|it| splits(best, it.from, it.to)) else {
            return Ok(());
        };
        let Segment { from, to, index } = self.segments[at];
        let net = |rate: f64| gain.value(rate) - unit_cost * rate;
        if net(best) - net(from).max(net(to)) > threshold {
            self.segments[at].to = best;
            lp.change_variable(index, self.chord_cost(from, best), (best - from) / most)?;
            self.add_segment(best, to, lp, variables);
        }
        Ok(())
    }

    fn add_segment(&mut self, from: f64, to: f64, lp: &Lp, variables: &mut Batch) {
        let most = self.commodity.most;
        self.segments.push(Segment { from, to, index: lp.variables() + variables.count() });
        variables.push(self.chord_cost(from, to), (0.0, (to - from) / most), [self.entry(-most)]);
    }

    fn chord_cost(&self, from: f64, to: f64) -> f64 {
        let gain = self.commodity.gain;
        let chord = (gain.value(to) - gain.value(from)) / (to - from);
        // On a short chord the subtraction is mostly rounding, but the slopes at its ends bracket it.
        let slope = match chord.is_finite() {
            true => chord.min(gain.slope(from)).max(gain.slope(to)),
            false => gain.slope(STEEP_CHORD_POINT * to),
        };
        -(slope * self.commodity.most / self.objective_unit).min(STEEPEST_CHORD)
    }
}

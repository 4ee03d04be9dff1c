//! The augmented Lagrangian along one shift of traffic, and the search for its lowest point.

use super::multipliers::LinkPenalty;
use crate::task::Commodity;

/// A step that overshoots is drawn back until the slope left is this share of the slope that it began with.
const OVERSHOOT: f64 = 0.25;
/// Corrections to one step before it is given up.
const MAX_CORRECTIONS: usize = 30;

/// One link's part in a shift. Single precision halves the traffic to memory; loads are recomputed
/// exactly before anything is concluded from them.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub link: u32,
    /// The change in the link's load per unit shifted.
    pub share: f32,
}

/// A first and a second derivative.
#[derive(Clone, Copy, Debug, Default)]
struct Slope {
    first: f64,
    second: f64,
}

impl Slope {
    #[inline(always)]
    fn with(self, toll: LinkPenalty, term: &Term) -> Self {
        let share = f64::from(term.share);
        // A mask, because whether a link is priced is too erratic to branch on.
        let priced = u64::from(toll.shifted > 0.0).wrapping_neg();
        let masked = |value: f64| f64::from_bits(value.to_bits() & priced);
        Self {
            first: self.first + share * masked(toll.shifted),
            second: self.second + share * share * masked(toll.penalty),
        }
    }
}

/// A shift, and the tolls that it moves.
pub struct Line<'a> {
    pub terms: &'a [Term],
    /// The change in charges per unit shifted.
    pub cost: f64,
    pub tolls: &'a mut [LinkPenalty],
}

impl Line<'_> {
    /// Shifts traffic between two columns, at most `forwards` one way and `backwards` the other.
    /// Returns the amount, negative if backwards.
    #[inline]
    pub fn reroute(&mut self, forwards: f64, backwards: f64) -> f64 {
        let start = self.probe();
        let (sign, room) = if start.first < 0.0 { (1.0, forwards) } else { (-1.0, backwards) };
        if room > 0.0 && start.first != 0.0 {
            sign * self.descend(sign, room, start, |_| Slope::default())
        } else {
            0.0
        }
    }

    /// Raises or lowers a demand's `rate` on a column that carries `carried`. Returns the change.
    pub fn serve(&mut self, commodity: &Commodity<'_>, rate: f64, carried: f64) -> f64 {
        let (links, gain) = (self.probe(), commodity.gain);
        for sign in [1.0, -1.0] {
            let (from, to) = gain.piece(rate, sign > 0.0);
            let room = if sign > 0.0 {
                to.min(commodity.most) - rate
            } else {
                carried.min(rate - from.max(commodity.least))
            };
            let loss = |change: f64| {
                let rate = if gain.is_straight() { from } else { (rate + change).max(0.0) };
                Slope { first: -gain.slope(rate), second: gain.bend(rate) }
            };
            if room > 0.0 {
                let own = loss(0.0);
                let start = Slope { first: links.first + own.first, second: links.second + own.second };
                if sign * start.first < 0.0 {
                    return sign * self.descend(sign, room, start, loss);
                }
            }
        }
        0.0
    }

    #[inline]
    fn probe(&self) -> Slope {
        let charges = Slope { first: self.cost, second: 0.0 };
        self.terms.iter().fold(charges, |slope, term| slope.with(self.tolls[term.link as usize], term))
    }

    /// Moves by `step`, and probes there.
    #[inline]
    fn advance(&mut self, step: f64) -> Slope {
        self.terms.iter().fold(Slope { first: self.cost, second: 0.0 }, |slope, term| {
            let toll = &mut self.tolls[term.link as usize];
            toll.shifted += toll.penalty * f64::from(term.share) * step;
            slope.with(*toll, term)
        })
    }

    /// Goes up to `room` in the direction `sign`, which is downhill: one Newton step, drawn back if it
    /// overshoots. `own` gives the derivatives of the utility. Returns the distance.
    #[inline]
    fn descend(&mut self, sign: f64, room: f64, start: Slope, own: impl Fn(f64) -> Slope) -> f64 {
        let tolerated = if start.first.is_finite() { OVERSHOOT * start.first.abs() } else { 0.0 };
        let (mut at, mut next) = (0.0, (start.first.abs() / start.second).min(room));
        for _ in 0..MAX_CORRECTIONS {
            let (links, own) = (self.advance(sign * (next - at)), own(sign * next));
            let uphill = sign * (links.first + own.first);
            at = next;
            if uphill <= tolerated {
                return at;
            }
            let newton = at - uphill / (links.second + own.second);
            next = if newton > 0.0 && newton < at { newton } else { at / 2.0 };
        }
        self.advance(-sign * at);
        0.0
    }
}

//! Trimming drops the right share, slowest traffic first, and obeys the paper's Lemma 1.

use arbitrary::{Arbitrary, Unstructured};
use flowbound_model::flow::{PathFlow, PathList, to_routing};
use flowbound_model::tolerance::{DELAY, SPECK};
use flowbound_model::{LinkId, Routing};
use flowbound_trim::{trim_share, trim_to_limit};

use crate::draw::{Draw, Figures};

/// Enough to leave a `PathList`'s inline storage and the sort's small-list method.
const MAX_PATHS: usize = 40;
/// The rounding error of a sum over that many paths.
const ROUNDING: f64 = 1e-13;

/// One demand's paths, and how to trim them.
#[derive(Debug)]
pub struct Case {
    epsilon: f64,
    limit: f64,
    /// A rate and a delay each.
    paths: Vec<(f64, f64)>,
}

impl<'bytes> Arbitrary<'bytes> for Case {
    fn arbitrary(bytes: &mut Unstructured<'bytes>) -> arbitrary::Result<Self> {
        let mut draw = Draw::new(bytes);
        draw.figures = draw.pick(&[Figures::Everyday, Figures::Extreme]);
        // A ratio of figures often lands exactly between two paths.
        let (dropped, kept) = (draw.positive_figure(), draw.positive_figure());
        let epsilon = (dropped / (dropped + kept)).min(1.0_f64.next_down());
        let limit = draw.figure();
        let paths = draw.list(0..=MAX_PATHS, |draw| (draw.positive_figure(), draw.figure()));
        Ok(Self { epsilon, limit, paths })
    }
}

impl Case {
    /// Trims as PASS does, and as PASS-M does.
    pub fn check(&self) {
        // A path's one link is its position, by which it is known afterwards.
        let ids: Vec<_> = (0..self.paths.len()).map(|index| [LinkId::new(index)]).collect();
        let whole: PathList<'_> = self
            .paths
            .iter()
            .zip(&ids)
            .map(|(&(rate, delay), links)| PathFlow { rate, delay, links })
            .collect();

        let mut trimmed = whole.clone();
        trim_share(&mut trimmed, self.epsilon);
        self.assert_slowest_went_first(&trimmed);
        self.assert_lemma_1(&to_routing(&whole), &to_routing(&trimmed));

        let mut in_time = whole.clone();
        trim_to_limit(&mut in_time, self.limit);
        assert!(in_time.iter().all(|path| whole.contains(path)), "a path is changed");
        for path in &whole {
            let (lateness, stays) = (path.delay - self.limit, in_time.contains(path));
            assert!(if stays { lateness <= 2.0 * DELAY * self.limit } else { lateness > 0.0 }, "{path:?}");
        }
    }

    fn assert_slowest_went_first(&self, trimmed: &[PathFlow<'_>]) {
        assert!(trimmed.is_sorted_by_key(|path| path.delay), "the paths are not fastest first");
        let mut left = vec![0.0; self.paths.len()];
        for path in trimmed {
            let index = path.links[0].index();
            assert!(path.rate > 0.0 && path.delay == self.paths[index].1, "{path:?}");
            left[index] += path.rate;
        }
        let slowest = trimmed.last().map_or(0.0, |path| path.delay);
        for (&(rate, delay), left) in self.paths.iter().zip(left) {
            assert!(if delay < slowest { left == rate } else { left <= rate }, "{rate} became {left}");
        }
    }

    fn assert_lemma_1(&self, before: &Routing, after: &Routing) {
        let kept = (1.0 - self.epsilon) * before.rate;
        assert!((after.rate - kept).abs() <= (SPECK + ROUNDING) * kept, "{} is left, not {kept}", after.rate);
        let total_delay = |routing: &Routing| routing.rate * routing.mean_delay;
        let left_side = total_delay(after) + self.epsilon * before.rate * after.max_delay;
        let right_side = total_delay(before);
        // The cut is placed to within the rounding of the whole rate, however little the cut path carries.
        let noise = ROUNDING * (right_side + before.rate * after.max_delay);
        assert!(left_side <= right_side + noise, "Lemma 1 fails: {left_side} > {right_side}");
        let promised = before.mean_delay / self.epsilon;
        assert!(after.max_delay <= promised * (1.0 + ROUNDING), "{} ms, not {promised}", after.max_delay);
    }
}

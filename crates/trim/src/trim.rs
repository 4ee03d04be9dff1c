//! Takes traffic off one demand's slowest paths.

use flowbound_model::flow::PathList;
use flowbound_model::tolerance::{SPECK, meets_delay};

/// PASS: drops the slowest share `epsilon` of the traffic, and leaves the paths fastest first.
///
/// By the paper's Lemma 1, no path that is left is slower than the old mean delay / `epsilon`.
pub fn trim_share(paths: &mut PathList<'_>, epsilon: f64) {
    paths.sort_by(|a, b| a.delay.total_cmp(&b.delay));
    let kept = (1.0 - epsilon) * paths.iter().map(|path| path.rate).sum::<f64>();
    let mut left = kept;
    paths.retain(|path| {
        path.rate = path.rate.min(left);
        // A speck left by rounding would keep a slow path's delay in the answer.
        let stays = path.rate > 0.0 && left > SPECK * kept;
        left -= path.rate;
        stays
    });
}

/// PASS-M: drops every path that is slower than `limit`.
pub fn trim_to_limit(paths: &mut PathList<'_>, limit: f64) {
    paths.retain(|path| meets_delay(path.delay, limit));
}

#[cfg(test)]
mod tests {
    use flowbound_model::flow::{PathFlow, to_routing};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn list(paths: &[(f64, f64)]) -> PathList<'static> {
        paths.iter().map(|&(rate, delay)| PathFlow { rate, delay, links: &[] }).collect()
    }

    #[test]
    fn the_slowest_traffic_goes_first() {
        let mut paths = list(&[(1.0, 90.0), (6.0, 10.0), (1.0, 50.0)]);
        trim_share(&mut paths, 0.1875);
        assert_eq!(paths, list(&[(6.0, 10.0), (0.5, 50.0)]));
    }

    #[test]
    fn rounding_leaves_no_speck_on_a_slow_path() {
        for whole in 1..200 {
            let mut paths = list(&[(0.97 * f64::from(whole), 10.0), (0.03 * f64::from(whole), 99.0)]);
            trim_share(&mut paths, 0.03);
            assert_eq!(to_routing(&paths).max_delay, 10.0, "{whole}");
        }
    }

    #[test]
    fn a_path_of_exactly_the_limit_stays() {
        let mut paths = list(&[(1.0, 0.1 + 0.2), (1.0, 0.300001)]);
        trim_to_limit(&mut paths, 0.3);
        assert_eq!(paths, list(&[(1.0, 0.1 + 0.2)]));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]

        #[test]
        fn trimming_obeys_lemma_1(
            paths in prop::collection::vec((1e-3..1e3, (0..40).prop_map(f64::from)), 1..12),
            epsilon in 0.001..0.999,
        ) {
            let mut paths = list(&paths);
            let before = to_routing(&paths);
            trim_share(&mut paths, epsilon);
            let after = to_routing(&paths);
            prop_assert!((after.rate - (1.0 - epsilon) * before.rate).abs() <= 2e-9 * after.rate);
            let left_side = after.rate * after.mean_delay + epsilon * before.rate * after.max_delay;
            prop_assert!(left_side <= before.rate * before.mean_delay * (1.0 + 1e-12));
        }
    }
}

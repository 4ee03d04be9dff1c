//! Reads the whole of a C solution, and compares it with its twin in Rust.

use std::ffi::CStr;
use std::slice::from_raw_parts;

use flowbound::{LinkId, Path, Solution};
use flowbound_ffi as c;

use super::results::{Owned, known};

pub(super) struct Answer {
    pub(super) solution: Owned<c::Solution>,
    pub(super) expected: Solution,
}

impl Answer {
    pub(super) fn assert_matches(&self) {
        assert_same(&self.solution, &self.expected);
    }
}

pub(super) fn assert_same(found: &c::Solution, expected: &Solution) {
    let ending = format!("{:?}", (found.status, found.stop));
    assert_eq!(ending, format!("{:?}", (expected.status, expected.stop)));
    let [reason, notes] =
        [found.reason, found.notes].map(|it| unsafe { CStr::from_ptr(it) }.to_string_lossy());
    assert_eq!(reason, expected.reason.as_deref().unwrap_or_default().replace('\0', " "));
    assert!(expected.notes.iter().all(|note| notes.contains(note)), "a note is lost: {notes}");

    let guarantee = expected.guarantee.clone().unwrap_or_default();
    for (found, expected) in [
        (found.value, expected.value),
        (found.bound, expected.bound),
        (found.price_bound, expected.price_bound),
        (found.gap, expected.gap),
        (found.relaxation, expected.relaxation),
        (found.rate_factor, guarantee.rate_factor),
        (found.delay_factor, guarantee.delay_factor),
        (found.objective_factor, guarantee.objective_factor),
    ] {
        assert_eq!(known(found), expected);
    }

    assert_eq!(found.class_count, expected.classes.len());
    for (at, class) in expected.classes.iter().enumerate() {
        let figures = [found.class_value, found.class_bound, found.class_gap, found.class_price_bound];
        let figures = figures.map(|array| known(unsafe { *array.add(at) }));
        assert_eq!(figures, [Some(class.value), class.bound, class.gap, class.price_bound]);
        assert_eq!(unsafe { *found.class_priority.add(at) }, class.priority);
    }

    let pairs = |first, second, count| unsafe {
        from_raw_parts::<f64>(first, count).iter().copied().zip(from_raw_parts::<f64>(second, count).to_vec())
    };
    let links = pairs(found.link_load, found.link_price, found.link_count);
    assert!(links.eq(expected.links.iter().map(|link| (link.load, link.price))), "the links differ");
    let demands = pairs(found.demand_rate, found.demand_max_delay, found.demand_count);
    assert!(demands.eq(expected.demands.iter().map(|it| (it.rate, it.max_delay))), "the demands differ");

    let first_hops = unsafe { from_raw_parts(found.path_first_hop, found.path_count + 1) };
    let hops = unsafe { from_raw_parts(found.hop_link, first_hops[found.path_count]) };
    assert!(hops.iter().all(|&link| (link as usize) < found.link_count), "a hop is over no link");
    let route = |ends: &[usize]| hops[ends[0]..ends[1]].iter().map(|&it| LinkId::new(it as usize)).collect();
    let mut paths: Vec<_> = (pairs(found.path_rate, found.path_delay, found.path_count)
        .zip(first_hops.windows(2)))
    .map(|((rate, delay), ends)| Path::new(rate, delay, route(ends)))
    .collect();
    let steps = unsafe { from_raw_parts(found.path_steps, found.path_count) };
    paths.iter_mut().zip(steps).for_each(|(path, &steps)| path.steps = (steps > 0).then_some(steps));
    let first_paths = unsafe { from_raw_parts(found.demand_first_path, found.demand_count + 1) };
    for (ends, routing) in first_paths.windows(2).zip(&expected.demands) {
        // A damaged file may state 0 steps, which C shows as none.
        let mut wanted = routing.paths.clone();
        wanted.iter_mut().for_each(|path| path.steps = path.steps.filter(|steps| *steps > 0));
        assert_eq!(paths[ends[0]..ends[1]], wanted);
    }
}

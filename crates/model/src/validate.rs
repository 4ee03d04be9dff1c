//! The checks that make a [`Problem`](crate::Problem) sound. Each fault says what to do.

use crate::limits::{MAX_CURVE_POINTS, MAX_EXPONENT, MAX_FIGURE, MAX_SPLIT_STEPS, MIN_FIGURE};
use crate::{Demand, Link, Node, NodeId, Penalty, Utility};

pub(crate) type Check = Result<(), String>;

/// Slopes that differ by less are collinear points, rounded.
const SLOPE_TOLERANCE: f64 = 1e-12;
/// Where a custom curve is spot-checked.
const SAMPLES: [f64; 9] = [0.0, 1e-3, 0.1, 1.0, 3.0, 10.0, 100.0, 1e3, 1e4];

pub(crate) fn node(node: &Node) -> Check {
    match node.position {
        Some(at) if !(at.lat.abs() <= 90.0 && at.lon.abs() <= 360.0) => Err(format!(
            "({}, {}) is not on the globe; give lat from -90 to 90 and lon from -360 to 360, or neither",
            at.lat, at.lon
        )),
        _ => Ok(()),
    }
}

pub(crate) fn link(link: &Link, nodes: usize) -> Check {
    ends(link.from, link.to, nodes)?;
    figure("capacity", link.capacity)?;
    figure("delay", link.delay)?;
    match [("tags", &link.tags), ("risks", &link.risks)].iter().find(|it| it.1.iter().any(String::is_empty)) {
        Some((field, _)) => Err(format!("one of its {field} is empty; remove it")),
        None => Ok(()),
    }
}

pub(crate) fn max_utilisation(share: f64) -> Check {
    match (MIN_FIGURE..=1.0).contains(&share) {
        true => Ok(()),
        false => Err(format!(
            "max_utilisation is {share:?}; give a share above 0 and up to 1, such as 0.8 for 80%"
        )),
    }
}

pub(crate) fn split_steps(steps: Option<u32>) -> Check {
    match steps.filter(|steps| !(1..=MAX_SPLIT_STEPS).contains(steps)) {
        Some(steps) => {
            Err(format!("split_steps is {steps}; give 1 to {MAX_SPLIT_STEPS}, or none for any split"))
        }
        None => Ok(()),
    }
}

pub(crate) fn demand(demand: &Demand, nodes: usize) -> Check {
    ends(demand.from, demand.to, nodes)?;
    if demand.from == demand.to {
        return Err("it starts and ends at the same node; remove it".into());
    }
    let optional = [("rate", demand.rate), ("min_rate", demand.min_rate), ("max_delay", demand.max_delay)];
    for (field, value) in optional {
        value.map_or(Ok(()), |value| figure(field, value))?;
    }
    figure("weight", demand.weight)?;
    if let (Some(least), Some(most)) = (demand.min_rate, demand.rate)
        && least > most
    {
        return Err(format!("min_rate {least} is above rate {most}; lower min_rate or raise rate"));
    }
    for (field, limit) in [("max_hops", demand.max_hops), ("max_paths", demand.max_paths)] {
        if limit == Some(0) {
            return Err(format!("{field} is 0; give 1 or more, or none for no limit"));
        }
    }
    utility(&demand.utility).map_err(|fault| format!("utility: {fault}"))?;
    penalty(&demand.penalty).map_err(|fault| format!("penalty: {fault}"))
}

fn ends(from: NodeId, to: NodeId, nodes: usize) -> Check {
    match [from, to].iter().find(|end| end.index() >= nodes) {
        Some(end) => {
            Err(format!("there is no node {}; the problem has {nodes}, counted from 0", end.index()))
        }
        None => Ok(()),
    }
}

fn figure(field: &str, value: f64) -> Check {
    if value == 0.0 || (MIN_FIGURE..=MAX_FIGURE).contains(&value) {
        Ok(())
    } else if value < 0.0 {
        Err(format!("{field} is {value:?}; it must not be negative"))
    } else {
        Err(format!("{field} is {value:?}; give 0, or a number from {MIN_FIGURE:e} to {MAX_FIGURE:e}"))
    }
}

fn exponent(field: &str, value: f64, least: f64) -> Check {
    if (least..=MAX_EXPONENT).contains(&value) {
        Ok(())
    } else {
        Err(format!("{field} is {value:?}; give a number from {least} to {MAX_EXPONENT}"))
    }
}

fn utility(utility: &Utility) -> Check {
    match utility {
        Utility::Linear => Ok(()),
        Utility::Log { scale } if *scale <= 0.0 => Err(format!("scale is {scale}; it must be above 0")),
        Utility::Log { scale } => figure("scale", *scale),
        Utility::Alpha { alpha } => exponent("alpha", *alpha, 0.0),
        Utility::Piecewise(points) => polyline(points, Shape::Concave),
        Utility::Custom(curve) => sampled(|x| curve.value(x), |x| curve.slope(x), Shape::Concave),
    }
}

fn penalty(penalty: &Penalty) -> Check {
    match penalty {
        Penalty::Linear => Ok(()),
        Penalty::Power { exponent: power } => exponent("exponent", *power, 1.0),
        Penalty::Piecewise(points) => polyline(points, Shape::Convex),
        Penalty::Custom(curve) => sampled(|x| curve.value(x), |x| curve.slope(x), Shape::Convex),
    }
}

#[derive(Clone, Copy)]
enum Shape {
    Concave,
    Convex,
}

impl Shape {
    /// Why the slope may not go from `before` to `after`, where `noise` is their rounding error.
    fn wrong_turn(self, before: f64, after: f64, noise: f64) -> Option<String> {
        match self {
            Self::Concave if after > before + noise => {
                Some(format!("the slope rises from {before} to {after}; a utility must be concave"))
            }
            Self::Convex if after < before - noise => {
                Some(format!("the slope falls from {before} to {after}; a penalty must be convex"))
            }
            _ => None,
        }
    }
}

fn polyline(points: &[(f64, f64)], shape: Shape) -> Check {
    if !(2..=MAX_CURVE_POINTS).contains(&points.len()) {
        return Err(format!("it has {} points; give from 2 to {MAX_CURVE_POINTS}", points.len()));
    }
    let at = |index: usize, fault: &str| {
        format!("at point {} [{}, {}] {fault}", index + 1, points[index].0, points[index].1)
    };
    for (index, &(x, y)) in points.iter().enumerate() {
        figure("x", x).and(figure("the size of y", y.abs())).map_err(|fault| at(index, &fault))?;
    }
    let mut before = None;
    for (index, pair) in points.windows(2).enumerate() {
        let (run, rise) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        if run <= 0.0 {
            return Err(at(index + 1, "x does not increase; list the points from left to right"));
        }
        if rise < 0.0 {
            return Err(at(index + 1, "the curve falls; it must not decrease"));
        }
        let slope = rise / run;
        let noise = SLOPE_TOLERANCE * (pair[1].1.abs() + slope * pair[1].0) / run;
        if let Some(fault) = before.and_then(|before| shape.wrong_turn(before, slope, noise)) {
            return Err(at(index, &fault));
        }
        before = Some(slope);
    }
    Ok(())
}

/// A curve of the right shape has every chord's slope between the slopes at the chord's ends.
fn sampled(value: impl Fn(f64) -> f64, slope: impl Fn(f64) -> f64, shape: Shape) -> Check {
    for pair in SAMPLES.windows(2) {
        let (left, right) = (pair[0], pair[1]);
        let slopes = [slope(left), (value(right) - value(left)) / (right - left), slope(right)];
        if !value(right).is_finite() || slopes.iter().any(|slope| slope.is_nan() || *slope < 0.0) {
            return Err(format!(
                "between {left} and {right} it falls or is not a number; it must not decrease"
            ));
        }
        let noise = SLOPE_TOLERANCE * (slopes[2] + value(right).abs() / (right - left));
        if let Some(fault) = slopes.windows(2).find_map(|turn| shape.wrong_turn(turn[0], turn[1], noise)) {
            return Err(format!("between {left} and {right} {fault}"));
        }
    }
    Ok(())
}

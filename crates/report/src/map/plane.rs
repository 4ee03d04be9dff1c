//! What every way of placing nodes on the page works with.

pub(super) type Point = [f64; 2];
/// For each node, the nodes that a link joins it to in either direction, and how long to draw that link.
pub(super) type Neighbours = Vec<Vec<(usize, f64)>>;

/// Turning by this again and again never repeats a direction.
pub(super) const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

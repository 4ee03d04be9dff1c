//! Limits on a problem's size and figures, set well above real use.

/// The most nodes in a problem.
pub const MAX_NODES: usize = 1_000_000;
/// The most directed links in a problem.
pub const MAX_LINKS: usize = 4_000_000;
/// The most demands in a problem.
pub const MAX_DEMANDS: usize = 4_000_000;
/// The most points in a piecewise curve.
pub const MAX_CURVE_POINTS: usize = 10_000;
/// The largest rate, delay or weight. Products of a few of them must stay finite.
pub const MAX_FIGURE: f64 = 1e30;
/// The smallest rate, delay or weight other than zero. Quotients of them must stay finite.
pub const MIN_FIGURE: f64 = 1e-30;
/// The largest `alpha` or `exponent`. Steeper curves leave the range of a double on everyday figures.
pub const MAX_EXPONENT: f64 = 20.0;
/// The most steps that a demand's rate is divided into. Routers take far fewer.
pub const MAX_SPLIT_STEPS: u32 = 1024;
/// The most different priorities in one solve. Each has a price for every link.
pub const MAX_CLASSES: usize = 64;
/// The largest multiplier in a class's certificate. No such multiplier times an everyday utility overflows.
pub const MAX_MULTIPLIER: f64 = 1e100;

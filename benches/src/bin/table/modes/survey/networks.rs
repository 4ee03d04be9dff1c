//! The survey's networks.

use anyhow::{Context, Result};
use flowbound::Problem;
use flowbound::generate::{Shape, Wan};

/// Every shape can be made at this size.
const MIN_NODES: usize = 20;

/// Each shape with its nodes and demands at full size. `cloud` and `nearest` have a demand for every pair.
const SIZES: [(Shape, usize, usize); 10] = [
    (Shape::Wan, 1_000, 10_000),
    (Shape::Cloud, 60, 3_540),
    (Shape::Satellites, 1_704, 8_000),
    (Shape::FatTree, 720, 8_000),
    (Shape::Expander, 1_000, 4_000),
    (Shape::Torus, 900, 5_000),
    (Shape::Hubs, 2_000, 15_000),
    (Shape::Rings, 1_540, 20_000),
    (Shape::Nearest, 300, 89_700),
    (Shape::Chains, 754, 40_000),
];

/// `size` multiplies the nodes and the demands, but there are never more demands than pairs of nodes.
pub fn generate(shape: Shape, size: f64, seed: u64) -> Result<Problem> {
    let &(_, nodes, demands) = SIZES
        .iter()
        .find(|row| row.0 == shape)
        .with_context(|| format!("the survey has no size for {shape}"))?;
    let scaled = |count: usize| (size * count as f64).round() as usize;
    let nodes = scaled(nodes).max(MIN_NODES);
    let demands = scaled(demands).clamp(1, nodes.saturating_mul(nodes - 1));
    let wan = Wan::new(nodes).with_shape(shape).with_demands(demands).with_seed(seed);
    wan.generate().with_context(|| format!("--size {size} is too large for {shape}"))
}

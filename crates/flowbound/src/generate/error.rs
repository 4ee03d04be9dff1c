//! Why a problem could not be generated.

use flowbound_model::ProblemError;
use flowbound_model::limits::MAX_DEMANDS;

use super::Shape;

/// A setting or a topology that no problem can be made from. The text says what to do.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// Too few nodes or too many, for the default shape.
    #[error("cannot generate {0} nodes; ask for {sizes}", sizes = sizes(Shape::Wan))]
    Nodes(usize),
    /// No demands or too many.
    #[error("cannot generate {0} demands; ask for 1 to {MAX_DEMANDS}")]
    Demands(usize),
    /// A load that is not a positive number.
    #[error("the load is {0:?}; give a number above 0, where 1 congests the network")]
    Load(f64),
    /// A stretch that no path could meet.
    #[error("the stretch is {0:?}; give a number of at least 1, as no path beats the fastest")]
    Stretch(f64),
    /// The topology can carry nothing.
    #[error("the topology has no link with capacity between two nodes; give its links a capacity")]
    NoRoute,
    /// A rate or a delay limit left the range that a problem allows.
    #[error("the load, stretch or topology is too extreme: {0}")]
    OutOfRange(#[from] ProblemError),
    /// Too few nodes or too many, for another shape.
    #[error("cannot generate {1} nodes in the shape {0}; ask for {sizes}", sizes = sizes(*.0))]
    ShapeNodes(Shape, usize),
}

fn sizes(shape: Shape) -> String {
    format!("{} to {}", shape.sizes().start(), shape.sizes().end())
}

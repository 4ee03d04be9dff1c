//! One module per [`Shape`]. Each may assume that its node count is among the shape's sizes.

mod backbone;
mod chains;
mod cloud;
mod expander;
mod fat_tree;
mod hubs;
mod nearest;
mod regions;
mod rings;
mod satellites;
mod sketch;
mod torus;
mod trunk;

use super::Shape;
use super::dice::Dice;
pub(super) use sketch::Sketch;

pub(super) fn sketch(shape: Shape, nodes: usize, dice: &mut Dice) -> Sketch {
    match shape {
        Shape::Wan => backbone::sketch(nodes, dice),
        Shape::Cloud => cloud::sketch(nodes, dice),
        Shape::Satellites => satellites::sketch(nodes, dice),
        Shape::FatTree => fat_tree::sketch(nodes, dice),
        Shape::Expander => expander::sketch(nodes, dice),
        Shape::Torus => torus::sketch(nodes),
        Shape::Hubs => hubs::sketch(nodes, dice),
        Shape::Rings => rings::sketch(nodes, dice),
        Shape::Nearest => nearest::sketch(nodes, dice),
        Shape::Chains => chains::sketch(nodes, dice),
    }
}

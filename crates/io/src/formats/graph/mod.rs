//! Graphs with freely named attributes. Each syntax hands its values to one builder.

mod attributes;
mod builder;
pub(super) mod gml;
mod gml_syntax;
pub(super) mod graphml;
pub(crate) mod listed;
pub(super) mod node_link;
mod settings;

//! A draft's nodes, by the ids that their file gives them.

use flowbound_model::limits::MAX_NODES;
use flowbound_model::{NodeId, Position};

use super::{Draft, room_for_one_more};
use crate::error::{Fault, Line, Parsed};
use crate::text::{nearest, quote};

#[derive(Debug)]
pub(crate) struct DraftNode {
    pub line: Line,
    /// What the file's links call it.
    pub key: String,
    /// What people call it. Labels may repeat until `name_nodes`.
    pub label: Option<String>,
    pub position: Option<Position>,
    pub transit: bool,
}

impl DraftNode {
    pub fn new(line: Line, key: impl Into<String>) -> Self {
        Self { line, key: key.into(), label: None, position: None, transit: true }
    }

    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.key)
    }
}

impl Draft {
    pub fn nodes(&self) -> &[DraftNode] {
        &self.nodes
    }

    pub fn add_node(&mut self, node: DraftNode) -> Parsed<NodeId> {
        room_for_one_more(self.nodes.len(), MAX_NODES, "nodes", node.line)?;
        self.spend(node.line, node.key.len() + node.label.as_ref().map_or(0, String::len))?;
        let id = NodeId::new(self.nodes.len());
        if let Some(first) = self.node_ids.insert(node.key.clone(), id) {
            let (key, first) = (quote(&node.key), self.nodes[first.index()].line);
            let message = format!("node {key} is listed twice, first on line {first}; rename or remove one");
            return Err(Fault::at(node.line, message));
        }
        self.nodes.push(node);
        Ok(id)
    }

    fn find_node(&self, key: &str) -> Option<NodeId> {
        self.node_ids.get(key).copied()
    }

    /// The node that a file calls `key`, added if it is new.
    pub fn node(&mut self, line: Line, key: &str) -> Parsed<NodeId> {
        self.find_node(key).map_or_else(|| self.add_node(DraftNode::new(line, key)), Ok)
    }

    /// The node that a file calls `key`, which must exist.
    pub fn known_node(&self, line: Line, key: &str) -> Parsed<NodeId> {
        self.find_node(key)
            .ok_or_else(|| unknown_node(line, key, self.nodes.iter().map(|node| node.key.as_str())))
    }

    pub fn bar_transit(&mut self, id: NodeId) {
        self.nodes[id.index()].transit = false;
    }

    /// Places a node that has no position yet.
    pub fn place_node(&mut self, id: NodeId, position: Position) {
        self.nodes[id.index()].position.get_or_insert(position);
    }
}

pub(super) fn unknown_node<'a>(line: Line, word: &str, known: impl Iterator<Item = &'a str>) -> Fault {
    let advice = match nearest(word, known) {
        Some(name) => format!("did you mean {}?", quote(name)),
        None => "correct the name, or add the node to the network".to_owned(),
    };
    Fault::at(line, format!("unknown node {}; {advice}", quote(word)))
}

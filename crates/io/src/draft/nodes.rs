//! A draft's nodes: finding them by what a file calls them, and giving each a name of its own.

use std::collections::HashMap;

use flowbound_model::limits::MAX_NODES;
use flowbound_model::{NodeId, Position};
use unicode_normalization::UnicodeNormalization;

use super::{Draft, room_for_one_more};
use crate::error::{Fault, Line, Parsed};
use crate::notes::counted;
use crate::text::{nearest, quote, tidy};

/// Nobody types a longer name, and normalising one can multiply its size.
const TYPED_NAME_BYTES: usize = 200;

#[derive(Debug)]
pub(crate) struct DraftNode {
    pub line: Line,
    /// What the file's links call it; after `name_nodes`, its name.
    pub key: String,
    /// What people call it. Labels may repeat.
    pub label: Option<String>,
    pub position: Option<Position>,
    pub transit: bool,
}

impl DraftNode {
    pub fn new(line: Line, key: impl Into<String>) -> Self {
        Self { line, key: key.into(), label: None, position: None, transit: true }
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

    pub fn find_node(&self, key: &str) -> Option<NodeId> {
        self.node_ids.get(key).copied()
    }

    /// The node that a file calls `key`, added if it is new.
    pub fn node(&mut self, line: Line, key: &str) -> Parsed<NodeId> {
        self.find_node(key).map_or_else(|| self.add_node(DraftNode::new(line, key)), Ok)
    }

    /// The node that a file calls `key`, which must exist.
    pub fn known_node(&self, line: Line, key: &str) -> Parsed<NodeId> {
        self.find_node(key).ok_or_else(|| {
            let advice = match nearest(key, self.nodes.iter().map(|node| node.key.as_str())) {
                Some(name) => format!("did you mean {}?", quote(name)),
                None => "correct the name, or add the node to the network".to_owned(),
            };
            Fault::at(line, format!("unknown node {}; {advice}", quote(key)))
        })
    }

    /// Places a node that has no position yet.
    pub fn place_node(&mut self, id: NodeId, position: Position) {
        self.nodes[id.index()].position.get_or_insert(position);
    }

    /// Gives each node its name. From here on a name finds its node, tidied or not, and so does a key
    /// that is nobody's name.
    pub fn name_nodes(&mut self) {
        if self.nodes.iter().any(|node| node.label.is_some()) {
            self.name_by_labels();
        } else {
            self.note_lookalikes();
        }
        for (index, node) in
            self.nodes.iter().enumerate().filter(|(_, node)| node.key.len() <= TYPED_NAME_BYTES)
        {
            let tidied = tidy(&node.key);
            if tidied != node.key {
                self.node_ids.entry(tidied.into_owned()).or_insert(NodeId::new(index));
            }
        }
    }

    /// A label that repeats gets its node's key added.
    fn name_by_labels(&mut self) {
        fn label(node: &DraftNode) -> Option<&str> {
            node.label.as_deref().map(str::trim).filter(|label| !label.is_empty())
        }
        let mut uses: HashMap<String, usize> = HashMap::new();
        for node in &self.nodes {
            *uses.entry(label(node).unwrap_or(&node.key).to_owned()).or_default() += 1;
        }
        for (index, node) in self.nodes.iter_mut().enumerate() {
            if label(node).is_none() {
                self.notes.count(("used the id as the name of", "node", " without a label"));
            }
            let mut name = label(node).unwrap_or(&node.key).to_owned();
            if uses[&name] > 1 {
                self.notes.count(("added the id to the name of", "node", " with a repeated label"));
                while uses.contains_key(&name) {
                    name = format!("{name} #{}", node.key);
                }
                uses.insert(name.clone(), 1);
            }
            self.node_ids.insert(name.clone(), NodeId::new(index));
            (node.key, node.label) = (name, None);
        }
    }

    /// Where a link creates the nodes that it names, a slip splits a node in two.
    fn note_lookalikes(&mut self) {
        let mut seen = HashMap::new();
        let typed = self.nodes.iter().filter(|node| node.key.len() <= TYPED_NAME_BYTES);
        let mut pairs = typed.filter_map(|node| {
            let plain: String =
                node.key.nfkc().flat_map(char::to_lowercase).filter(|c| !c.is_whitespace()).collect();
            let outline = plain.trim_end_matches('.').trim_end_matches(".0").to_owned();
            Some((seen.insert(outline, node)?, node))
        });
        if let Some((first, second)) = pairs.next() {
            self.notes.say(format!(
                "kept apart {} of nodes whose names differ only in case, spacing or spelling, first {} (line {}) \
                 and {} (line {}); if they are one node, write them alike",
                counted(1 + pairs.count(), "pair"),
                quote(&first.key),
                first.line,
                quote(&second.key),
                second.line,
            ));
        }
    }

    /// For bare x and y: forgets them all if `known_pixels`, or if they cannot be degrees. Nothing lies
    /// within a degree of (0, 0) but a drawing scaled to the unit square.
    pub fn forget_drawing_coordinates(&mut self, known_pixels: bool) {
        let positions = || self.nodes.iter().filter_map(|node| node.position);
        let is_drawing = known_pixels
            || !positions().all(|at| at.lat.abs() <= 90.0 && at.lon.abs() <= 180.0)
            || positions().all(|at| at.lat.abs() <= 1.0 && at.lon.abs() <= 1.0);
        if is_drawing {
            for _ in self.nodes.iter_mut().filter_map(|node| node.position.take()) {
                self.notes.count(("ignored the coordinates of", "node", ": they are pixels, not degrees"));
                self.has_pixels = true;
            }
        }
    }
}

//! A draft's nodes: finding them by what a file calls them, and giving each a name of its own.

use std::collections::{HashMap, HashSet};

use flowbound_model::limits::MAX_NODES;
use flowbound_model::{NodeId, Position};

use super::{Draft, room_for_one_more};
use crate::error::{Fault, Line, Parsed};
use crate::text::{nearest, quote};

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

    /// Names each node by its label, with its key added where labels repeat. From here on a name
    /// finds its node, and so does a key that is nobody's name.
    pub fn name_nodes(&mut self) {
        if self.nodes.iter().all(|node| node.label.is_none()) {
            return;
        }
        let wanted = |node: &DraftNode| {
            node.label.as_deref().map(str::trim).filter(|label| !label.is_empty()).map(str::to_owned)
        };
        let mut uses: HashMap<String, usize> = HashMap::new();
        for node in &self.nodes {
            *uses.entry(wanted(node).unwrap_or_else(|| node.key.clone())).or_default() += 1;
        }
        let mut made_up = HashSet::new();
        for (index, node) in self.nodes.iter_mut().enumerate() {
            let label = wanted(node);
            if label.is_none() {
                self.notes.count(("named", "node", " without a label by id"));
            }
            let mut name = label.unwrap_or_else(|| node.key.clone());
            if uses[&name] > 1 {
                self.notes.count(("added the id to the names of", "node", " whose labels repeat"));
                while uses.contains_key(&name) || made_up.contains(&name) {
                    name = format!("{name} #{}", node.key);
                }
                made_up.insert(name.clone());
            }
            self.node_ids.insert(name.clone(), NodeId::new(index));
            (node.key, node.label) = (name, None);
        }
    }

    /// Forgets all coordinates unless all can be degrees, and says whether they can.
    pub fn keep_positions_on_globe(&mut self) -> bool {
        let on_globe = |at: Position| at.lat.abs() <= 90.0 && at.lon.abs() <= 180.0;
        let all = self.nodes.iter().filter_map(|node| node.position).all(on_globe);
        if !all {
            self.nodes.iter_mut().for_each(|node| node.position = None);
        }
        all
    }
}

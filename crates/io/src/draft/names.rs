//! Gives each node a name of its own, and finds it by that name or its id, however they are typed.

use std::collections::HashMap;

use flowbound_model::NodeId;
use unicode_normalization::UnicodeNormalization;

use super::{Draft, DraftNode};
use crate::notes::counted;
use crate::text::{quote, tidy};

/// Nobody types a longer name, and normalising one can multiply its size.
const TYPED_NAME_BYTES: usize = 200;

impl Draft {
    /// Call it once all nodes are there.
    pub fn name_nodes(&mut self) {
        if std::mem::replace(&mut self.is_named, true) {
            return;
        }
        if self.nodes.iter().any(|node| node.label.is_some()) {
            self.name_by_labels();
            add_spellings(&mut self.node_labels, self.nodes.iter().map(DraftNode::name));
        } else {
            self.note_lookalikes();
        }
        add_spellings(&mut self.node_ids, self.nodes.iter().map(|node| node.key.as_str()));
        if let Some(node) = self.nodes.iter().find(|node| node.name().trim().is_empty()) {
            self.notes
                .say(format!("a node has an empty name (line {}); if it is no slip, give it one", node.line));
        }
    }

    pub(super) fn node_with_id(&self, word: &str) -> Option<NodeId> {
        look_up(&self.node_ids, word)
    }

    pub(super) fn node_with_label(&self, word: &str) -> Option<NodeId> {
        look_up(if self.node_labels.is_empty() { &self.node_ids } else { &self.node_labels }, word)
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
            self.node_labels.insert(name.clone(), NodeId::new(index));
            node.label = Some(name);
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
}

/// Lets a name find its node tidied or not, and a tuple in any spelling.
fn add_spellings<'a>(nodes: &mut HashMap<String, NodeId>, names: impl Iterator<Item = &'a str>) {
    for (index, name) in names.enumerate().filter(|(_, name)| name.len() <= TYPED_NAME_BYTES) {
        for spelling in [Some(tidy(name)), tuple(name).map(Into::into)].into_iter().flatten() {
            if spelling != name {
                nodes.entry(spelling.into_owned()).or_insert(NodeId::new(index));
            }
        }
    }
}

fn look_up(nodes: &HashMap<String, NodeId>, word: &str) -> Option<NodeId> {
    nodes.get(word).or_else(|| nodes.get(&tuple(word)?)).copied()
}

/// What JSON's `["Oslo",1]` and Python's `('Oslo', 1)` have in common.
fn tuple(name: &str) -> Option<String> {
    let is_tuple = name.starts_with(['(', '[']) && name.ends_with([')', ']']) && name.contains(',');
    let bare = name.chars().filter(|c| !matches!(c, ' ' | '"' | '\''));
    is_tuple.then(|| bare.collect::<String>().replace('[', "(").replace(']', ")"))
}

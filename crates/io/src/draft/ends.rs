//! Decides once for a file whether it names its ends by label, by id or by row.
//!
//! While a file is read, each word gets a stand-in for its node. A reading drops out at the first word
//! that it does not fit, and the likeliest that is left gives the stand-ins their nodes.

use std::collections::HashMap;

use flowbound_model::NodeId;

use super::nodes::unknown_node;
use super::{Draft, DraftNode};
use crate::Ends;
use crate::error::{Fault, Line, Parsed};
use crate::notes::{Flag, counted};
use crate::text::{is_digits, quote};

/// How a kind of file names its ends, if nothing says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Custom {
    /// Demands by label, or else by id.
    Labels,
    /// The demands in a graph, by id.
    Ids,
    /// Demands by row, in a network whose own ids are its rows or not.
    Rows { are_ids: bool },
    /// Links by id, or else by row, as old writers list them.
    Links { may_be_old: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reading {
    Only(Ends),
    /// Word by word, in a network where no node's id is another's label.
    LabelOrId,
}

const LABEL: Reading = Reading::Only(Ends::Label);
const ID: Reading = Reading::Only(Ends::Id);
const ROW: Reading = Reading::Only(Ends::Row);

#[derive(Debug)]
pub(super) struct OpenEnds {
    custom: Custom,
    is_chosen: bool,
    /// Those that fit every word so far, the likeliest first.
    readings: Vec<Reading>,
    /// The nodes by row, where that is not the order in which they are listed.
    numbered: Option<Vec<NodeId>>,
    stand_ins: HashMap<String, NodeId>,
    words: Vec<(Line, String)>,
}

impl Draft {
    /// From here to `close_ends`, `end` gives stand-ins. The user's choice leaves only one reading.
    pub fn open_ends(&mut self, custom: Custom, chosen: Option<Ends>) {
        self.name_nodes();
        let has_numbers = self.nodes.iter().any(|node| is_digits(&node.key) || is_digits(node.name()));
        let is_clear = |(index, node): (usize, &DraftNode)| {
            self.node_with_label(&node.key).is_none_or(|named| named.index() == index)
        };
        let readings = match (chosen, custom) {
            (Some(chosen), _) => vec![Reading::Only(chosen)],
            (_, Custom::Rows { .. }) => vec![ROW],
            (_, Custom::Links { .. }) => vec![ID, ROW, LABEL],
            (_, Custom::Labels | Custom::Ids) => {
                let first = if custom == Custom::Ids { [ID, LABEL] } else { [LABEL, ID] };
                // Among numbered nodes, a number that is no name is likelier a slip than a row.
                let row = (!has_numbers).then_some(ROW);
                let mix = self.nodes.iter().enumerate().all(is_clear).then_some(Reading::LabelOrId);
                first.into_iter().chain(row).chain(mix).collect()
            }
        };
        let numbered =
            self.numbered_nodes().filter(|_| chosen.is_none() && matches!(custom, Custom::Rows { .. }));
        let (is_chosen, stand_ins, words) = (chosen.is_some(), HashMap::new(), Vec::new());
        self.open_ends = Some(OpenEnds { custom, is_chosen, readings, numbered, stand_ins, words });
        if is_chosen {
            self.notes.apply(Flag::Ends);
        }
    }

    /// Nodes that are known only as 0 or 1 onwards have their rows in their names, in whatever order
    /// their links happen to mention them.
    fn numbered_nodes(&self) -> Option<Vec<NodeId>> {
        let from = |first: usize| {
            (first..first + self.nodes.len())
                .map(|row| self.node_with_id(&row.to_string()))
                .collect::<Option<Vec<_>>>()
        };
        from(0).or_else(|| from(1)).filter(|nodes| self.node_labels.is_empty() && !nodes.is_sorted())
    }

    /// Whether `word` may be an end.
    pub fn is_end(&self, word: &str) -> bool {
        let fits =
            |open: &OpenEnds| open.readings.iter().any(|&reading| self.read(open, reading, word).is_some());
        self.open_ends.as_ref().map_or_else(|| self.node_with_id(word).is_some(), fits)
    }

    /// The node that a file calls `word`, or its stand-in.
    pub fn end(&mut self, line: Line, word: &str) -> Parsed<NodeId> {
        if let Some(&known) = self.open_ends.as_ref().and_then(|open| open.stand_ins.get(word)) {
            return Ok(known);
        }
        let Some(mut open) = self.open_ends.take() else { return self.known_node(line, word) };
        let fitting: Vec<_> =
            open.readings.iter().copied().filter(|&it| self.read(&open, it, word).is_some()).collect();
        if fitting.is_empty() {
            return Err(self.misfit(&open, line, word));
        }
        let stand_in = NodeId::new(open.words.len());
        open.readings = fitting;
        open.stand_ins.insert(word.to_owned(), stand_in);
        open.words.push((line, word.to_owned()));
        self.open_ends = Some(open);
        self.spend(line, word.len()).map(|()| stand_in)
    }

    fn read(&self, open: &OpenEnds, reading: Reading, word: &str) -> Option<NodeId> {
        match reading {
            LABEL => self.node_with_label(word),
            ID => self.node_with_id(word),
            ROW => {
                let row = word.parse().ok().filter(|&row| row < self.nodes.len())?;
                Some(open.numbered.as_ref().map_or(NodeId::new(row), |nodes| nodes[row]))
            }
            Reading::LabelOrId => self.node_with_label(word).or_else(|| self.node_with_id(word)),
        }
    }

    fn read_all(&self, open: &OpenEnds, reading: Reading) -> Option<Vec<NodeId>> {
        open.words.iter().map(|word| self.read(open, reading, &word.1)).collect()
    }

    fn misfit(&self, open: &OpenEnds, line: Line, word: &str) -> Fault {
        let rival = [Ends::Label, Ends::Id]
            .into_iter()
            .find(|&it| self.read(open, Reading::Only(it), word).is_some());
        let misread =
            |ends| open.words.iter().find(|word| self.read(open, Reading::Only(ends), &word.1).is_none());
        let size = counted(self.nodes.len(), "node");
        let advice = match (rival, rival.and_then(misread)) {
            (Some(ends), Some((other_line, other))) => format!(
                "it is a node's {ends}, but {} on line {other_line} is not; name the ends all by label, all by id \
                 or all by row",
                quote(other)
            ),
            (Some(ends), None) => format!("it is a node's {ends}; if all ends are, pass --ends {ends}"),
            _ if is_digits(word) && open.readings.contains(&ROW) => {
                format!("the network has {size}, counted from 0; was the file numbered for another?")
            }
            _ if is_digits(word) => format!("the network has {size}; was the file numbered for another?"),
            _ => return unknown_node(line, word, self.nodes.iter().map(DraftNode::name)),
        };
        Fault::at(line, format!("unknown node {}; {advice}", quote(word)))
    }

    /// Gives the links or demands that have been read their nodes.
    pub fn close_ends(&mut self) -> Parsed {
        let Some(open) = self.open_ends.take().filter(|open| !open.words.is_empty()) else { return Ok(()) };
        let reading = open.readings[0];
        let nodes = self.read_all(&open, reading).expect("the reading has fitted every word");
        let is_guess = !open.is_chosen && matches!(open.custom, Custom::Labels | Custom::Ids);
        if reading == ROW && is_guess && !open.stand_ins.contains_key("0") {
            let (line, word) = &open.words[0];
            let advice =
                "name the nodes, or pass --ends row if the numbers are their places in the network, from 0";
            return Err(Fault::at(*line, format!("unknown node {}; {advice}", quote(word))));
        }
        if !open.is_chosen {
            self.note_reading(&open, reading, &nodes);
        }
        let settle = |ends: [&mut NodeId; 2]| ends.into_iter().for_each(|end| *end = nodes[end.index()]);
        if let Custom::Links { .. } = open.custom {
            self.links.iter_mut().for_each(|link| settle([&mut link.from, &mut link.to]));
        } else {
            self.demands.iter_mut().for_each(|demand| settle([&mut demand.from, &mut demand.to]));
            self.note_other_size(&open, reading);
        }
        Ok(())
    }

    fn note_reading(&mut self, open: &OpenEnds, reading: Reading, nodes: &[NodeId]) {
        let (things, usual, rivals): (_, _, &[Ends]) = match open.custom {
            Custom::Labels => ("demands", Some(LABEL), &[Ends::Id]),
            Custom::Ids => ("demands", Some(ID), &[]),
            Custom::Rows { are_ids: true } => ("demands", Some(ROW), &[]),
            Custom::Rows { are_ids: false } => ("demands", None, &[Ends::Label, Ends::Id]),
            Custom::Links { may_be_old } => ("links", Some(ID), if may_be_old { &[Ends::Row] } else { &[] }),
        };
        let differs =
            |&&rival: &&Ends| self.read_all(open, Reading::Only(rival)).is_some_and(|other| other != nodes);
        let rival = rivals.iter().find(differs).or(open.numbered.as_ref().map(|_| &Ends::Row));
        let how = match reading {
            ROW if open.numbered.is_some() => "the nodes in the order of their numbers".to_owned(),
            ROW => "rows: the order in which the network lists its nodes, from 0".to_owned(),
            Reading::Only(ends) => format!("the nodes' {ends}s"),
            Reading::LabelOrId => "a mix of labels and ids, since no node's id is another's label".to_owned(),
        };
        if let Some(rival) = rival {
            let advice =
                format!("they also fit as {rival}s, which give other nodes: for that, pass --ends {rival}");
            self.notes.say(format!("took the {things}' ends as {how}; {advice}"));
        } else if usual != Some(reading) {
            self.notes.say(format!("took the {things}' ends as {how}"));
        }
    }

    /// Rows, and traffic between most pairs of 0 or 1 to some number, tell the size of their network.
    fn note_other_size(&mut self, open: &OpenEnds, reading: Reading) {
        let numbers: Option<Vec<usize>> = open.words.iter().map(|word| word.1.parse().ok()).collect();
        let (count, last) = (open.words.len(), numbers.and_then(|numbers| numbers.into_iter().max()));
        let is_matrix = count > 2 && self.zones.is_none() && 2 * self.demands.len() > count * (count - 1);
        let size = match last {
            Some(last) if reading == ROW => last + 1,
            Some(last) if is_matrix && last <= count => count,
            _ => return,
        };
        if size < self.nodes.len() {
            self.notes.say(format!(
                "the demands are numbered for {}, but the network has {}; check that they were not made for a \
                 network of another size",
                counted(size, "node"),
                self.nodes.len()
            ));
        }
    }
}

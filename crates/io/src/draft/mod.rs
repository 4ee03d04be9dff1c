//! A problem as a file gives it: figures may be missing, and labels may repeat.

mod direction;
mod figures;
mod finish;
mod geography;
mod nodes;

use std::collections::HashMap;

use flowbound_model::limits::{MAX_DEMANDS, MAX_LINKS};
use flowbound_model::{Demand, NodeId, Objective, Penalty, Utility};

use crate::Direction;
use crate::error::{Fault, Line, Parsed};
use crate::limits::MAX_DETAIL_BYTES;
use crate::notes::{Notes, counted};
pub(crate) use nodes::DraftNode;

#[derive(Debug)]
pub(crate) struct DraftLink {
    pub line: Line,
    pub name: Option<String>,
    pub from: NodeId,
    pub to: NodeId,
    /// Mbit/s; infinite for an unlimited link.
    pub capacity: Option<f64>,
    pub delay: Option<f64>,
    pub km: Option<f64>,
    /// `None` where the file does not say.
    pub direction: Option<Direction>,
}

impl DraftLink {
    pub fn new(line: Line, from: NodeId, to: NodeId, direction: Option<Direction>) -> Self {
        Self { line, name: None, from, to, capacity: None, delay: None, km: None, direction }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub objective: Objective,
    pub notes: Notes,
    /// Of a table of links. A figure that seems to be missing may be in one of them.
    pub unread_columns: Option<String>,
    nodes: Vec<DraftNode>,
    /// By what the file's links call them, and after `name_nodes` by name too.
    node_ids: HashMap<String, NodeId>,
    links: Vec<DraftLink>,
    demands: Vec<Demand>,
    demand_lines: Vec<Line>,
    /// Whether the file had coordinates that are not degrees.
    has_pixels: bool,
    /// Taken by names and curves.
    detail_bytes: usize,
}

impl Draft {
    pub fn links(&self) -> &[DraftLink] {
        &self.links
    }

    pub fn has_demands(&self) -> bool {
        !self.demands.is_empty()
    }

    /// Adds a link unless it is a self-loop.
    pub fn add_link(&mut self, link: DraftLink) -> Parsed {
        if link.from == link.to {
            self.notes.count(("dropped", "self-loop", ""));
            return Ok(());
        }
        self.keep_link(link)
    }

    /// Adds a link whatever it is: a solution refers to a problem file's links by position.
    pub fn keep_link(&mut self, link: DraftLink) -> Parsed {
        room_for_one_more(self.links.len(), MAX_LINKS, "directed links", link.line)?;
        self.spend(link.line, link.name.as_ref().map_or(0, String::len))?;
        self.links.push(link);
        Ok(())
    }

    /// Adds a demand unless it asks for nothing.
    pub fn add_demand(&mut self, line: Line, demand: Demand) -> Parsed {
        if demand.from == demand.to {
            self.notes.count(("dropped", "self-demand", ""));
        } else if demand.rate == Some(0.0) && demand.min_rate.is_none_or(|least| least == 0.0) {
            self.notes.count(("dropped", "zero demand", ""));
        } else {
            self.keep_demand(line, demand)?;
        }
        Ok(())
    }

    /// Adds a demand whatever it is.
    pub fn keep_demand(&mut self, line: Line, demand: Demand) -> Parsed {
        room_for_one_more(self.demands.len(), MAX_DEMANDS, "demands", line)?;
        self.spend(line, demand.name.as_ref().map_or(0, String::len) + curve_bytes(&demand))?;
        self.demands.push(demand);
        self.demand_lines.push(line);
        Ok(())
    }

    /// Makes way for the demands of another file.
    pub fn forget_demands(&mut self) {
        if !self.demands.is_empty() {
            let own = counted(self.demands.len(), "demand");
            self.notes.say(format!("--demands replaces the {own} in the network's file"));
        }
        (self.demands, self.demand_lines) = (Vec::new(), Vec::new());
    }

    fn spend(&mut self, line: Line, bytes: usize) -> Parsed {
        self.detail_bytes += bytes;
        if self.detail_bytes > MAX_DETAIL_BYTES {
            let limit = MAX_DETAIL_BYTES / 1_000_000;
            return Err(Fault::at(
                line,
                format!("names and curves pass the limit of {limit} MB; shorten them"),
            ));
        }
        Ok(())
    }
}

fn curve_bytes(demand: &Demand) -> usize {
    let utility = if let Utility::Piecewise(points) = &demand.utility { size_of_val(&**points) } else { 0 };
    let penalty = if let Penalty::Piecewise(points) = &demand.penalty { size_of_val(&**points) } else { 0 };
    utility + penalty
}

fn room_for_one_more(count: usize, limit: usize, things: &str, line: Line) -> Parsed {
    if count < limit {
        Ok(())
    } else {
        Err(Fault::at(line, format!("a problem holds at most {limit} {things}; split or merge them")))
    }
}

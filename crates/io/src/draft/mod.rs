//! A problem as a file gives it: figures may be missing, and labels may repeat.

mod direction;
mod drawing;
mod ends;
mod figures;
mod finish;
mod geography;
mod names;
mod nodes;
mod policies;
mod risks;
mod unlimited;

use std::collections::HashMap;

use flowbound_model::limits::{MAX_DEMANDS, MAX_LINKS};
use flowbound_model::{Demand, NodeId, Objective, Penalty, Problem, Utility};

use crate::Direction;
use crate::error::{Fault, Line, Parsed};
use crate::fields::RiskList;
use crate::limits::MAX_DETAIL_BYTES;
use crate::notes::{Notes, counted};
use crate::text::quote_some;
pub(crate) use ends::Custom;
use ends::OpenEnds;
pub(crate) use nodes::DraftNode;
use policies::Doubts;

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
    /// Whether it is out of service, so that it needs no delay.
    pub is_down: bool,
    pub tags: Vec<String>,
    pub risks: Vec<String>,
    /// Becomes `risks` once every link is read.
    pub listed_risks: RiskList,
}

impl DraftLink {
    pub fn new(line: Line, from: NodeId, to: NodeId, direction: Option<Direction>) -> Self {
        let (name, capacity, delay, km, is_down, tags, risks, listed_risks) = Default::default();
        Self { line, name, from, to, capacity, delay, km, direction, is_down, tags, risks, listed_risks }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub objective: Objective,
    /// An empty problem, which checks and holds `max_utilisation` and `split_steps`.
    pub settings: Problem,
    pub doubts: Doubts,
    pub notes: Notes,
    /// Lists of the columns and attributes that were not read.
    pub unread: Vec<String>,
    /// The list for links. A figure that seems to be missing may be in one of them.
    pub unread_of_links: Option<String>,
    /// In a workbook, the sheets on which the lines of links and of demands stand.
    pub links_sheet: Option<String>,
    pub demands_sheet: Option<String>,
    /// Whether each demand's weight is its rate, which makes the least delay a least cost.
    pub weighs_by_rate: bool,
    /// Whether an unlimited link gets just the sum of all rates, as the planar benchmarks are read.
    pub bounds_by_rates: bool,
    /// How many nodes a TNTP network has for trips to start and end at.
    pub zones: Option<usize>,
    nodes: Vec<DraftNode>,
    node_ids: HashMap<String, NodeId>,
    /// Empty until `name_nodes`, and where no node has a label.
    node_labels: HashMap<String, NodeId>,
    is_named: bool,
    /// While it is set, the ends that are being read stand for words, and not yet for nodes.
    open_ends: Option<OpenEnds>,
    links: Vec<DraftLink>,
    demands: Vec<Demand>,
    demand_lines: Vec<Line>,
    /// Whether the file had coordinates that are not degrees.
    has_pixels: bool,
    /// Whether its coordinates are a bare x and y, which may or may not be degrees.
    pub has_bare_positions: bool,
    /// Whether the file had unlimited links, and nothing to bound their traffic by.
    has_unbounded_links: bool,
    /// Taken by names, tags, risks and curves.
    detail_bytes: usize,
}

impl Draft {
    pub fn links(&self) -> &[DraftLink] {
        &self.links
    }

    pub fn demands(&self) -> &[Demand] {
        &self.demands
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
        let name_bytes = link.name.as_ref().map_or(0, String::len);
        let words = [&link.tags, &link.risks, &link.listed_risks.phrases].map(|words| tag_bytes(words));
        self.spend(link.line, name_bytes + words.iter().sum::<usize>())?;
        self.links.push(link);
        Ok(())
    }

    /// Adds a demand unless it asks for nothing.
    pub fn add_demand(&mut self, line: Line, mut demand: Demand) -> Parsed {
        if demand.rate == Some(f64::INFINITY) {
            self.notes.count(("took", "demand", " of infinite rate as unlimited"));
            demand.rate = None;
        }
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
        let name_bytes = demand.name.as_ref().map_or(0, String::len);
        self.spend(line, name_bytes + curve_bytes(&demand) + tag_bytes(&demand.avoid))?;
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
        (self.weighs_by_rate, self.doubts) = (false, Doubts::default());
    }

    /// Applies `--scale-rates`, and then sets the weights that follow the rates.
    pub fn scale_rates(&mut self, factor: Option<f64>) {
        if let Some(factor) = factor {
            let rates = self.demands.iter_mut().flat_map(|demand| [&mut demand.rate, &mut demand.min_rate]);
            let scaled = rates.flatten().map(|rate| *rate *= factor).count();
            self.notes.say(match scaled {
                0 => "did not apply --scale-rates: no demand has a rate".to_owned(),
                _ => format!("multiplied {} by {factor}, as --scale-rates says", counted(scaled, "rate")),
            });
        }
        if self.weighs_by_rate {
            self.demands.iter_mut().for_each(|demand| demand.weight = demand.rate.unwrap_or(demand.weight));
        }
    }

    /// Names the columns or attributes that were not read, as so many of `noun`, and returns their list.
    pub fn note_unread(&mut self, noun: &str, names: &[&str]) -> Option<String> {
        if names.is_empty() {
            return None;
        }
        let list = format!("{}: {}", counted(names.len(), noun), quote_some(names.iter().copied()));
        self.notes.say(format!("ignored {list}"));
        self.unread.push(list.clone());
        Some(list)
    }

    fn spend(&mut self, line: Line, bytes: usize) -> Parsed {
        self.detail_bytes += bytes;
        if self.detail_bytes > MAX_DETAIL_BYTES {
            let limit = MAX_DETAIL_BYTES / 1_000_000;
            return Err(Fault::at(
                line,
                format!("names, tags, risks and curves pass the limit of {limit} MB; shorten them"),
            ));
        }
        Ok(())
    }
}

/// Tags are short and many, so what holds each counts for more than its letters.
fn tag_bytes(tags: &[String]) -> usize {
    tags.iter().map(|tag| tag.len() + 2 * size_of::<String>()).sum()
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

//! REPETITA's `.graph` and `.demands` files: sections of rows, in kbit/s and microseconds.

use flowbound_model::{Demand, NodeId, Position};

use super::plain::{delay_scale, plain_number, rate_scale};
use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::{Fault, Line, Parsed};
use crate::notes::counted;
use crate::text::quote;
use crate::units::Scale;
use crate::{DelayUnit, Direction, RateUnit, ReadOptions};

/// No wide-area network has only links under 100 microseconds (20 km), so such delays are ms.
const SUSPECT_DELAY_MS: f64 = 0.1;
/// More words than any row has, so that an endless line is never split whole.
const MAX_WORDS: usize = 64;

const NODES: Section = Section { title: "NODES", columns: &["label", "x", "y"] };
const EDGES: Section =
    Section { title: "EDGES", columns: &["label", "src", "dest", "weight", "bw", "delay"] };
const DEMANDS: Section = Section { title: "DEMANDS", columns: &["label", "src", "dest", "bw"] };

struct Section {
    title: &'static str,
    columns: &'static [&'static str],
}

pub(super) fn read_graph(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    if text.trim_start().starts_with(DEMANDS.title) {
        return Err(Fault::new(
            "it holds only demands; give the .graph file here, and this one after --demands",
        ));
    }
    read_sections(text, &[NODES, EDGES, DEMANDS], options, draft)?;
    draft.forget_drawing_coordinates(false);
    let slowest = draft.links().iter().filter_map(|link| link.delay).fold(0.0, f64::max);
    if options.delay_unit.is_none() && slowest > 0.0 && slowest < SUSPECT_DELAY_MS {
        draft.notes.say(format!(
            "read the delays of {} as microseconds, as REPETITA documents, but the greatest is only {}; \
             if they are milliseconds, pass --delay-unit ms",
            counted(draft.links().len(), "link"),
            Scale::ten_to(3).apply(slowest),
        ));
    }
    Ok(())
}

pub(super) fn read_demands(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    read_sections(text, &[DEMANDS], options, draft)
}

/// A section that is being read.
struct Open<'a> {
    section: &'a Section,
    line: Line,
    /// Some writers leave the count out.
    claimed: Option<usize>,
    rows: usize,
}

impl Open<'_> {
    fn close(self) -> Parsed {
        match self.claimed {
            Some(claimed) if claimed != self.rows => Err(Fault::at(
                self.line,
                format!(
                    "{} claims {claimed} rows, but has {}; correct the count, or fetch the whole file",
                    self.section.title, self.rows
                ),
            )),
            _ => Ok(()),
        }
    }
}

fn read_sections(text: &str, sections: &[Section], options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let mut open: Option<Open<'_>> = None;
    let mut words = Vec::new();
    for (row, line) in text.lines().zip(1..) {
        words.clear();
        words.extend(row.split_whitespace().take(MAX_WORDS));
        let Some(first) = words.first() else { continue };
        let title = sections.iter().find(|section| section.title.eq_ignore_ascii_case(first));
        if let Some(section) = title.filter(|_| words.len() <= 2) {
            let count = |word: &&str| {
                word.parse().map_err(|_| Fault::at(line, format!("{} is not a count of rows", quote(word))))
            };
            let claimed = words.get(1).map(count).transpose()?;
            open.replace(Open { section, line, claimed, rows: 0 }).map_or(Ok(()), Open::close)?;
            continue;
        }
        let is_row = open.as_ref().is_some_and(|open| words.len() == open.section.columns.len());
        if first.starts_with('#') && !(is_row && words[1].parse::<f64>().is_ok()) {
            continue;
        }
        let Some(open) = &mut open else {
            return Err(Fault::at(line, format!("expected {}, found {}", sections[0].title, quote(row))));
        };
        let columns = open.section.columns;
        if open.rows == 0 && words.iter().map(|word| word.to_lowercase()).eq(columns.iter().copied()) {
            continue;
        }
        if !is_row {
            return Err(Fault::at(line, format!("expected \"{}\", found {}", columns.join(" "), quote(row))));
        }
        read_row(line, &words, options, draft)?;
        open.rows += 1;
    }
    open.map_or(Ok(()), Open::close)
}

/// Each section's rows have a width of their own.
fn read_row(line: Line, words: &[&str], options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let scaled = |what, word, scale: Scale| plain_number(line, what, word).map(|value| scale.apply(value));
    let rate_scale = rate_scale(RateUnit::Kbps, options, &mut draft.notes);
    let rate = |word| scaled("bw", word, rate_scale);
    let nodes = draft.nodes().len();
    let node = |word: &str| match word.parse() {
        Ok(row) if row < nodes => Ok(NodeId::new(row)),
        _ => Err(Fault::at(
            line,
            format!("unknown node {}; the network has {nodes}, counted from 0", quote(word)),
        )),
    };
    match *words {
        [label, x, y] => {
            // Writers that know no position put the origin, or NaN.
            let degrees = |what, word: &str| {
                if word.eq_ignore_ascii_case("nan") { Ok(f64::NAN) } else { plain_number(line, what, word) }
            };
            let at = Position { lon: degrees("x", x)?, lat: degrees("y", y)? };
            let position = Some(at).filter(|at| at.lat.abs() + at.lon.abs() > 0.0);
            let row = DraftNode::new(line, nodes.to_string());
            draft.add_node(DraftNode { label: Some(label.into()), position, ..row }).map(drop)
        }
        [label, from, to, _igp_weight, bw, latency] => {
            let delay =
                scaled("delay", latency, delay_scale(DelayUnit::Microseconds, options, &mut draft.notes))?;
            draft.add_link(DraftLink {
                name: Some(label.into()),
                capacity: Some(rate(bw)?),
                delay: Some(delay),
                ..DraftLink::new(line, node(from)?, node(to)?, Some(Direction::OneWay))
            })
        }
        [label, from, to, bw] => {
            let demand = Demand::new(draft.end(line, from)?, draft.end(line, to)?);
            draft.add_demand(line, demand.with_name(label).with_rate(rate(bw)?))
        }
        _ => unreachable!("the row has its section's width"),
    }
}

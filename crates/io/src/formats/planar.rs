//! The planar and grid multi-commodity flow benchmarks: three counts, the links, then the demands.

use std::str::SplitWhitespace;

use flowbound_model::limits::{MAX_DEMANDS, MAX_LINKS, MAX_NODES};
use flowbound_model::{Demand, NodeId, Objective};

use super::plain::{delay_scale, plain_number, rate_scale};
use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::{Fault, Line, Parsed};
use crate::lines::Lines;
use crate::text::{is_digits, quote};
use crate::{DelayUnit, Direction, RateUnit, ReadOptions};

/// Whether bare numbers are laid out as a benchmark, and not as a list of links with no header.
pub(super) fn is_planar(text: &str) -> bool {
    let counts: Vec<&str> = text.split_whitespace().take(3).collect();
    if !counts.iter().all(|word| is_digits(word)) {
        return false;
    }
    let widths = || text.lines().map(|line| line.split_whitespace().count()).filter(|&width| width > 0);
    let count = |at: usize| counts.get(at).map_or(0, |word| word.parse().unwrap_or(usize::MAX));
    let is_whole = || {
        Some(widths().sum())
            == count(1)
                .checked_mul(4)
                .and_then(|words| words.checked_add(count(2).checked_mul(3)?)?.checked_add(3))
    };
    match widths().take(3).collect::<Vec<_>>()[..] {
        [1, 1, 1] | [1, 1] | [1] => true,
        // One link's figures, unless no link has so many or the counts are past all reason.
        [width] => width > 4 || count(1) > MAX_LINKS,
        [first, ..] if widths().all(|width| width == first) => false,
        [3, 4, ..] => true,
        _ => is_whole(),
    }
}

pub(super) fn read(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let doubt = "If it is no planar benchmark but a list of links with no header, pass --columns";
    read_words(text, options, draft)
        .map_err(|fault| if options.format.is_none() { fault.with(doubt) } else { fault })
}

fn read_words(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let rate_scale = rate_scale(RateUnit::Mbps, options, &mut draft.notes);
    let delay_scale = delay_scale(DelayUnit::Milliseconds, options, &mut draft.notes);
    let mut words = Words { words: text.split_whitespace(), lines: Lines::new(text), line: 1 };
    let nodes = words.count("nodes", MAX_NODES)?;
    let links = words.count("links", MAX_LINKS)?;
    let demands = words.count("demands", MAX_DEMANDS)?;
    for number in 1..=nodes {
        draft.add_node(DraftNode::new(1, number.to_string()))?;
    }
    for _ in 0..links {
        let (from, to) = (words.node(nodes)?, words.node(nodes)?);
        let (cost, capacity) = (words.number("a link's cost")?, words.number("a link's capacity")?);
        draft.add_link(DraftLink {
            capacity: Some(if capacity < 0.0 { f64::INFINITY } else { rate_scale.apply(capacity) }),
            delay: Some(delay_scale.apply(cost)),
            ..DraftLink::new(words.line, from, to, Some(Direction::OneWay))
        })?;
    }
    for _ in 0..demands {
        let (from, to) = (words.node(nodes)?, words.node(nodes)?);
        let rate = rate_scale.apply(words.number("a demand's rate")?);
        draft.add_demand(words.line, Demand::new(from, to).with_rate(rate))?;
    }
    if let Ok(extra) = words.next("") {
        let message = format!("{} follows the last of {demands} demands; correct the counts", quote(extra));
        return Err(Fault::at(words.line, message));
    }
    (draft.objective, draft.weighs_by_rate, draft.bounds_by_rates) = (Objective::Delay, true, true);
    draft.notes.say(
        "took each link's cost as its delay and each demand's rate as its weight; the default objective is \
         delay, and --objective total-delay gives the least cost",
    );
    Ok(())
}

struct Words<'a> {
    words: SplitWhitespace<'a>,
    lines: Lines<'a>,
    /// Of the last word.
    line: Line,
}

impl<'a> Words<'a> {
    fn next(&mut self, what: &str) -> Parsed<&'a str> {
        let word = self.words.next().ok_or_else(|| {
            let advice = "correct the counts at its start, or fetch the whole file";
            Fault::at(self.line, format!("the file ends where {what} should be; {advice}"))
        })?;
        self.line = self.lines.of(word);
        Ok(word)
    }

    fn count(&mut self, things: &str, limit: usize) -> Parsed<usize> {
        let word = self.next(&format!("the count of {things}"))?;
        word.parse().ok().filter(|&count| count <= limit).ok_or_else(|| {
            Fault::at(self.line, format!("the count of {things} is {}; the limit is {limit}", quote(word)))
        })
    }

    fn node(&mut self, nodes: usize) -> Parsed<NodeId> {
        let word = self.next("a node")?;
        match word.parse::<usize>() {
            Ok(number) if (1..=nodes).contains(&number) => Ok(NodeId::new(number - 1)),
            _ => Err(Fault::at(
                self.line,
                format!("unknown node {}; they count from 1 to {nodes}", quote(word)),
            )),
        }
    }

    fn number(&mut self, what: &str) -> Parsed<f64> {
        let word = self.next(what)?;
        plain_number(self.line, what, word)
    }
}

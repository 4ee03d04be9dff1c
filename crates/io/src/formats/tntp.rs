//! TNTP, the format of Transportation Networks for Research: a network's file and a file of trips.

use flowbound_model::limits::MAX_NODES;
use flowbound_model::{Demand, NodeId, Objective};

use super::plain::{delay_scale, plain_number, rate_scale};
use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::{Fault, Line, Parsed};
use crate::notes::counted;
use crate::text::quote;
use crate::{DelayUnit, Direction, RateUnit, ReadOptions};

const NODES: &str = "NUMBER OF NODES";
const LINKS: &str = "NUMBER OF LINKS";
const ZONES: &str = "NUMBER OF ZONES";
const FIRST_THRU: &str = "FIRST THRU NODE";
const TOTAL: &str = "TOTAL OD FLOW";
/// More words than any row has, so that an endless line is never split whole.
const MAX_WORDS: usize = 64;
/// Trips are rounded one by one, and so add up only nearly to their stated total.
const TOTAL_TOLERANCE: f64 = 1e-4;

pub(super) fn is_tntp(text: &str) -> bool {
    let key = lines(text).next().and_then(|(row, _)| entry(row));
    key.is_some_and(|(key, _)| {
        [NODES, LINKS, ZONES, FIRST_THRU, TOTAL].iter().any(|known| known.eq_ignore_ascii_case(key))
    })
}

/// The lines that hold anything but a comment.
fn lines(text: &str) -> impl Iterator<Item = (&str, Line)> {
    let bare = text.lines().map(|row| row.split('~').next().unwrap_or_default().trim());
    bare.zip(1..).filter(|(row, _)| !row.is_empty())
}

/// The key and the value of `<KEY> value`.
fn entry(row: &str) -> Option<(&str, &str)> {
    row.strip_prefix('<')?.split_once('>').map(|(key, value)| (key.trim(), value.trim()))
}

fn body(text: &str) -> impl Iterator<Item = (&str, Line)> {
    lines(text).skip_while(|(row, _)| entry(row).is_some())
}

fn metadata<'a>(text: &'a str, key: &str) -> Option<(&'a str, Line)> {
    let mut entries = lines(text).map_while(|(row, line)| Some((entry(row)?, line)));
    entries.find(|((found, _), _)| found.eq_ignore_ascii_case(key)).map(|((_, value), line)| (value, line))
}

fn count(text: &str, key: &str) -> Parsed<Option<(usize, Line)>> {
    let read = |(value, line): (&str, Line)| match value.parse() {
        Ok(count) => Ok((count, line)),
        Err(_) => Err(Fault::at(line, format!("<{key}> is {}; write a whole number", quote(value)))),
    };
    metadata(text, key).map(read).transpose()
}

fn has_trips(text: &str) -> bool {
    body(text).next().is_some_and(|(row, _)| origin(row).is_some())
}

pub(super) fn read_network(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    if has_trips(text) {
        return Err(Fault::new("it holds only trips; give the _net file here, and this one after --demands"));
    }
    let nodes = read_nodes(text, draft)?;
    let rate_scale = rate_scale(RateUnit::Mbps, options, &mut draft.notes);
    let delay_scale = delay_scale(DelayUnit::Milliseconds, options, &mut draft.notes);
    let (mut rows, mut columns) = (0, None);
    for (row, line) in body(text) {
        let words: Vec<&str> = row.trim_end_matches(';').split_whitespace().take(MAX_WORDS).collect();
        let [capacity, time] = *columns.get_or_insert_with(|| figure_columns(text, line, words.len()));
        if words.len() <= capacity.max(time) {
            return Err(Fault::at(
                line,
                format!("expected FROM TO CAPACITY LENGTH TIME, found {}", quote(row)),
            ));
        }
        let node = |word: &str| match word.parse::<usize>() {
            Ok(number) if (1..=nodes).contains(&number) => Ok(NodeId::new(number - 1)),
            _ => Err(Fault::at(line, format!("unknown node {}; <{NODES}> says 1 to {nodes}", quote(word)))),
        };
        draft.add_link(DraftLink {
            capacity: Some(rate_scale.apply(plain_number(line, "the capacity", words[capacity])?)),
            delay: Some(delay_scale.apply(plain_number(line, "the free-flow time", words[time])?)),
            ..DraftLink::new(line, node(words[0])?, node(words[1])?, Some(Direction::OneWay))
        })?;
        rows += 1;
    }
    if let Some((claimed, line)) = count(text, LINKS)?.filter(|claimed| claimed.0 != rows) {
        let advice = "correct the count, or fetch the whole file";
        return Err(Fault::at(line, format!("the file claims {claimed} links, but has {rows}; {advice}")));
    }
    draft.objective = Objective::TotalDelay;
    draft.notes.say(format!(
        "took each link's free-flow time as its delay in {}, its capacity as {}, and the objective total-delay; \
         did not apply lengths, tolls or the delay of congestion",
        options.delay_unit.unwrap_or(DelayUnit::Milliseconds),
        options.rate_unit.map_or("Mbit/s", RateUnit::name),
    ));
    Ok(())
}

/// Returns their count.
fn read_nodes(text: &str, draft: &mut Draft) -> Parsed<usize> {
    let (nodes, line) =
        count(text, NODES)?.ok_or_else(|| Fault::new(format!("it has no <{NODES}>; add that line")))?;
    if nodes > MAX_NODES {
        return Err(Fault::at(line, format!("the count of nodes is {nodes}; the limit is {MAX_NODES}")));
    }
    let first_thru = count(text, FIRST_THRU)?.map_or(1, |first| first.0);
    for number in 1..=nodes {
        draft.add_node(DraftNode {
            transit: number >= first_thru,
            ..DraftNode::new(line, number.to_string())
        })?;
    }
    draft.notes.count_many(first_thru.saturating_sub(1).min(nodes), ("closed", "zone", " to transit"));
    draft.zones = Some(count(text, ZONES)?.map_or(nodes, |zones| zones.0));
    Ok(nodes)
}

/// The columns of the capacity and the free-flow time: the usual ones, unless a comment above the first
/// row heads each of its `width` cells.
fn figure_columns(text: &str, first_row: Line, width: usize) -> [usize; 2] {
    let above = text.lines().take(first_row as usize - 1).filter_map(|row| row.trim().strip_prefix('~'));
    let header = above.last().unwrap_or_default().trim_end_matches(';').trim();
    let cells = header.split(if header.contains('\t') { '\t' } else { ' ' }).map(str::trim);
    let cells: Vec<String> =
        cells.filter(|cell| !cell.is_empty()).take(MAX_WORDS).map(str::to_lowercase).collect();
    let find =
        |starts: &[&str]| cells.iter().position(|cell| starts.iter().any(|start| cell.starts_with(start)));
    match (find(&["capacity"]), find(&["free_flow_t", "free flow t", "fft", "ftime"])) {
        (Some(capacity @ 2..), Some(time @ 2..)) if cells.len() == width => [capacity, time],
        _ => [2, 4],
    }
}

/// What follows "Origin".
fn origin(row: &str) -> Option<&str> {
    let (word, rest) = row.split_at_checked("origin".len())?;
    word.eq_ignore_ascii_case("origin").then(|| rest.trim())
}

pub(super) fn read_trips(text: &str, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    if !has_trips(text) && metadata(text, LINKS).is_some() {
        return Err(Fault::new("it is a network, and holds no trips; give the _trips file after --demands"));
    }
    let scale = rate_scale(RateUnit::Mbps, options, &mut draft.notes);
    let (mut source, mut total) = (None, 0.0);
    for (mut row, line) in body(text) {
        if let Some(rest) = origin(row) {
            let (zone, trips) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            (source, row) = (Some(draft.end(line, zone)?), trips);
        }
        for trip in row.split(';').map(str::trim).filter(|trip| !trip.is_empty()) {
            let (Some(from), Some((zone, flow))) = (source, trip.split_once(':')) else {
                let shape = if source.is_some() { "ZONE : TRIPS;" } else { "Origin ZONE" };
                return Err(Fault::at(line, format!("expected {shape}, found {}", quote(trip))));
            };
            let (to, flow) =
                (draft.end(line, zone.trim())?, plain_number(line, "the count of trips", flow.trim())?);
            total += flow;
            draft.add_demand(line, Demand::new(from, to).with_rate(scale.apply(flow)))?;
        }
    }
    if let Some((value, line)) = metadata(text, TOTAL) {
        let claimed = plain_number(line, "the total", value)?;
        if (claimed - total).abs() > TOTAL_TOLERANCE * claimed {
            draft.notes.say(format!(
                "the trips add up to {total}, but their file claims {claimed}; was it cut short?"
            ));
        }
    }
    if let (Some((own, _)), Some(network)) = (count(text, ZONES)?, draft.zones)
        && own != network
    {
        draft.notes.say(format!(
            "the trips are numbered for {}, but the network has {network}; check that they were not made for a \
             network of another size",
            counted(own, "zone")
        ));
    }
    Ok(())
}

//! A series of traffic matrices, each flattened into one line, perhaps behind its time stamp.

use flowbound_model::limits::MAX_DEMANDS;
use flowbound_model::{Demand, NodeId};

use super::layout::Table;
use super::parts::Part;
use super::rows::Row;
use super::stamp::{self, Moment};
use crate::ReadOptions;
use crate::draft::{Custom, Draft};
use crate::error::{Fault, Line, Parsed};
use crate::fields::{Heading, Record, Role, is_blank, starts_as_number};
use crate::limits::{MAX_COLUMNS, MAX_STAMPS};
use crate::notes::counted;
use crate::text::tidy;

/// A date and a time, with a space between them.
const STAMP_CELLS: usize = 2;
/// What may join the two ends in a column's heading.
const JOINTS: [&str; 9] = ["->", "=>", "\u{2192}", ">", " to ", "_", "-", ":", "/"];

pub(super) struct Flattened<'a> {
    table: Table<'a>,
    /// How many cells of each line are its time stamp.
    lead: usize,
    order: Order,
}

enum Order {
    /// Row by row.
    Rows { has_diagonal: bool },
    /// As the header names the pairs.
    Named(Vec<[String; 2]>),
}

fn is_figure(cell: &str) -> bool {
    is_blank(cell) || (starts_as_number(cell) && !stamp::has_date(cell) && !stamp::has_clock(cell))
}

fn tables<'a>(part: Part<'a>, nodes: usize) -> impl Iterator<Item = Table<'a>> {
    Table::headless(part, (nodes.saturating_mul(nodes).min(MAX_DEMANDS) + STAMP_CELLS + 1).max(MAX_COLUMNS))
}

impl<'a> Flattened<'a> {
    /// Finds lines that are as long as the network's matrix, or that have pairs of nodes as their headings.
    pub fn find(part: Part<'a>, draft: &Draft) -> Option<Self> {
        let nodes = draft.nodes().len();
        tables(part, nodes).find_map(|mut table| {
            let (lead, order) = by_rows(&table.header, nodes).or_else(|| by_names(&table.header, draft))?;
            // pandas heads the columns 0, 1, 2 and so on.
            let counts = table
                .header
                .filled()
                .filter(|cell| cell.0 >= lead)
                .all(|(at, cell)| cell.parse() == Ok(at - lead));
            let mut below = table.rows.clone();
            below.next().ok()?;
            if matches!(order, Order::Named(_)) || (counts && below.peek().is_some()) {
                // A title such as "Traffic A-B" has no figures under it.
                let next = below.peek().filter(|next| next.cells.len() >= table.header.width())?;
                next.filled().filter(|cell| cell.0 >= lead).all(|cell| is_figure(cell.1)).then_some(())?;
                table.rows = below;
            }
            Some(Self { table, lead, order })
        })
    }

    /// `rows` is how the network's nodes go by row.
    pub fn read(mut self, rows: Custom, options: &ReadOptions, draft: &mut Draft) -> Parsed {
        let pairs = self.pairs(rows, options, draft)?;
        let columns: Vec<usize> = (self.lead..self.lead + pairs.len()).collect();
        let figures = self.table.figure_reader(&columns, "", options, &mut draft.notes)?;
        let moment = self.moment(pairs.len(), options, draft)?;
        let (mut rates, mut position): (Vec<Option<(f64, Line)>>, _) = (vec![None; pairs.len()], 0);
        while let Some(row) = self.table.rows.next()? {
            if moment == Moment::Peak || moment == Moment::At(position) {
                for (rate, &column) in rates.iter_mut().zip(&columns) {
                    let record = Record::of(row.line, Heading::new(Role::Rate), row.cell(column))?;
                    let found = figures.figure(&record, Role::Rate, &mut draft.notes)?;
                    if found > rate.map(|rate| rate.0) {
                        *rate = found.map(|found| (found, row.line));
                    }
                }
            }
            position += 1;
        }
        for ((from, to), rate) in pairs.into_iter().zip(rates) {
            match rate {
                // Zeros on the diagonal only fill the square.
                None | Some((0.0, _)) if from == to => {}
                None => draft.notes.count(("took", "blank cell", " of the matrix as no demand")),
                Some((rate, line)) => draft.add_demand(line, Demand::new(from, to).with_rate(rate))?,
            }
        }
        Ok(())
    }

    /// Each column's source and destination.
    fn pairs(&self, rows: Custom, options: &ReadOptions, draft: &mut Draft) -> Parsed<Vec<(NodeId, NodeId)>> {
        let (line, count) = (self.table.header.line, draft.nodes().len());
        match &self.order {
            Order::Named(pairs) => {
                pairs.iter().map(|[from, to]| Ok((draft.end(line, from)?, draft.end(line, to)?))).collect()
            }
            Order::Rows { has_diagonal } => {
                draft.open_ends(rows, options.ends);
                let nodes =
                    (0..count).map(|row| draft.end(line, &row.to_string())).collect::<Parsed<Vec<_>>>()?;
                let diagonal = if *has_diagonal { "" } else { " and without its diagonal" };
                draft
                    .notes
                    .say(format!("took each line as a {count} x {count} matrix, source by source{diagonal}"));
                let all = nodes.iter().flat_map(|&from| nodes.iter().map(move |&to| (from, to)));
                Ok(all.filter(|(from, to)| *has_diagonal || from != to).collect())
            }
        }
    }

    /// Checks that every line is whole, and finds the one to read.
    fn moment(&self, figures: usize, options: &ReadOptions, draft: &mut Draft) -> Parsed<Moment> {
        let (mut rows, mut stamps, mut count) = (self.table.rows.clone(), Vec::new(), 0);
        while let Some(row) = rows.next()? {
            let is_short =
                if rows.separator == ' ' { row.width() } else { row.cells.len() } < self.lead + figures;
            if is_short || row.width() > self.lead + figures || count == MAX_STAMPS {
                let found = counted(row.width().saturating_sub(self.lead), "figure");
                let advice = format!(
                    "a series holds up to {MAX_STAMPS} lines of {figures} each; complete or remove it"
                );
                return Err(Fault::at(row.line, format!("the line has {found}, but {advice}")));
            }
            stamps.extend((self.lead > 0).then(|| row.cells[..self.lead].join(" ")));
            count += 1;
        }
        match &options.at {
            Some(at) => stamp::find(at, &stamps, count, &mut draft.notes),
            None if count <= 1 => Ok(Moment::At(0)),
            None => Err(Fault::new(format!(
                "it is a series of {count} matrices; choose one with --at 0 to --at {}, or pass --at peak for each \
                 demand's greatest rate",
                count - 1
            ))),
        }
    }
}

fn by_rows(first: &Row<'_>, nodes: usize) -> Option<(usize, Order)> {
    // With two nodes, a line without the diagonal could be any pair of numbers.
    let shapes = [(nodes * nodes, true), (nodes * nodes - nodes, false)].into_iter().take(if nodes > 2 {
        2
    } else {
        1
    });
    let mut layouts = shapes.flat_map(|shape| [first.width(), first.cells.len()].map(|width| (width, shape)));
    layouts.find_map(|(width, (figures, has_diagonal))| {
        let lead = width.checked_sub(figures)?;
        let has_stamp = lead < STAMP_CELLS || (lead == STAMP_CELLS && stamp::has_clock(first.cell(1)));
        let cells = || first.filled().filter(|cell| cell.0 >= lead);
        let fits = has_stamp
            && figures <= MAX_DEMANDS
            && cells().count() > nodes
            && cells().all(|cell| is_figure(cell.1));
        fits.then_some((lead, Order::Rows { has_diagonal }))
    })
}

fn by_names(header: &Row<'_>, draft: &Draft) -> Option<(usize, Order)> {
    let pair = |cell: &str| {
        let cuts = JOINTS.iter().flat_map(|joint| cell.match_indices(joint).take(JOINTS.len()));
        let mut pairs = cuts
            .map(|(at, joint)| [&cell[..at], &cell[at + joint.len()..]].map(|end| tidy(end).into_owned()));
        pairs.find(|ends| ends.iter().all(|end| draft.is_end(end))).filter(|_| !draft.is_end(cell))
    };
    let lead = usize::from(pair(header.cell(0)).is_none());
    let pairs: Vec<[String; 2]> =
        (lead..header.width()).map(|column| pair(header.cell(column))).collect::<Option<_>>()?;
    (!pairs.is_empty()).then_some((lead, Order::Named(pairs)))
}

/// The complaint about lines that are flattened matrices of another network.
pub(super) fn misfit(part: Part<'_>, nodes: usize) -> Option<Fault> {
    tables(part, nodes).find_map(|table| {
        let first = &table.header;
        let lead = first
            .filled()
            .take(STAMP_CELLS)
            .take_while(|cell| !is_figure(cell.1) && starts_as_number(cell.1))
            .count();
        let figures = first.width() - lead;
        let side = figures.isqrt();
        let is_square = side * side == figures && side > 2 && figures != nodes;
        (is_square && first.cells[lead..].iter().all(|cell| is_figure(cell)) && !first.cell(0).is_empty())
            .then(|| {
                let advice = "give the network that the series was made for";
                let size = counted(nodes, "node");
                Fault::at(
                    first.line,
                    format!(
                        "the line is a flattened {side} x {side} matrix, but the network has {size}; {advice}"
                    ),
                )
            })
    })
}

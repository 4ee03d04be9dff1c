//! CSV, TSV and the sheets of a workbook: links as a list or a matrix, and demands as those or a series.

mod choice;
mod columns;
mod flattened;
mod grid;
mod header;
mod latencies;
mod layout;
mod links;
mod list;
mod matrix;
mod parts;
mod records;
mod rows;
mod series;
mod stamp;
mod title;

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::ReadOptions;
use crate::draft::{Custom, Draft};
use crate::error::{Fault, Parsed};
use crate::fields::{Glossary, Kind};
use crate::input::Sheet;
use crate::text::{quote, tidy};
use choice::{Topic, topic};
use flattened::Flattened;
use layout::{Shape, Table};
use parts::Part;

/// Reads the links, and the demands too if the file has a table of them and no other file does.
pub(super) fn read_network(sheets: &[Sheet], options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let parts = parts::split(sheets);
    let (at, table) = match &options.columns {
        Some(headings) => {
            let table = links::headed(parts[0], headings, options, &mut draft.notes);
            (0, table.map_err(|fault| fault.on_sheet(parts[0].sheet))?)
        }
        None => find_links(&parts, options)?,
    };
    draft.links_sheet = table.sheet.map(str::to_owned);
    let read = if table.shape == Shape::List { links::read } else { latencies::read };
    read(table, options, draft).map_err(|fault| fault.on_sheet(parts[at].sheet))?;
    let mut taken = vec![(at, "links")];
    if options.demands.is_none() && parts.len() > 1 {
        draft.open_ends(Custom::Labels, options.ends);
        let is_traffic = |table: &Table<'_>| {
            topic(table) >= if table.shape == Shape::List { Topic::Demands } else { Topic::Either }
        };
        let tables = demand_tables(&parts, options, draft)
            .into_iter()
            .filter(|found| found.0 != at && is_traffic(&found.1));
        if let Some((at, table)) = tables.min_by_key(|found| Reverse(topic(&found.1))) {
            taken.push((at, "demands"));
            read_demand_table(table, options, draft)?;
        }
        draft.close_ends()?;
    }
    choice::note(&parts, &taken, &mut draft.notes);
    Ok(())
}

fn find_links<'a>(parts: &[Part<'a>], options: &ReadOptions) -> Parsed<(usize, Table<'a>)> {
    let glossary = Glossary::new(Kind::Link, options);
    let tables = parts.iter().enumerate().filter_map(|(at, &part)| {
        let table = Table::find(part, |row, below| match latencies::is_header(row, below) {
            true => Some(Shape::Matrix),
            false => header::is_header(&glossary, row, below).then_some(Shape::List),
        });
        Some((at, table?))
    });
    let way_out = "name the ends' columns with --field from=NAME --field to=NAME";
    match tables.min_by_key(|(_, table)| (topic(table), table.shape)) {
        Some((at, table)) if topic(&table) == Topic::Demands && (at > 0 || table.shape == Shape::Matrix) => {
            let message = match at {
                0 => "it is a matrix of traffic; give the network's file here, and this one after --demands, or if \
                      its cells are capacities, write capacity in its corner"
                    .to_owned(),
                _ => format!("the file holds several tables: this one is of demands, and no other has a header of links; {way_out}"),
            };
            Err(Fault::at(table.header.line, message).on_sheet(table.sheet))
        }
        Some(found) => Ok(found),
        None => Err(no_header(
            parts[0],
            &format!(
                "a table of links needs one such as from,to,capacity,delay, and a matrix the same names along its \
                 first row and column. If it has none, pass --columns from,to,capacity; if it has other headings, \
                 {way_out}"
            ),
        )),
    }
}

/// `rows` is how the network's nodes go by row.
pub(super) fn read_demands(
    sheets: &[Sheet],
    rows: Custom,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Parsed {
    let parts = parts::split(sheets);
    let first = parts[0];
    draft.open_ends(Custom::Labels, options.ends);
    if let Some(series) = Flattened::find(first, draft) {
        choice::note(&parts, &[(0, "demands")], &mut draft.notes);
        draft.demands_sheet = first.sheet.map(str::to_owned);
        return series
            .read(rows, options, draft)
            .and_then(|()| draft.close_ends())
            .map_err(|fault| fault.on_sheet(first.sheet));
    }
    let nodes = draft.nodes().len();
    read_likeliest_demands(&parts, options, draft)
        .map_err(|fault| flattened::misfit(first, nodes).map_or(fault, |misfit| misfit.on_sheet(first.sheet)))
}

/// From the list or the matrix that is most clearly of demands.
fn read_likeliest_demands(parts: &[Part<'_>], options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let mut tables = demand_tables(parts, options, draft);
    tables.sort_by_cached_key(|found| Reverse(topic(&found.1)));
    if let [(_, best), (_, next), ..] = &tables[..]
        && topic(best) == topic(next)
        && topic(best) != Topic::Demands
    {
        return Err(Fault::new(
            "the file holds several tables, and none is clearly of demands; call the right one Demands in its title or \
             its sheet's name, or save it in a file of its own",
        ));
    }
    let (at, table) = tables.into_iter().next().map_or_else(|| miscased_matrix(parts[0], draft), Ok)?;
    choice::note(parts, &[(at, "demands")], &mut draft.notes);
    read_demand_table(table, options, draft)
}

fn demand_tables<'a>(parts: &[Part<'a>], options: &ReadOptions, draft: &Draft) -> Vec<(usize, Table<'a>)> {
    let glossary = Glossary::new(Kind::Demand, options);
    let find = |part| {
        Table::find(part, |row, below| {
            if matrix::is_header(row, |cell| draft.is_end(&tidy(cell))) {
                (!matrix::is_data(row, below, draft)).then_some(Shape::Matrix)
            } else {
                header::is_header(&glossary, row, below).then_some(Shape::List)
            }
        })
    };
    parts.iter().enumerate().filter_map(|(at, &part)| Some((at, find(part)?))).collect()
}

/// Names in another letter case, and rows with no header above them, are best refused as a matrix's.
fn miscased_matrix<'a>(part: Part<'a>, draft: &Draft) -> Parsed<(usize, Table<'a>)> {
    let names: HashSet<String> = draft.nodes().iter().map(|node| node.name().to_lowercase()).collect();
    let is_name = |cell: &str| names.contains(&cell.to_lowercase());
    let table = Table::find(part, |row, _| matrix::is_header(row, is_name).then_some(Shape::Matrix));
    table.map(|table| (0, table)).ok_or_else(|| {
        let matrix = "a matrix needs the nodes' names along its first row and column";
        no_header(part, &format!("a list of demands needs one such as from,to,rate, and {matrix}"))
    })
}

fn read_demand_table(table: Table<'_>, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let (sheet, read) = (table.sheet, if table.shape == Shape::List { list::read } else { matrix::read });
    draft.demands_sheet = sheet.map(str::to_owned);
    read(table, options, draft).and_then(|()| draft.close_ends()).map_err(|fault| fault.on_sheet(sheet))
}

fn no_header(part: Part<'_>, advice: &str) -> Fault {
    let (first, line) = part.text.lines().zip(1..).find(|row| !row.0.trim().is_empty()).unwrap_or(("", 1));
    Fault::at(line, format!("found no header row in the file that starts {}; {advice}", quote(first)))
        .on_sheet(part.sheet)
}

//! The rows of [`crate::listed`], as the nodes, links and demands of a graph.

use flowbound_model::{Demand, NodeId};

use super::attributes::{Attributes, Reach};
use super::builder::Builder;
use crate::draft::{Custom, Draft, DraftLink};
use crate::error::{Fault, Line, Parsed};
use crate::fields::{FigureReader, Glossary, Heading, Kind, Record, Role, describe_policy, is_infinite};
use crate::listing::{Column, Listing, Naming, Network};
use crate::text::quote;
use crate::{Format, ReadError, ReadOptions};

pub fn read_network(network: &Network, options: &ReadOptions, draft: &mut Draft) -> Result<(), ReadError> {
    let mut graph = Builder::new(options, false);
    graph.figures.notes_bare_figures = false;
    for (name, text) in &network.attributes {
        graph.describe(1, name, text).map_err(|fault| fault.in_file("graph"))?;
    }
    read_nodes(network, &mut graph, draft).map_err(|fault| fault.in_file("nodes"))?;
    graph.start_links(draft);
    read_links(network, &mut graph, options, draft).map_err(|fault| fault.in_file("links"))?;
    graph.finish(draft);
    Ok(())
}

fn read_nodes(network: &Network, graph: &mut Builder<'_>, draft: &mut Draft) -> Parsed {
    let is_label = |column: &&Column| {
        graph.nodes.heading(&column.heading, Reach::Plain).is_some_and(|heading| heading.role == Role::Name)
    };
    let (transit, columns): (Vec<_>, Vec<_>) =
        network.nodes.iter().filter(|it| !is_label(it)).partition(|column| column.heading == "transit");
    for row in 0..network.names.rows() {
        let record = record(columns.iter().copied(), row, &mut graph.nodes)?;
        graph.add_node(network.names.cell(row), &record, draft)?;
        match transit.first().map_or("", |column| column.cell(row)) {
            "" | "true" | "1" => {}
            "false" | "0" => draft.bar_transit(NodeId::new(row)),
            other => {
                return Err(Fault::at(
                    record.line,
                    format!("transit is {}; give true or false", quote(other)),
                ));
            }
        }
    }
    Ok(())
}

fn read_links(
    network: &Network,
    graph: &mut Builder<'_>,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Parsed {
    let links = &network.links;
    check_headings(links, Kind::Link, options, draft)?;
    for row in 0..links.ends[0].rows() {
        let [from, to] = ends(links, row, draft)?;
        let record = record(&links.columns, row, &mut graph.links)?;
        graph.add_link(DraftLink::new(record.line, from, to, network.direction), &record, None, draft)?;
    }
    Ok(())
}

pub fn read_demands(
    demands: &Listing,
    naming: Naming,
    network: Format,
    options: &ReadOptions,
    draft: &mut Draft,
) -> Parsed {
    check_headings(demands, Kind::Demand, options, draft)?;
    match naming {
        Naming::Exact => {}
        Naming::Loose => draft.open_ends(Custom::Labels, options.ends),
        Naming::Rows => draft.open_ends(Custom::Rows { are_ids: network == Format::Repetita }, options.ends),
    }
    let figures = FigureReader { notes_bare_figures: false, ..FigureReader::new(options) };
    let mut attributes = Attributes::new(Glossary::new(Kind::Demand, options)).with_strict_policies();
    let is_rate = |column: &Column| {
        attributes.heading(&column.heading, Reach::Plain).is_some_and(|heading| heading.role == Role::Rate)
    };
    let has_rates = demands.columns.iter().any(is_rate);
    for row in 0..demands.ends[0].rows() {
        let [from, to] = ends(demands, row, draft)?;
        let (mut demand, record) = (Demand::new(from, to), record(&demands.columns, row, &mut attributes)?);
        attributes.credit(&record);
        figures.describe_demand_quietly(&record, &mut demand, &mut draft.notes)?;
        // A gap may be a figure that was lost on the way.
        if has_rates && demand.rate.is_none() && !record.text(Role::Rate).is_some_and(is_infinite) {
            draft.notes.count(("took", "demand", " without a rate as unlimited"));
        }
        describe_policy(&record, &mut demand, draft)?;
        draft.keep_demand(record.line, demand)?;
    }
    attributes.account("demand field", draft);
    draft.close_ends()
}

/// Refuses a heading that is one slip away from a figure that no other heading holds.
fn check_headings(listing: &Listing, kind: Kind, options: &ReadOptions, draft: &mut Draft) -> Parsed {
    let glossary = Glossary::new(kind, options);
    listing.ends.iter().for_each(|end| glossary.confirm(&end.heading, &mut draft.notes));
    let headings =
        || listing.columns.iter().map(|column| (&column.heading, glossary.heading(&column.heading)));
    let is_missing = |role: &Role| headings().all(|it| it.1.is_none_or(|heading| heading.role != *role));
    for (name, _) in headings().filter(|it| it.1.is_none()) {
        if let Some(role) =
            Heading::slip_for(kind, name).filter(|it| is_missing(it) && !glossary.is_chosen(*it))
        {
            return Err(Fault::new(format!(
                "unknown field {}; did you mean \"{}\"?",
                quote(name),
                role.name()
            )));
        }
    }
    Ok(())
}

fn line(row: usize) -> Line {
    Line::try_from(row + 1).unwrap_or(Line::MAX)
}

fn ends(listing: &Listing, row: usize, draft: &mut Draft) -> Parsed<[NodeId; 2]> {
    let [from, to] = listing.ends.each_ref().map(|end| end.cell(row));
    Ok([draft.end(line(row), from)?, draft.end(line(row), to)?])
}

fn record<'a>(
    columns: impl IntoIterator<Item = &'a Column>,
    row: usize,
    attributes: &mut Attributes<'_>,
) -> Parsed<Record<'a>> {
    let mut record = Record::new(line(row));
    for column in columns {
        attributes.offer(&mut record, &column.heading, Reach::Plain, column.cell(row))?;
    }
    Ok(record)
}

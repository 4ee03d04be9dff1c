//! Reads a solution for checking: it must be about this very problem, and no figure is corrected.

use std::io::Read;

use flowbound_model::{DemandId, Item, LinkId, LinkUse, NodeId, Path, Problem, Routing, Solution};

use super::parse::{Sink, parse};
use super::records::{DemandRecord, LinkRecord, PathRecord};
use super::stream::Taken;
use crate::error::{Fault, Parsed};
use crate::notes::counted;
use crate::text::quote;
use crate::{ReadError, input};

const ADVICE: &str = "give the problem that was solved, with the same input flags";

/// Reads a solution of `problem`, gzipped or not. Its figures are kept as written, true or false.
///
/// # Errors
/// The file is unreadable, malformed or past a limit, or its demands, links or names are not the problem's.
pub fn read_solution(path: impl AsRef<std::path::Path>, problem: &Problem) -> Result<Solution, ReadError> {
    let name = path.as_ref().display().to_string();
    let file = input::open(path.as_ref()).map_err(|fault| fault.in_file(&name))?;
    read_solution_from(&name, file, problem)
}

/// As [`read_solution`], from a stream or a slice of bytes. Errors call the file `name`.
///
/// # Errors
/// As for [`read_solution`].
pub fn read_solution_from(name: &str, reader: impl Read, problem: &Problem) -> Result<Solution, ReadError> {
    read(reader, problem).map_err(|fault| fault.in_file(name))
}

fn read(reader: impl Read, problem: &Problem) -> Parsed<Solution> {
    let mut lists = Lists { problem, demands: Vec::new(), links: Vec::new() };
    let mut solution = parse(reader, problem, &mut lists)?;
    let has_flow = solution.status.has_flow();
    solution.demands = complete(lists.demands, problem.demands().len(), "demand", has_flow)?;
    solution.links = complete(lists.links, problem.links().len(), "link", has_flow)?;
    Ok(solution)
}

/// A solution without a flow may list nothing.
fn complete<T: Clone + Default>(list: Vec<T>, wanted: usize, noun: &str, has_flow: bool) -> Parsed<Vec<T>> {
    match list.len() {
        listed if listed == wanted => Ok(list),
        0 if !has_flow => Ok(vec![T::default(); wanted]),
        listed => {
            Err(Fault::new(format!("it has {} and the problem {wanted}; {ADVICE}", counted(listed, noun))))
        }
    }
}

struct Lists<'a> {
    problem: &'a Problem,
    demands: Vec<Routing>,
    links: Vec<LinkUse>,
}

impl Sink for Lists<'_> {
    fn demand(&mut self, record: DemandRecord) -> Taken {
        let (demands, index) = (self.problem.demands(), self.demands.len());
        let demand = demands
            .get(index)
            .ok_or_else(|| format!("it has more demands than the problem's {index}; {ADVICE}"))?;
        let item = Item::Demand(DemandId::new(index));
        self.check_ends(item, [demand.from, demand.to], [&record.from, &record.to])?;
        self.check_id(item, demand.name.as_deref(), record.id.as_deref())?;
        let mut paths = Vec::with_capacity(record.paths.len());
        for (number, path) in (1..).zip(&record.paths) {
            let blame = |fault| format!("path {number} of {}: {fault}", self.problem.describe(item));
            paths.push(self.path(path).map_err(blame)?);
        }
        // Only totals that the file leaves out are worked out. `Routing::new` would sort the paths too.
        let mut routing =
            Routing::new(paths.iter().map(|path| Path::new(path.rate, path.delay, Vec::new())).collect());
        routing.paths = paths;
        routing.rate = record.rate.unwrap_or(routing.rate);
        routing.max_delay = record.max_delay.unwrap_or(routing.max_delay);
        routing.mean_delay = record.mean_delay.unwrap_or(routing.mean_delay);
        self.demands.push(routing);
        Ok(())
    }

    fn link(&mut self, record: LinkRecord) -> Taken {
        let (usage, index) = (record.usage()?, self.links.len());
        let link = self
            .problem
            .links()
            .get(index)
            .ok_or_else(|| format!("it has more links than the problem's {index}; {ADVICE}"))?;
        let item = Item::Link(LinkId::new(index));
        self.check_ends(item, [link.from, link.to], [&record.from, &record.to])?;
        self.check_id(item, link.name.as_deref(), record.id.as_deref())?;
        self.links.push(usage);
        Ok(())
    }
}

impl Lists<'_> {
    fn name(&self, node: NodeId) -> &str {
        &self.problem.nodes()[node.index()].name
    }

    fn check_ends(&self, item: Item, ends: [NodeId; 2], written: [&str; 2]) -> Taken {
        if ends.map(|end| self.name(end)) == written {
            return Ok(());
        }
        let [from, to] = written.map(quote);
        Err(format!("the problem's {} runs from {from} to {to} here; {ADVICE}", self.problem.describe(item)))
    }

    fn check_id(&self, item: Item, id: Option<&str>, written: Option<&str>) -> Taken {
        match id.zip(written) {
            Some((id, written)) if id != written => Err(format!(
                "the problem's {} is called {} here; {ADVICE}",
                self.problem.describe(item),
                quote(written)
            )),
            _ => Ok(()),
        }
    }

    fn path(&self, record: &PathRecord) -> Result<Path, String> {
        let all = self.problem.links();
        let links: Vec<LinkId> = record.links().collect();
        if let Some(link) = links.iter().find(|link| link.index() >= all.len()) {
            return Err(format!(
                "there is no link {}; the problem has {}, counted from 0",
                link.index(),
                all.len()
            ));
        }
        if let Some(nodes) = &record.nodes {
            if nodes.len() != links.len() + 1 {
                return Err(format!(
                    "it has {} for {}",
                    counted(nodes.len(), "node"),
                    counted(links.len(), "link")
                ));
            }
            for (&id, hop) in links.iter().zip(nodes.windows(2)) {
                let link = &all[id.index()];
                if [self.name(link.from), self.name(link.to)] != [&*hop[0], &*hop[1]] {
                    let link = self.problem.describe(Item::Link(id));
                    return Err(format!(
                        "its nodes go from {} to {}, but its links take {link}",
                        quote(&hop[0]),
                        quote(&hop[1])
                    ));
                }
            }
        }
        let delay = record.delay.unwrap_or_else(|| links.iter().map(|link| all[link.index()].delay).sum());
        Ok(record.to_path(delay, links))
    }
}

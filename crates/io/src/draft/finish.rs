//! From a complete draft to a validated problem.

use flowbound_model::{DemandId, Item, Link, Node, Problem, ProblemError, fastest};

use super::Draft;
use crate::error::Fault;
use crate::notes::Notes;
use crate::{Direction, ReadError, ReadOptions, outages};

impl Draft {
    /// Returns the problem and the notes. What the model refuses is traced to its file and line.
    pub fn finish(
        self,
        options: &ReadOptions,
        file: &str,
        demands_file: &str,
    ) -> Result<(Problem, Vec<String>), ReadError> {
        let Self { objective, mut notes, nodes, node_ids, node_labels, links, demands, demand_lines, .. } =
            self;
        drop((node_ids, node_labels));
        let sheets = [self.links_sheet.as_deref(), self.demands_sheet.as_deref()];
        let (mut node_lines, mut link_lines) = (Vec::new(), Vec::new());
        let mut builder = Problem::builder();
        builder
            .objective(options.objective.unwrap_or(objective))
            .max_utilisation(self.settings.max_utilisation());
        if let Some(steps) = self.settings.split_steps() {
            builder.split_steps(steps);
        }
        for draft in nodes {
            let mut node = Node::new(draft.label.unwrap_or(draft.key)).with_transit(draft.transit);
            node.position = draft.position;
            builder.add_node(node);
            node_lines.push(draft.line);
        }
        for draft in links {
            // `fill_in_figures` leaves no gap, and the model would refuse one.
            let [capacity, delay] = [draft.capacity, draft.delay].map(|figure| figure.unwrap_or(f64::NAN));
            let mut link = Link::new(draft.from, draft.to, capacity, delay);
            (link.name, link.tags, link.risks) = (draft.name, draft.tags, draft.risks);
            let last = match draft.direction {
                Some(Direction::OneWay) => builder.add_link(link),
                _ => builder.add_duplex_link(link).1,
            };
            link_lines.resize(last.index() + 1, draft.line);
        }
        for demand in demands {
            builder.add_demand(demand);
        }
        let trace = |error: ProblemError| {
            let at = |line, sheet| Fault::at(line, error.to_string()).on_sheet(sheet);
            match error.item() {
                Item::Node(id) => at(node_lines[id.index()], sheets[0]).in_file(file),
                Item::Link(id) => at(link_lines[id.index()], sheets[0]).in_file(file),
                Item::Demand(id) => at(demand_lines[id.index()], sheets[1]).in_file(demands_file),
                _ => Fault::new(error.to_string()).in_file(file),
            }
        };
        let mut problem = builder.build().map_err(trace)?;
        limit_delays(&mut problem, options, &mut notes).map_err(trace)?;
        // Last, since a failure loosens no limit that --stretch has set.
        outages::apply(&mut problem, &options.failures, &mut notes).map_err(|fault| fault.in_file(file))?;
        Ok((problem, notes.into_sentences()))
    }
}

/// Applies `--max-delay` and `--stretch` to the demands that state no limit.
fn limit_delays(problem: &mut Problem, options: &ReadOptions, notes: &mut Notes) -> Result<(), ProblemError> {
    let source = match (options.max_delay, options.stretch) {
        (None, None) => return Ok(()),
        (Some(_), None) => " a delay limit from --max-delay",
        (None, Some(_)) => " a delay limit from --stretch",
        (Some(_), Some(_)) => " the tighter delay limit of --max-delay and --stretch",
    };
    let stretched = options.stretch.map(|stretch| (stretch, fastest::per_demand(problem)));
    for index in 0..problem.demands().len() {
        if problem.demands()[index].max_delay.is_some() {
            notes.count(("kept the stated delay limit of", "demand", ""));
            continue;
        }
        let own = stretched.as_ref().map(|(stretch, fastest)| stretch * fastest[index]);
        let limit =
            own.filter(|limit| limit.is_finite()).into_iter().chain(options.max_delay).reduce(f64::min);
        problem.update_demand(DemandId::new(index), |demand| demand.max_delay = limit)?;
        notes.count(match limit {
            Some(_) => ("gave", "demand", source),
            None => ("--stretch gives no limit to", "demand", " without a route"),
        });
    }
    Ok(())
}

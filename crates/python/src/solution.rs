//! A solution: its claims, its columns and its files.

use flowbound::io::{write_links_csv, write_paths_csv, write_solution};
use flowbound::{Class, Guarantee, LinkId};
use flowbound_report::brief::{Upgrade, Upgrades};
use flowbound_report::{Sample, SolvePage};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple};

use crate::columns::{Dict, counts, dict, figures};
use crate::problem::Problem;
use crate::{errors, sink};

/// The links that are doubled, the gain and the new value.
pub type UpgradeRow = (Vec<usize>, f64, f64);

#[pyclass(frozen, module = "flowbound._native")]
pub struct Solution {
    pub answer: flowbound::Solution,
    /// For the page's charts; empty unless it was solved here.
    pub history: Vec<Sample>,
}

impl From<flowbound::Solution> for Solution {
    fn from(answer: flowbound::Solution) -> Self {
        Self { answer, history: Vec::new() }
    }
}

#[pymethods]
impl Solution {
    fn claims<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        let (answer, stats) = (&self.answer, self.answer.stats);
        Ok(dict!(py, {
            "status": answer.status.name(),
            "stop": answer.stop.name(),
            "algorithm": answer.algorithm.name(),
            "objective": answer.objective.name(),
            "epsilon": answer.epsilon,
            "value": answer.value,
            "bound": answer.bound,
            "price_bound": answer.price_bound,
            "gap": answer.gap,
            "relaxation": answer.relaxation,
            "guarantee": answer.guarantee.as_ref().map(|it| guarantee(py, it)).transpose()?,
            "reason": &answer.reason,
            "notes": &answer.notes,
            "classes": answer.classes.iter().map(|it| class(py, it)).collect::<PyResult<Vec<_>>>()?,
            "stats": dict!(py, {
                "seconds": stats.seconds,
                "rounds": stats.rounds,
                "columns": stats.columns,
                "lp_solves": stats.lp_solves,
                "branch_nodes": stats.branch_nodes,
            }),
        }))
    }

    fn demands<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        let routings = || self.answer.demands.iter();
        Ok(dict!(py, {
            "rate": figures(py, routings().map(|routing| routing.rate))?,
            "max_delay": figures(py, routings().map(|routing| routing.max_delay))?,
            "mean_delay": figures(py, routings().map(|routing| routing.mean_delay))?,
        }))
    }

    fn links<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        Ok(dict!(py, {
            "load": figures(py, self.answer.links.iter().map(|link| link.load))?,
            "price": figures(py, self.answer.links.iter().map(|link| link.price))?,
        }))
    }

    /// `nodes` are what the caller knows the nodes as.
    fn paths<'py>(&self, py: Python<'py>, problem: &Problem, nodes: Vec<Py<PyAny>>) -> PyResult<Dict<'py>> {
        let links = problem.0.links();
        // One object for each link, however many paths cross it.
        let positions = Vec::from_iter((0..links.len()).map(|position| PyInt::new(py, position)));
        let (mut demands, mut stops, mut hops) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (demand, routing)) in problem.0.demands().iter().zip(&self.answer.demands).enumerate() {
            for path in &routing.paths {
                let heads = path.links.iter().map(|link| links[link.index()].to);
                let route = [demand.from].into_iter().chain(heads).map(|node| &nodes[node.index()]);
                demands.push(index);
                stops.push(PyTuple::new(py, Vec::from_iter(route))?);
                hops.push(PyTuple::new(py, path.links.iter().map(|link| &positions[link.index()]))?);
            }
        }
        let paths = || self.answer.demands.iter().flat_map(|routing| &routing.paths);
        Ok(dict!(py, {
            "demand": counts(py, demands.into_iter())?,
            "rate": figures(py, paths().map(|path| path.rate))?,
            "delay": figures(py, paths().map(|path| path.delay))?,
            "hops": counts(py, paths().map(|path| path.links.len()))?,
            "nodes": stops,
            "links": hops,
            "steps": counts(py, paths().map(|path| path.steps.unwrap_or(0) as usize))?,
        }))
    }

    fn moved_from(&self, py: Python<'_>, earlier: &Self) -> f64 {
        py.detach(|| self.answer.moved_from(&earlier.answer))
    }

    fn verify<'py>(&self, py: Python<'py>, problem: &Problem) -> PyResult<Dict<'py>> {
        let verdict = py.detach(|| errors::guarded(|| Ok(flowbound::verify(&problem.0, &self.answer))))?;
        Ok(dict!(py, {
            "holds": verdict.holds(),
            "faults": verdict.faults(),
            "fault_count": verdict.fault_count(),
            "notes": verdict.notes(),
            "proved_bound": verdict.proved_bound(),
        }))
    }

    fn write(&self, problem: &Problem, file: &Bound<'_, PyAny>) -> PyResult<()> {
        sink::stream(file, |out| write_solution(&problem.0, &self.answer, out))
    }

    fn write_paths(&self, problem: &Problem, file: &Bound<'_, PyAny>) -> PyResult<()> {
        sink::stream(file, |out| write_paths_csv(&problem.0, &self.answer, out))
    }

    fn write_links(&self, problem: &Problem, file: &Bound<'_, PyAny>) -> PyResult<()> {
        sink::stream(file, |out| write_links_csv(&problem.0, &self.answer, out))
    }

    fn write_page(
        &self,
        problem: &Problem,
        title: &str,
        upgrades: Vec<UpgradeRow>,
        file: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let upgrades = take_upgrades(&problem.0, upgrades)?;
        let page = SolvePage::new(&problem.0, &self.answer).with_title(title).with_history(&self.history);
        sink::stream(file, |out| Ok(page.with_upgrades(&upgrades).write(out)?))
    }
}

fn guarantee<'py>(py: Python<'py>, guarantee: &Guarantee) -> PyResult<Dict<'py>> {
    Ok(dict!(py, {
        "rate_factor": guarantee.rate_factor,
        "delay_factor": guarantee.delay_factor,
        "objective_factor": guarantee.objective_factor,
        "eps_max": guarantee.eps_max,
        "eps_min": guarantee.eps_min,
        "lambda_": guarantee.lambda,
        "notes": &guarantee.notes,
    }))
}

fn class<'py>(py: Python<'py>, class: &Class) -> PyResult<Dict<'py>> {
    Ok(dict!(py, {
        "priority": class.priority,
        "value": class.value,
        "bound": class.bound,
        "price_bound": class.price_bound,
        "gap": class.gap,
        "multipliers": &class.multipliers,
        "prices": &class.prices,
    }))
}

fn take_upgrades(problem: &flowbound::Problem, rows: Vec<UpgradeRow>) -> PyResult<Upgrades> {
    if rows.iter().flat_map(|row| &row.0).any(|&link| link >= problem.links().len()) {
        return Err(errors::input("an upgrade has a link that this problem lacks"));
    }
    let upgrade = |(links, gain, value): UpgradeRow| Upgrade {
        links: links.into_iter().map(LinkId::new).collect(),
        gain,
        value,
    };
    Ok(Upgrades { best: rows.into_iter().map(upgrade).collect(), remark: None })
}

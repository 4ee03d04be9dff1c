//! A problem that no longer changes, so that any thread may read it.

use flowbound::io::write_problem;
use flowbound::{Demand, Penalty, Utility};
use pyo3::prelude::*;

use crate::columns::{Dict, counts, dict, figures, words};
use crate::{curves, sink};

#[pyclass(frozen, eq, module = "flowbound._native")]
#[derive(PartialEq)]
pub struct Problem(pub flowbound::Problem);

#[pymethods]
impl Problem {
    fn settings<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        Ok(dict!(py, {
            "objective": self.0.objective().name(),
            "max_utilisation": self.0.max_utilisation(),
            "split_steps": self.0.split_steps(),
        }))
    }

    fn sizes(&self) -> (usize, usize, usize) {
        (self.0.nodes().len(), self.0.links().len(), self.0.demands().len())
    }

    fn names(&self) -> Vec<&str> {
        self.0.nodes().iter().map(|node| node.name.as_str()).collect()
    }

    fn nodes<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        let nodes = || self.0.nodes().iter();
        Ok(dict!(py, {
            "lat": figures(py, nodes().map(|node| node.position.map_or(f64::NAN, |at| at.lat)))?,
            "lon": figures(py, nodes().map(|node| node.position.map_or(f64::NAN, |at| at.lon)))?,
            "transit": Vec::from_iter(nodes().map(|node| node.transit)),
        }))
    }

    fn links<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        let links = || self.0.links().iter();
        Ok(dict!(py, {
            "id": Vec::from_iter(links().map(|link| link.name.as_deref())),
            "from": counts(py, links().map(|link| link.from.index()))?,
            "to": counts(py, links().map(|link| link.to.index()))?,
            "capacity": figures(py, links().map(|link| link.capacity))?,
            "delay": figures(py, links().map(|link| link.delay))?,
            "tags": words(py, links().map(|link| &link.tags))?,
            "risks": words(py, links().map(|link| &link.risks))?,
        }))
    }

    fn demands<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        let demands = || self.0.demands().iter();
        let limit = |limit: Option<u32>| limit.map_or(f64::INFINITY, f64::from);
        let utilities = demands().map(|demand| curves::show_utility(py, &demand.utility));
        let penalties = demands().map(|demand| curves::show_penalty(py, &demand.penalty));
        Ok(dict!(py, {
            "id": Vec::from_iter(demands().map(|demand| demand.name.as_deref())),
            "from": counts(py, demands().map(|demand| demand.from.index()))?,
            "to": counts(py, demands().map(|demand| demand.to.index()))?,
            "rate": figures(py, demands().map(|demand| demand.rate.unwrap_or(f64::INFINITY)))?,
            "min_rate": figures(py, demands().map(|demand| demand.min_rate.unwrap_or(f64::NAN)))?,
            "max_delay": figures(py, demands().map(|demand| demand.max_delay.unwrap_or(f64::INFINITY)))?,
            "weight": figures(py, demands().map(|demand| demand.weight))?,
            "utility": utilities.collect::<PyResult<Vec<_>>>()?,
            "penalty": penalties.collect::<PyResult<Vec<_>>>()?,
            "avoid": words(py, demands().map(|demand| &demand.avoid))?,
            "max_hops": figures(py, demands().map(|demand| limit(demand.max_hops)))?,
            "max_paths": figures(py, demands().map(|demand| limit(demand.max_paths)))?,
            "priority": counts(py, demands().map(|demand| demand.priority as usize))?,
        }))
    }

    /// The positions of the demands whose utility or penalty is code.
    fn with_custom_curves(&self) -> Vec<usize> {
        let is_custom = |demand: &Demand| {
            matches!((&demand.utility, &demand.penalty), (Utility::Custom(_), _) | (_, Penalty::Custom(_)))
        };
        self.0.demands().iter().enumerate().filter(|it| is_custom(it.1)).map(|it| it.0).collect()
    }

    fn write(&self, file: &Bound<'_, PyAny>) -> PyResult<()> {
        sink::stream(file, |out| write_problem(&self.0, out))
    }
}

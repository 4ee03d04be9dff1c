//! Edits of many links or demands at once. They all hold, or none does.

use flowbound::{Demand, DemandId, Item, Link, LinkId, NodeId, Problem, ProblemError};
use pyo3::prelude::*;

use crate::given::{Given, Taken};
use crate::{curves, errors};

/// Each field, with a value for each position.
pub type Changes<'py> = Vec<(String, Vec<Bound<'py, PyAny>>)>;

/// A link or a demand.
pub trait Editable: Clone {
    fn item(position: usize) -> Item;
    fn all(problem: &Problem) -> &[Self];
    fn put(self, problem: &mut Problem, position: usize) -> Result<(), ProblemError>;
    fn set(&mut self, given: &Given<'_, '_>) -> Taken<()>;
}

pub fn apply<T: Editable>(problem: &mut Problem, positions: &[usize], changes: &Changes<'_>) -> PyResult<()> {
    let mut replaced = Vec::with_capacity(positions.len());
    let outcome = errors::guarded(|| {
        for (place, &position) in positions.iter().enumerate() {
            let item = T::item(position);
            let refuse = |fault: &str| errors::about(item, format!("{}: {fault}", problem.describe(item)));
            let old = T::all(problem).get(position).cloned();
            let old = old.ok_or_else(|| refuse("the problem has none of that number; they count from 0"))?;
            let mut new = old.clone();
            for (name, values) in changes {
                let value = values.get(place).ok_or_else(|| refuse(&format!("there is no {name} for it")))?;
                new.set(&Given { name, value }).map_err(|fault| refuse(&fault))?;
            }
            new.put(problem, position).map_err(errors::problem)?;
            replaced.push((position, old));
        }
        Ok(())
    });
    if outcome.is_err() {
        // Backwards, each step leads to a problem that has been sound before.
        for (position, old) in replaced.into_iter().rev() {
            errors::guarded(|| old.put(problem, position).map_err(errors::problem))?;
        }
    }
    outcome
}

impl Editable for Link {
    fn item(position: usize) -> Item {
        Item::Link(LinkId::new(position))
    }

    fn all(problem: &Problem) -> &[Self] {
        problem.links()
    }

    fn put(self, problem: &mut Problem, position: usize) -> Result<(), ProblemError> {
        problem.update_link(LinkId::new(position), |link| *link = self)
    }

    fn set(&mut self, given: &Given<'_, '_>) -> Taken<()> {
        match given.name {
            "id" => self.name = given.optional(Given::text)?,
            "from" => self.from = NodeId::new(given.whole::<u32>()? as usize),
            "to" => self.to = NodeId::new(given.whole::<u32>()? as usize),
            "capacity" => self.capacity = given.number()?,
            "delay" => self.delay = given.number()?,
            "tags" => self.tags = given.optional(Given::texts)?.unwrap_or_default(),
            "risks" => self.risks = given.optional(Given::texts)?.unwrap_or_default(),
            _ => return Err(given.unknown()),
        }
        Ok(())
    }
}

impl Editable for Demand {
    fn item(position: usize) -> Item {
        Item::Demand(DemandId::new(position))
    }

    fn all(problem: &Problem) -> &[Self] {
        problem.demands()
    }

    fn put(self, problem: &mut Problem, position: usize) -> Result<(), ProblemError> {
        problem.update_demand(DemandId::new(position), |demand| *demand = self)
    }

    fn set(&mut self, given: &Given<'_, '_>) -> Taken<()> {
        match given.name {
            "id" => self.name = given.optional(Given::text)?,
            "from" => self.from = NodeId::new(given.whole::<u32>()? as usize),
            "to" => self.to = NodeId::new(given.whole::<u32>()? as usize),
            "rate" => self.rate = given.limit(Given::number)?,
            "min_rate" => self.min_rate = given.optional(Given::number)?.filter(|rate| !rate.is_nan()),
            "max_delay" => self.max_delay = given.limit(Given::number)?,
            "weight" => self.weight = given.number()?,
            "utility" => self.utility = given.optional(curves::utility)?.unwrap_or_default(),
            "penalty" => self.penalty = given.optional(curves::penalty)?.unwrap_or_default(),
            "avoid" => self.avoid = given.optional(Given::texts)?.unwrap_or_default(),
            "max_hops" => self.max_hops = given.limit(Given::whole)?,
            "max_paths" => self.max_paths = given.limit(Given::whole)?,
            "priority" => self.priority = given.whole()?,
            _ => return Err(given.unknown()),
        }
        Ok(())
    }
}

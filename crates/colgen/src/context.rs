//! What every step of a solve works with, whatever its task.

use std::sync::{Arc, OnceLock};

use flowbound_model::{Problem, Stop};

use crate::control::interrupt::Interrupt;
use crate::flow::service::Service;
use crate::parallel::{Reusable, Threads};
use crate::params::Params;
use crate::paths::batch::{Batch, Workspace};
use crate::paths::network::Network;

/// The prepared network, the threads, the tuning and the caller's interrupt.
#[derive(Debug)]
pub struct Context<'a> {
    pub network: Arc<Network>,
    pub threads: Threads,
    pub params: &'a Params,
    pub interrupt: Interrupt<'a>,
    /// Set at the start of a re-solve.
    pub service: OnceLock<Service>,
    workspaces: Reusable<Workspace>,
}

impl<'a> Context<'a> {
    /// Prepares the problem's network, with all that still holds of one `prepared` earlier.
    pub fn new(
        problem: &Problem,
        prepared: Option<Arc<Network>>,
        threads: usize,
        params: &'a Params,
        interrupt: Interrupt<'a>,
    ) -> Result<Self, Stop> {
        interrupt.check()?;
        let is_worth_sharing =
            problem.links().len() * problem.demands().len() >= params.control.least_work_to_share;
        let threads = Threads::new(if is_worth_sharing { threads } else { 1 });
        let network = Network::prepare(problem, prepared, &threads, &params.paths, interrupt)?;
        Ok(Self {
            network,
            threads,
            params,
            interrupt,
            service: OnceLock::new(),
            workspaces: Reusable::default(),
        })
    }

    /// Searches for many demands' paths at once.
    pub fn batch(&self) -> Batch<'_> {
        Batch {
            topology: &self.network.topology,
            threads: &self.threads,
            params: &self.params.paths,
            interrupt: self.interrupt,
            workspaces: &self.workspaces,
        }
    }
}

//! `flowbound generate`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use flowbound::generate::{GenerateError, Shape, Traffic, Wan};
use flowbound::io::{ReadOptions, write_problem};
use flowbound::{DemandId, Objective, Problem};

use crate::args::values::{delay, number, one_of};
use crate::args::{FileArgs, is_dash, source_name};
use crate::exit::{Exit, Failure, Result};
use crate::output::{Claims, Delivery};
use crate::text::counted;
use crate::{summary, terminal};

const EXAMPLES: &str = "\
Examples:
  flowbound generate --nodes 1000 --demands 10000 --seed 7 -o wan.json.gz
  flowbound generate --shape fat-tree --nodes 720 -o datacentre.json
  flowbound generate --topology Abilene.graphml --default-capacity 10000 -o abilene.json
  flowbound generate --nodes 50 --load 0.5 | flowbound solve -";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Generate {
    /// The kind of synthetic network
    #[arg(long, value_name = "NAME", default_value_t, conflicts_with = "topology")]
    #[arg(value_parser = one_of(Shape::ALL, Shape::name))]
    shape: Shape,
    /// The size of the synthetic network; fat-tree and torus round it down
    #[arg(long, value_name = "N", default_value_t = 100, conflicts_with = "topology")]
    nodes: usize,
    /// Make traffic for this network, in any supported format; - is standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    topology: Option<PathBuf>,
    /// How many demands [default: ten a node, or one for each pair if that is fewer]
    #[arg(long, value_name = "N")]
    demands: Option<usize>,
    /// The same seed gives the same problem
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Multiplies every rate; at 1, about a tenth of the offered value cannot be carried
    #[arg(long, value_name = "L", default_value_t = 1.0, value_parser = number)]
    load: f64,
    /// Limit each demand to S times its fastest path's delay [default: 1.1, 1.25 or 1.6, by class]
    #[arg(long, value_name = "S", value_parser = number)]
    stretch: Option<f64>,
    /// Limit each demand to D ms; with --stretch, the tighter limit holds
    #[arg(long, value_name = "D", value_parser = delay)]
    max_delay: Option<f64>,
    /// The objective to write into the problem
    #[arg(long, value_name = "NAME", value_parser = one_of(Objective::ALL, Objective::name))]
    objective: Option<Objective>,
    /// Where the problem file goes; - is standard output, and a name that ends in .gz is compressed
    #[arg(short, long, value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    /// Only to say where the flag belongs.
    #[arg(long, hide = true)]
    fail: Vec<String>,
    #[command(flatten)]
    file: FileArgs,
}

impl Generate {
    pub fn run(self) -> Result<Exit> {
        if !self.fail.is_empty() {
            return Err(Failure::usage(
                "generate makes traffic for the whole network; give --fail to the command that reads its output",
            ));
        }
        if self.topology.is_none() && self.file != FileArgs::default() {
            return Err(Failure::usage(
                "the input flags say how to read a network; name one with --topology FILE",
            ));
        }
        let output = Claims::new(self.topology.as_deref()).claim("-o", &self.output)?;
        output.note_if_not_named_as_json();
        let mut problem = match &self.topology {
            Some(path) => self.traffic_for(path)?,
            None => self.synthetic()?,
        };
        if let Some(objective) = self.objective {
            problem.set_objective(objective);
        }
        if let Some(limit) = self.max_delay {
            for index in 0..problem.demands().len() {
                problem.update_demand(DemandId::new(index), |demand| {
                    let stretched = demand.max_delay.filter(|_| self.stretch.is_some());
                    demand.max_delay = Some(stretched.map_or(limit, |stretched| stretched.min(limit)));
                })?;
            }
        }
        let mut delivery = Delivery::default();
        delivery.write(Some(&output), |out| write_problem(&problem, out))?;
        delivery.commit()?;
        if !is_dash(&self.output) {
            terminal::note(format_args!("wrote {} to {}", summary::size(&problem), self.output.display()));
        }
        Ok(Exit::Success)
    }

    fn synthetic(&self) -> Result<Problem> {
        let wan = Wan::new(self.nodes).with_shape(self.shape).with_seed(self.seed).with_load(self.load);
        let wan = self.demands.into_iter().fold(wan, Wan::with_demands);
        self.stretch.into_iter().fold(wan, Wan::with_stretch).generate().map_err(Failure::usage)
    }

    fn traffic_for(&self, path: &Path) -> Result<Problem> {
        let topology = self.file.read(path, ReadOptions::new())?;
        if !topology.demands().is_empty() {
            let demands = counted(topology.demands().len(), "demand");
            terminal::note(format_args!("replaced the {demands} of {}", source_name(path)));
        }
        let traffic = Traffic::new().with_seed(self.seed).with_load(self.load);
        let traffic = self.demands.into_iter().fold(traffic, Traffic::with_demands);
        self.stretch.into_iter().fold(traffic, Traffic::with_stretch).generate(&topology).map_err(|error| {
            match error {
                GenerateError::NoRoute | GenerateError::OutOfRange(_) => {
                    Failure::fault(format_args!("{}: {error}", source_name(path)))
                }
                _ => Failure::usage(error),
            }
        })
    }
}

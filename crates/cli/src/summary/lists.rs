//! The demands and links that most need a look.

use flowbound::{Item, LinkId, Problem, Solution};
use flowbound_report::brief::{Miss, Score, Upgrades, link_states, price_heading};

use crate::text::{Table, counted, figure, percent, rough};

/// Each list shows this many, so that a summary fits on a screen.
const SHOWN: usize = 5;

/// Each list that has anything in it.
pub fn all(
    problem: &Problem,
    solution: &Solution,
    score: &Score,
    upgrades: &Upgrades,
) -> impl Iterator<Item = String> {
    let links = Links::new(problem, solution);
    [
        demands(problem, &score.delay_misses, "Delay limits broken", ["slowest ms", "limit ms", "over by"]),
        demands(problem, &score.rate_misses, "Required rates missed", ["Mbit/s", "required", "short by"]),
        demands(problem, &score.shortfalls, "Demands that fall short", ["Mbit/s", "offered", "short by"]),
        links.fullest(),
        price_heading(problem, solution).and_then(|heading| links.dearest(heading)),
        paying(problem, upgrades),
    ]
    .into_iter()
    .flatten()
}

/// An upgrade's figures stand beside its first link.
fn paying(problem: &Problem, upgrades: &Upgrades) -> Option<String> {
    let mut table = Table::new(&[Upgrades::HEADING], &["adds Mbit/s", "gain", "new value"]);
    for upgrade in &upgrades.best {
        let mut names = upgrade.links.iter().map(|&id| problem.describe(Item::Link(id)));
        let figures = [rough(upgrade.added(problem)), rough(upgrade.gain), figure(upgrade.value)];
        table.push(names.next().map(|name| format!("  {name}")).into_iter().chain(figures));
        names.for_each(|name| table.push([format!("    only with {name}")]));
    }
    (!upgrades.best.is_empty()).then(|| table.to_string())
}

fn demands(problem: &Problem, misses: &[Miss], title: &str, columns: [&str; 3]) -> Option<String> {
    let mut table = Table::new(&[title], &columns);
    for miss in misses.iter().take(SHOWN) {
        let name = format!("  {}", problem.describe(Item::Demand(miss.demand)));
        table.push([name, rough(miss.got), rough(miss.asked), percent(miss.share())]);
    }
    let rest = match misses.len().saturating_sub(SHOWN) {
        0 => String::new(),
        rest => format!("  and {}\n", counted(rest, "more demand")),
    };
    (!misses.is_empty()).then(|| format!("{table}{rest}"))
}

struct LinkFigures {
    id: LinkId,
    load: f64,
    capacity: f64,
    price: f64,
}

impl LinkFigures {
    fn fill(&self) -> f64 {
        self.load / self.capacity
    }
}

/// The links that have capacity.
struct Links<'a> {
    problem: &'a Problem,
    figures: Vec<LinkFigures>,
}

impl<'a> Links<'a> {
    fn new(problem: &'a Problem, solution: &Solution) -> Self {
        let links = problem.links().iter().zip(&solution.links).zip(link_states(problem, solution));
        let figures = links.enumerate().map(|(index, ((link, usage), state))| LinkFigures {
            id: LinkId::new(index),
            load: usage.load,
            capacity: link.capacity,
            price: state.price,
        });
        Self { problem, figures: figures.filter(|link| link.capacity > 0.0).collect() }
    }

    fn fullest(&self) -> Option<String> {
        let table = Table::new(&["Fullest links"], &["Mbit/s", "capacity", "full"]);
        self.top(table, LinkFigures::fill, |link| {
            [rough(link.load), rough(link.capacity), percent(link.fill())]
        })
    }

    fn dearest(&self, heading: &str) -> Option<String> {
        let table = Table::new(&[heading], &["capacity", "per Mbit/s"]);
        self.top(table, |link| link.price, |link| [rough(link.capacity), rough(link.price)])
    }

    /// Those that rank highest, and among equals the largest.
    fn top<const N: usize>(
        &self,
        mut table: Table,
        rank: fn(&LinkFigures) -> f64,
        cells: fn(&LinkFigures) -> [String; N],
    ) -> Option<String> {
        // Single precision makes equals of the links that only rounding error sets apart.
        let rank = |link| rank(link) as f32;
        let mut ranked: Vec<_> = self.figures.iter().filter(|link| rank(link) > 0.0).collect();
        ranked.sort_by(|a, b| rank(b).total_cmp(&rank(a)).then(b.capacity.total_cmp(&a.capacity)));
        for link in ranked.iter().take(SHOWN) {
            let name = format!("  {}", self.problem.describe(Item::Link(link.id)));
            table.push([name].into_iter().chain(cells(link)));
        }
        (!ranked.is_empty()).then(|| table.to_string())
    }
}

//! The demands and links that most need a look.

use flowbound::{Item, LinkId, Problem, Solution};

use crate::score::{Miss, Score};
use crate::text::{Table, counted, percent, rough};

/// Each list shows this many, so that a summary fits on a screen.
const SHOWN: usize = 5;
/// A price below this share of the highest is the LP's rounding error.
const PRICE_NOISE: f64 = 1e-12;

/// Each list that has anything in it.
pub fn all(problem: &Problem, solution: &Solution, score: &Score) -> impl Iterator<Item = String> {
    let links = Links::new(problem, solution);
    // The PASS family's prices are those of the relaxation, so a trimmed link can be dear and empty.
    let dearest = match solution.relaxation {
        Some(_) => "Highest prices, before trimming",
        None => "Where capacity would pay most",
    };
    [
        demands(problem, &score.delay_misses, "Delay limits broken", ["slowest ms", "limit ms", "over by"]),
        demands(problem, &score.rate_misses, "Required rates missed", ["Mbit/s", "required", "short by"]),
        demands(problem, &score.shortfalls, "Demands that fall short", ["Mbit/s", "offered", "short by"]),
        links.top("Fullest links", LinkFigures::fill),
        links.top(dearest, |link| link.price),
    ]
    .into_iter()
    .flatten()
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

/// The links that have capacity. On one that has none, any price that keeps traffic off would do.
struct Links<'a> {
    problem: &'a Problem,
    figures: Vec<LinkFigures>,
}

impl<'a> Links<'a> {
    fn new(problem: &'a Problem, solution: &Solution) -> Self {
        let open = || {
            problem
                .links()
                .iter()
                .zip(&solution.links)
                .enumerate()
                .filter(|(_, (link, _))| link.capacity > 0.0)
        };
        let noise = PRICE_NOISE * open().map(|(_, (_, usage))| usage.price).fold(0.0, f64::max);
        let figures = open().map(|(index, (link, usage))| LinkFigures {
            id: LinkId::new(index),
            load: usage.load,
            capacity: link.capacity,
            price: if usage.price > noise { usage.price } else { 0.0 },
        });
        Self { problem, figures: figures.collect() }
    }

    /// Those that rank highest, and among equals the largest.
    fn top(&self, title: &str, rank: fn(&LinkFigures) -> f64) -> Option<String> {
        // Single precision makes equals of the links that only rounding error sets apart.
        let rank = |link| rank(link) as f32;
        let mut ranked: Vec<_> = self.figures.iter().filter(|link| rank(link) > 0.0).collect();
        ranked.sort_by(|a, b| rank(b).total_cmp(&rank(a)).then(b.capacity.total_cmp(&a.capacity)));
        let mut table = Table::new(&[title], &["Mbit/s", "capacity", "full", "price"]);
        for link in ranked.iter().take(SHOWN) {
            let name = format!("  {}", self.problem.describe(Item::Link(link.id)));
            table.push([
                name,
                rough(link.load),
                rough(link.capacity),
                percent(link.fill()),
                rough(link.price),
            ]);
        }
        (!ranked.is_empty()).then(|| table.to_string())
    }
}

//! The demands and links that most need a look.

use flowbound::{Item, Link, LinkId, LinkUse, Problem, Solution};

use crate::score::{Miss, Score};
use crate::text::{Table, counted, percent, rough};

/// Each list shows this many, so that a summary fits on a screen.
const SHOWN: usize = 5;

/// Each list that has anything in it.
pub fn all(problem: &Problem, solution: &Solution, score: &Score) -> impl Iterator<Item = String> {
    [
        demands(problem, &score.delay_misses, "Delay limits broken", ["slowest ms", "limit ms", "over by"]),
        demands(problem, &score.rate_misses, "Required rates missed", ["Mbit/s", "required", "short by"]),
        demands(problem, &score.shortfalls, "Demands that fall short", ["Mbit/s", "offered", "short by"]),
        links(problem, solution, "Fullest links", |link, usage| rounded_fill(usage.load / link.capacity)),
        links(problem, solution, "Where capacity would pay most", |_, usage| usage.price),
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

/// The links that rank highest, and among equals the largest. A link without capacity is left out: any
/// price high enough to keep traffic off it would do.
fn links(
    problem: &Problem,
    solution: &Solution,
    title: &str,
    rank: fn(&Link, &LinkUse) -> f64,
) -> Option<String> {
    let mut ranked: Vec<_> = (problem.links().iter().zip(&solution.links).enumerate())
        .filter(|(_, (link, usage))| link.capacity > 0.0 && rank(link, usage) > 0.0)
        .map(|(index, (link, usage))| (rank(link, usage), index, link, usage))
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.2.capacity.total_cmp(&a.2.capacity)));
    let mut table = Table::new(&[title], &["Mbit/s", "capacity", "full", "price"]);
    for &(_, index, link, usage) in ranked.iter().take(SHOWN) {
        let name = format!("  {}", problem.describe(Item::Link(LinkId::new(index))));
        table.push([
            name,
            rough(usage.load),
            rough(link.capacity),
            percent(usage.load / link.capacity),
            rough(usage.price),
        ]);
    }
    (!ranked.is_empty()).then(|| table.to_string())
}

/// Single precision makes equals of the links that only rounding error sets apart.
fn rounded_fill(fill: f64) -> f64 {
    f64::from(fill as f32)
}

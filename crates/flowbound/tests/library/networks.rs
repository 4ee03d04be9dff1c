//! Problems that several topics use.

use flowbound::{Demand, DemandId, Link, LinkId, Objective, Problem};
use flowbound_model::fastest;
use flowbound_oracle::{Dice, objective_of, random_linear_problem, random_problem};

/// The paper's table of links: their ends, capacity and delay.
const DATACENTRE_LINKS: [(&str, &str, u8, u8); 15] = [
    ("OR", "VA", 82, 41),
    ("OR", "IR", 86, 86),
    ("OR", "TO", 138, 68),
    ("OR", "SI", 74, 117),
    ("OR", "SP", 67, 104),
    ("VA", "IR", 72, 54),
    ("VA", "TO", 41, 101),
    ("VA", "SI", 52, 127),
    ("VA", "SP", 70, 82),
    ("IR", "TO", 56, 138),
    ("IR", "SI", 44, 117),
    ("IR", "SP", 61, 120),
    ("TO", "SI", 166, 45),
    ("TO", "SP", 41, 151),
    ("SI", "SP", 33, 182),
];

/// The paper's six datacentres, with demands from VA to SI and from OR to TO.
pub fn datacentres(objective: Objective, shape: impl Fn(Demand) -> Demand) -> Problem {
    let mut builder = Problem::builder();
    for (from, to, capacity, delay) in DATACENTRE_LINKS {
        let link = Link::new(builder.node(from), builder.node(to), capacity.into(), delay.into());
        builder.add_duplex_link(link);
    }
    for (from, to) in [("VA", "SI"), ("OR", "TO")] {
        let demand = Demand::new(builder.node(from), builder.node(to));
        builder.objective(objective).add_demand(shape(demand));
    }
    builder.build().unwrap()
}

/// A demand's ends, and the rest of it.
pub type Wish<'a> = (&'a str, &'a str, &'a dyn Fn(Demand) -> Demand);

/// A problem of one-way links, each given by its ends, capacity and delay.
pub fn sketch(objective: Objective, links: &[(&str, &str, f64, f64)], demands: &[Wish<'_>]) -> Problem {
    let mut builder = Problem::builder();
    builder.objective(objective);
    for &(from, to, capacity, delay) in links {
        let link = Link::new(builder.node(from), builder.node(to), capacity, delay);
        builder.add_link(link);
    }
    for (from, to, shape) in demands {
        let demand = Demand::new(builder.node(from), builder.node(to));
        builder.add_demand(shape(demand));
    }
    builder.build().unwrap()
}

/// A grid with uneven links, whose demands have rates and limits of 1.1 to 2 times their least delay.
pub fn grid(seed: u64, [width, height]: [usize; 2], demands: usize) -> Problem {
    let (mut dice, mut builder) = (Dice::new(seed), Problem::builder());
    let nodes: Vec<_> = (0..width * height).map(|index| builder.node(&format!("n{index}"))).collect();
    for here in 0..nodes.len() {
        let neighbours = [(here % width > 0).then(|| here - 1), here.checked_sub(width)];
        for there in neighbours.into_iter().flatten() {
            let (capacity, delay) = (dice.pick(&[40.0, 100.0, 400.0]), dice.between(1.0, 10.0));
            builder.add_duplex_link(Link::new(nodes[here], nodes[there], capacity, delay));
        }
    }
    for _ in 0..demands {
        let from = dice.below(nodes.len());
        let to = (from + 1 + dice.below(nodes.len() - 1)) % nodes.len();
        let demand = Demand::new(nodes[from], nodes[to]).with_rate(dice.between(5.0, 90.0));
        builder.add_demand(demand.with_weight(dice.pick(&[1.0, 2.0, 4.0])));
    }
    let problem = builder.build().unwrap();
    let least = fastest::per_demand(&problem);
    with_demands(&problem, |index, demand| {
        demand.max_delay = Some(least[index] * dice.pick(&[1.1, 1.3, 2.0]))
    })
}

/// A [`grid`] with headroom, whose demands avoid some links and make no detour of more than two hops. Those
/// that this leaves no route lose their rules.
pub fn ruled(grid: &Problem) -> Problem {
    let mut dice = Dice::new(1);
    let tagged =
        with_links(grid, |link| link.tags.extend(dice.chance(0.15).then(|| dice.pick(&["a", "b"]).into())));
    let fewest_hops = fastest::per_demand(&with_links(grid, |link| link.delay = 1.0));
    let strict = with_demands(&tagged, |index, demand| {
        demand.avoid = dice.pick(&[&[][..], &["a"], &["b", "a"]]).iter().map(|tag| tag.to_string()).collect();
        demand.max_hops = Some(fewest_hops[index] as u32 + dice.pick(&[0, 2]));
    });
    let least = fastest::per_demand(&strict);
    let mut problem = with_demands(&strict, |index, demand| {
        if demand.max_delay < Some(least[index]) {
            (demand.avoid, demand.max_hops) = (Vec::new(), None);
        }
    });
    problem.set_max_utilisation(0.8).unwrap();
    problem
}

/// A small problem with linear terms. Successive seeds take the objectives in turn.
pub fn linear_problem(seed: u64) -> Problem {
    random_linear_problem(seed, objective_of(seed))
}

/// A small problem whose capacities, rates and weights each lie up to a million apart.
pub fn lopsided_problem(seed: u64) -> Problem {
    let mut dice = Dice::new(seed);
    let mut magnitude = || dice.pick(&[1.0, 1.0, 1e2, 1e4, 1e6]);
    let problem = with_links(&random_problem(seed), |link| link.capacity *= magnitude() / 10.0);
    with_demands(&problem, |_, demand| {
        let factor = magnitude() / 100.0;
        [demand.rate, demand.min_rate] = [demand.rate, demand.min_rate].map(|rate| Some(rate? * factor));
        demand.weight *= magnitude();
    })
}

pub fn with_objective(problem: &Problem, objective: Objective) -> Problem {
    let mut problem = problem.clone();
    problem.set_objective(objective);
    problem
}

pub fn with_demands(problem: &Problem, mut edit: impl FnMut(usize, &mut Demand)) -> Problem {
    let mut problem = problem.clone();
    for index in 0..problem.demands().len() {
        problem.update_demand(DemandId::new(index), |demand| edit(index, demand)).unwrap();
    }
    problem
}

pub fn with_links(problem: &Problem, mut edit: impl FnMut(&mut Link)) -> Problem {
    let mut problem = problem.clone();
    for index in 0..problem.links().len() {
        problem.update_link(LinkId::new(index), &mut edit).unwrap();
    }
    problem
}

/// Multiplies each demand's `rate` and `min_rate`.
pub fn with_traffic_times(problem: &Problem, factor: f64) -> Problem {
    with_demands(problem, |_, demand| {
        [demand.rate, demand.min_rate] = [demand.rate, demand.min_rate].map(|rate| Some(rate? * factor));
    })
}

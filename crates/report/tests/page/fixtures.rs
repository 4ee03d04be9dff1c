//! Small problems with flows worked out by hand.

use flowbound_model::{
    Demand, Link, LinkId, LinkUse, Node, Path, Problem, Routing, Solution, Status, measure,
};
use flowbound_report::SolvePage;

pub const CITIES: [&str; 3] = ["West", "North", "East"];

/// A triangle whose base runs along the equator from the first node to the third. The demand "video"
/// fills the base and spills over the top; "backup" is carried whole the other way.
pub fn triangle(names: [&str; 3]) -> (Problem, Solution) {
    let mut builder = Problem::builder();
    let [west, north, east] = [(0, 0.0, -30.0), (1, 20.0, 0.0), (2, 0.0, 30.0)]
        .map(|(index, lat, lon)| builder.add_node(Node::new(names[index]).with_position(lat, lon)));
    // Balances the top, so that the base runs through the middle of the map.
    builder.add_node(Node::new("South").with_position(-20.0, 0.0));
    builder.add_duplex_link(Link::new(west, east, 100.0, 10.0));
    builder.add_duplex_link(Link::new(west, north, 40.0, 8.0));
    builder.add_duplex_link(Link::new(north, east, 80.0, 7.0));
    builder.add_demand(Demand::new(west, east).with_name("video").with_rate(200.0).with_max_delay(20.0));
    builder.add_demand(Demand::new(east, west).with_name("backup").with_rate(9.0));
    let problem = builder.build().unwrap();
    let mut solution =
        solution_of(&problem, [vec![(100.0, vec![0]), (40.0, vec![2, 4])], vec![(9.0, vec![1])]]);
    (solution.links[0].price, solution.links[2].price) = (1.0, 1.0);
    (solution.status, solution.bound, solution.gap) = (Status::Optimal, solution.value, Some(0.0));
    (problem, solution)
}

/// A feasible solution from each demand's (rate, links) pairs.
pub fn solution_of(problem: &Problem, flow: impl IntoIterator<Item = Vec<(f64, Vec<usize>)>>) -> Solution {
    let path = |(rate, links): (f64, Vec<usize>)| {
        let delay = links.iter().map(|&link| problem.links()[link].delay).sum();
        Path::new(rate, delay, links.into_iter().map(LinkId::new).collect())
    };
    let mut solution = Solution::default();
    solution.status = Status::Feasible;
    solution.demands =
        flow.into_iter().map(|paths| Routing::new(paths.into_iter().map(path).collect())).collect();
    solution.value = Some(measure::value(problem, &solution.demands));
    for load in measure::loads(problem, &solution.demands) {
        let mut used = LinkUse::default();
        used.load = load;
        solution.links.push(used);
    }
    solution
}

pub fn html(page: SolvePage<'_>) -> Vec<u8> {
    let mut html = Vec::new();
    page.write(&mut html).unwrap();
    html
}

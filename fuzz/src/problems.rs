//! Draws valid problems, and edits to them.

use flowbound::{Demand, DemandId, Link, LinkId, Node, NodeId, Objective, Penalty, Problem, Utility};
use flowbound_model::limits::{MAX_FIGURE, MIN_FIGURE};
use flowbound_oracle::simple_paths;

use crate::draw::{Draw, Figures};

const SOUND: &str = "every figure is drawn from a valid range";

/// The most of each part. A duplex link counts once.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) nodes: usize,
    pub(crate) links: usize,
    pub(crate) demands: usize,
}

/// The oracle solves most of these in milliseconds, although it lists every path.
pub(crate) const SMALL: Size = Size { nodes: 6, links: 10, demands: 4 };

impl Draw<'_, '_> {
    pub(crate) fn problem(&mut self, most: Size) -> Problem {
        let mut builder = Problem::builder();
        builder.objective(self.pick(Objective::ALL));
        let nodes = self.within(2..=most.nodes);
        for index in 0..nodes {
            builder.add_node(Node::new(format!("n{index}")).with_transit(!self.one_in(12)));
        }
        for index in 1..=self.within(nodes - 1..=most.links) {
            // The first links make a tree: a demand with no route ends a solve before it has begun.
            let (from, to) = match index < nodes {
                true => (NodeId::new(self.below(index)), NodeId::new(index)),
                false if self.one_in(32) => (NodeId::new(0), NodeId::new(0)),
                false => self.ends(nodes),
            };
            let link = Link::new(from, to, self.figure(), self.delay());
            if self.one_in(6) {
                builder.add_link(link);
            } else {
                builder.add_duplex_link(link);
            }
        }
        let network = builder.clone().build().expect(SOUND);
        for _ in 0..self.within(1..=most.demands) {
            builder.add_demand(self.demand(&network));
        }
        let mut problem = builder.build().expect(SOUND);
        self.add_policies(&mut problem);
        problem
    }

    /// What a controller changes between two solves.
    pub(crate) fn edit(&mut self, problem: &mut Problem) {
        let link = LinkId::new(self.below(problem.links().len()));
        let demand = DemandId::new(self.below(problem.demands().len()));
        match self.below(9) {
            0 => problem.update_link(link, |link| link.capacity = 0.0),
            1 => problem.update_link(link, |link| link.capacity = self.figure()),
            2 => problem.update_link(link, |link| link.delay = self.delay()),
            // Drawing a demand lists its paths.
            3..5 if problem.nodes().len() > SMALL.nodes => problem
                .update_demand(demand, |demand| (demand.rate, demand.min_rate) = (Some(self.rate()), None)),
            3 => {
                let limit = self.demand(problem).max_delay;
                problem.update_demand(demand, |demand| demand.max_delay = limit)
            }
            4 => {
                let other = self.demand(problem);
                problem.update_demand(demand, |demand| *demand = other)
            }
            5 => return problem.set_objective(self.pick(Objective::ALL)),
            _ => return self.edit_policy(problem),
        }
        .expect(SOUND);
    }

    fn ends(&mut self, nodes: usize) -> (NodeId, NodeId) {
        let from = self.below(nodes);
        (NodeId::new(from), NodeId::new((from + 1 + self.below(nodes - 1)) % nodes))
    }

    /// Often one of a few, so that paths tie and cycles take no time.
    fn delay(&mut self) -> f64 {
        if self.one_in(2) { self.figure() } else { self.pick(&[1.0, 0.0, 2.0, 5.0]) }
    }

    /// Often on a path's own delay or a little past it, where hard and average limits differ.
    fn limit(&mut self, network: &Problem, demand: &Demand) -> Option<f64> {
        let routes = simple_paths(network, demand.from, demand.to);
        let rank = self.below(4);
        match (self.below(8), routes.get(rank).or(routes.last())) {
            (0..2, _) => None,
            (2, _) | (_, None) => Some(self.figure()),
            (_, Some(route)) => Some((route.delay * self.pick(&[1.0, 1.25])).min(MAX_FIGURE)),
        }
    }

    /// Often below the capacities, so that most problems are feasible.
    fn rate(&mut self) -> f64 {
        let rate = self.figure();
        Some(rate / self.pick(&[4.0, 1.0, 4.0])).filter(|part| *part >= MIN_FIGURE).unwrap_or(rate)
    }

    fn demand(&mut self, network: &Problem) -> Demand {
        let (from, to) = self.ends(network.nodes().len());
        let mut demand = Demand::new(from, to);
        demand.rate = (!self.one_in(4)).then(|| self.rate());
        demand.min_rate = self.one_in(3).then(|| self.rate().min(demand.rate.unwrap_or(MAX_FIGURE)));
        demand.max_delay = self.limit(network, &demand);
        demand.weight = if self.one_in(2) { self.figure() } else { 1.0 };
        demand.with_utility(self.utility()).with_penalty(self.penalty())
    }

    fn utility(&mut self) -> Utility {
        match self.below(6) {
            0..3 => Utility::Linear,
            3 => Utility::Log { scale: self.positive_figure() },
            4 if self.figures == Figures::Everyday => {
                Utility::Alpha { alpha: self.pick(&[1.0, 0.0, 0.5, 2.0]) }
            }
            4 => {
                Utility::Alpha { alpha: self.pick(&[1.0, 1e-9, 0.01, 0.999_999, 1.000_001, 2.0, 7.0, 20.0]) }
            }
            _ => self
                .polyline(|a, b| b.total_cmp(a))
                .map_or(Utility::Linear, |it| Utility::Piecewise(it.into())),
        }
    }

    fn penalty(&mut self) -> Penalty {
        match self.below(4) {
            0..2 => Penalty::Linear,
            2 if self.figures == Figures::Everyday => {
                Penalty::Power { exponent: self.pick(&[2.0, 1.0, 1.5]) }
            }
            2 => Penalty::Power { exponent: self.pick(&[2.0, 1.000_001, 7.0, 20.0]) },
            _ => self.polyline(f64::total_cmp).map_or(Penalty::Linear, |it| Penalty::Piecewise(it.into())),
        }
    }

    /// Points whose slopes come in `order`, unless rounding or the range of figures spoils them.
    fn polyline(&mut self, order: fn(&f64, &f64) -> std::cmp::Ordering) -> Option<Vec<(f64, f64)>> {
        let mut slopes = self.list(1..=3, |draw| if draw.one_in(4) { 0.0 } else { draw.figure() });
        slopes.sort_by(order);
        let x = if self.one_in(4) { self.figure() } else { 0.0 };
        let mut points = vec![(x, self.pick(&[0.0, 1.0, -1.0]) * self.figure())];
        for slope in slopes {
            let ((x, y), run) = (points[points.len() - 1], self.positive_figure());
            points.push((x + run, y + slope * run));
        }
        let is_figure = |it: f64| it == 0.0 || (MIN_FIGURE..=MAX_FIGURE).contains(&it.abs());
        let rounded = points.windows(2).map(|pair| (pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0));
        let is_sound = points.iter().all(|&(x, y)| is_figure(x) && is_figure(y))
            && rounded.clone().all(f64::is_finite)
            && rounded.is_sorted_by(|a, b| order(a, b).is_le());
        is_sound.then_some(points)
    }
}

//! The calls that show the problem, make it anew or copy the solver.

use std::ptr::null;

use flowbound::{CancelToken, Demand, Link, Node, NodeId, Problem};
use flowbound_ffi::{self as c, FLOWBOUND_NO_LIMIT};

use super::arguments::{RARELY, Words};
use super::results::{Owned, array, lists, texts};
use super::session::Session;
use crate::draw::Draw;
use crate::files::problem_file;

fn rebuilt(old: &Problem, nodes: Vec<Node>, links: Vec<Link>, demands: Vec<Demand>) -> Option<Problem> {
    let mut builder = Problem::builder();
    nodes.into_iter().for_each(|node| _ = builder.add_node(node));
    links.into_iter().for_each(|link| _ = builder.add_link(link));
    demands.into_iter().for_each(|demand| _ = builder.add_demand(demand));
    let mut problem = builder.build().ok()?;
    problem.set_objective(old.objective());
    problem
        .set_max_utilisation(old.max_utilisation())
        .and(problem.set_split_steps(old.split_steps()))
        .ok()?;
    Some(problem)
}

impl Session {
    /// Both the arrays and the file show the twin's problem.
    pub(super) fn assert_same_problem(&self) {
        let expected = self.twin.problem();
        let file = Owned::from_call(true, |to| unsafe { c::flowbound_write_problem(self.handle, to) });
        assert_eq!(file.expect("it succeeded").content(), problem_file(expected).as_bytes());

        let shown = Owned::from_call(true, |to| unsafe { c::flowbound_get_problem(self.handle, to) });
        let it = &*shown.expect("it succeeded");
        let limit = |limit: Option<u32>| limit.unwrap_or(FLOWBOUND_NO_LIMIT);
        assert_eq!(format!("{:?}", it.objective), format!("{:?}", expected.objective()));
        assert_eq!(
            (it.split_steps, it.max_utilisation),
            (limit(expected.split_steps()), expected.max_utilisation())
        );
        let counts = [expected.nodes().len(), expected.links().len(), expected.demands().len()];
        let [nodes, links, demands] = counts;
        assert_eq!([it.node_count, it.link_count, it.demand_count], counts);

        let (names, transit) = (texts(it.node_name, nodes), array(it.node_transit, nodes));
        for (at, node) in expected.nodes().iter().enumerate() {
            assert_eq!((&names[at], transit[at]), (&node.name, node.transit.into()));
        }
        let (names, tags) = (texts(it.link_name, links), lists(it.link_first_tag, links, it.tag_name, texts));
        let risks = lists(it.link_first_risk, links, it.risk_name, texts);
        for (at, link) in expected.links().iter().enumerate() {
            let ends = [it.link_from, it.link_to].map(|it| NodeId::new(array(it, links)[at] as usize));
            let figures = [it.link_capacity, it.link_delay].map(|it| array(it, links)[at]);
            assert_eq!((ends, figures), ([link.from, link.to], [link.capacity, link.delay]));
            assert_eq!((&tags[at], &risks[at]), (&link.tags, &link.risks));
            assert_eq!(names[at], link.name.clone().unwrap_or_default());
        }
        let names = texts(it.demand_name, demands);
        let avoided = lists(it.demand_first_avoid, demands, it.avoid_name, texts);
        for (at, demand) in expected.demands().iter().enumerate() {
            let ends = [it.demand_from, it.demand_to].map(|it| NodeId::new(array(it, demands)[at] as usize));
            let wholes = [it.demand_max_hops, it.demand_max_paths, it.demand_priority]
                .map(|it| array(it, demands)[at]);
            let figures = [it.demand_rate, it.demand_min_rate, it.demand_max_delay, it.demand_weight];
            let figures = figures.map(|it| Some(array(it, demands)[at]).filter(|it| it.is_finite()));
            assert_eq!((ends, &avoided[at]), ([demand.from, demand.to], &demand.avoid));
            assert_eq!(wholes, [limit(demand.max_hops), limit(demand.max_paths), demand.priority]);
            assert_eq!(figures, [demand.rate, demand.min_rate, demand.max_delay, Some(demand.weight)]);
            assert_eq!(names[at], demand.name.clone().unwrap_or_default());
        }
    }

    pub(super) fn add_demands(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let (count, nodes) = (draw.within(0..=2), self.twin.problem().nodes().len());
        let [from, to] = [(); 2].map(|()| {
            let ends = draw.list(count..=count, |draw| {
                let node = draw.below(nodes);
                draw.spoilt_index(node, nodes)
            });
            draw.array(ends)
        });
        let code = unsafe { c::flowbound_add_demands(pointer, count, from.pointer(), to.pointer()) };
        self.follow(code, is_sound, |problem| {
            let ends = from.required(count)?.iter().zip(to.required(count)?);
            let added =
                ends.map(|(&from, &to)| Demand::new(NodeId::new(from as usize), NodeId::new(to as usize)));
            let demands = problem.demands().iter().cloned().chain(added).collect();
            rebuilt(problem, problem.nodes().to_vec(), problem.links().to_vec(), demands)
                .map(|it| *problem = it)
        });
    }

    pub(super) fn set_names(&mut self, draw: &mut Draw<'_, '_>) {
        let ((pointer, is_sound), old) = (self.pointer(draw), self.twin.problem());
        let (mut nodes, mut links, mut demands) =
            (old.nodes().to_vec(), old.links().to_vec(), old.demands().to_vec());
        // Names that mean something in the name of a failure.
        let choices = [c"a", c"b", c"a:b", c"a:b#2", c"link:a", c"sea", c"0", c"Z\xc3\xbcrich", c" "];
        let lists = [nodes.len(), links.len(), demands.len()].map(|count| {
            let first = draw.one_in(2).then(|| draw.below(choices.len()))?;
            let step = usize::from(!draw.one_in(RARELY));
            Some(draw.words((0..count).map(|at| choices[(first + at * step) % choices.len()])))
        });
        let [node_name, link_name, demand_name] =
            lists.each_ref().map(|list| list.as_ref().map_or(null(), Words::pointer));
        let code = unsafe { c::flowbound_set_names(pointer, node_name, link_name, demand_name) };
        self.follow(code, is_sound, |problem| {
            let [for_nodes, for_links, for_demands] = lists.map(|list| match list {
                Some(list) if !list.pointer().is_null() => list.read,
                _ => Some(Vec::new()),
            });
            let stated = |name: String| Some(name).filter(|name| !name.is_empty());
            nodes.iter_mut().zip(for_nodes?).for_each(|(node, name)| node.name = name);
            links.iter_mut().zip(for_links?).for_each(|(link, name)| link.name = stated(name));
            demands.iter_mut().zip(for_demands?).for_each(|(demand, name)| demand.name = stated(name));
            rebuilt(problem, nodes, links, demands).map(|it| *problem = it)
        });
    }

    /// Goes on with a clone, and frees the original.
    pub(super) fn switch_to_a_clone(&mut self, draw: &mut Draw<'_, '_>) {
        let (pointer, is_sound) = self.pointer(draw);
        let Some(mut copy) =
            Owned::from_call(is_sound, |to| unsafe { c::flowbound_solver_clone(pointer, to) })
        else {
            return;
        };
        std::mem::swap(&mut self.handle, &mut copy.0);
        self.cancel = CancelToken::new();
        self.options = self.options.clone().with_cancel(self.cancel.clone());
        self.twin.set_options(self.options.clone());
    }
}

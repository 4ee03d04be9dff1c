use flowbound_io::{DelayUnit, Format, ReadOptions};
use flowbound_model::{Objective, Position};

use crate::support::*;

pub const PLANAR: &str = "  3\n  3\n  3\n 1 2 7 40\n 2 3 0 -1\n 2 2 1 1\n 1 3 5\n 1 2 6\n 3 3 9\n";

pub const GRAPH: &str = "NODES 3\nlabel x y\n2 4.9 52.4\n1 0.0 0.0\n0 2.4 48.9\n\nEDGES 4\nlabel src dest weight bw delay\n\
                     e0 0 1 10 9953280 1913\ne1 0 1 10 1000 0\ne2 1 1 10 1000 5\ne3 1 2 10 1000 50\n";
const DEMANDS: &str = "DEMANDS 3\nlabel src dest bw\nd0 0 2 300632\nd1 1 1 5\nd2 1 2 0\n";

#[test]
fn a_planar_file_is_a_least_cost_problem() {
    let loaded = load(PLANAR);
    assert_eq!((loaded.format, loaded.problem.objective()), (Format::Planar, Objective::Delay));
    assert_eq!(links(&loaded), [("1", "2", 40.0, 7.0), ("2", "3", 11.0, 0.0)]);
    assert_eq!(rates(&loaded), [("1", "3", 5.0), ("1", "2", 6.0)]);
    assert_eq!(loaded.problem.demands()[1].weight, 6.0);
    let doubled = load_with(PLANAR, ReadOptions::new().with_rate_scale(2.0));
    assert_eq!((doubled.problem.demands()[1].weight, links(&doubled)[1].2), (12.0, 22.0));
    assert_notes(&loaded, &["1 unlimited link the sum of all rates", "1 self-loop", "1 self-demand"]);
}

#[test]
fn repetita_is_directed_and_in_kilobits_and_microseconds() {
    for graph in [
        GRAPH.to_owned(),
        GRAPH.replace("0.0 0.0", "NaN NaN"),
        GRAPH.replace("NODES 3", "NODES").replace("EDGES 4", "EDGES"),
    ] {
        let loaded = load_with(graph, demands(DEMANDS));
        assert_eq!(links(&loaded), [("2", "1", 9953.28, 1.913), ("2", "1", 1.0, 0.0), ("1", "0", 1.0, 0.05)]);
        assert_eq!(rates(&loaded), [("2", "0", 300.632)]);
        let positions: Vec<_> = loaded.problem.nodes().iter().map(|node| node.position).collect();
        assert_eq!(positions[..2], [Some(Position { lat: 52.4, lon: 4.9 }), None]);
        assert_eq!(loaded.notes, ["dropped 1 self-loop", "dropped 1 self-demand", "dropped 1 zero demand"]);
    }
}

#[test]
fn delays_that_look_like_milliseconds_get_a_warning() {
    let graph = GRAPH.replace("1913", "64");
    assert_notes(&load(&graph), &["greatest is only 64", "--delay-unit ms"]);
    let loaded = load_with(&graph, ReadOptions::new().with_delay_unit(DelayUnit::Milliseconds));
    assert_eq!((links(&loaded)[0].3, loaded.notes.len()), (64.0, 1));
}

#[test]
fn repetita_demands_serve_any_network() {
    let numbered = load_with("from,to,bw,delay\n2,1,1,1\n1,0,1,1", demands(DEMANDS));
    assert_eq!(rates(&numbered), [("0", "2", 300.632)]);
    let named = load_with("from,to,bw,delay\nX,Y,1,1\nY,Z,1,1", demands(DEMANDS));
    assert_eq!(rates(&named), [("X", "Z", 300.632)]);
    assert_notes(&named, &["the order in which the network lists its nodes"]);
}

#[test]
fn wrong_counts_and_unknown_nodes_are_refused_by_line() {
    for (file, parts) in [
        (PLANAR.replace(" 3 3 9\n", ""), ["line 8:", "the file ends"]),
        (format!("{PLANAR}1 2 3"), ["line 10:", "correct the counts"]),
        (PLANAR.replace("1 2 7", "0 2 7"), ["line 4:", "from 1 to 3"]),
        (GRAPH.replace("EDGES 4", "EDGES 5"), ["line 7:", "claims 5 rows, but has 4"]),
        (GRAPH.replace("e3 1 2", "e3 1 3"), ["line 12:", "unknown node \"3\""]),
        (GRAPH.replace(" 1913", ""), ["line 9:", "label src dest weight bw delay"]),
        (DEMANDS.to_owned(), ["only demands", "--demands"]),
    ] {
        assert_says(&refusal(file), &parts);
    }
}

use flowbound_io::Format;
use flowbound_model::Objective;

use crate::support::*;

pub const NET: &str =
    "<NUMBER OF ZONES> 2\n<NUMBER OF NODES>\t\t3\t\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 2
<ORIGINAL HEADER>~ tail head\n<END OF METADATA>\n
~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\t;
\t1\t3\t900\t7\t1.5\t0.15\t;\n\t3\t2\t2.5E+02\t8\t0\t0.15;\n";
const TRIPS: &str = "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 17.0\n<END OF METADATA>\n~ made up
Origin \t1\n 1 : 1.0;  2 :   16.0;\n\nOrigin 2\n";

#[test]
fn a_network_and_its_trips_are_a_least_cost_problem_with_closed_zones() {
    let loaded = load_with(NET, demands(TRIPS).with_rate_scale(0.25));
    assert_eq!((loaded.format, loaded.problem.objective()), (Format::Tntp, Objective::TotalDelay));
    assert_eq!(links(&loaded), [("1", "3", 900.0, 1.5), ("3", "2", 250.0, 0.0)]);
    assert_eq!(rates(&loaded), [("1", "2", 4.0)]);
    assert_eq!(
        loaded.problem.nodes().iter().map(|node| node.transit).collect::<Vec<_>>(),
        [false, false, true]
    );
    assert_notes(&loaded, &["closed 2 zones", "1 self-demand"]);
    let swapped = NET.replace("length\tfree_flow_time", "Free Flow Time (min)\tLength");
    assert_eq!(links(&load(swapped))[0].3, 7.0);
}

#[test]
fn trips_that_do_not_match_their_header_or_network_are_pointed_out() {
    assert_notes(&load_with(NET, demands(TRIPS.replace("17.0", "99"))), &["add up to 17", "claims 99"]);
    assert_notes(&load_with(NET, demands(TRIPS.replace("ZONES> 2", "ZONES> 3"))), &["numbered for 3 zones"]);
}

#[test]
fn a_broken_file_is_refused_by_line() {
    for (net, trips, parts) in [
        (
            NET.replace("LINKS> 2", "LINKS> 3"),
            TRIPS.to_owned(),
            ["net, line 4:", "claims 3 links, but has 2"],
        ),
        (NET.replace("\t3\t2\t", "\t4\t2\t"), TRIPS.to_owned(), ["net, line 10:", "unknown node \"4\""]),
        (NET.replace("\t8\t0\t0.15", ""), TRIPS.to_owned(), ["net, line 10:", "expected FROM TO"]),
        (NET.replace("\t\t3", " 99999999"), TRIPS.to_owned(), ["net, line 2:", "the limit is 1000000"]),
        (NET.to_owned(), TRIPS.replace("2 :", "2"), ["traffic, line 6:", "expected ZONE : TRIPS"]),
        (TRIPS.to_owned(), TRIPS.to_owned(), ["net:", "only trips"]),
        (NET.to_owned(), NET.to_owned(), ["traffic:", "holds no trips"]),
    ] {
        assert_says(&refusal_with(net, demands(trips)), &parts);
    }
}

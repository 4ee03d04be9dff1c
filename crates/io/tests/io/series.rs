use flowbound_io::ReadOptions;

use crate::support::*;

const NETWORK: &str = "from,to,capacity,delay\nA,B,10,1\nB,C,10,1\n";
const EARLY: [(&str, &str, f64); 2] = [("A", "B", 5.0), ("C", "A", 7.0)];
const LATE: [(&str, &str, f64); 2] = [("A", "B", 9.0), ("C", "A", 2.0)];
const PEAK: [(&str, &str, f64); 2] = [("A", "B", 9.0), ("C", "A", 7.0)];

#[track_caller]
fn assert_at(file: &str, at: &str, expected: [(&str, &str, f64); 2]) {
    let loaded = load_with(NETWORK, demands(file).with_at(at));
    let mut found = rates(&loaded);
    found.sort_by(|one, other| one.0.cmp(other.0));
    assert_eq!(found, expected, "--at {at} of {file}");
}

#[test]
fn a_moment_is_chosen_by_its_stamp_or_position_in_any_layout() {
    for file in [
        "timestamp,src,dst,mbps\n2031-03-04 08:00,A,B,5\n2031-03-04 08:00,C,A,7\n2031-03-04 08:05,A,B,9\n2031-03-04 08:05,C,A,2",
        "id,Date,Time,from,to,rate\n1,2031-03-04,8:00,A,B,5\n2,2031-03-04,8:05,A,B,9\n3,2031-03-04,8:00,C,A,7\n4,2031-03-04,8:05,C,A,2",
        "seen,from,to,rate\n2031-03-04T08:00:00Z,A,B,5\n,C,A,7\n2031-03-04T08:05:00Z,A,B,9\n,C,A,2",
        "2031-03-04 08:00 0 5 0 0 0 0 7 0 0\n2031-03-04 08:05 0 9 0 0 0 0 2 0 0\n",
        ",0,1,2,3,4,5,6,7,8\n2031-03-04 08:00,0,5,0,0,0,0,7,0,0\n2031-03-04 08:05,0,9,0,0,0,0,2,0,0\n",
        "time;C->A;A->B\n2031-03-04 08:00;7;5\n2031-03-04 08:05;2;9\n",
    ] {
        assert_at(file, "0", EARLY);
        assert_at(file, "1", LATE);
        assert_at(file, "2031-03-04T08:05", LATE);
        assert_at(file, "peak", PEAK);
        assert_says(
            &refusal_with(NETWORK, demands(file).with_at("2")),
            &["not in the series", "0 to 1", "2031-03-04"],
        );
    }
    for file in ["0 5 0 0 0 0 7 0 0\n0 9.0e+00 0 0 0 0 2 0 0 \n", "5,0,0,0,7,0\n9,0,0,0,2,0\n"] {
        assert_at(file, "1", LATE);
        assert_at(file, "peak", PEAK);
        assert_says(&refusal_with(NETWORK, demands(file)), &["series of 2 matrices", "--at"]);
    }
}

#[test]
fn readings_are_not_added_up() {
    let file = "hour,from,to,rate\n1,A,B,5\n2,A,B,9\n3,A,B,\n1,C,A,3\n1,C,A,4\n2,C,A,6\n";
    let loaded = load_with(NETWORK, demands(file));
    assert_eq!(rates(&loaded), [("A", "B", 9.0), ("C", "A", 3.0), ("C", "A", 4.0)]);
    assert_notes(&loaded, &["series of 3 time stamps", "--at"]);
    let second_hour = load_with(NETWORK, demands(file).with_at("2"));
    assert_eq!(rates(&second_hour), [("A", "B", 9.0), ("C", "A", 6.0)]);
    assert_notes(&second_hour, &["a time stamp comes before a position"]);
    assert_eq!(rates(&load_with(NETWORK, demands(file).with_field("time", ""))).len(), 6);
}

#[test]
fn rows_that_are_different_demands_are_all_read() {
    for file in [
        "date,from,to,rate\n2031-01-01,A,B,5\n2031-02-01,C,A,7",
        "id,date,from,to,rate\nweb,2031-01-01,A,B,5\nmail,2031-02-01,A,B,7",
    ] {
        assert_eq!(rates(&load_with(NETWORK, demands(file))).len(), 2, "{file}");
    }
    let unmarked = "run,from,to,rate\n1,A,B,5\n2,A,B,7";
    assert_notes(&load_with(NETWORK, demands(unmarked)), &["1 repeat of a pair", "--field time=NAME"]);
    assert_eq!(rates(&load_with(NETWORK, demands(unmarked).with_field("time", "run"))), [("A", "B", 7.0)]);
    assert_says(&refusal_with(NETWORK, demands("from,to\nA,B").with_at("0")), &["--at", "holds none"]);
}

#[test]
fn measurements_of_one_link_are_no_parallel_links() {
    let file = "timestamp,from,to,capacity,delay\n100,A,B,10,4\n200,A,B,10,6\n";
    assert_eq!(links(&load(file)), [("A", "B", 10.0, 6.0), ("B", "A", 10.0, 6.0)]);
    assert_eq!(links(&load_with(file, ReadOptions::new().with_at("100")))[0].3, 4.0);
    assert_eq!(links(&load(file.replace("timestamp", "time"))).len(), 4);
}

#[test]
fn a_flattened_matrix_follows_the_nodes_numbers_and_must_fit_the_network() {
    let numbered = "from,to,capacity,delay\n2,0,10,1\n0,1,10,1\n";
    assert_eq!(rates(&load_with(numbered, demands("0 5 0 0 0 0 0 0 0"))), [("0", "1", 5.0)]);
    assert_eq!(rates(&load_with(NETWORK, demands("Traffic A-B\nfrom,to,rate\nA,B,5"))), [("A", "B", 5.0)]);
    assert_says(&refusal_with(NETWORK, demands("1 ".repeat(16))), &["line 1:", "4 x 4", "3 nodes"]);
    assert_says(
        &refusal_with(NETWORK, demands("0 5 0 0 0 0 7 0 0\n0 9 0\n").with_at("0")),
        &["line 2:", "3 figures"],
    );
}

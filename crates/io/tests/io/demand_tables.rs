use flowbound_io::{ReadOptions, read_problem};

use crate::support::*;

const NETWORK: &str = "from,to,capacity,delay\nA,B,10,1\nB,Paris,10,1\n";

#[test]
fn a_list_gives_every_field_and_drops_what_asks_for_nothing() {
    let list = "ID,Source,Destination,Rate (Gbps),min_rate,Max RTT,Weight\ncalls,A,Paris,0.2,80,300,2\n\
                ,B,A,,,,\n,B,A,1,,none,\n,A,A,1,,,\n,A,B,0,,,\n";
    let loaded = load_with(NETWORK, demands(list));
    assert_eq!(rates(&loaded), [("A", "Paris", 200.0), ("B", "A", f64::INFINITY), ("B", "A", 1000.0)]);
    let calls = &loaded.problem.demands()[0];
    assert_eq!(
        (calls.name.as_deref(), calls.min_rate, calls.max_delay, calls.weight),
        (Some("calls"), Some(80.0), Some(150.0), 2.0)
    );
    assert_notes(
        &loaded,
        &["1 demand without a rate as unlimited", "dropped 1 self-demand", "dropped 1 zero demand"],
    );
}

#[test]
fn a_matrix_reads_the_same_however_it_was_saved() {
    for matrix in [
        ",A,B,Paris\nA,0,1500,2.5\nB,0,0,0\nParis,4,0,0\n",
        "from\\to;A;B;Paris\nA;-;1.500;2,5\nB;;-;\nParis;4;;x\n",
        "Busy hour in Gbit/s\n\nsource\tA\tB\tParis\nA\t\t1.5\t0.0025\nB\nParis\t4M\n",
        "kbps,A,B,Paris,Total\nA,0,1500000,2500,9\nB,0,0,0,0\nParis,4000,0,0,4000\nTotal,1,2,3,4\n",
        "\"A\",\"B\",\"Paris\"\n\"A\",0,1500,2.5\n\"B\",0,0,0\n\"Paris\",4,0,0\n",
        "       A     B  Paris\nA      0  1500    2.5\nB      0     0      0\nParis  4     0      0\n",
        ",,B,Paris,A\n,A,1500,2.5,0\n,Paris,0,0,4\n,B,0,0,0\n",
    ] {
        let loaded = load_with(NETWORK, demands(matrix));
        assert_eq!(
            rates(&loaded),
            [("A", "B", 1500.0), ("A", "Paris", 2.5), ("Paris", "A", 4.0)],
            "{matrix}"
        );
        assert_notes(&loaded, &["3 rows as sources"]);
    }
}

#[test]
fn gaps_in_a_matrix_are_noted() {
    let loaded = load_with(NETWORK, demands(",A,B,Paris\nA,,n/a,1\nB,0\n"));
    assert_notes(&loaded, &["took 2 blank cells", "dropped 1 zero demand", "it is not square"]);
    assert_notes(&load_with(NETWORK, demands("from,to,rate\n")), &["found no demands"]);
}

#[test]
fn numbers_as_names_do_not_confuse_a_list_with_a_matrix() {
    let network = "u,v,bw,delay\n1,2,10,1\n2,3,10,1\n";
    assert_eq!(rates(&load_with(network, demands("src,dst,demand\n1,3,2\n"))), [("1", "3", 2.0)]);
    assert_eq!(rates(&load_with(network, demands(",1,2,3\n1,0,0,2\n2,0,0,0\n3,0,0,0"))), [("1", "3", 2.0)]);
    assert_says(&refusal_with(network, demands("1,2,3\n2,3,1\n3,1,2\n")), &["no header row"]);
}

#[test]
fn faults_name_the_demands_file_and_its_line() {
    for (file, parts) in [
        ("from,to,rate\nA,B,1\nA,Pairs,1", ["traffic, line 3:", "did you mean \"Paris\"?"]),
        ("from,to,rate,min_rate\nA,B,1,2", ["traffic, line 2:", "above rate"]),
        ("from,to,rate,max_dealy\nA,B,1,2", ["traffic, line 1:", "did you mean \"max_delay\"?"]),
        (",A,B,paris\nA,0,1,1", ["traffic, line 1:", "did you mean \"Paris\"?"]),
        (",a,b\nA,0,1", ["traffic, line 1:", "did you mean \"A\"?"]),
        ("from,to,rate\nA,B,n/a", ["traffic, line 2:", "or \"unlimited\""]),
        (",A,B\nA,0,1\nA,0,2", ["traffic, line 3:", "twice"]),
        (",A,B\nA,0,1,5", ["traffic, line 2:", "a column with no name"]),
        ("0,1,2\n1,0,2\n2,1,0", ["traffic, line 1:", "the nodes' names"]),
    ] {
        assert_says(&refusal_with(NETWORK, demands(file)), &parts);
    }
}

#[test]
fn the_examples_load() {
    let example = |name| format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"));
    for (file, count, first) in
        [("demands.csv", 4, ("London", "Frankfurt", 20e3)), ("matrix.csv", 30, ("London", "Paris", 30e3))]
    {
        let loaded =
            read_problem(example("links.csv"), &ReadOptions::new().with_demands(example(file))).unwrap();
        assert_eq!((links(&loaded).len(), rates(&loaded).len(), rates(&loaded)[0]), (16, count, first));
    }
}

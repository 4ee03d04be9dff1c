use flowbound_io::{DecimalMark, DelayUnit, Direction, RateUnit, ReadOptions};

use crate::support::*;

const CLEAN: &str = "from,to,capacity,delay\nOslo,St Ives,10000,4.1\nSt Ives,Rome,2500,12\n";

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let clean = load(CLEAN);
    assert_eq!(links(&clean)[..2], [("Oslo", "St Ives", 10000.0, 4.1), ("St Ives", "Oslo", 10000.0, 4.1)]);
    for table in [
        "SRC\tDST\tBW\tLatency\nOslo\tSt Ives\t10000\t4.1\nSt Ives\tRome\t2500\t12",
        "sep=;\r\nSource;Target;Bandwidth;Delay\r\nOslo;St Ives;10.000;4,1\r\nSt Ives;Rome;2.500;12\r\n",
        "Links from A to B,,,\n\n,,,\nfrom,to,capacity,delay\n,,,\nOslo,St Ives,1e4,4.1\n  \nSt Ives,Rome,2500,12\n",
        " from , to , capacity , delay \n \"Oslo\" , \"St Ives\" , \"10,000\" , 4.1 \nSt\u{a0}Ives,Rome,2 500,12\n",
        "srcNode,dstNode,CapacityGbps,latency_us\nOslo,St Ives,10,4100\nSt Ives,Rome,2.5,12000\n",
        "A end,Z end,Link speed [kbit/s],One-way delay in s\nOslo,St Ives,1e7,0.0041\nSt Ives,Rome,2500000,0.012\n",
        "from,to,capacity (kbps),delay\nOslo,St Ives,10G,4100 \u{b5}s\nSt Ives,Rome,2.5 Gbit/s,12ms\n",
        "from,to,capacity,delay\n,,Gbps,us\nOslo,St Ives,10,4100\nSt Ives,Rome,2.5,12000\n",
        "from,to,capacity,delay_ms\n-,-,[Mbit/s],ms\nOslo,St Ives,10000,4.1\nSt Ives,Rome,2500,12\n",
        "from,to,capacity,unit,delay\nOslo,St Ives,10,Gbps,4.1\nSt Ives,Rome,312.5,Mbyte/s,12\n",
        "Capacities in Gbps\nfrom,to,capacity,delay\nOslo,St Ives,10,4.1\nSt Ives,Rome,2.5,12\nTotal,,12.5,\n",
        "Our 100 Gbps core\nfrom,to,capacity,rtt\nOslo,St Ives,10GbE,8.2\nSt Ives,Rome,2500,24\n",
        "from,to,capacity,Round-trip time (ms),latency\nOslo,St Ives,10000,99,4.1\nSt Ives,Rome,2500,99,12\n",
        "from,to,capacity,km\nOslo,St Ives,10000,820\nSt Ives,Rome,2500,2400\n",
        ",note,delay,to,from,capacity,\n0,\"a, \"\"b\"\"\nc\",4.1,St Ives,Oslo,10000,\n1,,12,Rome,St Ives,2500\n",
        "# from,to,capacity,delay\nOslo,St Ives,10000,4.1\n#Oslo,Rome,1,1\nSt Ives,Rome,2500,12\n",
        "from,to,capacity,delay\rOslo,St Ives,10000,4.1\rfrom,to,capacity,delay\rSt Ives,Rome,2500,12\r",
        "| from | to | capacity | delay |\n|--|--|--|--|\n| Oslo | St Ives | 10000 | 4.1 |\n| St Ives | Rome | 2500 | 12 |",
        "from   to   capacity delay\nOslo  \"St Ives\" 10000 4.1\n\"St Ives\"  Rome 2500 12 \n",
    ] {
        assert_eq!(load(table).problem, clean.problem, "{table}");
    }
}

#[test]
fn every_assumption_gets_a_counted_note() {
    let loaded = load("Title\nfrom,to,speed,RTT,owner\nA,B,1,4,x\nB,B,1,4,x\nb,C,1,4,x\n");
    assert_notes(&loaded, &["skipped 1 line above", "ignored 1 column: \"owner\"", "\"speed\" as capacity"]);
    assert_notes(&loaded, &["halved 3 round-trip times", "dropped 1 self-loop", "took 2 links as two-way"]);
    assert_notes(&loaded, &["3 figures without a unit as Mbit/s", "\"B\" (line 3) and \"b\" (line 5)"]);
}

#[test]
fn links_are_two_way_unless_something_says_otherwise() {
    let count = |rows: &str, options| {
        load_with(format!("from,to,capacity,delay,{rows}"), options).problem.links().len()
    };
    let plain = ReadOptions::new;
    assert_eq!(count("\nA,B,1,1\nA,B,1,1", plain()), 4);
    assert_eq!(count("\nA,B,1,1\nB,A,2,1", plain()), 2);
    assert_eq!(count("\nA,B,1,1\nB,A,2,1\nB,C,1,1", plain()), 6);
    assert_eq!(count("\nA,B,1,1\nB,C,1,1", plain().with_direction(Direction::OneWay)), 2);
    assert_eq!(count("\nA,B,1,1\nB,A,2,1", plain().with_direction(Direction::TwoWay)), 4);
    assert_eq!(count("duplex\nA,B,1,1,TRUE\nB,C,1,1,no\nC,D,1,1,0", plain()), 4);
    assert_eq!(count("One-way\nA,B,1,1,yes\nB,C,1,1,no\nC,D,1,1,", plain()), 5);
    assert_eq!(count("direction\nA,B,1,1,->\nB,C,1,1,both", plain()), 3);
}

#[test]
fn flags_give_the_units_that_a_table_does_not() {
    let options =
        || ReadOptions::new().with_delay_unit(DelayUnit::Microseconds).with_rate_unit(RateUnit::Gbps);
    assert_eq!(links(&load_with("from,to,bw,delay\nA,B,2,500", options()))[0], ("A", "B", 2000.0, 0.5));
    assert_eq!(
        links(&load_with("from,to,bw_mbps,delay_ms\nA,B,2,500", options()))[0],
        ("A", "B", 2.0, 500.0)
    );
}

#[test]
fn an_ambiguous_number_is_refused_until_the_mark_is_named() {
    let table = "from;to;capacity;delay\nA;B;1.500;2,250\n";
    assert_says(
        &refusal(table),
        &["line 2", "\"1.500\"", "--decimal point for 1.5", "--decimal comma for 1500"],
    );
    let read = |mark| load_with(table, ReadOptions::new().with_decimal_mark(mark));
    assert_eq!(links(&read(DecimalMark::Comma))[0], ("A", "B", 1500.0, 2.25));
    assert_eq!(links(&read(DecimalMark::Point))[0], ("A", "B", 1.5, 2250.0));
    assert_eq!(links(&load("from,to,capacity,delay\nA,B,1.500,2"))[0].2, 1.5);
    assert_says(&refusal("from,to,capacity,delay\nA,B,\"1,500\",2"), &["ambiguous"]);
}

#[test]
fn what_cannot_be_read_for_sure_is_refused_by_line() {
    for (row, part) in [
        ("A,B,10,4,5", "5 cells and the header 4"),
        ("A,B,ten,4", "capacity is \"ten\""),
        ("A,B,1-20G,4", "write a number"),
        ("A,B,2x10G,4", "not a unit"),
        ("A,B,10 ms,4", "not a unit"),
        ("A,B,10 MB/s,4", "bits or bytes"),
        ("A,B,NaN,4", "write a number"),
        ("A,B,1e999,4", "too large"),
        ("A,B,10,-4", "negative"),
        ("A,,10,4", "no \"to\" node"),
        ("A,\"B,10,4\nB,C,1,1", "does not close"),
        ("A,\"B,10,4\nB,C,1,1\nC,D\",1,1", "runs on over the next row"),
        ("A,B,n/a,4", "--default-capacity"),
        ("A,B,10", "--default-delay"),
    ] {
        assert_says(&refusal(format!("from,to,capacity,delay\nX,Y,1,1\n{row}\n")), &["net, line 3:", part]);
    }
    for (header, part) in [
        ("from,to,capacity,bandwidth", "both mean capacity"),
        ("from,to,capacity (Erlang),delay", "no known unit"),
        ("from,to,capacty,delay", "did you mean \"capacity\"?"),
        ("A,B,10,4", "no header row"),
    ] {
        assert_says(&refusal_with(format!("{header}\nX,Y,1,1\n"), defaults()), &["line 1:", part]);
    }
}

#[test]
fn defaults_fill_only_the_gaps() {
    let table = "from,to,capacity,delay\nA,B,,7\nB,C,5,\n";
    assert_says(&refusal(table), &["line 2", "--default-capacity", "--default-delay"]);
    assert_says(&refusal("from,to,Tempo,delay\nA,B,1,1"), &["Not understood: 1 column: \"Tempo\""]);
    let loaded = load_with(table, defaults().with_direction(Direction::OneWay));
    assert_eq!(links(&loaded), [("A", "B", 100.0, 7.0), ("B", "C", 5.0, 1.0)]);
    assert_notes(&loaded, &["--default-capacity 100 for 1 link", "--default-delay 1 for 1 link"]);
}

#[test]
fn coordinates_in_a_row_give_its_delay() {
    let loaded = load("src,dst,bw,src_lat,src_lon,dst_lat,dst_lon\nA,B,1,0,10,0,19\n");
    assert!((links(&loaded)[0].3 - 5.003_77).abs() < 1e-5);
}

//! What a file states about units, directions and status outweighs every default.

use flowbound_io::{DelayUnit, LengthUnit, RateUnit, ReadOptions};

use crate::support::*;

const FORWARD: (&str, &str, f64, f64) = ("A", "B", 100.0, 1.0);
const BACK: (&str, &str, f64, f64) = ("B", "A", 100.0, 1.0);

#[test]
fn a_graph_states_units_for_all_of_its_links() {
    let figures = r#""capacity": 10, "delay": 4000"#;
    for file in [
        graphml(
            &[("capacity_unit", "Gbps"), ("latencyUnits", "us")],
            &[("capacity", "10"), ("delay", "4000")],
        ),
        gml(r#"units [ bandwidth "Gbit/s" delay "us" ]"#, "capacity 10 delay 4000"),
        gml(r#"lengthunit "m" bandwidthunit "G""#, "capacity 10 length 800000"),
        node_link(r#""units": {"capacity": "Gbps", "delay": "us"}"#, figures),
        node_link(r#""units": "Gbps, us""#, figures),
        node_link("", figures).replace("{}", r#"[["capacity_unit", "Gbps"], ["delay_unit", "us"]]"#),
        node_link(
            r#""capacity_unit": "kbps", "delay_unit": "s""#,
            r#""capacity_gbps": 10, "delay": 4, "delay_unit": "ms""#,
        ),
    ] {
        let loaded = load_with(&file, ReadOptions::new().with_rate_unit(RateUnit::Bps));
        assert_eq!(links(&loaded), [("A", "B", 10_000.0, 4.0)], "{file}");
        assert_notes(&loaded, &["did not apply --rate-unit"]);
    }
    let own = node_link(r#""demand_unit": "Gbps", "demands": {"A": {"B": 2}}"#, figures);
    assert_eq!((rates(&load(&own))[0].2, links(&load(&own))[0].2), (2000.0, 10.0));
}

#[test]
fn a_length_takes_its_unit_from_a_column_a_title_or_the_flag() {
    let delay = |table: &str, options| links(&load_with(table, options))[0].3;
    let miles = || defaults().with_length_unit(LengthUnit::Miles);
    assert_eq!(delay("from,to,length,length_unit\nA,B,4000,m", miles()), 0.02);
    assert_eq!(delay("from,to,Distance,Unit of distance\nA,B,4000,metres", miles()), 0.02);
    assert_eq!(delay("from,to,bw_gbps,length,unit\nA,B,1,4000,m", miles()), 0.02);
    assert_eq!(delay("from,to,length\nA,B,1000", miles()), 1609.344 / 200.0);
    assert_eq!(delay("Lengths in m\nfrom,to,length\nA,B,4000", defaults()), 0.02);
    assert_eq!(delay("# delays in us\nfrom,to,delay\nA,B,4000", defaults()), 4.0);
    assert_eq!(delay("Latency in US\nfrom,to,delay\nA,B,4", defaults()), 4.0);
    let odd = load_with("from,to,length,length_unit\nA,B,400,spans", defaults());
    assert_eq!(links(&odd)[0].3, 2.0);
    assert_notes(&odd, &["unknown unit (first \"spans\")"]);
}

#[test]
fn a_capacity_outweighs_a_zoo_speed_and_does_not_take_its_unit() {
    let speed = r#"LinkSpeed "10" LinkSpeedUnits "G" LinkSpeedRaw 1e10 delay 1"#;
    let capacity = |link: &str| links(&load(gml("", link)))[0].2;
    assert_eq!(capacity(&format!("capacity 300 {speed}")), 300.0);
    assert_eq!(capacity(&format!("{speed} link_capacity 300")), 300.0);
    assert_eq!(capacity(&format!("capacity NAN {speed}")), 10_000.0);
    assert_eq!(
        links(&load("from,to,LinkSpeed,LinkSpeedUnits,LinkSpeedRaw,capacity,delay\nA,B,10,G,1e10,300,1"))[0]
            .2,
        300.0
    );
}

#[test]
fn an_edge_states_its_own_direction() {
    for file in [
        graphml(&[], &[("bidirectional", "True")]),
        gml("", r#"Type "Undirected""#),
        node_link("", r#""oneway": false"#),
    ] {
        assert_eq!(links(&load_with(&file, defaults())), [FORWARD, BACK], "{file}");
    }
    assert_eq!(links(&load_with(gml("", "directed 1").replacen("directed 1", "", 1), defaults())), [FORWARD]);
    let gephi = load_with("Source,Target,Type,Id\nA,B,Directed,0\nA,B,Undirected,1\n", defaults());
    assert_eq!(links(&gephi), [FORWARD, FORWARD, BACK]);
    assert_notes(&load_with("Source,Target,Type\nA,B,fibre\n", defaults()), &["ignored 1 column: \"Type\""]);
    assert_notes(
        &load_with(gml("", r#"duplex "half""#), defaults()),
        &["direction of 1 link (first \"half\")"],
    );
}

#[test]
fn a_two_way_link_that_is_listed_from_both_ends_is_not_doubled() {
    let file = gml("", "duplex 1 ] edge [ source 1 target 0 duplex 1");
    assert_eq!(links(&load_with(file, defaults())), [FORWARD, BACK]);
}

#[test]
fn yeds_arrows_give_the_direction() {
    for (source, target, expected) in [
        ("none", "none", &[FORWARD, BACK][..]),
        ("standard", "delta", &[FORWARD, BACK]),
        ("none", "standard", &[FORWARD]),
        ("standard", "none", &[BACK]),
    ] {
        let arrows =
            format!(r#"<y:PolyLineEdge><y:Arrows source="{source}" target="{target}"/></y:PolyLineEdge>"#);
        assert_eq!(links(&load_with(graphml(&[], &[("drawing", &arrows)]), defaults())), expected);
        let ends =
            [("sourceArrow", source), ("targetArrow", target)].into_iter().filter(|end| end.1 != "none");
        let arrows: String = ends.map(|(key, shape)| format!("{key} \"{shape}\" ")).collect();
        let file =
            format!("Creator \"yFiles\" {}", gml("", &format!("graphics [ fill \"#000000\" {arrows}]")));
        assert_eq!(links(&load_with(file, defaults())), expected);
    }
}

#[test]
fn a_link_that_is_out_of_service_carries_nothing() {
    for (heading, cell, capacity) in [
        ("status", "down", 0.0),
        ("LinkStatus", "Planned", 0.0),
        ("State", "Out of service", 0.0),
        ("status", "administratively down", 0.0),
        ("status", "not in service", 0.0),
        ("admin_status,oper_status", "up,down", 0.0),
        ("enabled", "FALSE", 0.0),
        ("disabled", "yes", 0.0),
        ("disabled", "no", 7.0),
        ("status", "Active (upgrade planned)", 7.0),
        ("status", "", 7.0),
    ] {
        let loaded = load(format!("from,to,capacity,delay,{heading}\nA,B,7,2,{cell}\n"));
        assert_eq!(links(&loaded)[0], ("A", "B", capacity, 2.0), "{heading} {cell}");
        assert_eq!(loaded.notes.concat().contains("out-of-service"), capacity == 0.0);
    }
    assert_eq!(links(&load(gml("", r#"LinkStatus "Planning" delay 2"#))), [("A", "B", 0.0, 2.0)]);
    assert_notes(
        &load_with("from,to,state\nA,B,Ohio\n", defaults()),
        &["kept in service 1 link (first \"Ohio\")"],
    );
    let plan = "from,to,capacity,delay,status\nA,B,7,2,up\nB,C,tbd,,planned\n";
    assert_eq!((links(&load(plan)).len(), names(&load(plan)).len()), (2, 3));
    assert_eq!(
        links(&load_with("from,to,status\nA,B,down\n", defaults().with_field("status", ""))),
        [FORWARD, BACK]
    );
}

#[test]
fn a_matrixs_corner_says_which_way_it_runs_and_in_what_unit() {
    let network = "from,to,capacity_mbps,delay\nA,B,1,1\n";
    for (top, ends) in [
        ("target,A,B", ("B", "A")),
        ("dst\\src,A,B", ("B", "A")),
        ("To / From,A,B", ("B", "A")),
        ("columns: sources,A,B", ("B", "A")),
        ("from \u{2192} to,A,B", ("A", "B")),
        ("to \u{2192},A,B", ("A", "B")),
        ("target,A,B\nsource,,", ("A", "B")),
    ] {
        let loaded = load_with(network, demands(format!("{top}\nA,0,5\nB,0,0\n")));
        assert_eq!(rates(&loaded), [(ends.0, ends.1, 5.0)], "{top}");
        assert_notes(&loaded, &[if ends.0 == "A" { "rows as sources" } else { "rows as destinations" }]);
    }
    let in_gigabits = demands("Gbps,A,B\nA,0,5\n").with_rate_unit(RateUnit::Kbps);
    assert_eq!(rates(&load_with(network, in_gigabits)), [("A", "B", 5000.0)]);
}

#[test]
fn a_heading_that_may_have_lost_its_unit_is_owned_up_to() {
    let file = gml("", "capacity 1 delays 0.04");
    assert_notes(&load(&file), &["\"delays\"", "--delay-unit s"]);
    let loaded = load_with(&file, ReadOptions::new().with_delay_unit(DelayUnit::Seconds));
    assert_eq!((links(&loaded)[0].3, loaded.notes.concat().contains("igraph")), (40.0, false));
}

use flowbound_io::ReadOptions;

use crate::support::*;

pub const NATIVE: &str = "?SNDlib native format; type: network; version: 1.0
META (
  origin = somebody (somewhere)
  unit = GBITPERSEC
)
NODES ( # the sites
  a.x ( 6.5 50.0 )
  Köln (6.5 52)
  c
)
LINKS (
  L1 ( a.x Köln ) 2.50 0.00 0.00 0.00 ( )
  L2 ( Köln c ) 0.00 0.00 0.00 0.00 ( 40.00 3290.00 )
)
DEMANDS (
  D1 ( a.x c ) 1 0.25 UNLIMITED
  D2 ( a.x c ) 1 1.00 3
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 L2 )
  )
)
";

pub const XML: &[u8] = b"<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>
<network xmlns=\"http://sndlib.zib.de/network\"><meta><unit>GBITPERSEC</unit></meta><networkStructure>
<nodes coordinatesType=\"geographical\"><node id=\"a.x\"><coordinates><x>6.5</x><y>50</y></coordinates></node>
<node id=\"K\xf6ln\"><coordinates><x>6.5</x><y>52</y></coordinates></node><node id=\"c\"/></nodes>
<links><link id=\"L1\"><source>a.x</source><target>K\xf6ln</target>
<preInstalledModule><capacity>2.5</capacity></preInstalledModule></link>
<link id=\"L2\"><source>K\xf6ln</source><target>c</target>
<additionalModules><addModule><capacity>40</capacity></addModule></additionalModules></link></links></networkStructure>
<demands><demand id=\"D1\"><source>a.x</source><target>c</target><demandValue> 0.25 </demandValue>
<admissiblePaths><admissiblePath id=\"P_0\"><linkId>L1</linkId></admissiblePath></admissiblePaths></demand>
<demand id=\"D2\"><source>a.x</source><target>c</target><demandValue>1</demandValue>
<maxPathLength>3</maxPathLength></demand></demands></network>";

#[test]
fn both_syntaxes_give_the_same_problem_and_notes() {
    let (native, xml) = (load_with(NATIVE, defaults()), load_with(XML, defaults()));
    assert_eq!((&native.problem, links(&native).len()), (&xml.problem, 4));
    assert_eq!((links(&native)[1].2, links(&native)[2]), (2500.0, ("Köln", "c", 100.0, 0.0)));
    assert_eq!(rates(&native), [("a.x", "c", 250.0), ("a.x", "c", 1000.0)]);
    for loaded in [native, xml] {
        assert_notes(
            &loaded,
            &["1 hop limit", "admissible paths of 1 demand", "to buy of 1 link", "2 links as two-way"],
        );
    }
}

#[test]
fn a_demands_value_counts_routing_units() {
    let xml = String::from_utf8_lossy(XML)
        .replace("<demandValue>1<", "<routingUnit>155</routingUnit><demandValue>1<");
    for file in [NATIVE.replace("1 1.00 3", "155 1.00 3"), xml] {
        assert_eq!(rates(&load_with(file, defaults()))[1].2, 155_000.0);
    }
}

#[test]
fn a_node_may_list_its_hardware() {
    let loaded =
        load_with(NATIVE.replace("50.0 )", "50.0 ) () ()").replace("52)", "52) ( card 4 ) ()"), defaults());
    assert_eq!(loaded.problem, load_with(NATIVE, defaults()).problem);
    assert_notes(&loaded, &["hardware options of 1 node"]);
}

#[test]
fn zero_capacity_is_not_stated() {
    assert_says(&refusal(NATIVE), &["line 13:", "--default-capacity"]);
}

#[test]
fn links_listed_both_ways_are_one_way() {
    assert_eq!(links(&load_with(NATIVE.replace("L2 ( Köln c )", "L2 ( Köln a.x )"), defaults())).len(), 2);
}

#[test]
fn pixels_give_no_delays() {
    let on_a_grid = NATIVE.replace("6.5", "6").replace("  c\n", "c ( 1 2 )\nd ( 3 4 )\ne ( 5 6 )\n");
    let declared = String::from_utf8_lossy(XML).replace("geographical", "pixel");
    for file in [NATIVE.replace("50.0", "248.0"), on_a_grid, declared] {
        assert_says(
            &refusal_with(file, ReadOptions::new().with_default_capacity(1.0)),
            &["pixels", "--default-delay"],
        );
    }
}

#[test]
fn a_traffic_matrix_serves_another_network() {
    for file in [NATIVE.as_bytes(), XML] {
        let loaded = load_with("from,to,bw,delay\nc,a.x,1,1", demands(file));
        assert_eq!(
            (names(&loaded).len(), rates(&loaded)),
            (2, vec![("a.x", "c", 250.0), ("a.x", "c", 1000.0)])
        );
    }
}

#[test]
fn a_broken_file_is_refused_by_line() {
    for (old, new, parts) in [
        ("GBITPERSEC", "ERLANG", ["line 4:", "--rate-unit"]),
        ("1 1.00 3", "1.00", ["line 17:", "expected ID ( SOURCE TARGET )"]),
        ("L2 ( Köln", "L2 ( Koln", ["line 13:", "did you mean \"Köln\"?"]),
        ("  )\n)\n", "", ["line 19:", "cut short"]),
    ] {
        assert_says(&refusal_with(NATIVE.replace(old, new), defaults()), &parts);
    }
}

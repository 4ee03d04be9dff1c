use crate::support::*;

const LINKS: &str = "from,to,capacity,delay\nA,B,10,1\nB,C,20,1\n";
const DEMANDS: &str = "source,dest,traffic\nA,C,7\n";
const NODES: &str = "name,lat,lon\nA,1,2\nB,3,4\n";

#[test]
fn each_table_is_read_as_what_it_is() {
    let expected = load_with(LINKS, demands(DEMANDS)).problem;
    for file in [
        format!("{LINKS}\n{DEMANDS}"),
        format!("{LINKS}{DEMANDS}"),
        format!("{LINKS}\nto\\from,A,B\nC,7,0\n"),
        format!("{DEMANDS},,\n{LINKS}"),
        format!("NODES_TABLE\n{NODES}\nLINKS_TABLE\n{LINKS}\nDEMANDS_TABLE\n{DEMANDS}").replace(',', "\t"),
        format!("{LINKS}\n# sites\n{NODES}\nBusy hour\n,A,B,C\nA,0,0,7\n"),
        format!("{LINKS}\n{NODES}\n{DEMANDS}").replace(',', " "),
    ] {
        let loaded = load(&file);
        assert_eq!(loaded.problem, expected, "{file}");
        assert_notes(&loaded, &["several tables", "as links and", "as demands"]);
        assert_eq!(load_with(&file, demands(&file)).problem, expected, "{file}");
    }
}

#[test]
fn a_later_table_adds_nothing_to_the_first() {
    let loaded = load(format!("{LINKS}\nNext year\nfrom,to,capacity,delay\nA,C,5,1\n"));
    assert_eq!(loaded.problem, load(LINKS).problem);
    assert_notes(&loaded, &["ignored the table from line 5"]);
    assert_eq!(names(&load_with("from,to\nA,B\n\nname,site\nA,Oslo\n", defaults())), ["A", "B"]);
    let twice = "Traffic\n,A,B\nA,0,1\nB,2,0\n\nTraffic\n,A,B\nA,0,3\nB,4,0\n";
    assert_eq!(rates(&load_with(LINKS, demands(twice))), [("A", "B", 1.0), ("B", "A", 2.0)]);
}

#[test]
fn a_table_of_demands_does_not_stand_in_for_links_that_are_not_understood() {
    let file = format!("here,there,capacity\nA,B,1\nB,C,2\n\n{DEMANDS}");
    assert_says(&refusal_with(&file, defaults()), &["line 5:", "several tables", "--field from=NAME"]);
    let loaded = load_with(&file, defaults().with_field("from", "here").with_field("to", "there"));
    assert_eq!((links(&loaded).len(), rates(&loaded)), (4, vec![("A", "C", 7.0)]));
}

#[test]
fn gaps_and_repeated_headers_start_no_new_table() {
    let file = "Made,by,us\nUnit,Gbps\n\nfrom,to,capacity\nA,B,1\n\nsource,E,\n\nfrom,to,capacity\nC,D,2\n";
    let loaded = load_with(file, defaults());
    assert_eq!((names(&loaded), links(&loaded)[0].2), (vec!["A", "B", "source", "E", "C", "D"], 1000.0));
}

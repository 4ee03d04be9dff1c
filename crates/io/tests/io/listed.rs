//! Columns in memory. The Python package's tests try their many forms.

use flowbound_io::listed::{self, Column, Listing, Naming, Network};
use flowbound_io::{Direction, Loaded, ReadError, ReadOptions};

fn column(heading: &str, cells: &[&str]) -> Column {
    let mut column = Column::new(heading.into());
    cells.iter().for_each(|cell| column.push(cell));
    column
}

fn read(field: Column) -> Result<(Loaded, Vec<usize>), ReadError> {
    let links = Listing {
        ends: [column("from", &["A", "A"]), column("to", &["A", "B"])],
        columns: vec![column("capacity", &["1", "2G"]), column("delay", &["1", "4"])],
    };
    let (names, direction) = (column("", &["A", "B"]), Some(Direction::TwoWay));
    let network = Network { attributes: Vec::new(), names, nodes: Vec::new(), links, direction };
    let demands =
        Listing { ends: [column("from", &["A", "B"]), column("to", &["B", "A"])], columns: vec![field] };
    listed::read(&network, &listed::with_demands(ReadOptions::new(), demands, Naming::Exact))
}

#[test]
fn links_lead_back_to_their_rows_and_no_demand_is_dropped() {
    let (Loaded { problem, notes, .. }, rows) = read(column("rate", &["0", "inf"])).unwrap();
    assert_eq!((rows, problem.links()[1].capacity), (vec![1, 1], 2000.0));
    assert_eq!(Vec::from_iter(problem.demands().iter().map(|demand| demand.rate)), [Some(0.0), None]);
    assert_eq!(notes, ["dropped 1 self-loop"]);
}

#[test]
fn a_rule_that_makes_no_sense_is_refused_by_its_row() {
    let error = read(column("priority", &["1", "high"])).unwrap_err();
    assert_eq!((error.file(), error.line()), ("demands", Some(2)));
}

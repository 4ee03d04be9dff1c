use flowbound_io::ReadOptions;

use crate::support::*;

fn delays(matrix: &str) -> Vec<String> {
    let loaded = load_with(matrix, ReadOptions::new().with_default_capacity(9.0));
    links(&loaded).iter().map(|link| format!("{}{} {}", link.0, link.1, link.3)).collect()
}

#[test]
fn each_cell_of_a_square_matrix_is_a_one_way_link() {
    for matrix in [
        ",A,B,C\nA,0.4,10,30\nB,11,0.3,\nC,31,20,0.5\n",
        "Source\tA\tB\tC\nA\t-\t10 ms\t30 ms\nB\t11 ms\t-\tN/A\nC\t31 ms\t20 ms\t-\n",
        "RTT (us);A;B;C\nA;0;20000;60000\nB;22000;0;inf\nC;62000;40000;0\n",
        "Round-trip latency for all traffic\n\n,A,B,C\nA,,20,60\nB,22,,\nC,62,40,\n",
        "   A  B  C\nA  0 10 30\nB 11  0  0\nC 31 20  0\n",
        "```\n|  | A | B | C |\n|-|-|-|-|\n| A | 0 | 10 | 30 |\n| B | 11 | 0 | 0 |\n| C | 31 | 20 | 0 |\n```\n",
        "km,A,B,C\nA,0,2000,6000\nB,2200,0,0\nC,6200,4000,0\n",
    ] {
        assert_eq!(delays(matrix), ["AB 10", "AC 30", "BA 11", "CA 31", "CB 20"], "{matrix}");
    }
    assert_eq!(delays("to\\from,A,B\nA,0,1\nB,2,0\n"), ["BA 1", "AB 2"]);
    assert_eq!(delays(",\u{e9},B\ne\u{301},0,1\nB,2,0\n"), ["\u{e9}B 1", "B\u{e9} 2"]);
    assert_notes(&load_with(",A,B\nA,0,1\nB,2,0\n", defaults()), &["one-way delay", "write RTT"]);
}

#[test]
fn a_triangle_gives_two_way_links() {
    assert_eq!(delays(",A,B,C\nA,,1,\nB,,,2\nC,,,\n"), ["AB 1", "BA 1", "BC 2", "CB 2"]);
}

#[test]
fn rates_are_not_taken_for_latencies() {
    let matrix = |corner: &str| format!("{corner},A,B\nA,0,1\nB,2,0\n");
    assert_says(&refusal_with(matrix("Gbit/s"), defaults()), &["matrix of traffic", "--demands"]);
    assert_eq!(
        links(&load_with(matrix("Capacity (Gbps)"), defaults())),
        [("A", "B", 1e3, 1.0), ("B", "A", 2e3, 1.0)]
    );
    assert_says(&refusal(matrix("ms")), &["--default-capacity"]);
}

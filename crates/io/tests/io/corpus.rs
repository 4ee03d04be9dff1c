//! Real files, which are not part of the project: `FLOWBOUND_SHARED=DIR cargo test -- --ignored`.

use std::path::PathBuf;

use flowbound_io::{Loaded, read_problem};

use crate::support::*;

fn shared() -> PathBuf {
    std::env::var_os("FLOWBOUND_SHARED").expect("FLOWBOUND_SHARED names the folder").into()
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn every_file_of_the_corpus_converts_to_its_counts() {
    let corpus = shared().join("corpus");
    let counts = std::fs::read_to_string(corpus.join("counts.csv")).unwrap();
    assert!(counts.lines().count() > 1);
    for row in counts.lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let options =
            if cells[1].is_empty() { defaults() } else { defaults().with_demands(corpus.join(cells[1])) };
        let problem = read_problem(corpus.join(cells[0]), &options).unwrap().problem;
        let found = [problem.nodes().len(), problem.links().len(), problem.demands().len()];
        assert_eq!(found.map(|count| count.to_string()), cells[2..], "{row}");
        assert_reads_back(&problem);
    }
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn a_network_is_the_same_in_both_of_its_syntaxes() {
    let mut pairs = 0;
    for (folder, one, other) in [("corpus/zoo", "graphml", "gml"), ("corpus/sndlib", "xml", "txt")] {
        let files = std::fs::read_dir(shared().join(folder)).unwrap().map(|entry| entry.unwrap().path());
        for file in files.filter(|file| file.extension().is_some_and(|extension| extension == one)) {
            let [first, second] = [one, other]
                .map(|extension| read_problem(file.with_extension(extension), &defaults()).unwrap());
            assert_eq!(
                (sorted_links(&first), rates(&first)),
                (sorted_links(&second), rates(&second)),
                "{file:?}"
            );
            pairs += 1;
        }
    }
    assert!(pairs > 0);
}

#[test]
#[ignore = "needs FLOWBOUND_SHARED"]
fn chicago_from_tntp_is_the_published_benchmark() {
    let file = |name: &str| shared().join("corpus").join(name);
    let options =
        defaults().with_demands(file("tntp/ChicagoSketch_trips.tntp.gz")).with_rate_scale(1.0 / 2.4);
    let ours = read_problem(file("tntp/ChicagoSketch_net.tntp.gz"), &options).unwrap();
    let published = read_problem(file("mcf/ChicagoSketch.txt.gz"), &defaults()).unwrap();
    assert_eq!(links(&ours), links(&published));
    let [ours, published] = [&ours, &published].map(|loaded| {
        let mut demands = loaded.problem.demands().to_vec();
        demands.sort_by_key(|demand| (demand.from, demand.to));
        demands
    });
    assert_eq!(ours.len(), published.len());
    for (our, their) in ours.iter().zip(published) {
        assert_eq!((our.from, our.to), (their.from, their.to));
        assert!((our.rate.unwrap() / their.rate.unwrap() - 1.0).abs() < 1e-12, "{our:?}");
    }
}

/// The Zoo lists a network's edges in another order in each syntax.
fn sorted_links(loaded: &Loaded) -> Vec<(&str, &str, f64, f64)> {
    let mut links = links(loaded);
    links.sort_by(|a, b| a.partial_cmp(b).unwrap());
    links
}

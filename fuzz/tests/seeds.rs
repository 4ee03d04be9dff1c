//! A seed that the code under test turns away at the door would teach the fuzzer nothing.

use std::path::Path;

use arbitrary::{Arbitrary, Unstructured};
use flowbound::Objective;
use flowbound::io::{Format, Loaded, write_problem};
use flowbound_fuzz::{c_api, readers, solutions, workbooks};

/// Each seed's name and bytes.
fn seeds(target: &str) -> Vec<(String, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("seeds").join(target);
    let read = |path: &Path| (path.display().to_string(), std::fs::read(path).unwrap());
    folder.read_dir().unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

/// What the seeds of each reader's target load as.
fn loaded() -> [(&'static str, Vec<Loaded>); 4] {
    let targets = [
        ("json", readers::JSON),
        ("tables", readers::TABLES),
        ("graphs", readers::GRAPHS),
        ("workbooks", readers::WORKBOOKS),
    ];
    targets.map(|(target, formats)| {
        let load = |(name, seed): (String, Vec<u8>)| {
            let loaded = if formats == readers::WORKBOOKS {
                let (workbook, flags) = workbooks::pack(&seed);
                readers::check_files(&workbook, b"", flags, formats)
            } else {
                readers::check(&seed, formats)
            };
            loaded.unwrap_or_else(|error| panic!("{name}: {error}"))
        };
        (target, seeds(target).into_iter().map(load).collect())
    })
}

#[test]
fn the_seeds_load_and_cover_every_format() {
    let formats: Vec<_> = loaded().into_iter().flat_map(|(_, all)| all).map(|it| it.format).collect();
    for format in Format::ALL.iter().filter(|format| **format != Format::Tsv) {
        assert!(formats.contains(format), "no seed is in the format {format}");
    }
}

#[test]
fn each_readers_seeds_set_every_policy() {
    for (target, all) in loaded() {
        let mut files = Vec::new();
        all.iter().for_each(|loaded| write_problem(&loaded.problem, &mut files).unwrap());
        let files = String::from_utf8(files).unwrap();
        for field in "max_utilisation split_steps tags risks avoid max_hops max_paths priority".split(' ') {
            assert!(files.contains(&format!("\"{field}\":")), "no seed of {target} sets {field}");
        }
    }
}

#[test]
fn the_solution_seeds_are_true_and_cover_every_objective() {
    let mut files = String::new();
    for (name, seed) in seeds("solutions") {
        assert!(solutions::Case::arbitrary(&mut Unstructured::new(&seed)).unwrap().check(), "{name}");
        files += &String::from_utf8(seed).unwrap();
    }
    let objectives = Objective::ALL.iter().map(|objective| format!("\"objective\":\"{objective}\""));
    for text in objectives.chain(["\"steps\":".into(), "\"classes\":".into()]) {
        assert!(files.contains(&text), "no seed has {text}");
    }
}

#[test]
fn the_c_target_names_every_function_and_passes_its_seeds() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/c_api").read_dir().unwrap();
    let source: String = sources.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let used: Vec<_> = source.split(|it: char| !it.is_alphanumeric() && it != '_').collect();
    let header = include_str!("../../crates/ffi/include/flowbound.h");
    let names = header.lines().filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    let functions: Vec<_> = names.filter(|name| name.starts_with("flowbound_")).collect();
    assert!(functions.contains(&"flowbound_solve"));
    for function in functions {
        assert!(used.contains(&function), "{function} is not fuzzed");
    }
    seeds("c_api").iter().for_each(|(_, seed)| c_api::check(seed));
}

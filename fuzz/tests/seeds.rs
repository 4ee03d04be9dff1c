//! A seed that the code under test turns away at the door would teach the fuzzer nothing.

use std::path::Path;

use arbitrary::{Arbitrary, Unstructured};
use flowbound::io::Format;
use flowbound_fuzz::{readers, solutions, workbooks};

/// Each seed's name and bytes.
fn seeds(target: &str) -> Vec<(String, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("seeds").join(target);
    let read = |path: &Path| (path.display().to_string(), std::fs::read(path).unwrap());
    folder.read_dir().unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

#[test]
fn the_seeds_load_and_cover_every_format() {
    let mut loaded = vec![Format::Tsv];
    for (target, formats) in
        [("json", readers::JSON), ("tables", readers::TABLES), ("graphs", readers::GRAPHS)]
    {
        for (name, seed) in seeds(target) {
            loaded.push(readers::check(&seed, formats).unwrap_or_else(|error| panic!("{name}: {error}")));
        }
    }
    for (name, seed) in seeds("workbooks") {
        let (workbook, flags) = workbooks::pack(&seed);
        let format = readers::check_files(&workbook, b"", flags, readers::WORKBOOKS);
        loaded.push(format.unwrap_or_else(|error| panic!("{name}: {error}")));
    }
    for format in Format::ALL {
        assert!(loaded.contains(format), "no seed is in the format {format}");
    }
}

#[test]
fn the_solution_seeds_are_true() {
    for (name, seed) in seeds("solutions") {
        assert!(solutions::Case::arbitrary(&mut Unstructured::new(&seed)).unwrap().check(), "{name}");
    }
}

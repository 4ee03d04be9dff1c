//! Keeps flowbound.h current.

use std::path::Path;
use std::{env, fs};

use flowbound_ffi::{
    FLOWBOUND_MAX_CURVE_POINTS, FLOWBOUND_MAX_DEMANDS, FLOWBOUND_MAX_LINKS, FLOWBOUND_MAX_NODES,
};
use flowbound_model::limits::{MAX_CURVE_POINTS, MAX_DEMANDS, MAX_LINKS, MAX_NODES};

const VERSION_MACROS: &str = concat!(
    "\n/* The release that this header belongs to. `flowbound_version` gives the library's. */",
    concat!("\n#define FLOWBOUND_VERSION \"", env!("CARGO_PKG_VERSION"), "\""),
    concat!("\n#define FLOWBOUND_VERSION_MAJOR ", env!("CARGO_PKG_VERSION_MAJOR")),
    concat!("\n#define FLOWBOUND_VERSION_MINOR ", env!("CARGO_PKG_VERSION_MINOR")),
    concat!("\n#define FLOWBOUND_VERSION_PATCH ", env!("CARGO_PKG_VERSION_PATCH")),
);

fn generate(package: &Path) -> String {
    let rules = include_str!("../src/rules.md").lines();
    let rules: String = rules.map(|line| format!("{}\n", format!(" * {line}").trim_end())).collect();
    let mut config = cbindgen::Config::from_file(package.join("cbindgen.toml")).unwrap();
    config.header = Some(format!("/*\n{rules} */"));
    config.after_includes = Some(VERSION_MACROS.into());
    let bindings = cbindgen::Builder::new().with_config(config).with_src(package.join("src/lib.rs"));
    let mut header = Vec::new();
    bindings.generate().unwrap().write(&mut header);
    String::from_utf8(header).unwrap()
}

#[test]
fn the_header_is_what_the_source_generates() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (file, header) = (package.join("include/flowbound.h"), generate(package));
    if env::var_os("FLOWBOUND_WRITE_HEADER").is_some() {
        fs::write(&file, &header).unwrap();
    }
    assert!(fs::read_to_string(file).unwrap() == header, "flowbound.h is out of date; run `make header`");
}

#[test]
fn the_limits_in_the_header_are_those_of_a_problem() {
    assert_eq!(
        [FLOWBOUND_MAX_NODES, FLOWBOUND_MAX_LINKS, FLOWBOUND_MAX_DEMANDS, FLOWBOUND_MAX_CURVE_POINTS],
        [MAX_NODES, MAX_LINKS, MAX_DEMANDS, MAX_CURVE_POINTS]
    );
}

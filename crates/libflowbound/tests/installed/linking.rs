//! What the linker and the loader see: names, hosts with names of their own, and programs of earlier releases.

use std::collections::BTreeSet;
use std::path::Path;

use super::*;

const FROZEN: &str = "crates/libflowbound/tests/frozen";

fn exported(library: &Path, table: &str) -> BTreeSet<String> {
    let listing = run(Command::new("nm").args(["--portability", "--defined-only", table]).arg(library));
    listing
        .lines()
        .filter_map(|line| Some(line.split_once(' ')?.0.to_owned()))
        .filter(|it| !it.contains('/'))
        .collect()
}

fn declared(header: &Path) -> BTreeSet<String> {
    let header = fs::read_to_string(header).unwrap();
    let name = |line: &str| Some(line.split_once('(')?.0.rsplit([' ', '*']).next()?.to_owned());
    header.lines().filter_map(name).filter(|name| name.starts_with("flowbound_")).collect()
}

#[test]
fn both_libraries_export_the_functions_of_the_header_and_nothing_else() {
    let install = Install::new();
    let functions = declared(&install.path("include/flowbound.h"));
    assert!(functions.contains("flowbound_solve"));
    assert_eq!(exported(&install.path("lib/libflowbound.a"), "--extern-only"), functions);
    assert_eq!(exported(&install.path("lib/libflowbound.so"), "--dynamic"), functions);
}

#[test]
fn a_host_may_define_names_that_highs_has_and_use_the_same_templates() {
    let install = Install::new();
    install.remove_shared_library();
    let program = install.compile(CPP, "crates/libflowbound/tests/programs/same_names.cpp", &["--static"]);
    assert_eq!(run(&mut install.command(program)), "ours 10 theirs 10\n");
}

#[test]
fn a_program_needs_the_versioned_name_alone() {
    let install = Install::new();
    let program = install.compile_c(EXAMPLE, &[]);
    assert!(run(Command::new("readelf").arg("--dynamic").arg(&program)).contains("[libflowbound.so.1]"));
    fs::remove_file(install.path("lib/libflowbound.so")).unwrap();
    assert_solves_the_example(&mut install.command(&program));

    // The build folder serves as well.
    let build = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("debug");
    assert_solves_the_example(Command::new(&program).env("LD_LIBRARY_PATH", build));
}

#[test]
fn a_program_linked_against_the_first_release_runs_unchanged() {
    let (install, frozen) = (Install::new(), checkout().join(FROZEN).join("0.1"));
    // All that a program keeps of the library that it was linked to is its name and its functions' names.
    let stubs: String =
        declared(&frozen.join("flowbound.h")).iter().map(|it| format!("void {it}() {{}}")).collect();
    fs::write(install.0.path().join("stubs.c"), stubs).unwrap();
    let flags = "-shared -fPIC -Wl,-soname,libflowbound.so stubs.c -o then.so";
    run(Command::new("cc").args(flags.split(' ')).current_dir(install.0.path()));

    let program = install.compile_with(C, &format!("{FROZEN}/0.1/every_call.c"), "./then.so -lm");
    assert!(run(Command::new("readelf").arg("--dynamic").arg(&program)).contains("[libflowbound.so]"));
    assert_eq!(run(&mut install.command(program)), "ok\n");
}

#[test]
fn a_program_of_the_first_release_builds_against_this_header_and_the_static_library() {
    let install = Install::new();
    install.remove_shared_library();
    // Away from the header of its day.
    let source = install.0.path().join("every_call.c");
    fs::copy(checkout().join(FROZEN).join("0.1/every_call.c"), &source).unwrap();
    let program = install.compile_c(source.to_str().unwrap(), &["--static"]);
    assert_eq!(run(&mut install.command(program)), "ok\n");
}

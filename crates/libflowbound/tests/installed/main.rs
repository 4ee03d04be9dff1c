//! Runs `make install`, then builds and runs C and C++ programs against the result, as a user would.
#![cfg(unix)]

mod controller;
#[cfg(target_os = "linux")]
mod linking;

use std::env::consts::DLL_SUFFIX;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

const PREFIX: &str = "opt/flowbound";
const C: [&str; 2] = ["cc", "-std=c99"];
const CPP: [&str; 2] = ["c++", "-std=c++11"];
const EXAMPLE: &str = "examples/reroute.c";
/// Both demands can use the link from VA to TO, so the optimum is tied. Every optimal flow prints these.
const EXAMPLE_LINES: [&str; 4] = [
    "optimal: 231 Mbit/s, and no flow carries more than 231\n",
    "52 Mbit/s in 127 ms: VA -> SI\n",
    "VA - SI fails\noptimal: 179 Mbit/s, and no flow carries more than 179\n",
    "138 Mbit/s in 68 ms: OR -> TO\n",
];

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The standard output of a command that must succeed.
fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn assert_solves_the_example(command: &mut Command) {
    let output = run(command);
    assert!(EXAMPLE_LINES.iter().all(|line| output.contains(line)), "{output}");
}

/// Flowbound, installed under a `DESTDIR` of its own.
struct Install(TempDir);

impl Install {
    fn new() -> Self {
        let stage = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        // A test must not install system packages, which is what `setup` does.
        run(Command::new("make")
            .args(["--old-file=setup", "install", "PROFILE=dev", &format!("PREFIX=/{PREFIX}")])
            .arg(format!("DESTDIR={}", stage.path().display()))
            .env_remove("MAKEFLAGS")
            .current_dir(checkout()));
        Self(stage)
    }

    fn path(&self, inside: &str) -> PathBuf {
        self.0.path().join(PREFIX).join(inside)
    }

    /// What pkg-config says, with paths relative to the `DESTDIR`.
    fn pkg_config(&self, query: &[&str]) -> String {
        run(Command::new("pkg-config")
            .args(query)
            .arg("flowbound")
            .env("PKG_CONFIG_PATH", self.path("lib/pkgconfig")))
        .replace(&format!("/{PREFIX}"), PREFIX)
    }

    fn compile(&self, language: [&str; 2], source: &str, linking: &[&str]) -> PathBuf {
        self.compile_with(language, source, &self.pkg_config(&[&["--cflags", "--libs"], linking].concat()))
    }

    fn compile_with(&self, [compiler, standard]: [&str; 2], source: &str, flags: &str) -> PathBuf {
        let program = self.0.path().join("program");
        run(Command::new(compiler)
            .args([standard, "-pedantic", "-Wall", "-Wextra", "-Werror", "-o"])
            .args([&program, &checkout().join(source)])
            .args(flags.split_whitespace())
            .current_dir(self.0.path()));
        program
    }

    fn compile_c(&self, source: &str, linking: &[&str]) -> PathBuf {
        self.compile(C, source, linking)
    }

    /// A command that can load no libflowbound but the installed one; cargo's paths lead to another.
    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.env("LD_LIBRARY_PATH", self.path("lib")).env("DYLD_FALLBACK_LIBRARY_PATH", self.path("lib"));
        command
    }

    /// The same, failing on any leak or bad access. `None` on a machine without valgrind.
    fn under_valgrind(&self, program: &Path) -> Option<Command> {
        if Command::new("valgrind").arg("--version").output().is_err() {
            assert!(env::var_os("CI").is_none(), "valgrind is not installed");
            // Not `eprintln!`, which the test harness hides.
            writeln!(std::io::stderr(), "skipped: valgrind is not installed").ok();
            return None;
        }
        let mut command = self.command("valgrind");
        let suppressions =
            concat!("--suppressions=", env!("CARGO_MANIFEST_DIR"), "/tests/installed/valgrind.supp");
        command.args(["--error-exitcode=1", "--leak-check=full", suppressions]).arg(program);
        Some(command)
    }

    fn remove_shared_library(&self) {
        let link = self.path(&format!("lib/libflowbound{DLL_SUFFIX}"));
        fs::remove_file(link.canonicalize().unwrap()).unwrap();
        fs::remove_file(link).unwrap();
    }
}

#[test]
fn the_command_and_the_pkg_config_file_are_of_this_version() {
    let (install, version) = (Install::new(), env!("CARGO_PKG_VERSION"));
    assert!(run(install.command(install.path("bin/flowbound")).arg("--version")).contains(version));
    assert_eq!(install.pkg_config(&["--modversion"]).trim(), version);
}

#[test]
fn the_example_runs_against_the_shared_library() {
    let install = Install::new();
    let program = install.compile_c(EXAMPLE, &[]);
    assert_solves_the_example(&mut install.command(&program));
    install.remove_shared_library();
    assert!(!install.command(&program).output().unwrap().status.success());
}

#[test]
fn the_example_runs_against_the_static_library() {
    let install = Install::new();
    install.remove_shared_library();
    let program = install.compile_c(EXAMPLE, &["--static"]);
    assert_solves_the_example(&mut install.command(program));
}

#[test]
fn a_host_that_can_start_no_thread_still_gets_its_answer() {
    let install = Install::new();
    let program = install.compile_c(EXAMPLE, &[]);
    // No address space has room for such a stack.
    assert_solves_the_example(install.command(program).env("RUST_MIN_STACK", (usize::MAX / 2).to_string()));
}

#[test]
fn the_header_serves_cpp() {
    let install = Install::new();
    let program = install.compile(CPP, "crates/libflowbound/tests/programs/from_cpp.cpp", &[]);
    let versions = [env!("CARGO_PKG_VERSION"); 3].join(" ");
    assert_eq!(run(&mut install.command(program)), format!("{versions} value 10 heard 1\n"));
}

#[test]
fn the_example_is_clean_under_valgrind() {
    let install = Install::new();
    if let Some(mut command) = install.under_valgrind(&install.compile_c(EXAMPLE, &[])) {
        assert_solves_the_example(&mut command);
    }
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_thousand_resolves_do_not_grow_memory() {
    /// The kept flow varies in size. Losing malloc's smallest block, 32 bytes, on one solve in five exceeds this.
    const LEEWAY: usize = 4096;

    let install = Install::new();
    let program = install.compile_c("crates/libflowbound/tests/programs/many_resolves.c", &[]);
    // Blocks in malloc's per-thread cache would count as live.
    let output = run(install.command(program).env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0"));
    let bytes: Vec<usize> = output.split_whitespace().map(|count| count.parse().unwrap()).collect();
    assert!(bytes[0] > 0 && bytes[1] <= bytes[0] + LEEWAY, "live bytes before and after: {output}");
}

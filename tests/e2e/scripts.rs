//! The build scripts, with mocks for the tools that they drive and a home folder of their own.

use std::fs;

use crate::support::{Run, Scratch, repository};

/// A space, a quote and a comment sign each mean something in a .pc file.
const HOME: &str = "Ann O'Neill #2";

fn write(scratch: &Scratch, name: &str, content: &str) {
    fs::create_dir_all(scratch.path(name).parent().unwrap()).unwrap();
    scratch.write(name, content);
}

fn mock(scratch: &Scratch, tool: &str, body: &str) {
    // Written by another process, since a file that this one has open for writing cannot be run.
    let line = format!("printf '#!/bin/sh\\n%s\\n' \"$BODY\" >bin/{tool} && chmod +x bin/{tool}");
    Run::of(scratch.shell_command(&line).env("BODY", body)).succeeds();
}

/// Runs a line of shell, in which `$S` is the folder of scripts, and the system's packages are in `system/`.
fn shell(scratch: &Scratch, line: &str) -> Run {
    let mut command = scratch.shell_command(line);
    command.env("S", repository().join("scripts")).env("HOME", scratch.path(HOME));
    command.env("PKG_CONFIG_LIBDIR", scratch.path("system"));
    Run::of(command.env_remove("XDG_CACHE_HOME").env_remove("PKG_CONFIG_PATH").env_remove("LIBCLANG_PATH"))
}

/// With a cmake that prints its way through a build, and then does `last`.
fn with_cmake(last: &str) -> Scratch {
    let scratch = Scratch::new();
    mock(&scratch, "cargo", r#"echo '"manifest_path":"/nowhere/highs-sys-1/Cargo.toml"'"#);
    let build = r#"[ "$1" = --build ] || exit 0
        for done in 3 8 14 19 57 100; do printf '[%3d%%] Building\n' $done; done
        mkdir -p "$2/stage/include/highs" "$2/stage/lib/pkgconfig" && cd "$2/stage/lib"
        touch libhighs.a && echo 'Version: 99.0.0' >pkgconfig/highs.pc"#;
    mock(&scratch, "cmake", &format!("{build}\n{last}"));
    scratch
}

/// `xargs` splits the flags as cargo does, and each must name a folder.
const CHECK_FOLDERS: &str = r#""$S/pkg-config" --cflags-only-I --libs-only-L highs |
    xargs -n 1 sh -c 'test -d "${0#-?}" && echo "found ${0##*/}"'"#;

#[test]
fn highs_is_found_in_a_home_folder_of_any_name_and_after_a_move() {
    let scratch = with_cmake("");
    shell(&scratch, r#""$S/cache-highs""#).succeeds();
    shell(&scratch, CHECK_FOLDERS).succeeds().prints("found highs found lib");

    mock(&scratch, "cmake", "exit 1");
    let moved = format!(r#"mv "$HOME" "$HOME too"; HOME="$HOME too"; "$S/cache-highs" && {CHECK_FOLDERS}"#);
    shell(&scratch, &moved).succeeds().prints("found highs found lib").omits("Compiling");
}

#[test]
fn compiling_highs_shows_its_progress() {
    let run = shell(&with_cmake(""), r#""$S/cache-highs""#).succeeds();
    let shown: Vec<_> =
        run.stdout.lines().skip(1).filter_map(|line| line.split_whitespace().next()).collect();
    assert_eq!(shown, ["10%", "50%", "100%"]);
}

#[test]
fn a_failed_build_of_highs_shows_its_log_and_caches_nothing() {
    let scratch = with_cmake("echo 'out of memory' >&2; exit 2");
    shell(&scratch, r#""$S/cache-highs""#).exits(1).says("out of memory");
    assert!(!scratch.path(HOME).exists());
}

#[test]
fn a_system_highs_is_passed_over_if_it_is_old_or_has_wide_indices() {
    for (version, config, code) in [
        ("99.0.0", "/* #undef HIGHSINT64 */", 0),
        ("1.5.3", "/* #undef HIGHSINT64 */", 1),
        ("99.0.0", "#define HIGHSINT64", 1),
    ] {
        let scratch = Scratch::new();
        let headers = scratch.path("system/the\\ headers");
        let described =
            format!("Name: HiGHS\nDescription: -\nVersion: {version}\nCflags: -I{}", headers.display());
        write(&scratch, "system/highs.pc", &described);
        write(&scratch, "system/the headers/HConfig.h", config);
        write(&scratch, "system/other.pc", "Name: other\nDescription: -\nVersion: 1.0");
        // As highs-sys asks.
        shell(&scratch, r#""$S/pkg-config" --static --libs --cflags highs 'highs >= 1.5.0'"#).exits(code);
        shell(&scratch, r#""$S/pkg-config" --modversion other"#).succeeds().prints("1.0");
    }
}

#[test]
fn libclang_path_must_lead_to_libclang() {
    let scratch = Scratch::new();
    write(&scratch, "llvm/libclang-14.so.1", "");
    write(&scratch, "cpp/libclang-cpp.so.14", "");
    mock(&scratch, "apt-get", "echo installing");
    mock(&scratch, "sudo", r#""$@""#);
    let check = |path| shell(&scratch, &format!(r#"LIBCLANG_PATH={path} "$S/install-tools" libclang"#));
    for right in ["llvm", "llvm/libclang-14.so.1"] {
        check(right).succeeds().omits("installing");
    }
    for wrong in ["nowhere", "cpp", "cpp/libclang-cpp.so.14", "examples/links.csv", ""] {
        check(wrong).fails(1, &format!("LIBCLANG_PATH is \"{wrong}\""));
    }
}

//! Names the shared library, so that programs do not record the path that they were linked from.
//! The 1 in the name is the version of the ABI, which no release breaks.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |key| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("VENDOR") == "apple" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libflowbound.1.dylib");
        link_in_build_folder("libflowbound.1.dylib", "libflowbound.dylib");
    } else if target("FAMILY") == "unix" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libflowbound.so.1");
        link_in_build_folder("libflowbound.so.1", "libflowbound.so");
    }
}

/// Lets a program that was linked in target/release run from there, without an install.
#[cfg(unix)]
fn link_in_build_folder(soname: &str, file: &str) {
    let out = std::path::PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    if let Some(build) = out.ancestors().find(|folder| folder.ends_with("build")) {
        std::os::unix::fs::symlink(file, build.with_file_name(soname)).ok();
    }
}

#[cfg(not(unix))]
fn link_in_build_folder(_: &str, _: &str) {}

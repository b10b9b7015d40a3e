//! The header, and every function in it from C and from C++.

use std::{env, fs, path::Path};

use rstest::rstest;
use tempfile::TempDir;

use crate::{PACKAGE, exits, fails, libraries, program};

#[test]
fn the_header_is_current() {
    let package = Path::new(PACKAGE);
    let config = cbindgen::Config::from_file(package.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(package.join("src/lib.rs"));
    let (bindings, header) = (builder.generate().unwrap(), package.join("include/lcdproof.h"));
    if env::var_os("UPDATE_HEADER").is_some() {
        bindings.write_to_file(&header);
    }
    let mut generated = Vec::new();
    bindings.write(&mut generated);
    assert!(fs::read(header).unwrap() == generated, "run this test with UPDATE_HEADER=1");
}

/// The header of version 0.1.0. It is never edited.
const RELEASED: &str = "tests/ffi/released";

/// A header less its comments, preprocessor conditions and layout.
fn declarations(folder: &str) -> Vec<String> {
    let header = fs::read_to_string(format!("{PACKAGE}/{folder}/lcdproof.h")).unwrap();
    let is_code = |line: &&str| !line.starts_with("//") && !line.starts_with("#if");
    let code: Vec<&str> = header.lines().map(str::trim).filter(is_code).collect();
    code.split(|line| line.is_empty()).map(|lines| lines.join(" ")).collect()
}

/// A struct that grew, or a constant that moved, would break programs that are already compiled.
#[test]
fn every_released_declaration_is_unchanged() {
    let (released, current) = (declarations(RELEASED), declarations("include"));
    assert!(released.iter().any(|it| it.contains("bool quiet; } lcdproof_options;")));
    for declaration in released {
        assert!(current.contains(&declaration), "changed or gone: {declaration}");
    }
}

#[rstest]
#[case::c("cc", &["-std=c99"], "include")]
#[case::cpp("c++", &["-std=c++11", "-xc++"], "include")]
#[case::compiled_against_the_released_header("cc", &["-std=c99"], RELEASED)]
#[ignore = "needs a C and a C++ compiler"]
fn the_shared_library_answers_good_and_bad_calls(
    #[case] compiler: &str,
    #[case] flags: &[&str],
    #[case] header_folder: &str,
) {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    let mut build = program(compiler, folder);
    build.args(["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror", "-o", "calls"]);
    build.args(flags).arg(format!("-I{PACKAGE}/{header_folder}"));
    build.arg(format!("{PACKAGE}/tests/ffi/calls.c"));
    exits(0, build.arg("-L").arg(libraries()).arg("-llcdproof_ffi"));

    let calls = || {
        let mut calls = program(folder.join("calls"), folder);
        calls.env("LD_LIBRARY_PATH", libraries());
        calls
    };
    let printed = exits(0, &mut calls());
    let findings: serde_json::Value = serde_json::from_str(&printed).expect(&printed);
    assert_eq!((&findings["format"], &findings["transfers"]), (&1.into(), &7.into()));
    assert_eq!(findings["verdict"], "pass");
    assert!(folder.join("hi.vcd").exists());

    fails("ignores every error: the driver is stuck in a poll loop", calls().arg("spin"));
}

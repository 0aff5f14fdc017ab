//! The command line: exit statuses, thresholds and text.

use std::process::Command;

use stepwright::Thresholds;

use super::models::model;
use super::sketch::Sketch;

/// Returns the exit status, and both outputs.
fn run(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_stepwright"))
        .args(arguments)
        .env("NO_COLOR", "1")
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

fn path(name: &str) -> String {
    model(name).display().to_string()
}

fn saved(folder: &tempfile::TempDir, name: &str, content: impl AsRef<[u8]>) -> String {
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    path.display().to_string()
}

#[test]
fn the_worst_file_sets_the_exit_status() {
    let folder = tempfile::tempdir().unwrap();
    let (good, damaged) = (path("flat-panel"), path("flat-panel-drop-ply"));
    let (bare, junk) = (
        saved(&folder, "bare.stp", Sketch::new().text()),
        saved(&folder, "junk.stp", "junk"),
    );
    assert_eq!(run(&["validate", &good]).0, 0);
    assert_eq!(run(&["validate", &bare, &good]).0, 3);
    assert_eq!(run(&["validate", &damaged, &bare]).0, 1);
    let (status, output) = run(&["validate", "--format", "json", &junk, &damaged]);
    assert_eq!(
        (
            status,
            output.lines().filter(|line| line.starts_with('{')).count()
        ),
        (2, 2)
    );
    assert_eq!(run(&["validate", "--level", "3", &good]).0, 2);
    assert_eq!(run(&["compare", &good, &path("flat-panel-ap203")]).0, 0);
    assert_eq!(run(&["compare", &good, &damaged]).0, 1);
    assert_eq!(run(&["compare", &good, &junk]).0, 2);
    assert_eq!(run(&["inspect", &damaged]).0, 0);
}

#[test]
fn the_text_leads_with_the_verdict_and_the_failures() {
    let (_, text) = run(&["validate", &path("sandwich-thin-core")]);
    assert!(text.starts_with("FAIL "), "{text}");
    let failure = "fail core 'C1': volume measure (#1149, composite 4.4.1)\n    stored     3406626.5 mm³\n    computed   3236299.9 mm³\n    deviation  5.26 %, limit 0.5 %\n";
    assert!(text.contains(failure), "{text}");
}

#[test]
fn level_1_leaves_out_the_optional_properties() {
    let swapped = path("flat-panel-swap-sequences");
    assert_eq!(run(&["validate", &swapped]).0, 1);
    let (status, text) = run(&["validate", "--level", "1", &swapped]);
    assert!(status == 0 && text.contains("of 11 checks"), "{text}");
}

#[test]
fn thresholds_are_chosen_by_name_or_file() {
    let folder = tempfile::tempdir().unwrap();
    let thin = path("sandwich-thin-core");
    assert_eq!(run(&["validate", "--thresholds", "interop", &thin]).0, 3);
    let toml = "\u{feff}version = 1\r\nname = 'Works'\r\nbase = 'interop'\r\n[volume]\r\npass = { percent = 6 }\r\n[point]\r\npass = { mm = 2 }\r\n";
    let utf16: Vec<_> = toml.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [toml.as_bytes(), &utf16] {
        let (status, text) = run(&[
            "validate",
            "--thresholds",
            &saved(&folder, "own.toml", content),
            &thin,
        ]);
        assert!(status == 0 && text.contains("Works thresholds"), "{text}");
    }
    let legacy = saved(&folder, "legacy.toml", b"version = 1\nname = 'W\xf6rks'");
    let (status, text) = run(&["validate", "--thresholds", &legacy, &thin]);
    assert!(
        status == 2 && text.contains("line 2, column 10: not UTF-8"),
        "{text}"
    );
    assert_eq!(run(&["validate", "--thresholds", "strict", &thin]).0, 2);
}

#[test]
fn a_wrong_thresholds_file_is_refused_with_the_place() {
    let cases = [
        ("", "version"),
        (
            "version = 2\n[new]",
            "line 1, column 11: version 2 is not supported",
        ),
        (
            "version = 1\n[aera]\npass = { percent = 1 }",
            "line 2, column 2: unknown field `aera`",
        ),
        ("version = 1\n[area]\npass = { percent = inf }", "line 3"),
        ("version = 1\n[point]\npass = { mm = -1 }", "zero or more"),
        (
            "version = 1\n[measure]\npass = { percent = 2 }\nwarn = { percent = 1 }",
            "narrower",
        ),
    ];
    for (text, wanted) in cases {
        let error = Thresholds::from_toml(text).unwrap_err().to_string();
        assert!(error.contains(wanted), "{error}");
    }
}

#[test]
fn names_cannot_steer_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let [hostile, plain] = [r"\X\1B[2J\X\0APASS\X2\202E\X0\", "A"].map(|name| {
        let mut sketch = Sketch::new();
        let ply = sketch.ply(name);
        sketch.table("skin", &[&[ply]]);
        sketch.amount(ply, "curve length measure", 1.0);
        saved(&folder, &format!("{}.stp", name.len()), sketch.text())
    });
    for arguments in [
        &["validate", &hostile][..],
        &["inspect", &hostile],
        &["compare", &hostile, &plain],
    ] {
        let (_, text) = run(arguments);
        assert!(
            text.contains(r"\u{1b}[2J\nPASS\u{202e}") && !text.contains(['\x1b', '\u{202e}']),
            "{text}"
        );
    }
}

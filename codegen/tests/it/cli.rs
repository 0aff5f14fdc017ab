use std::process::Command;

use serde_json::{Value, json};

use crate::LANGUAGE;

/// Runs in a folder with `old.exp`, a changed `new.exp` and a faulty `bad.txt`.
fn run(arguments: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let new = LANGUAGE.replace(
        "ENTITY group;",
        "ENTITY extra; END_ENTITY; ENTITY group; size : REAL;",
    );
    for (name, text) in [
        ("old.exp", LANGUAGE),
        ("new.exp", &new),
        ("bad.txt", "SCHEMA 1;"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_stepwright-codegen"));
    let output = command
        .args(arguments.split(' '))
        .current_dir(&folder)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn commands_print_and_exit_as_documented() {
    for (arguments, status, expected) in [
        (
            "check old.exp",
            0,
            "language: 6 entities, 6 types, 1 functions, 1 rules",
        ),
        ("check bad.txt old.exp", 2, "--> bad.txt:1:8"),
        ("check missing.exp", 2, "cannot read missing.exp"),
        ("diff old.exp old.exp", 0, "No differences."),
        (
            "diff old.exp new.exp",
            1,
            "(members, grid) -> (size, members, grid)  [breaks files and code]",
        ),
        (
            "diff old.exp new.exp --format markdown",
            1,
            "| `extra` | added |  |",
        ),
        (
            "show NAMED .",
            0,
            "1  name : label  (from item; derived, written *)\nin ./new.exp\nin ./old.exp",
        ),
        ("show extra .", 0, "in ./new.exp\n\nnot in ./old.exp"),
        ("show colour old.exp", 0, "green\n    blue"),
        ("show poin .", 1, "similar names: point"),
    ] {
        let (code, output) = run(arguments);
        assert!(
            code == status && output.replace('\\', "/").contains(expected),
            "{arguments}: {code}\n{output}"
        );
    }
}

#[test]
fn json_has_the_documented_fields() {
    let parse = |arguments| serde_json::from_str::<Value>(&run(arguments).1).unwrap();
    assert_eq!(parse("check old.exp --format json")["entities"], 6);
    let entities = &parse("diff old.exp new.exp --format json")["entities"];
    assert_eq!(
        [&entities["added"], &entities["removed"]],
        [&json!(["extra"]), &json!([])]
    );
    assert_eq!(entities["changed"][0]["changes"][0]["new"], "REAL");
    assert_eq!(entities["breaks_files"], json!(["group"]));
    assert_eq!(
        parse("show line old.exp --format json")["variants"][0]["attributes"][2]["name"],
        "finish"
    );
}

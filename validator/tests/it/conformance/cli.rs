use std::process::Command;

use serde_json::{Value, json};

use super::exchange_file;

const HOLES: &str =
    "SCHEMA holes; ENTITY hole; radius : REAL; WHERE wr1 : radius > 0; END_ENTITY; END_SCHEMA;";

/// Runs in a folder of small files, with no official schemas at hand.
fn run(arguments: &str) -> (i32, String) {
    run_with_schemas(arguments, "")
}

fn run_with_schemas(arguments: &str, schemas: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let step = |data| exchange_file("AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }", data);
    for (name, text) in [
        ("holes.exp", HOLES.to_owned()),
        ("broken.exp", "SCHEMA 1;".to_owned()),
        ("good.p21", exchange_file("HOLES", "#1=HOLE(1.);")),
        (
            "bad.p21",
            exchange_file("HOLES", "#1=HOLE(1.);\n#2=HOLE(-1.);"),
        ),
        (
            "point.stp",
            step("#1=CARTESIAN_POINT('',(0.,0.)); #2=DATE_ROLE_OF_THE_FUTURE(#1);"),
        ),
        (
            "unit.stp",
            step(
                "#1=(LENGTH_UNIT()NAMED_UNIT(#2)SI_UNIT($,.METRE.)); #2=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);",
            ),
        ),
        ("short.stp", step("#1=CARTESIAN_POINT('');")),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_stepwright"));
    command
        .arg("check")
        .args(arguments.split(' '))
        .env("STEPWRIGHT_SCHEMAS", schemas);
    let output = command.current_dir(&folder).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn exit_statuses_and_messages() {
    for (arguments, status, expected) in [
        ("good.p21 --schema holes.exp", 0, "no violations"),
        (
            "good.p21 bad.p21 --schema holes.exp",
            1,
            "#2 hole, line 3: false with radius = -1.0",
        ),
        (
            "bad.p21 --schema holes.exp --skip hole.wr1",
            0,
            "no violations",
        ),
        (
            "bad.p21 --schema holes.exp --steps 1",
            3,
            "the step budget is spent",
        ),
        (
            "bad.p21 --schema holes.exp --rule hloe",
            2,
            "no rule of the schema is named `hloe`",
        ),
        ("good.p21 --schema broken.exp", 2, "broken.exp:1:8\n"),
        ("absent.p21 bad.p21 --schema holes.exp", 2, "hole.wr1 (1)"),
        (
            "point.stp --schema holes.exp",
            1,
            "the file was checked against holes",
        ),
        ("good.p21", 2, "unknown schema 'HOLES'"),
        ("point.stp", 3, "rules were not checked"),
        (
            "point.stp",
            3,
            "declares version 1 of the schema; AP214 edition 3 is version 3",
        ),
        ("unit.stp", 3, "may be of another version"),
        (
            "bad.p21 --schema holes.exp --rule structure",
            0,
            "1 of 15 rules were left out",
        ),
        ("short.stp", 1, "structure.attribute_count"),
    ] {
        let (code, output) = run(arguments);
        assert!(
            code == status && output.contains(expected),
            "{arguments}: {code}\n{output}"
        );
    }
}

#[test]
fn the_schema_folder_is_searched_by_content() {
    for (arguments, schemas, status, expected) in [
        ("bad.p21", ".", 1, "hole.wr1 (1)"),
        ("point.stp", ".", 3, "rules were not checked"),
        (
            "point.stp",
            "absent",
            2,
            "cannot list the schemas in absent",
        ),
    ] {
        let (code, output) = run_with_schemas(arguments, schemas);
        assert!(
            code == status && output.contains(expected),
            "{arguments}: {code}\n{output}"
        );
    }
}

#[test]
fn json_has_the_documented_fields() {
    let report: Value =
        serde_json::from_str(&run("bad.p21 --schema holes.exp --format json").1).unwrap();
    let violation = json!({
        "instance": 2, "line": 3, "entity": "hole", "rule": "hole.wr1", "message": "false with radius = -1.0",
        "text": "radius > 0", "values": [{"expression": "radius", "value": "-1.0"}],
    });
    assert_eq!([&report["file"], &report["status"]], ["bad.p21", "fail"]);
    assert_eq!(
        [&report["violations"], &report["unevaluated"]],
        [&json!([violation]), &json!([])]
    );
}

//! The JSON Schema, against what the commands print.

use boon::{Compiler, SchemaIndex, Schemas};
use serde_json::{Value, json};

use super::{Desk, block};
use crate::shapes::step::{ORIGIN, Step};

const SCHEMA: &str = include_str!("../../../../docs/report-1.schema.json");

/// The published schema lets fields be added. Closed, it shows any field that it fails to describe.
fn close(schema: &mut Value) {
    for definition in schema["$defs"].as_object_mut().unwrap().values_mut() {
        if definition.get("properties").is_some() {
            definition["additionalProperties"] = json!(false);
        }
    }
}

fn compile(fragment: &str) -> (Schemas, SchemaIndex) {
    let mut schema = serde_json::from_str(SCHEMA).unwrap();
    close(&mut schema);
    let (mut compiler, mut schemas) = (Compiler::new(), Schemas::new());
    compiler.add_resource("urn:report", schema).unwrap();
    let index = compiler
        .compile(&format!("urn:report#{fragment}"), &mut schemas)
        .unwrap();
    (schemas, index)
}

fn desk() -> Desk {
    let desk = Desk::with_archive();
    desk.copy_models(&["sandwich", "sandwich-lose-piece", "barrel-inch"]);
    let step = Step::new();
    let (assembly, child) = (step.part("pair", &[]), step.block("block"));
    step.place(assembly, child, step.at(ORIGIN));
    step.store_density(child.definition, step.density(2700.0));
    step.store_box(child.shape, ORIGIN, [10.0, 20.0, 30.0]);
    desk.save("assembly.stp", step.text());
    desk.save(
        "wrong.stp",
        block("block", Some(1.0)).replace("CLOSED_SHELL('',(", "CLOSED_SHELL('',(#9999,"),
    );
    desk
}

#[test]
fn every_line_of_every_command_fits() {
    let (desk, (whole, root)) = (desk(), compile(""));
    let commands = [
        ("validation", "validate ."),
        ("measurement", "measure ."),
        ("inspection", "inspect . --contours"),
        ("conformance", "check ."),
        ("comparison", "compare sandwich.stp sandwich-lose-piece.stp"),
        ("comparison", "compare assembly.stp wrong.stp"),
        ("stamping", "stamp sandwich-lose-piece.stp -o copy.stp"),
        ("stamping", "stamp wrong.stp -o copy.stp"),
    ];
    for (definition, arguments) in commands {
        let (schemas, index) = compile(&format!("/$defs/{definition}"));
        let lines = desk.run(&format!("{arguments} --format json")).json();
        assert!(!lines.is_empty(), "{arguments}");
        for line in &lines {
            if line["status"] != "error" {
                let advice = "describe it in docs/report-1.schema.json";
                schemas
                    .validate(line, index)
                    .unwrap_or_else(|error| panic!("{arguments}: {error}; {advice}"));
            }
            whole
                .validate(line, root)
                .unwrap_or_else(|error| panic!("{arguments}: {error}"));
        }
    }
}

#[test]
fn a_wrong_line_does_not_fit() {
    let (schemas, root) = compile("");
    let line = Desk::with_archive()
        .run("validate in/b/bad.STEP --format json")
        .json()
        .remove(0);
    for (pointer, wrong) in [
        ("/format_version", json!(2)),
        ("/checks/0/status", json!("fine")),
        ("/checks/0/item", json!("12")),
    ] {
        let mut line = line.clone();
        *line.pointer_mut(pointer).unwrap() = wrong;
        assert!(schemas.validate(&line, root).is_err(), "{pointer}");
    }
}

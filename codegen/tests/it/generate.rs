//! The generator's output, as text. The workspace's test crate compiles and runs such output.

use std::fs;

use stepwright_codegen::{Config, Edition};

use crate::schema;

fn config(editions: &[&str]) -> Config {
    let editions = editions.iter().zip(1..);
    editions.fold(Config::new(), |config, (declarations, number)| {
        config.edition(Edition::new(&format!("v{number}"), schema(declarations)))
    })
}

#[test]
fn output_matches_the_golden_file() {
    let edition = Edition::open("small", "tests/it/small.exp").unwrap();
    let code = Config::new().edition(edition).generate().unwrap();
    let golden = fs::read_to_string("tests/it/small.golden").unwrap();
    assert!(
        code == golden.replace("\r\n", "\n"),
        "if the change is meant, run in codegen/: cargo run -- generate tests/it/small.exp -o tests/it/small.golden"
    );
}

#[test]
fn an_attribute_that_differs_gets_the_wider_type() {
    let shared = "ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c; END_ENTITY;
                  TYPE n = INTEGER; END_TYPE; TYPE either = SELECT (a, c); END_TYPE;";
    let cases = [
        ("a", "b", "fn x(self) -> rt::Result<A<'m, E>> {"),
        (
            "OPTIONAL b",
            "a",
            "fn x(self) -> rt::Result<Option<A<'m, E>>> {",
        ),
        (
            "SET OF either",
            "LIST OF b",
            "fn x(self) -> rt::Result<rt::List<'m, E, Either<'m, E>>> {",
        ),
        ("n", "REAL", "fn x(self) -> rt::Result<f64> {"),
        ("a", "c", "fn x_v1(self) -> rt::Result<A<'m, E>>\n"),
    ];
    for (old, new, accessor) in cases {
        let [old, new] = [old, new].map(|ty| format!("{shared} ENTITY e; x : {ty}; END_ENTITY;"));
        assert!(
            config(&[&old, &new]).generate().unwrap().contains(accessor),
            "{accessor}"
        );
    }
}

#[test]
fn an_allow_list_brings_what_its_entities_need_and_no_more() {
    let declarations =
        "ENTITY base; END_ENTITY; ENTITY member; END_ENTITY; ENTITY other; END_ENTITY;
                        TYPE choice = SELECT (member); END_TYPE;
                        ENTITY wanted SUBTYPE OF (base); x : choice; END_ENTITY;";
    let code = config(&[declarations])
        .allow(["WANTED"])
        .generate()
        .unwrap();
    let has = |name| code.contains(&format!("pub struct {name}<"));
    assert_eq!(
        ["Wanted", "Base", "Member", "Other"].map(has),
        [true, true, true, false]
    );
}

#[test]
fn a_wrong_configuration_says_what_is_wrong() {
    let cases = [
        (Config::new(), "give from 1 to 32 editions"),
        (
            config(&[""]).allow(["ghost"]),
            "the allow-list names `ghost`",
        ),
        (
            config(&[""]).group("all", ["v2"]),
            "lists `v2`, which is no edition",
        ),
        (
            config(&[""]).group("V1", ["v1"]),
            "two editions or groups are named `V1`",
        ),
        (
            config(&[""]).group("1st", ["v1"]),
            "`1st` cannot name a type",
        ),
    ];
    for (config, message) in cases {
        let error = config.generate().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

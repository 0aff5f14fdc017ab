use stepwright_codegen::model::Definition;
use stepwright_codegen::{Error, Schema, Source};

use crate::{assert_refused, schema};

fn layout(schema: &Schema, entity: &str) -> Vec<String> {
    let slots = schema
        .entity_named(entity)
        .unwrap()
        .layout
        .iter()
        .map(|slot| {
            let marks = [(slot.optional, "?"), (slot.derived, "*")]
                .map(|(on, mark)| if on { mark } else { "" });
            format!(
                "{}.{}{} {}",
                schema[slot.attribute.entity].name,
                slot.name,
                marks.concat(),
                schema.type_text(&slot.ty)
            )
        });
    slots.collect()
}

fn members(schema: &Schema, name: &str) -> String {
    match &schema.type_named(name).unwrap().definition {
        Definition::Enumeration(items) => items.join(" "),
        Definition::Select(members) => members
            .iter()
            .map(|&it| schema.name_of(it))
            .collect::<Vec<_>>()
            .join(" "),
        Definition::Alias(ty) => schema.type_text(ty),
    }
}

fn linked(texts: &[&str]) -> Result<Schema, Error> {
    let sources = texts
        .iter()
        .map(|text| Source::new("m.exp", format!("SCHEMA {text} END_SCHEMA;")));
    Schema::from_sources(sources, "ROOT")
}

fn entity_names(schema: &Schema) -> Vec<&str> {
    schema
        .entities()
        .iter()
        .map(|it| it.name.as_str())
        .collect()
}

#[test]
fn a_diamond_is_laid_out_once_with_redeclarations_from_both_sides() {
    let schema = schema(
        r"ENTITY top; a : OPTIONAL NUMBER; b : REAL; END_ENTITY;
          ENTITY left SUBTYPE OF (top); SELF\top.a RENAMED count : INTEGER; l : STRING; END_ENTITY;
          ENTITY right SUBTYPE OF (top); r : OPTIONAL BOOLEAN; DERIVE SELF\top.b : REAL := 1; d : REAL := 2; END_ENTITY;
          ENTITY bottom SUBTYPE OF (right, left); z : SET OF top; END_ENTITY;
          ENTITY fixed_count SUBTYPE OF (left); DERIVE SELF\left.count : INTEGER := 3; END_ENTITY;",
    );
    let expected = [
        "top.a INTEGER",
        "top.b* REAL",
        "right.r? BOOLEAN",
        "left.l STRING",
        "bottom.z SET [0:?] OF top",
    ];
    assert_eq!(layout(&schema, "Bottom"), expected);
    assert_eq!(layout(&schema, "fixed_count")[0], "top.a* INTEGER");
    assert_eq!(layout(&schema, "top")[0], "top.a? NUMBER");
}

#[test]
fn extensions_reach_their_base_but_not_each_other() {
    let schema = schema(
        "TYPE base = EXTENSIBLE ENUMERATION OF (a); END_TYPE;
         TYPE one = EXTENSIBLE ENUMERATION BASED_ON base WITH (b); END_TYPE;
         TYPE other = ENUMERATION BASED_ON base WITH (c); END_TYPE;
         TYPE further = ENUMERATION BASED_ON one WITH (d); END_TYPE;",
    );
    let items = ["base", "one", "other", "further"].map(|name| members(&schema, name));
    assert_eq!(items, ["a d b c", "a b d", "a c", "a b d"]);
}

#[test]
fn selects_may_contain_each_other() {
    let schema = schema(
        "TYPE a = SELECT (b, e); END_TYPE; TYPE b = SELECT (a, f); END_TYPE; ENTITY e; END_ENTITY; ENTITY f; END_ENTITY;",
    );
    let leaves = schema.select_leaves(schema.type_named("a").unwrap().id);
    assert_eq!(
        leaves
            .iter()
            .map(|&it| schema.name_of(it))
            .collect::<Vec<_>>(),
        ["f", "e"]
    );
}

#[test]
fn a_root_gets_what_it_names_and_what_that_needs() {
    let schema = linked(&[
        "root; USE FROM shapes (circle AS disc);",
        "shapes; REFERENCE FROM base; ENTITY circle SUBTYPE OF (item); r : size; WHERE positive(r); END_ENTITY;
         ENTITY square SUBTYPE OF (item); END_ENTITY;
         RULE kept FOR (circle); WHERE TRUE; END_RULE; RULE dropped FOR (square); WHERE TRUE; END_RULE;
         SUBTYPE_CONSTRAINT c FOR item; ABSTRACT SUPERTYPE; ONEOF (circle, square); END_SUBTYPE_CONSTRAINT;",
        "base; ENTITY item; END_ENTITY; TYPE size = REAL; END_TYPE;
         FUNCTION positive (x : REAL) : BOOLEAN; RETURN (x > 0); END_FUNCTION;",
    ])
    .unwrap();
    assert_eq!(entity_names(&schema), ["disc", "item"]);
    assert_eq!(layout(&schema, "disc"), ["disc.r size"]);
    assert!(schema.entity_named("item").unwrap().is_abstract);
    assert_eq!(schema.functions()[0].name, "positive");
    assert_eq!(
        schema.rules().iter().map(|it| &it.name).collect::<Vec<_>>(),
        ["kept"]
    );
}

#[test]
fn uses_chain_through_circles_and_references_do_not() {
    let schema = linked(&[
        "root; USE FROM a;",
        "a; USE FROM b; REFERENCE FROM c; TYPE open = EXTENSIBLE SELECT; END_TYPE;",
        "b; USE FROM a; ENTITY used; END_ENTITY; TYPE more = SELECT BASED_ON open WITH (used); END_TYPE;",
        "c; ENTITY referenced; END_ENTITY;",
    ])
    .unwrap();
    assert_eq!(entity_names(&schema), ["used"]);
    assert_eq!(members(&schema, "open"), "used");
}

#[test]
fn bad_interfaces_are_refused() {
    for (texts, message) in [
        (
            &["root; USE FROM gone;"][..],
            "no source declares the schema `gone`",
        ),
        (
            &["root; USE FROM a (x);", "a;"],
            "`a` declares or uses no entity or type named `x`",
        ),
        (
            &[
                "root; USE FROM a; ENTITY x; END_ENTITY;",
                "a; ENTITY x; END_ENTITY;",
            ],
            "comes from both",
        ),
        (&["a;"], "no schema is named `ROOT`"),
    ] {
        let error = linked(texts).map(drop).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn bad_declarations_are_refused() {
    for (declarations, message) in [
        (
            "ENTITY a; x : gone; END_ENTITY;",
            "`gone` is neither declared in `s` nor interfaced\n --> s.exp:2:15",
        ),
        (
            "ENTITY a; END_ENTITY; TYPE A = REAL; END_TYPE;",
            "`a` is declared twice",
        ),
        ("ENTITY a; x, x : REAL; END_ENTITY;", "declares `x` twice"),
        (
            "ENTITY a SUBTYPE OF (b); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;",
            "form a circle",
        ),
        (
            "TYPE a = LIST OF b; END_TYPE; TYPE b = a; END_TYPE;",
            "defined through itself",
        ),
        (
            "TYPE a = EXTENSIBLE SELECT BASED_ON a; END_TYPE;",
            "defined through itself",
        ),
        (
            "TYPE a = ENUMERATION OF (x); END_TYPE; TYPE b = ENUMERATION BASED_ON a; END_TYPE;",
            "not an EXTENSIBLE",
        ),
        (
            r"ENTITY a; x : REAL; END_ENTITY; ENTITY b; SELF\a.x : REAL; END_ENTITY;",
            "not a supertype",
        ),
        (
            "ENTITY a; INVERSE i : a FOR gone; END_ENTITY;",
            "`a` has no attribute `gone`",
        ),
    ] {
        assert_refused(declarations, message);
    }
    let chain: String = (1..300)
        .map(|n| format!("ENTITY e{n} SUBTYPE OF (e{}); END_ENTITY;", n - 1))
        .collect();
    assert_refused(
        &format!("ENTITY e0; END_ENTITY; {chain}"),
        "more than 250 supertypes",
    );
}

use stepwright_codegen::diff::{Breaks, Fate, compare};

use crate::schema;

const COMMON: &str = "ENTITY base; END_ENTITY; ENTITY p SUBTYPE OF (base); END_ENTITY;
    ENTITY q SUBTYPE OF (base); END_ENTITY; TYPE either = SELECT (p, q); END_TYPE;";

/// Each expected line ends in F if it breaks files and C if it breaks code.
#[track_caller]
fn check(old: &str, new: &str, expected: &[&str]) {
    let marks = |it: Breaks| {
        format!(
            "[{}{}]",
            if it.files { "F" } else { "" },
            if it.code { "C" } else { "" }
        )
    };
    let [old, new] = [old, new].map(|it| schema(&format!("{COMMON}{it}")));
    let lines = compare(&old, &new)
        .into_iter()
        .flat_map(|it| match &it.fate {
            Fate::Added => vec![format!("+{} {}", it.name, marks(it.breaks))],
            Fate::Removed => vec![format!("-{} {}", it.name, marks(it.breaks))],
            Fate::Changed(changes) => changes
                .iter()
                .map(|change| format!("{}: {change} {}", it.name, marks(change.breaks)))
                .collect(),
        });
    assert_eq!(lines.collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check_entity(old: &str, new: &str, expected: &[&str]) {
    let [old, new] = [old, new].map(|body| format!("ENTITY e; {body} END_ENTITY;"));
    check(&old, &new, expected);
}

#[test]
fn layout_and_order_mean_nothing() {
    check(
        "TYPE t = SELECT (p, q); END_TYPE; ENTITY e; a, b : SET OF REAL; WHERE w1 : a + b + a > 0; w2 : 'S.P' IN TYPEOF(a); END_ENTITY;
         FUNCTION f : REAL; RETURN (1); END_FUNCTION;",
        "function F : real; begin return ((1)); end; end_function; (* moved *)
         entity E; A : set [0:?] of real; B : set of real; where W2 : 'S.' + 'P' in typeof(A); W1 : ((a+b)+a) > 0; end_entity;
         type T = select (q, p); end_type;",
        &[],
    );
}

#[test]
fn widening_keeps_files_and_narrowing_does_not() {
    for (narrow, wide) in [
        ("p", "base"),
        ("p", "either"),
        ("REAL", "OPTIONAL REAL"),
        ("INTEGER", "NUMBER"),
        ("SET [1:3] OF p", "BAG [0:?] OF p"),
    ] {
        let (old, new) = (format!("a : {narrow};"), format!("a : {wide};"));
        check_entity(
            &old,
            &new,
            &[&format!("e: attribute a: {narrow} -> {wide} [C]")],
        );
        check_entity(
            &new,
            &old,
            &[&format!("e: attribute a: {wide} -> {narrow} [FC]")],
        );
    }
}

#[test]
fn parameters_are_positional() {
    check_entity(
        "a, b : REAL;",
        "b, a : REAL;",
        &["e: parameters: (a, b) -> (b, a) [F]"],
    );
    check_entity(
        "a : REAL;",
        "b : REAL;",
        &[
            "e: attribute a removed [C]",
            "e: attribute b added: REAL [C]",
            "e: parameters: (a) -> (b) [C]",
        ],
    );
    let subtype = "ENTITY f SUBTYPE OF (e); END_ENTITY;";
    check(
        &format!("ENTITY e; END_ENTITY; {subtype}"),
        &format!("ENTITY e; a : REAL; END_ENTITY; {subtype}"),
        &[
            "e: attribute a added: REAL [C]",
            "e: parameters: () -> (a) [FC]",
            "f: parameters: () -> (a) [FC]",
        ],
    );
}

#[test]
fn rules_and_bodies_may_reject_files() {
    check_entity(
        "a : REAL; WHERE w1 : a - (1 - a) > 0; w2 : a < 9;",
        "a : REAL; UNIQUE u1 : a; WHERE w1 : a - 1 - a > 0; w3 : a < 9;",
        &[
            "e: rule u1 added [F]",
            "e: rule w1 changed [F]",
            "e: rule w2 removed []",
            "e: rule w3 added []",
        ],
    );
    check(
        "FUNCTION f : REAL; RETURN (1); END_FUNCTION; ENTITY gone; END_ENTITY;",
        "FUNCTION f : REAL; RETURN (2); END_FUNCTION; RULE r FOR (p); WHERE TRUE; END_RULE;",
        &["-gone [FC]", "f: body changed [F]", "+r [F]"],
    );
}

#[test]
fn members_and_supertypes() {
    let ty = |body: &str| format!("TYPE t = {body}; END_TYPE;");
    check(
        &ty("ENUMERATION OF (a, b)"),
        &ty("ENUMERATION OF (c, a)"),
        &["t: item b removed [FC]", "t: item c added []"],
    );
    check(
        &ty("SELECT (p, q)"),
        &ty("SELECT (p)"),
        &["t: member q removed [FC]"],
    );
    check(
        &ty("SELECT (p)"),
        &ty("SELECT (base)"),
        &["t: member base added []", "t: member p removed [C]"],
    );
    let entity = |parent: &str| format!("ENTITY e SUBTYPE OF ({parent}); END_ENTITY;");
    check(
        &entity("base"),
        &entity("p"),
        &["e: supertype base removed []", "e: supertype p added []"],
    );
    check(
        &entity("p"),
        &entity("base"),
        &["e: supertype base added []", "e: supertype p removed [FC]"],
    );
    let exclusive = "SUBTYPE_CONSTRAINT c FOR base; ONEOF (p, q); END_SUBTYPE_CONSTRAINT;";
    check("", exclusive, &["base: subtype constraint added [F]"]);
}

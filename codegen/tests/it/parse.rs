use stepwright_codegen::diff::compare;
use stepwright_codegen::syntax::{Expr, ExprKind};
use stepwright_codegen::{Schema, Source};

use crate::{LANGUAGE, assert_refused, schema, try_schema};

fn constant(expression: &str) -> String {
    format!("CONSTANT c : REAL := {expression}; END_CONSTANT;")
}

fn shape(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Name(name) => name.text.clone(),
        ExprKind::Unary(op, operand) => format!("({op:?} {})", shape(operand)),
        ExprKind::Chain(first, rest) => rest.iter().fold(shape(first), |left, (op, right)| {
            format!("({left} {op:?} {})", shape(right))
        }),
        other => format!("{other:?}"),
    }
}

#[test]
fn reads_every_construct() {
    let schema = Schema::from_source(Source::new("language.exp", LANGUAGE)).unwrap();
    assert_eq!(schema.version(), Some("version '1'"));
    let counts = [
        schema.entities().len(),
        schema.types().len(),
        schema.constants().len(),
    ];
    assert_eq!(counts, [6, 6, 2]);
    let total = &schema.functions()[0].syntax;
    assert_eq!(
        [
            total.declarations.len(),
            total.locals.len(),
            total.body.len()
        ],
        [2, 2, 2]
    );
    let rule = &schema.rules()[0];
    let text = schema
        .source(rule.scope)
        .slice(rule.syntax.where_rules[0].condition.span);
    assert_eq!(text, "SIZEOF(QUERY(p <* point | p.name <> '')) <= 10");
}

#[test]
fn applies_precedence_and_decodes_literals() {
    for (written, expected) in [
        ("a - b - c", "((a Subtract b) Subtract c)"),
        (
            "a + b * c ** d - e",
            "((a Add (b Multiply (c Power d))) Subtract e)",
        ),
        ("-a ** b", "((Minus a) Power b)"),
        ("NOT a AND b OR c = d", "((((Not a) And b) Or c) Equal d)"),
        ("(a + b) * c", "((a Add b) Multiply c)"),
        ("order IN note", "(order In note)"),
        ("'it''s (* no remark'", "String(\"it's (* no remark\")"),
        ("\"000000410000263A\"", "String(\"A\u{263a}\")"),
        ("2.E2", "Real(200.0)"),
        ("Unknown", "Logical(None)"),
    ] {
        let schema = schema(&constant(written));
        assert_eq!(
            shape(schema.constants()[0].syntax.value.as_ref().unwrap()),
            expected
        );
    }
}

#[test]
fn first_edition_names_may_be_second_edition_keywords() {
    let schema = schema("ENTITY with; based_on, extensible : with; END_ENTITY;");
    assert_eq!(schema.entities()[0].layout.len(), 2);
}

#[test]
fn a_syntax_error_points_at_its_place() {
    let error = try_schema("ENTITY a;\n  x : REAL\nEND_ENTITY;")
        .map(drop)
        .unwrap_err();
    let expected = "expected `(` or `;`, found `END_ENTITY`\n --> s.exp:4:1\n  |\n4 | END_ENTITY;\n  | ^^^^^^^^^^";
    assert_eq!(error.to_string(), expected);
    assert_refused("(* open", "this remark is never closed");
    assert_refused(&constant("'open"), "this string is never closed");
    assert_refused(&constant("99999999999999999999"), "out of range");
    assert_refused(&constant("\"0041\""), "eight hexadecimal digits");
}

#[test]
fn names_what_a_file_is_instead() {
    for (text, expected) in [
        (" \n", "empty"),
        ("ISO-10303-21;", "STEP exchange file"),
        ("SCHEMA s;", "found the end of the file"),
    ] {
        let error = Source::new("x", text).parse().unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn reads_the_same_however_saved() {
    let utf16 = |bom: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{bom}{LANGUAGE}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let expected = Source::new("x", LANGUAGE);
    for bytes in [
        format!("\u{feff}{LANGUAGE}\0\0\u{1a}").into_bytes(),
        LANGUAGE.replace('\n', "\r\n").into_bytes(),
        LANGUAGE.replace('\n', "\r").into_bytes(),
        LANGUAGE.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ] {
        assert_eq!(Source::from_bytes("x", &bytes).text(), expected.text());
    }
}

#[test]
fn nesting_is_limited_and_length_is_not() {
    let nested =
        |open: &str, close: &str, depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
    for (open, close) in [
        ("(", ")"),
        ("f(", ")"),
        ("[", "]"),
        ("a[", "]"),
        ("QUERY(x <* y | ", ")"),
    ] {
        let deep = schema(&constant(&nested(open, close, 100)));
        assert!(compare(&deep, &deep).is_empty());
        assert_refused(
            &constant(&nested(open, close, 20_000)),
            "nested more than 100 deep",
        );
        // Unclosed brackets would take for ever if the parser tried each level twice.
        assert_refused(&constant(&nested(open, "", 90)), "expected");
    }
    assert_refused(&nested("(*", "*)", 20_000), "nested more than");
    assert_refused(
        &format!("TYPE t = {}REAL; END_TYPE;", "LIST OF ".repeat(5000)),
        "nested more than",
    );
    assert_refused(
        &format!("PROCEDURE p; {}", "IF a THEN ".repeat(5000)),
        "nested more than",
    );
    schema(&constant(&format!(
        "a{}{}",
        ".b".repeat(10_000),
        " + 1".repeat(10_000)
    )));
}

#[test]
fn mutated_schemas_are_read_or_refused() {
    let mut random = fastrand::Rng::with_seed(11);
    let words: Vec<&str> = LANGUAGE.split_inclusive([' ', '(', ')', ';']).collect();
    let original = Schema::from_source(Source::new("x", LANGUAGE)).unwrap();
    let (mut changed, mut refused) = (0, 0);
    for _ in 0..200 {
        let mut mutant = words.clone();
        mutant[random.usize(..words.len())] = words[random.usize(..words.len())];
        match Schema::from_source(Source::new("x", mutant.concat())) {
            Ok(schema) => changed += compare(&original, &schema).len(),
            Err(error) => refused += usize::from(error.to_string().contains("--> x:")),
        }
    }
    assert!(
        changed > 0 && refused > 100,
        "{changed} changed, {refused} refused"
    );
}

#[test]
#[cfg(feature = "unpack")]
fn reads_packed_files() {
    use std::io::{Cursor, Write};

    let zipped = |names: &[&str]| {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for name in names {
            archive
                .start_file(*name, zip::write::SimpleFileOptions::default())
                .unwrap();
            archive.write_all(LANGUAGE.as_bytes()).unwrap();
        }
        archive.finish().unwrap().into_inner()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(LANGUAGE.as_bytes()).unwrap();
    let gzip = gzip.finish().unwrap();
    let read = |bytes: &[u8]| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        Source::from_path(&file)
    };
    for bytes in [
        &gzip,
        &zipped(&["any"]),
        &zipped(&["readme.txt", "mim/LF.EXP"]),
    ] {
        assert_eq!(read(bytes).unwrap().text(), LANGUAGE.trim_end());
    }
    assert!(read(&gzip[..gzip.len() / 2]).is_err());
    let error = read(&zipped(&["a.exp", "b.exp"])).unwrap_err();
    assert!(error.to_string().contains("holds 2 .exp files"));
}

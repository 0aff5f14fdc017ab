//! What is refused as a whole, and the words for it.

use std::io::{self, Read};

use stepwright_runtime::{ReadError, ReadOptions, Store};

use crate::support::{OPENING, SAMPLE, file, read, refusal};

#[test]
fn other_formats_are_named() {
    let iges = format!("{:72}S      1\n", "part");
    for (text, expected) in [
        ("", "the file is empty"),
        ("\u{FEFF} \r\n", "the file is empty"),
        ("%PDF-1.7", "a PDF document"),
        (
            "version https://git-lfs.github.com/spec/v1\n",
            "Git LFS pointer",
        ),
        ("<?xml version='1.0'?>\n<n0:Uos xmlns:n0='x'>", "STEP XML"),
        ("<!DOCTYPE html><html>", "web page"),
        (
            "SCHEMA a; ENTITY b; END_ENTITY; END_SCHEMA;",
            "EXPRESS schema",
        ),
        (&iges, "IGES"),
        ("\0\0\0\0\0", "zero bytes"),
        ("hello\x1B[0m\nworld", "starts with `hello\\u{1b}[0m`"),
    ] {
        assert!(
            refusal(text).contains(expected),
            "{text}: {}",
            refusal(text)
        );
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_as_cut_off() {
    let text = file(&format!("{SAMPLE} /* note */"));
    for len in 1..text.trim_end().len() {
        let outcome = Store::from_bytes(&text.as_bytes()[..len]);
        assert!(
            matches!(outcome, Err(ReadError::CutOff { .. })),
            "{len}: {outcome:?}"
        );
    }
    assert_eq!(
        refusal(format!("{OPENING}#1=A();\n #2=B(1,")),
        "line 9, column 2: the file is cut off: it ends inside `#2=B(1,`"
    );
}

#[test]
fn the_same_id_twice() {
    let expected = "line 10: #2 is defined twice, first on line 8";
    assert_eq!(refusal(file("#2=A();\n#1=A();\n#02=B(?);")), expected);
}

#[test]
fn damage_that_may_hide_an_instance() {
    assert!(refusal(file("#1=A();\n2=B();")).starts_with("line 9, column 1: expected an instance"));
    assert!(refusal(file("#1=A();") + &file("#2=A();")).contains("two files joined"));
    assert!(refusal(file("#1=&SCOPE #2=A(); ENDSCOPE B(#2);")).contains("&SCOPE"));
    assert!(refusal(file("#1=A();").replacen("ENDSEC;", "", 1)).contains("to close the header"));
}

#[test]
fn short_entity_names() {
    let message = refusal(file("#1=CRTPNT('',(0.,0.,0.));"));
    assert!(message.starts_with("line 8: the file uses short entity names (CRTPNT for"));
}

#[test]
fn nesting_is_limited() {
    let nested = |open: &str, depth| format!("#1=A({}1{});", open.repeat(depth), ")".repeat(depth));
    for open in ["(", "T("] {
        assert!(read(&nested(open, 64)).get(1).unwrap().fault().is_none());
        for depth in [65, 100_000] {
            assert!(refusal(file(&nested(open, depth))).ends_with("limit of 64 levels of nesting"));
        }
    }
}

#[test]
fn attributes_forms_and_faults_are_limited() {
    let wide = format!("#1=A({});", vec!["1"; 65_001].join(","));
    assert!(refusal(file(&wide)).ends_with("65000 attributes in one instance"));
    let kinds: String = (0..50_001).map(|id| format!("#{id}=A{id}();\n")).collect();
    assert!(refusal(file(&kinds)).ends_with("50000 different kinds of instance"));
    let faults: String = (0..100_001).map(|id| format!("#{id};\n")).collect();
    assert!(refusal(file(&faults)).ends_with("100000 unreadable instances"));
}

#[test]
fn an_endless_statement_is_refused() {
    let endless = OPENING
        .as_bytes()
        .chain(&b"#1=A(/*"[..])
        .chain(io::repeat(b'x'));
    let error = Store::read(endless, &ReadOptions::default()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 8, column 1: beyond the limit of 134217728 bytes in one statement"
    );
}

//! A fault spoils one instance, and hides nothing.

use stepwright_runtime::{Note, Store};

use crate::support::{content, file, read, users, wrapped, written};

/// Puts `broken` between sound instances, and expects it alone to have the fault.
#[track_caller]
fn check(broken: &str, expected: &str) {
    let text = file(&format!("#1=A('a');\n{broken}\n#3=C('c',#2);\n#4=D('d');"));
    let store = Store::from_bytes(text.as_bytes()).unwrap();
    let faults: Vec<_> = store
        .broken_records()
        .map(|r| r.fault().unwrap().to_string())
        .collect();
    assert_eq!(faults, [expected]);
    assert_eq!(store.len(), 4);
    assert!(store.get(2).unwrap().values().is_empty());
    assert_eq!(users(&store, 1), [(2, None)]);
    assert_eq!(users(&store, 2), [(3, Some(1))]);
    assert_eq!(
        store.get(4).unwrap().line(),
        11 + broken.matches('\n').count() as u32
    );
    for copy in [written(&store), wrapped(text.as_bytes(), 7, "\n")] {
        assert_eq!(content(&Store::from_bytes(&copy).unwrap()), content(&store));
    }
}

#[test]
fn syntax_errors() {
    check(
        "#2=B(1 2,#1);",
        "line 9, column 8: expected `,` or `)`, found `2,#1);`",
    );
    check(
        "#2=B(1,\n  ,#1);",
        "line 10, column 3: expected a value, found `,#1);`",
    );
    check(
        "#2=B((#1);",
        "line 9, column 10: expected `,` or `)`, found `;`",
    );
    check(
        "#2 B(#1);",
        "line 9, column 4: expected `=`, found `B(#1);`",
    );
    check("#2=B(#1)", "line 9, column 9: expected `;`");
    check(
        "#2=B(#1,#99999999999999999999);",
        "line 9, column 9: an id is above 18446744073709551615",
    );
}

#[test]
fn a_stray_apostrophe_does_not_swallow_what_follows() {
    check(
        "#2=B('open,#1);",
        "line 9, column 6: the string is never closed",
    );
    check(
        "#2=B('it's',#1);",
        "line 9, column 10: expected `,` or `)`, found `s',#1);`; an apostrophe in a string must be doubled",
    );
    let last = read("#1=A('open);");
    assert_eq!(last.broken_records().count(), 1);

    let many: String = (2..20_000).map(|id| format!("#{id}=A('',1);\n")).collect();
    let store = read(&format!("#1=A('open);\n{many}"));
    assert_eq!((store.len(), store.broken_records().count()), (19_999, 1));
}

#[test]
fn numbers_that_are_not_finite() {
    for number in ["1.E999", "NaN", "-inf", "+Infinity", "-nan", "nan.", "INF"] {
        let expected = format!("line 9, column 6: `{number}` is not a finite number");
        check(&format!("#2=B({number},#1);"), &expected);
    }
    check(
        "#2=B(-1.#IND,#1);",
        "line 9, column 9: `#IND` is not a finite number",
    );
    check(
        "#2=B(nan(ind),#1);",
        "line 9, column 10: expected a value, found `ind),#1);`",
    );
}

#[test]
fn a_broken_record_keeps_the_names_that_were_read() {
    let store = read("#1=(A(1)B(?)C());#2=?;#3=POI?NT();");
    let names = |id| {
        store
            .get(id)
            .unwrap()
            .form()
            .parts()
            .iter()
            .map(|p| p.name())
            .collect::<Vec<_>>()
    };
    assert_eq!([1, 2, 3].map(names), [vec!["A", "B"], vec![], vec![]]);
    assert!(store.get(1).unwrap().form().is_complex());
}

#[test]
fn a_broken_header_entity_leaves_the_others() {
    let text = file("#1=A('a');").replace("'me'", "'O'Neil'");
    let store = Store::from_bytes(text.as_bytes()).unwrap();
    assert_eq!(
        (store.header().schemas[0].as_str(), store.len()),
        ("DEMO", 1)
    );
    assert!(matches!(store.notes(), [Note::HeaderFault(fault)] if fault.position.line == 4));
}

#[test]
fn columns_count_on_through_a_long_line() {
    let line: String = (1..30_000).map(|id| format!("#{id}=A(1);")).collect();
    let store = read(&format!("{line}#0=A(?);"));
    let position = store.get(0).unwrap().fault().unwrap().position;
    assert_eq!((position.line, position.column), (8, line.len() as u64 + 6));
}

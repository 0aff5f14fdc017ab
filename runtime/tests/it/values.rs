//! What each token means, and how records are found.

use stepwright_runtime::{OwnedValue as V, Store, Value};

use crate::support::{SAMPLE, content, file, read, string, users, written};

#[track_caller]
fn check(text: &str, expected: V) {
    let store = read(&format!("#1=A({text},7);"));
    assert_eq!(store.get(1).unwrap().fault(), None);
    assert_eq!(content(&store)[0].2, [expected, V::Integer(7)]);
    assert_eq!(
        content(&Store::from_bytes(&written(&store)).unwrap()),
        content(&store)
    );
}

#[test]
fn numbers() {
    let reals = [
        ("1E5", 1e5),
        (".5", 0.5),
        ("-.5", -0.5),
        ("+1.e-2", 0.01),
        ("0.E+000", 0.0),
    ];
    for (text, number) in reals {
        check(text, V::Real(number));
    }
    check("4.9406564584124654E-324", V::Real(5e-324));
    check("100000000000000000000", V::Real(1e20));
    for number in [
        0,
        -1,
        (1 << 47) - 1,
        1 << 47,
        -(1 << 47),
        -(1 << 47) - 1,
        i64::MAX,
        i64::MIN,
    ] {
        check(&number.to_string(), V::Integer(number));
    }
}

#[test]
fn string_escapes() {
    for (text, expected) in [
        ("''", ""),
        ("''''", "'"),
        (r"'a\\b'", r"a\b"),
        (r"'C:\parts\Xfer\'", r"C:\parts\Xfer\"),
        (r"'\X\E9\X\0A'", "é\n"),
        (r"'\X2\03A900e9\X0\'", "Ωé"),
        (r"'\X2\D83DDE42\X0\\X4\0001F642\X0\'", "🙂🙂"),
        (r"'\X2\03A9\X0\S\'", r"ΩS\"),
        (r"'\X2\03A'", r"\X2\03A"),
        (r"'\S\D\PE\\S\D'", "ÄФ"),
        (r"'\S\' 5'", "§ 5"),
        (r"'\S\''", "§"),
        (r"'\S\'' 5'", "§ 5"),
        (r"'\S\\'", "Ü"),
        (r"'\\S\\'", r"\S\"),
        ("'a\r\nb'", "ab"),
        ("'x);#2=B(y'", "x);#2=B(y"),
    ] {
        check(text, string(expected));
    }
}

#[test]
fn other_tokens() {
    check("$", V::Null);
    check("*", V::Derived);
    check(".milli.", V::Enumeration("MILLI".into()));
    check("\"1ab\"", V::Binary("1AB".into()));
    check("#1", V::Reference(1));
    check("#2", V::Dangling(2));
    check("#18446744073709551615", V::Dangling(u64::MAX));
    check("( ( ) )", V::List(vec![V::List(vec![])]));
    check("size (2)", V::Typed("SIZE".into(), Box::new(V::Integer(2))));
    for name in ["<part.stp#a;b'c>", "@12", "@PI", "#ORIGIN"] {
        check(name, V::External(name.into()));
    }
}

#[test]
fn lists_and_strings_beyond_sixteen_bits() {
    for len in [65_534, 65_535, 140_000] {
        let text = "x".repeat(len);
        check(&format!("'{text}'"), string(&text));
        check(
            &format!("({})", vec!["#1"; len].join(",")),
            V::List(vec![V::Reference(1); len]),
        );
    }
}

#[test]
fn forms_tell_names_arities_and_complex_instances_apart() {
    let store = read("#1=A(1);#2=a(2);#3=A(1,2);#4=(A(1));#5=(A(1)B()!C(2,3));#6=A(3);");
    let forms: Vec<_> = store.records().map(|record| record.form_index()).collect();
    assert_eq!(forms, [0, 0, 1, 2, 3, 0]);
    let complex = store.get(5).unwrap();
    let parts: Vec<_> = complex
        .form()
        .parts()
        .iter()
        .map(|p| (p.name(), p.arity()))
        .collect();
    assert_eq!(parts, [("A", 1), ("B", 0), ("!C", 2)]);
    assert_eq!(complex.values().get(2), Some(Value::Integer(3)));
    assert_eq!(complex.values().get(3), None);
}

#[test]
fn ids_may_be_sparse_and_in_any_order() {
    let store = read("#18446744073709551615=A(#0);\n#5=A(#18446744073709551615);\n#0=A(#5);");
    let lines = [u64::MAX, 5, 0].map(|id| store.get(id).unwrap().line());
    assert_eq!(lines, [8, 9, 10]);
    assert_eq!(users(&store, u64::MAX), [(5, Some(0))]);
    assert!(
        [1, 4, 6, u64::MAX - 1]
            .iter()
            .all(|&id| store.get(id).is_none())
    );
    assert!(read("").get(0).is_none());
}

#[test]
fn users_come_once_for_each_attribute_in_file_order() {
    let store = read("#9=A(#1,(#1,#1),T(#1));#1=B();#3=(C(0)D(#1));");
    assert_eq!(
        users(&store, 1),
        [(9, Some(0)), (9, Some(1)), (9, Some(2)), (3, Some(1))]
    );
    assert_eq!(users(&store, 9), []);
}

#[test]
fn the_header_is_read_however_loosely_it_is_written() {
    let store = read(SAMPLE);
    assert_eq!(store.header().description, ["a test"]);
    assert_eq!(store.header().originating_system, "system");
    assert!(store.header().organization.is_empty());

    let loose = file("")
        .replace("(('DEMO'))", "('DEMO')")
        .replace("('me'),(''),", "'me',$,");
    assert_eq!(
        Store::from_bytes(loose.as_bytes()).unwrap().header(),
        store.header()
    );
}

#[test]
fn a_store_can_be_shared_between_threads() {
    let store = read("#1=A();#2=B(#1);");
    let found = std::thread::scope(|scope| scope.spawn(|| users(&store, 1)).join().unwrap());
    assert_eq!(found, [(2, Some(0))]);
}

//! A file gives the same store however it was saved.

use stepwright_runtime::{Encoding, Note, ReadOptions, Store};

use crate::support::{OPENING, SAMPLE, content, file, read, string, wrapped};

#[track_caller]
fn check(bytes: impl AsRef<[u8]>) {
    let (store, plain) = (Store::from_bytes(bytes.as_ref()).unwrap(), read(SAMPLE));
    assert_eq!(store.broken_records().count(), 0);
    assert_eq!(content(&store), content(&plain));
    assert_eq!(store.header(), plain.header());
    assert_eq!(store.notes(), []);
}

#[test]
fn byte_order_marks_and_utf16() {
    let marked = format!("\u{FEFF}{}", file(SAMPLE));
    check(&marked);
    for text in [marked, file(SAMPLE)] {
        check(
            text.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
        );
        check(
            text.encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect::<Vec<_>>(),
        );
    }
}

#[test]
fn line_ends_of_any_kind_anywhere() {
    check(file(SAMPLE).replace('\n', ""));
    let commented = file(SAMPLE).replace(";\n", "; /* it's **/ ");
    for line_end in ["\n", "\r\n", "\r"] {
        let text = file(SAMPLE).replace('\n', line_end);
        assert_eq!(
            Store::from_bytes(text.as_bytes())
                .unwrap()
                .get(7)
                .unwrap()
                .line(),
            9
        );
        for column in 1..=80 {
            check(wrapped(commented.as_bytes(), column, line_end));
        }
    }
}

#[test]
fn lower_case_keywords() {
    let words = [
        "END",
        "SEC",
        "ISO",
        "HEADER",
        "DATA",
        "FILE_SCHEMA",
        "POINT",
        "MILLI",
        "LENGTH",
        "E-3",
    ];
    check(words.iter().fold(file(SAMPLE), |text, word| {
        text.replace(word, &word.to_lowercase())
    }));
}

#[test]
fn comments_between_any_tokens() {
    let comment = " /* don't; #5=X('); */\t\u{A0}\\N\\";
    let text = ["(", ")", ",", ";\n"]
        .iter()
        .fold(file(SAMPLE), |text, sign| {
            text.replace(sign, &format!("\0{sign}\0"))
        });
    let text = text.replace('\0', comment);
    check(format!("{comment}{text}"));
}

#[test]
fn blank_lines_before_and_padding_after() {
    check(format!("\r\n \n{}", file(SAMPLE)));
    check("\n".repeat(300_000) + &file(SAMPLE));
    for padding in ["\0", " ", "\x1A", "\r\n"] {
        check(file(SAMPLE) + &padding.repeat(200_000));
    }
    let signed_off = Store::from_bytes((file(SAMPLE) + "Sent by mail").as_bytes()).unwrap();
    assert!(matches!(signed_off.notes(), [Note::TrailingText(at)] if at.line == 13));
}

#[test]
fn the_edge_of_a_block_may_fall_anywhere() {
    let text = file(SAMPLE).replace('\n', "\r\n");
    let (before, after) = text.split_at(text.find("#10").unwrap());
    for edge in 0..after.len() {
        let filler = "x".repeat((1 << 17) - before.len() - edge - 4);
        let text = format!("{before}/*{filler}*/{after}");
        check(&text);
        assert_eq!(
            Store::from_bytes(text.as_bytes())
                .unwrap()
                .get(7)
                .unwrap()
                .line(),
            9
        );
    }
}

fn with_raw_string(raw: &[u8], encoding: Option<&str>) -> Store {
    let bytes = [
        OPENING.as_bytes(),
        b"#1=A('",
        raw,
        b"');ENDSEC;END-ISO-10303-21;",
    ]
    .concat();
    let encoding = encoding.map(|name| name.parse::<Encoding>().unwrap());
    Store::read(&bytes[..], &ReadOptions::default().with_encoding(encoding)).unwrap()
}

#[test]
fn raw_text_is_windows_1252_with_a_note() {
    let store = with_raw_string(b"45\xB0 \x80", None);
    assert_eq!(content(&store)[0].2, [string("45° €")]);
    assert_eq!(store.notes(), [Note::AssumedEncoding { line: 8 }]);
}

#[test]
fn other_encodings_can_be_named() {
    let cases: [(&[u8], _, _); 4] = [
        // The second byte of each character is a backslash.
        (b"\x95\x5C\x83\r\n\x5C\\X\\E9", "Shift-JIS", "表ソé"),
        (b"\xB2\xE3", "GBK", "层"),
        (b"\xF1\xEB\xEE\xE9", "CP1251", "слой"),
        (b"\xC3\xA9", "latin1", "Ã©"),
    ];
    for (raw, encoding, expected) in cases {
        let store = with_raw_string(raw, Some(encoding));
        assert_eq!(content(&store)[0].2, [string(expected)]);
        assert_eq!(store.notes(), []);
    }
    let wrong = with_raw_string(b"\xB0", Some("utf-8"));
    assert_eq!(
        wrong.notes()[0].to_string(),
        "bytes that are not UTF-8 (first on line 8) were replaced"
    );
    assert!("ebcdic".parse::<Encoding>().is_err());
}

#[test]
fn the_name_of_the_file_does_not_matter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Träger 積層.zip");
    std::fs::write(&path, file(SAMPLE)).unwrap();
    assert_eq!(
        content(&Store::open(&path).unwrap()),
        content(&read(SAMPLE))
    );
}

//! Helpers for the tests of the store.

use stepwright_runtime::{Form, OwnedValue, Store};

/// Everything that a store says about its instances: id, form, values, and whether it is broken.
pub(crate) fn content(store: &Store) -> Vec<(u64, Form, Vec<OwnedValue>, bool)> {
    let records = store.records().map(|record| {
        let values = record.values().iter().map(OwnedValue::from).collect();
        (
            record.id(),
            record.form().clone(),
            values,
            record.fault().is_some(),
        )
    });
    records.collect()
}

pub(crate) fn written(store: &Store) -> Vec<u8> {
    let mut text = Vec::new();
    store.write(&mut text).unwrap();
    text
}

pub(crate) fn rewritten(store: &Store, original: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    store.rewrite(original, &mut text).unwrap();
    text
}

/// The lines before the first instance, which is therefore on line 8.
pub(crate) const OPENING: &str = "ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('a test'),'2;1');
FILE_NAME('test','2026-01-01',('me'),(''),'writer','system','');
FILE_SCHEMA(('DEMO'));
ENDSEC;
DATA;
";

/// A whole file with the given instances.
pub(crate) fn file(instances: &str) -> String {
    format!("{OPENING}{instances}\nENDSEC;\nEND-ISO-10303-21;\n")
}

pub(crate) fn read(instances: &str) -> Store {
    Store::from_bytes(file(instances).as_bytes()).unwrap()
}

pub(crate) fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Store::from_bytes(bytes.as_ref()).unwrap_err().to_string()
}

/// The ids of an instance's users, with the positions.
pub(crate) fn users(store: &Store, id: u64) -> Vec<(u64, Option<usize>)> {
    let users = store.get(id).unwrap().users();
    users
        .map(|(user, position)| (user.id(), position))
        .collect()
}

pub(crate) fn string(text: &str) -> OwnedValue {
    OwnedValue::String(text.to_owned())
}

/// Instances with every kind of token.
pub(crate) const SAMPLE: &str = r#"#10=POINT('it''s; \X2\03A9\X0\ \S\' /* no */ #9=',(1.5E-3,-20.,+3));
#7=(UNIT(*)NAMED(.MILLI.,$)PLAIN());
#637000000=MEASURE(LENGTH(2.5),#7,((#10,#7),()),"0FF",#99,'Ωé');"#;

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

/// The text with its own line ends taken out, and others put in at a fixed column.
pub(crate) fn wrapped(text: &[u8], column: usize, line_end: &str) -> Vec<u8> {
    let flat: Vec<u8> = text
        .iter()
        .copied()
        .filter(|byte| !b"\r\n".contains(byte))
        .collect();
    flat.chunks(column)
        .collect::<Vec<_>>()
        .join(line_end.as_bytes())
}

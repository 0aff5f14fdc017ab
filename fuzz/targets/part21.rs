//! Whatever the reader accepts must survive both writers.
#![no_main]

use libfuzzer_sys::fuzz_target;
use stepwright_runtime::{Form, OwnedValue, Store};

fn content(store: &Store) -> Vec<(u64, &Form, Vec<OwnedValue>, usize)> {
    let records = store.records().map(|record| {
        let values = record.values().iter().map(OwnedValue::from).collect();
        (record.id(), record.form(), values, record.users().count())
    });
    records.collect()
}

fuzz_target!(|bytes: &[u8]| {
    let Ok(store) = Store::from_bytes(bytes) else {
        return;
    };
    let before = content(&store);

    let mut copy = Vec::new();
    store.rewrite(bytes, &mut copy).unwrap();
    assert_eq!(content(&Store::from_bytes(&copy).unwrap()), before);

    let mut fresh = Vec::new();
    store.write(&mut fresh).unwrap();
    // A broken record is written as it was, so where it ends depends on its new neighbours.
    if store.broken_records().next().is_none() {
        assert_eq!(content(&Store::from_bytes(&fresh).unwrap()), before);
    }
});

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

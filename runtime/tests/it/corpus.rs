//! Real files from many CAD systems.

use std::fs;
use std::path::PathBuf;

use stepwright_runtime::Store;

use crate::support::{content, rewritten, written};

#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA"]
fn every_file_is_read_in_full_and_written_back() {
    let root = std::env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is not set");
    let corpus = PathBuf::from(root).join("corpus");
    let table = fs::read_to_string(corpus.join("files.tsv")).unwrap();
    assert!(table.lines().count() > 100);
    for row in table.lines().skip(1) {
        let mut fields = row.split('\t');
        let (name, count) = (fields.next().unwrap(), fields.next().unwrap());
        let bytes = fs::read(corpus.join(name)).unwrap();
        let store = Store::from_bytes(&bytes).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(store.len().to_string(), count, "{name}");
        let faults: Vec<_> = store
            .records()
            .filter_map(|record| record.fault())
            .collect();
        assert!(faults.is_empty(), "{name}: {faults:?}");

        let again = Store::from_bytes(&written(&store)).unwrap();
        assert!(content(&again) == content(&store), "{name}");
        assert_eq!(again.header(), store.header(), "{name}");
        if !name.ends_with(".stpZ") {
            assert!(rewritten(&store, &bytes) == bytes, "{name}");
        }
    }
}

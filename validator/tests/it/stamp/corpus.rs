//! Stamping real exports.

use std::collections::BTreeSet;
use std::path::PathBuf;

use stepwright::StampOptions;
use stepwright::report::{Action, Status};

use super::Stamped;
use crate::reports::Desk;

#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA"]
fn real_exports_with_solids_validate_after_stamping() {
    let data = PathBuf::from(
        std::env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is not set"),
    );
    let solids = std::fs::read_to_string(data.join("corpus/solids.tsv")).unwrap();
    let names = solids
        .lines()
        .skip(1)
        .filter_map(|row| row.split('\t').next());
    let mut files: BTreeSet<_> = names.map(|name| data.join("corpus").join(name)).collect();
    files.insert(data.join("composite/catia-tool.stp"));
    let (desk, mut incomplete) = (Desk::new(), Vec::new());
    for file in &files {
        let stamped = Stamped::of_file(file, &desk.path("copy.stp"), &StampOptions::default());
        let summary = stamped.validation.summary;
        assert_eq!((summary.fail, summary.warn), (0, 0), "{}", file.display());
        assert!(
            summary.unchecked <= stamped.named(Action::Kept).len(),
            "{}",
            file.display()
        );
        if stamped.validation.status != Status::Pass {
            incomplete.push(file.file_name().unwrap().to_string_lossy());
        }
    }
    assert!(files.len() > 100);
    assert_eq!(incomplete, [""; 0]);
}

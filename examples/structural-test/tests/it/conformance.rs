//! What `import` writes, held against the official AP209 schema and its rules.

use std::collections::BTreeSet;
use std::fs;

use stepwright::conformance::{Checker, Options};
use stepwright_schemas::runtime::Store;

use crate::{Inputs, test_data};

#[test]
#[ignore = "needs the official schemas and the corpus in STEPWRIGHT_TESTDATA"]
fn importing_adds_no_violation() {
    let checker = Checker::from_path(test_data().join("schemas/ap209_N8334_mim_lf.exp")).unwrap();
    let violations = |file: &[u8]| -> BTreeSet<_> {
        let report = checker
            .check(&Store::from_bytes(file).unwrap(), &Options::default())
            .unwrap();
        report
            .violations
            .into_iter()
            .map(|it| (it.instance, it.rule))
            .collect()
    };
    let before_and_after = |inputs: Inputs| {
        let import = inputs.import();
        (
            violations(inputs.analysis.as_bytes()),
            violations(&fs::read(import.output()).unwrap()),
        )
    };
    assert_eq!(before_and_after(Inputs::sample()), Default::default());

    let real = fs::read_to_string(test_data().join("corpus/ap209/ATS3Mod0-outresult.stp")).unwrap();
    let (before, after) = before_and_after(Inputs::probing(
        real,
        "1",
        &["strain,1,1,1,-2,1,1,0,0".into()],
    ));
    assert!(!after.is_empty(), "the real file has faults of its own");
    assert_eq!(after.difference(&before).next(), None);
}

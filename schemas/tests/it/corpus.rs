//! Reads every attribute of every instance of the corpus through the official types.

use std::path::PathBuf;
use std::{env, fs};

use stepwright_schemas::{Instance, Model, is_official, read_attributes};

/// The files that break their schema, and how many of their instances do.
#[rustfmt::skip]
const NONCONFORMING: &[(&str, usize)] = &[
    ("cadmpeg/ap242_ed3_sections.p21", 1), // an invented entity
    ("cadmpeg/ap242_tessellation.p21", 4), // properties hung on faces
    ("cadmpeg/strings.p21", 1), // an invented entity
    ("nist/nist_ctc_05_asme1_ap242-e1.stp", 5), // mandatory values unset
    ("occt-import-js/dm1-oc-214.stp", 4), // a value missing; a representation as its own item
    ("occt-import-js/io1-tu-203.stp", 1), // a role on a document
    ("opencascade-dataset/brep_wv2.stp", 2), // a wrong context; an entity of no edition
    ("opencascade-dataset/bug28345_30338.stp", 17), // properties of a general_property
    ("opencascade-dataset/bug32049_test.stp", 21), // derived units written as named units
    ("opencascade-dataset/bug32087_part.stp", 5), // mandatory values unset
    ("opencascade-dataset/tr8_bv1_ug.stp", 1), // an entity of no edition
    ("opencascade-dataset/tr9_bv1-ct.stp", 1), // an entity of no edition
    ("opencascade-dataset/trj1_t4m-pe.stp", 1), // derived units written as named units
    ("opencascade-dataset/trj2_as1-pe-203.stp", 12), // derived units written as named units
    ("opencascade-dataset/trj4_s1-ai-214.stp", 54), // mandatory values unset
    ("opencascade-dataset/xr1-tc/trj4_xr1-tc-214.stp", 5), // SELECT values without a keyword
    ("pythonocc-core/eight_cyl.stp", 1), // SELECT values without a keyword
    ("smstestbed/827-9999-904.stp", 70), // a reference outside its SELECT
    ("sparkfun/Push_SMD_6.2x6.2mm_h7.0mm.step", 117), // mandatory values unset
    ("sparkfun/R_0.25W_D1.8_L3.2_Pitch-7.5_Spacing-0_Beige.stp", 6), // mandatory values unset
];

fn is_at_fault(instance: Instance<'_>) -> bool {
    // Exporters still approve definitions and versions, as only AP203 edition 1 allowed.
    let old_approval = || instance.entity_name() == "cc_design_approval";
    !instance.is_known() || read_attributes(instance).is_err() && !old_approval()
}

#[test]
#[ignore = "needs the corpus in STEPWRIGHT_TESTDATA, and a build with STEPWRIGHT_SCHEMAS"]
fn every_conforming_instance_reads_through_its_accessors() {
    let data = env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is not set");
    let corpus = PathBuf::from(data).join("corpus");
    let list = fs::read_to_string(corpus.join("files.tsv")).unwrap();
    let mut found = Vec::new();
    for file in list
        .lines()
        .skip(1)
        .filter_map(|row| row.split('\t').next())
    {
        let model: Model = Model::open(corpus.join(file)).unwrap();
        assert!(
            is_official(model.edition().name()),
            "build with STEPWRIGHT_SCHEMAS"
        );
        let faults = model
            .instances()
            .filter(|&instance| is_at_fault(instance))
            .count();
        found.extend((faults > 0).then_some((file, faults)));
    }
    found.sort_unstable();
    assert_eq!(found, NONCONFORMING);
}

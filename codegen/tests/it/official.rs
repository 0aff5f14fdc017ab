use std::path::PathBuf;

use stepwright_codegen::Schema;
use stepwright_codegen::diff::{Fate, Kind, compare};

fn load(file: &str, counts: [usize; 4]) -> Schema {
    let folder = PathBuf::from(
        std::env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is not set"),
    );
    let schema = Schema::from_path(folder.join("schemas").join(file)).unwrap();
    let found = [
        schema.entities().len(),
        schema.types().len(),
        schema.functions().len(),
        schema.rules().len(),
    ];
    assert_eq!(found, counts, "{file}");
    schema
}

#[test]
#[ignore = "needs the official schemas"]
fn the_ap242_editions_differ_as_published() {
    let editions = [
        load("ap242_is_mim_lf_v1.36.exp", [1726, 370, 266, 57]),
        load("ap242ed2_dis2_mim_lf_v1.101.exp", [2122, 450, 316, 55]),
        load("ap242ed3_mim_lf_v1.152.exp", [2140, 464, 320, 56]),
        load("ap242ed4_mim_lf.exp", [2407, 528, 334, 58]),
    ];
    let steps = editions.array_windows().map(|[old, new]| {
        let differences = compare(old, new);
        let entities = || differences.iter().filter(|it| it.kind == Kind::Entity);
        let added = entities()
            .filter(|it| matches!(it.fate, Fate::Added))
            .count();
        (
            added,
            entities()
                .filter(|it| matches!(it.fate, Fate::Removed))
                .count(),
        )
    });
    assert_eq!(steps.collect::<Vec<_>>(), [(396, 0), (21, 3), (274, 7)]);
}

#[test]
#[ignore = "needs the official schemas"]
fn the_other_schemas_resolve() {
    load("part403ts_wg3n2635mim_lf.exp", [1006, 240, 107, 47]);
    load("ap209_N8334_mim_lf.exp", [2225, 555, 296, 57]);
    load("AP214E3_2010.exp", [915, 192, 113, 272]);
    load("other/IFC4.exp", [766, 391, 42, 2]);
    load("other/ap203.exp", [254, 69, 70, 80]);
    load("other/pdm_schema_12.exp", [210, 76, 30, 4]);
}

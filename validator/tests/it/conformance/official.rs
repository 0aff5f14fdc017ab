use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::LazyLock;

use stepwright::conformance::{Checker, Options, Report, SchemaFolder, Source};
use stepwright_runtime::Store;
use stepwright_schemas::Model;

use super::findings;

fn shared(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is not set"))
        .join(path)
}

static AP242: LazyLock<Checker> =
    LazyLock::new(|| Checker::from_path(shared("schemas/ap242ed4_mim_lf.exp")).unwrap());

fn check(checker: &Checker, store: &Store) -> Report {
    checker.check(store, &Options::default()).unwrap()
}

fn check_panel_with(planted: &str) -> Report {
    let mut text = std::fs::read_to_string(shared("composite/flat-panel.stp")).unwrap();
    text.insert_str(text.rfind("ENDSEC;").unwrap(), planted);
    check(&AP242, &Store::from_bytes(text.as_bytes()).unwrap())
}

#[test]
#[ignore = "needs the official schemas and the composite models"]
fn faults_planted_in_a_composite_model_are_found() {
    let before = findings(&check_panel_with(""));
    // #9 is the model's geometric context, #4 a product_definition_context and #12 a formation.
    let item = |instance: &str| format!("#9001={instance}; #9002=REPRESENTATION('',(#9001),#9);");
    let plain = |instance: &str| format!("#9001={instance};");
    for (planted, expected) in [
        (
            plain("PLY_LAMINATE_TABEL('','',#12,#4)"),
            "structure.unknown_entity",
        ),
        (
            plain("PLY_LAMINATE_TABLE('','',#12)"),
            "structure.attribute_count",
        ),
        (
            plain("PLY_LAMINATE_TABLE('','',#4,#4)"),
            "structure.attribute_type",
        ),
        (
            plain("PLY_LAMINATE_TABLE($,'',#12,#4)"),
            "structure.missing_value",
        ),
        (
            plain("PLY_LAMINATE_TABLE('','',#9999,#4)"),
            "structure.dangling_reference",
        ),
        (
            item("CARTESIAN_POINT('',(0.,0.,0.,0.))"),
            "structure.bounds",
        ),
        (plain("PRODUCT('x','x','',(#3,#3))"), "structure.duplicate"),
        (plain("PROPERTY_DEFINITION('','',#4)"), "structure.select"),
        (
            plain("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLY.,.METRE.))"),
            "structure.enumeration",
        ),
        (
            plain(
                "APPROVAL_ASSIGNMENT(#9002); #9002=APPROVAL(#9003,''); #9003=APPROVAL_STATUS('')",
            ),
            "structure.abstract",
        ),
        (
            plain("(LENGTH_UNIT()MASS_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.))"),
            "structure.complex_instance",
        ),
        (item("DIRECTION('',(0.,0.,0.))"), "direction.wr1"),
        (
            plain("CARTESIAN_POINT('',(0.,0.,0.))"),
            "representation_item.wr1",
        ),
        (
            item("MEASURE_REPRESENTATION_ITEM('',POSITIVE_LENGTH_MEASURE(0.),#5)"),
            "positive_length_measure.wr1",
        ),
        (
            plain("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.SECOND.))"),
            "length_unit.wr1",
        ),
        (
            plain("REPRESENTATION_CONTEXT('','')"),
            "representation_context.representations_in_context",
        ),
        (
            plain("PRODUCT_DEFINITION_FORMATION('','',#10)"),
            "product_definition_formation.ur1",
        ),
        (
            item("CARTESIAN_POINT('',(0.,0.))"),
            "compatible_dimension.wr1",
        ),
    ] {
        let mut gained = findings(&check_panel_with(&planted));
        gained.retain(|it| !before.contains(it) && !it.starts_with('?'));
        let at_the_fault = gained.iter().all(|it| it.starts_with("#9001 "));
        assert!(
            at_the_fault && gained.contains(&format!("#9001 {expected}")),
            "{planted}: {gained:?}"
        );
    }
}

#[test]
#[ignore = "needs the official schemas and the composite models"]
fn wrong_rules_are_reported_apart() {
    let report = check_panel_with("");
    let disputed: Vec<_> = report.disputed.iter().map(|it| it.rule.as_str()).collect();
    assert_eq!(
        disputed,
        ["ply_reference.wr1", "ply_stock_material_select.wr1"]
    );
    assert!(
        report
            .violations
            .iter()
            .all(|it| !it.rule.starts_with("ply_")),
        "{report}"
    );
}

/// The corpus files small enough for an unoptimised build.
fn small_models() -> Vec<(String, Model)> {
    let table = std::fs::read_to_string(shared("corpus/files.tsv")).unwrap();
    let rows = table
        .lines()
        .filter_map(|row| row.split('\t').next().zip(row.split('\t').nth(1)));
    let small = rows.filter(|(_, instances)| instances.parse().is_ok_and(|it: u32| it < 1500));
    let models: Vec<_> = small
        .map(|(path, _)| {
            (
                path.to_owned(),
                Model::open(shared("corpus").join(path)).unwrap(),
            )
        })
        .collect();
    assert!(models.len() > 50);
    models
}

fn violated(report: &Report) -> BTreeSet<(Option<u64>, String)> {
    report
        .violations
        .iter()
        .chain(&report.disputed)
        .map(|it| (it.instance, it.rule.clone()))
        .collect()
}

#[test]
#[ignore = "needs the official schemas and the corpus"]
fn the_built_in_declarations_accuse_only_what_the_official_schema_does() {
    let mut checkers = HashMap::new();
    let folder = SchemaFolder::open(shared("schemas")).unwrap();
    let mut accused = 0;
    let mut structure = Options::default();
    structure.only.push("structure".to_owned());
    for (path, model) in small_models() {
        let edition = model.edition();
        let (built_in, official) = checkers.entry(edition.name()).or_insert_with(|| {
            (
                Checker::built_in(edition).unwrap(),
                folder.edition(edition).unwrap().unwrap(),
            )
        });
        let found = violated(&check(built_in, model.store()));
        assert!(
            found.is_subset(&violated(
                &official.check(model.store(), &structure).unwrap()
            )),
            "{path}: {found:?}"
        );
        accused += found.len();
    }
    assert!(accused > 0);
}

#[test]
#[ignore = "needs the official schemas and the corpus"]
fn shortcuts_agree_with_the_published_functions() {
    let source = Source::from_path(shared("schemas/AP214E3_2010.exp")).unwrap();
    // Under other names the functions are not recognised, and so are interpreted.
    let renamed = source
        .text()
        .replace("using_items", "items_above")
        .replace("item_in_context", "is_in_context");
    let [direct, interpreted] =
        [source.text(), &renamed].map(|text| Checker::from_source(Source::new("x", text)).unwrap());
    let (mut unfounded, mut slower, mut stingy) = (0, 0, Options::default());
    for (path, model) in small_models()
        .iter()
        .filter(|(_, it)| it.edition().name() == "ap214")
        .step_by(3)
    {
        let found = violated(&check(&direct, model.store()));
        assert_eq!(
            found,
            violated(&check(&interpreted, model.store())),
            "{path}"
        );
        unfounded += found
            .iter()
            .filter(|it| it.1.starts_with("representation_item"))
            .count();

        (stingy.only, stingy.steps) = (vec!["representation_item.wr1".to_owned()], 20);
        let spent = |checker: &Checker| {
            checker
                .check(model.store(), &stingy)
                .unwrap()
                .unevaluated
                .iter()
                .any(|it| it.reason.contains("budget"))
        };
        assert!(!spent(&direct), "the shortcut is no longer recognised");
        slower += usize::from(spent(&interpreted));
    }
    assert!(unfounded > 0 && slower > 0);
}

//! What is written, and in which form.

use stepwright::StampOptions;
use stepwright::report::{Action, Status};

use super::Stamped;
use crate::shapes::step::*;

fn pair() -> Step {
    let step = Step::new();
    let (assembly, block) = (step.part("pair", &[]), step.block("block"));
    step.place(assembly, block, step.at(ORIGIN));
    step.place(assembly, block, step.frame([100.0, 0.0, 0.0], Z, Y));
    step
}

#[test]
fn an_assembly_gets_the_recommended_properties_combined() {
    let original = pair().text();
    let stamped = Stamped::of(&original).passing();
    let expected = [
        "assembly: volume measure",
        "assembly: surface area measure",
        "assembly: centre point",
        "assembly: number of children",
        "assembly: notional solids centroid",
        "instance: centre point",
        "instance: centre point",
        "part: volume measure",
        "part: surface area measure",
        "part: centre point",
        "part: bounding box corner point",
    ];
    assert_eq!(stamped.named(Action::Added), expected);
    assert_eq!(stamped.text.matches("validation property'").count(), 5);
    assert_eq!(stamped.lost(&original), [""; 0]);
    for written in [
        "VOLUME_MEASURE(12000.)",
        "('centre point',(47.5,7.5,15.))",
        "('centre point',(50.,10.,10.))",
        "Validation Properties---4.6---2023-04-21'",
    ] {
        assert!(stamped.text.contains(written), "{written}");
    }
}

#[test]
fn values_are_in_the_units_of_their_part() {
    let step = Step::new();
    let inches = step.imperial();
    step.part_in(inches, "block", &[step.cuboid(ORIGIN, [1.0, 2.0, 3.0])]);
    let text = Stamped::of(&step.text()).passing().text;
    let unit = format!("DERIVED_UNIT_ELEMENT({},3.)", inches.length);
    for written in [
        "VOLUME_MEASURE(6.)",
        "AREA_MEASURE(22.)",
        "('centre point',(0.5,1.,1.5))",
        &unit,
    ] {
        assert!(text.contains(written), "{written}");
    }
}

#[test]
fn a_count_has_the_form_of_the_declared_schema() {
    let (real, integer) = (
        "VALUE_REPRESENTATION_ITEM('number of children',COUNT_MEASURE(2.))",
        "INTEGER_REPRESENTATION_ITEM('number of children',2.)",
    );
    let ap242 = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";
    let ap203e2 =
        "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF";
    for (schema, form) in [
        ("AUTOMOTIVE_DESIGN", real),
        ("CONFIG_CONTROL_DESIGN", real),
        (ap203e2, integer),
        (ap242, integer),
    ] {
        assert!(
            Stamped::of(&pair().text().replace(ap242, schema))
                .passing()
                .text
                .contains(form),
            "{schema}"
        );
    }
}

#[test]
fn ap203_edition_1_declares_the_module_that_it_now_uses() {
    let text = pair().text().replace(
        "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF",
        "CONFIG_CONTROL_DESIGN",
    );
    let declared = "FILE_SCHEMA(('CONFIG_CONTROL_DESIGN','GEOMETRIC_VALIDATION_PROPERTIES_MIM'));";
    assert!(Stamped::of(&text).passing().text.contains(declared));
}

#[test]
fn level_and_kinds_choose_what_is_added() {
    let mut options = StampOptions::default();
    options.level = 1;
    let added = Stamped::with(&pair().text(), &options)
        .passing()
        .named(Action::Added);
    assert!(added.len() == 9 && !added.iter().any(|name| name.starts_with("instance")));

    let step = pair();
    step.store_volume(step.block("stale").shape, 1.0);
    options.geometric = false;
    let stamped = Stamped::with(&step.text(), &options);
    assert_eq!(
        stamped.named(Action::Added),
        [
            "assembly: number of children",
            "assembly: notional solids centroid"
        ]
    );
    assert_eq!(stamped.validation.summary.fail, 1);
}

#[test]
fn what_cannot_be_computed_is_neither_written_nor_removed() {
    let step = Step::new();
    let open = step.solid(&[&step.faces(ORIGIN, [10.0; 3])[1..], &[Id(9999)]].concat());
    step.store_volume(step.part("damaged", &[open]).shape, 1000.0);
    let original = step.text();
    let stamped = Stamped::of(&original);
    assert_eq!(
        (stamped.report.status, &stamped.text),
        (Status::Unchecked, &original)
    );
    assert_eq!(stamped.named(Action::Kept), ["part: volume measure"]);
    assert!(
        stamped
            .named(Action::Skipped)
            .contains(&"part: centre point".to_owned())
    );
}

#[test]
fn an_older_release_of_the_practice_is_cited_no_more() {
    let cited = "('mine','CAx-IF Rec.Pracs.--- Geometric and Assembly Validation Properties ---4.1---2014-06-16')";
    let stamped = Stamped::of(&pair().text().replace(
        "FILE_DESCRIPTION(('')",
        &format!("FILE_DESCRIPTION({cited}"),
    ));
    assert_eq!(
        stamped.validation.source.practices,
        ["Geometric and Assembly Validation Properties 4.6 (2023-04-21)"]
    );
    assert!(stamped.text.contains("FILE_DESCRIPTION(('mine',"));
}

//! Replacing what other systems stored.

use stepwright::report::{Action, Status};

use super::Stamped;
use crate::shapes::step::*;

const GEOMETRIC: &str = "geometric validation property";

#[test]
fn separate_stale_properties_go_with_their_units_and_labels() {
    let step = Step::new();
    let part = step.block("block");
    let volume = step.amount("", 3, 7000.0);
    add!(
        step,
        "NAME_ATTRIBUTE('CUBIC MILLIMETRE',{})",
        Id(volume.0 - 1)
    );
    step.hang(
        part.shape,
        "geometric_validation_property",
        "volume",
        &[volume],
    );
    step.store_area(part.definition, 2201.0);
    let original = step.text();
    let stamped = Stamped::of(&original).passing();
    assert_eq!(stamped.named(Action::Replaced), ["part: volume measure"]);
    assert_eq!(
        stamped.named(Action::Refreshed),
        ["part: surface area measure"]
    );
    assert_eq!(
        (
            stamped.lost(&original).len(),
            stamped.validation.checks.len()
        ),
        (13, 4)
    );
}

#[test]
fn items_and_units_that_others_use_stay() {
    let step = Step::new();
    let part = step.block("block");
    let (volume, point) = (
        step.amount("volume measure", 3, 1.0),
        step.position("centre point", X),
    );
    add!(
        step,
        "MEASURE_WITH_UNIT(VOLUME_MEASURE(2.),{})",
        Id(volume.0 - 1)
    );
    step.hang(part.definition, "mass properties", "", &[point]);
    step.store(part.shape, &[volume, point]);
    let original = step.text();
    let lost = [
        "MEASURE_REPRESENTATION_ITEM",
        "PROPERTY_DEFINITION",
        "REPRESENTATION",
        "PROPERTY_DEFINITION_REPRESENTATION",
    ];
    assert_eq!(Stamped::of(&original).passing().lost(&original), lost);
}

#[test]
fn a_representation_that_others_use_is_not_touched() {
    let step = Step::new();
    let (right, wrong) = (
        step.block("right"),
        step.part("wrong", &[step.cuboid(ORIGIN, [1.0; 3])]),
    );
    let shared = add!(
        step,
        "REPRESENTATION('',({}),{})",
        step.amount("volume measure", 3, 6000.0),
        step.mm.context
    );
    for (name, owner) in [
        (GEOMETRIC, right.shape),
        (GEOMETRIC, wrong.shape),
        ("as ordered", wrong.definition),
    ] {
        let property = add!(step, "PROPERTY_DEFINITION('{name}','',{owner})");
        add!(
            step,
            "PROPERTY_DEFINITION_REPRESENTATION({property},{shared})"
        );
    }
    let original = step.text();
    let lost = Stamped::of(&original).passing().lost(&original);
    assert_eq!(
        lost,
        ["PROPERTY_DEFINITION", "PROPERTY_DEFINITION_REPRESENTATION"].repeat(2)
    );
}

#[test]
fn an_unknown_item_outlives_its_stale_neighbour() {
    let step = Step::new();
    let items = [
        step.amount("volume measure", 3, 1.0),
        step.count("number of welds", 3),
    ];
    step.store(step.block("block").shape, &items);
    let stamped = Stamped::of(&step.text());
    assert_eq!(stamped.named(Action::Kept), ["part: number of welds"]);
    let summary = stamped.validation.summary;
    assert_eq!(
        (
            stamped.report.status,
            summary.pass,
            summary.fail,
            summary.unchecked
        ),
        (Status::Unchecked, 4, 0, 1)
    );
}

#[test]
fn a_reference_to_a_lost_item_goes_with_its_stale_neighbour() {
    let step = Step::new();
    step.store(
        step.block("block").shape,
        &[step.amount("volume measure", 3, 1.0), Id(9999)],
    );
    assert_eq!(
        Stamped::of(&step.text())
            .passing()
            .named(Action::Removed)
            .len(),
        1
    );
}

#[test]
fn a_property_that_something_refers_to_gets_the_new_values() {
    let step = Step::new();
    let part = step.block("block");
    let definition = Id(step.store_volume(part.shape, 1.0).0 + 1);
    add!(
        step,
        "PROPERTY_DEFINITION_RELATIONSHIP('','',{definition},{})",
        part.shape
    );
    let stamped = Stamped::of(&step.text()).passing();
    assert!(
        stamped
            .text
            .contains(&format!("PROPERTY_DEFINITION_REPRESENTATION({definition},"))
    );
}

#[test]
fn a_property_of_what_is_gone_is_removed() {
    let step = Step::new();
    let part = step.block("block");
    step.store(
        part.shape,
        &[
            step.amount("curve length measure", 1, 5.0),
            step.position("curve centre point", X),
        ],
    );
    let removed = Stamped::of(&step.text()).passing().named(Action::Removed);
    assert_eq!(
        removed,
        ["part: curve length measure", "part: curve centre point"]
    );
}

#[test]
fn properties_of_single_faces_are_updated_and_sampling_points_kept_while_true() {
    let step = Step::new();
    let faces = step.faces(ORIGIN, [10.0; 3]);
    let lid = step.aspect(step.part("cube", &[step.solid(&faces)]), &faces[1..2]);
    step.store_area(lid, 90.0);
    for (kind, point) in [("smooth", [5.0, 5.0, 10.0]), ("sharp", [0.0, 5.0, 12.0])] {
        step.hang(
            lid,
            GEOMETRIC,
            &format!("{kind} sampling points"),
            &[step.position("", point)],
        );
    }
    let stamped = Stamped::of(&step.text()).passing();
    assert_eq!(
        stamped.named(Action::Replaced),
        ["geometry: surface area measure"]
    );
    assert_eq!(
        stamped.named(Action::Unchanged),
        ["geometry: smooth sampling points"]
    );
    assert_eq!(
        stamped.named(Action::Removed),
        ["geometry: sharp sampling points"]
    );
    assert!(stamped.text.contains("AREA_MEASURE(100.)"));
}

//! A failure with a recognisable cause says so, and stays a failure.

use stepwright::report::Status;

use super::step::*;
use super::{assert_verdict, check};

#[track_caller]
fn assert_explained(build: impl Fn(&Step) -> Id, words: &str) {
    let step = Step::new();
    let item = build(&step);
    assert_verdict(&step.validate(), item, Status::Fail, words);
}

/// An assembly of a block at (100, 0, 0) and a cube of side 10 at the origin; and the block's usage.
fn assembly(step: &Step) -> ([Part; 3], Id) {
    let parts = [
        step.part("top", &[]),
        step.block("block"),
        step.part("cube", &[step.cuboid(ORIGIN, [10.0; 3])]),
    ];
    step.place(parts[0], parts[2], step.at(ORIGIN));
    (
        parts,
        step.place(parts[0], parts[1], step.at([100.0, 0.0, 0.0])),
    )
}

#[test]
fn a_unit_factor() {
    assert_explained(
        |step| step.store_volume(step.block("block").shape, 6000.0 / 25.4f64.powi(3)),
        "inches",
    );
    assert_explained(
        |step| step.store_centroid(step.block("block").shape, [5e3, 10e3, 15e3]),
        "metres",
    );
}

#[test]
fn placeholder_zeros() {
    assert_explained(
        |step| step.store_area(step.block("block").shape, 0.0),
        "placeholder",
    );
    assert_explained(
        |step| step.store_centroid(step.block("block").shape, [8.5e-316, 0.0, 0.0]),
        "placeholder",
    );
}

#[test]
fn invisible_items() {
    let counted = |step: &Step| {
        let hidden = step.cuboid(ORIGIN, [2.0; 3]);
        step.hide(hidden);
        step.store_volume(
            step.part("part", &[hidden, step.cuboid(ORIGIN, [3.0; 3])])
                .shape,
            35.0,
        )
    };
    assert_explained(counted, "counts invisible items");
}

#[test]
fn a_centre_of_gravity() {
    let weighted = |step: &Step| {
        let ([top, block, cube], _) = assembly(step);
        step.store_density(block.definition, step.density(1000.0));
        step.store_density(cube.definition, step.density(6000.0));
        step.store_centroid(top.shape, [55.0, 7.5, 10.0])
    };
    assert_explained(weighted, "weighted by density");
}

#[test]
fn the_wrong_coordinates() {
    assert_explained(
        |step| step.store_centroid(assembly(step).0[1].shape, [105.0, 10.0, 15.0]),
        "parent assembly 'top'",
    );
    assert_explained(
        |step| step.store_centroid(assembly(step).1, [5.0, 10.0, 15.0]),
        "child's own coordinates",
    );
}

#[test]
fn the_wrong_item() {
    assert_explained(
        |step| step.store_volume(assembly(step).0[0].shape, 6000.0),
        "that of part 'block'",
    );
    assert_explained(
        |step| step.store_volume(assembly(step).0[1].shape, 1000.0),
        "that of part 'cube'",
    );
    let on_the_last = |step: &Step| {
        let solids = [step.cuboid(ORIGIN, [2.0; 3]), step.cuboid(ORIGIN, [3.0; 3])];
        step.store_volume(step.aspect(step.part("pair", &solids), &solids[1..]), 35.0)
    };
    assert_explained(on_the_last, "that of part 'pair'");
}

#[test]
fn a_neighbouring_property() {
    assert_explained(
        |step| {
            step.store_area(
                step.part("casting", &[super::bodies::hollow(step)]).shape,
                600.0,
            )
        },
        "wetted area",
    );
    let with = |step: &Step, other| {
        step.part("hybrid", &[step.cuboid(ORIGIN, [1.0; 3]), other])
            .shape
    };
    assert_explained(
        |step| {
            step.store_area(
                with(step, step.sheet(&step.faces(ORIGIN, [2.0; 3])[..1])),
                10.0,
            )
        },
        "adds the independent surfaces",
    );
    assert_explained(
        |step| {
            step.store_box(
                with(step, step.set(&[step.point(&[9.0; 3])])),
                ORIGIN,
                [1.0; 3],
            )
        },
        "leaves out the independent points",
    );
}

#[test]
fn no_cause_is_invented() {
    let step = Step::new();
    let ([_, block, _], _) = assembly(&step);
    let items = [
        step.store_volume(block.shape, 5800.0),
        step.store_centroid(block.shape, [5.0, 10.0, 16.0]),
    ];
    let report = step.validate();
    for item in items {
        assert_eq!(
            (check(&report, item).status, &check(&report, item).reason),
            (Status::Fail, &None)
        );
    }
}

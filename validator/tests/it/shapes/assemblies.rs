//! Children in their parents.

use std::f64::consts::FRAC_1_SQRT_2;

use stepwright::report::{Level, Status};

use super::step::*;
use super::{assert_all_pass, assert_verdict, check};

const SHIFT: Triple = [100.0, 0.0, 0.0];

/// A quarter turn about z, which puts the block's centroid at (90, 5, 15).
fn turned(step: &Step) -> Id {
    step.frame(SHIFT, Z, Y)
}

fn store_structure(step: &Step, assembly: Part, children: u64, notional: Triple) -> [Id; 2] {
    let hang = |owner, item| step.hang(owner, "assembly validation property", "", &[item]);
    [
        hang(
            assembly.definition,
            step.count("number of children", children),
        ),
        hang(assembly.shape, step.position("centre point", notional)),
    ]
}

/// What holds for one block at the origin and one [`turned`].
fn store_pair(step: &Step, assembly: Part, turned: Id) {
    store_structure(step, assembly, 2, [50.0, 10.0, 10.0]);
    step.store_volume(assembly.shape, 12000.0);
    step.store_centroid(assembly.shape, [47.5, 7.5, 15.0]);
    step.store_box(assembly.shape, ORIGIN, [100.0, 20.0, 30.0]);
    step.store_centroid(turned, [90.0, 5.0, 15.0]);
}

fn mapped(step: &Step, source: Part, target: Id) -> Id {
    add!(
        step,
        "MAPPED_ITEM('',{},{target})",
        add!(
            step,
            "REPRESENTATION_MAP({},{})",
            source.origin,
            source.representation
        )
    )
}

#[test]
fn children_are_placed_by_transformations() {
    let step = Step::new();
    let (assembly, block) = (step.part("pair", &[]), step.block("block"));
    step.place(assembly, block, step.at(ORIGIN));
    store_pair(&step, assembly, step.place(assembly, block, turned(&step)));
    let report = step.validate();
    assert_all_pass(&report, 6);
    assert_eq!(report.checks[2].level, Level::Assembly);
    assert_eq!(report.checks[5].level, Level::Instance);
}

#[test]
fn the_order_of_representations_and_of_items_does_not_matter() {
    for (parent_first, target_first) in [(true, true), (true, false), (false, true)] {
        let step = Step::new();
        let (block, target) = (step.block("block"), turned(&step));
        let assembly = step.part("pair", &[target]);
        step.place(assembly, block, step.at(ORIGIN));
        let order = |[a, b]: [Id; 2], swap| if swap { [b, a] } else { [a, b] };
        let link = step.relate(
            order(
                [block.representation, assembly.representation],
                parent_first,
            ),
            order([block.origin, target], target_first),
        );
        let usage = step.usage(assembly, block);
        add!(
            step,
            "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({link},{usage})"
        );
        store_pair(&step, assembly, usage);
        assert_all_pass(&step.validate(), 6);
    }
}

fn mapped_pair(second_place: impl Fn(&Step) -> Id, usage_names_item: bool) -> Step {
    let step = Step::new();
    let block = step.block("block");
    let items = [
        mapped(&step, block, second_place(&step)),
        mapped(&step, block, step.at(ORIGIN)),
    ];
    let assembly = step.part("pair", &items);
    let mut usages = [step.usage(assembly, block), step.usage(assembly, block)];
    if usage_names_item {
        usages.reverse();
        add!(
            step,
            "SHAPE_DEFINITION_REPRESENTATION({},{})",
            usages[0],
            step.representation(&items[..1], step.mm)
        );
    }
    store_pair(&step, assembly, usages[0]);
    step
}

#[test]
fn children_are_placed_by_mapped_items() {
    for usage_names_item in [false, true] {
        assert_all_pass(&mapped_pair(turned, usage_names_item).validate(), 6);
        let report = mapped_pair(|step| step.at(SHIFT), usage_names_item).validate();
        let failed = report
            .checks
            .iter()
            .filter(|check| check.status == Status::Fail);
        let failed: Vec<_> = failed.map(|check| check.property.as_str()).collect();
        assert_eq!(
            failed,
            [
                "notional solids centroid",
                "centre point",
                "bounding box corner point",
                "centre point"
            ]
        );
    }
}

#[test]
fn mapped_geometry_without_usages_belongs_to_the_part() {
    let step = Step::new();
    let origin = step.at(X);
    let source = step.representation(&[origin, step.cuboid(X, [2.0, 1.0, 1.0])], step.imperial());
    let map = add!(step, "REPRESENTATION_MAP({origin},{source})");
    let doubled = add!(
        step,
        "CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,{},2.,$)",
        step.point(&SHIFT)
    );
    let part = step.part(
        "pattern",
        &[step.at(ORIGIN), doubled].map(|target| add!(step, "MAPPED_ITEM('',{map},{target})")),
    );
    let volume = step.store_volume(part.shape, 9.0 * 25.4f64.powi(3));
    step.store_box(part.shape, ORIGIN, [150.8, 50.8, 50.8]);
    let report = step.validate();
    assert_all_pass(&report, 2);
    assert_eq!(check(&report, volume).level, Level::Part);
}

#[test]
fn parent_and_child_may_have_different_units() {
    let step = Step::new();
    let child = step.part_in(
        step.imperial(),
        "inch cube",
        &[step.cuboid(ORIGIN, [1.0; 3])],
    );
    let assembly = step.part_in(step.space(step.metre("$"), step.radian()), "in metres", &[]);
    step.store_centroid(
        step.place(assembly, child, step.at(X)),
        [1012.7, 12.7, 12.7],
    );
    store_structure(&step, assembly, 1, [1254.0, 254.0, 254.0]);
    assert_all_pass(&step.validate(), 3);

    let [_, in_millimetres] = store_structure(&step, assembly, 1, [1010.0, 10.0, 10.0]);
    assert_verdict(
        &step.validate(),
        in_millimetres,
        Status::Warn,
        "millimetres",
    );
}

#[test]
fn the_box_of_an_oblique_child_is_tight() {
    let step = Step::new();
    let (assembly, rod) = (
        step.part("frame", &[]),
        step.part(
            "rod",
            &[step.set(&[step.polyline(&[ORIGIN, [100.0, 100.0, 0.0]])])],
        ),
    );
    step.place(assembly, rod, step.frame(ORIGIN, Z, [1.0, 1.0, 0.0]));
    let length = 100.0 / FRAC_1_SQRT_2;
    step.store_box(assembly.shape, ORIGIN, [0.0, length, 0.0]);
    let off_by = |share: f64| {
        step.store(
            assembly.shape,
            &[step.position("curve centre point", [share * length, length / 2.0, 0.0])],
        )
    };
    off_by(0.00095);
    assert_all_pass(&step.validate(), 2);
    let too_far = off_by(0.00105);
    assert_verdict(&step.validate(), too_far, Status::Fail, "");
}

#[test]
fn lost_children_fail() {
    let step = Step::new();
    let assembly = step.part("emptied", &[]);
    let [children, notional] = store_structure(&step, assembly, 2, [10.0; 3]);
    let report = step.validate();
    assert_verdict(&report, children, Status::Fail, "");
    assert_verdict(&report, notional, Status::Unchecked, "no children");
}

#[test]
fn a_child_without_a_place_is_not_put_at_the_origin() {
    let step = Step::new();
    let assembly = step.part_in(step.space(step.mm.length, step.radian()), "assembly", &[]);
    step.usage(assembly, step.block("block"));
    let centroid = step.store_centroid(assembly.shape, [5.0, 10.0, 15.0]);
    assert_verdict(
        &step.validate(),
        centroid,
        Status::Unchecked,
        "has no placement",
    );
}

#[test]
fn an_assembly_that_contains_itself_is_unchecked() {
    let step = Step::new();
    let (outer, inner) = (step.part("outer", &[]), step.block("inner"));
    step.place(outer, inner, step.at(X));
    step.place(inner, outer, step.at(Y));
    let items = [
        step.store_volume(outer.shape, 6000.0),
        step.store_box(inner.shape, ORIGIN, X),
    ];
    let report = step.validate();
    for item in items {
        assert_verdict(&report, item, Status::Unchecked, "contains itself");
    }
}

/// Each level holds the one below as often as there are frames.
fn tower(step: &Step, levels: usize, frames: &[Id]) -> Part {
    (0..levels).fold(step.block("block"), |below, _| {
        let level = step.part("level", &[]);
        for &frame in frames {
            step.place(level, below, frame);
        }
        level
    })
}

#[test]
fn sums_need_no_expansion_and_oblique_boxes_stop_at_the_limit() {
    let step = Step::new();
    let top = tower(
        &step,
        40,
        &[step.at(ORIGIN), step.frame(ORIGIN, Z, [3.0, 1.0, 0.0])],
    );
    let (volume, corner) = (
        step.store_volume(top.shape, 6000.0 * 2f64.powi(40)),
        step.store_box(top.shape, ORIGIN, X),
    );
    let report = step.validate();
    assert_verdict(&report, volume, Status::Pass, "");
    assert_verdict(&report, corner, Status::Unchecked, "expands to more than");
}

#[test]
fn depth_is_no_limit() {
    let step = Step::new();
    let top = tower(&step, 3000, &[step.at(X)]);
    step.store_centroid(top.shape, [3005.0, 10.0, 15.0]);
    assert_all_pass(&step.validate(), 1);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let step = Step::new();
    let assembly = step.part("assembly", &[]);
    for place in 1..=12 {
        let size = f64::from(place).sqrt();
        let part = step.part(
            "part",
            &[step.cuboid(ORIGIN, [size; 3]), super::bodies::dome(&step)],
        );
        step.place(assembly, part, step.frame([size; 3], Z, [1.0, size, 0.0]));
    }
    let text = step.text();
    let on = |threads| {
        let document =
            stepwright::Document::read(text.as_bytes(), "test.stp", &Default::default()).unwrap();
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| stepwright::measure(&document))
    };
    assert!(on(1).is_complete());
    assert_eq!(on(1), on(5));
}

//! Each kind of solid, and tessellations.

use std::f64::consts::PI;

use stepwright::report::Status;

use super::step::*;
use super::{assert_all_pass, assert_close, assert_near, assert_verdict};

const HIGH: Triple = [1.0, 2.0, 3.0];

#[track_caller]
fn check(solid: impl Fn(&Step) -> Id, volume: f64, area: f64, centroid: Triple) {
    let step = Step::new();
    let solid = solid(&step);
    step.part("body", &[solid]);
    let report = step.measure();
    let found = report
        .solids
        .iter()
        .find(|found| found.id == solid.0)
        .unwrap();
    assert_eq!(found.reason, None);
    assert_close(found.volume.unwrap(), volume);
    assert_close(found.area.unwrap(), area);
    assert_near(found.centroid.unwrap(), centroid);
    assert!(report.is_complete(), "{report:#?}");
}

/// A cube of side 10, less one of side 2 in its lower corner.
pub(super) fn hollow(step: &Step) -> Id {
    let shell = |low, high| {
        add!(
            step,
            "CLOSED_SHELL('',{})",
            list(step.faces([low; 3], [high; 3]))
        )
    };
    let void = add!(step, "ORIENTED_CLOSED_SHELL('',*,{},.F.)", shell(1.0, 3.0));
    add!(step, "BREP_WITH_VOIDS('',{},({void}))", shell(0.0, 10.0))
}

/// A half ball of radius 10 that stands on the plane z = 0.
pub(super) fn dome(step: &Step) -> Id {
    let start = step.vertex([10.0, 0.0, 0.0]);
    let rim = add!(
        step,
        "EDGE_CURVE('',{start},{start},{},.T.)",
        add!(step, "CIRCLE('',{},10.)", step.at(ORIGIN))
    );
    let top = add!(
        step,
        "ADVANCED_FACE('',({}),{},.T.)",
        step.bound(&[(rim, true)]),
        add!(step, "SPHERICAL_SURFACE('',{},10.)", step.at(ORIGIN))
    );
    let base = add!(
        step,
        "ADVANCED_FACE('',({}),{},.F.)",
        step.bound(&[(rim, false)]),
        add!(step, "PLANE('',{})", step.at(ORIGIN))
    );
    step.solid(&[top, base])
}

#[test]
fn manifold_solids() {
    check(|step| step.cuboid(ORIGIN, HIGH), 6.0, 22.0, [0.5, 1.0, 1.5]);
    check(dome, 2000.0 / 3.0 * PI, 300.0 * PI, [0.0, 0.0, 3.75]);
}

#[test]
fn a_ball_with_a_vertex_loop() {
    let ball = |step: &Step| {
        let bound = add!(
            step,
            "FACE_BOUND('',{},.T.)",
            add!(step, "VERTEX_LOOP('',{})", step.vertex([1.0, 0.0, 3.0]))
        );
        step.solid(&[add!(
            step,
            "ADVANCED_FACE('',({bound}),{},.T.)",
            add!(step, "SPHERICAL_SURFACE('',{},3.)", step.at(X))
        )])
    };
    check(ball, 36.0 * PI, 36.0 * PI, X);
}

#[test]
fn a_faceted_solid_with_no_surfaces() {
    let faceted = |step: &Step| {
        let points = corners(ORIGIN, HIGH).map(|corner| step.point(&corner));
        let faces = SIDES.map(|side| {
            let polygon = add!(
                step,
                "POLY_LOOP('',{})",
                list(side.map(|corner| points[corner]))
            );
            add!(
                step,
                "FACE('',({}))",
                add!(step, "FACE_OUTER_BOUND('',{polygon},.T.)")
            )
        });
        add!(
            step,
            "FACETED_BREP('',{})",
            add!(step, "CLOSED_SHELL('',{})", list(faces))
        )
    };
    check(faceted, 6.0, 22.0, [0.5, 1.0, 1.5]);
}

#[test]
fn a_mirrored_and_scaled_replica() {
    let replica = |step: &Step| {
        let [x, y, z] = [X, [0.0, -1.0, 0.0], Z].map(|axis| step.direction(&axis));
        let operator = add!(
            step,
            "CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',{x},{y},{},2.,{z})",
            step.point(&Z)
        );
        add!(
            step,
            "SOLID_REPLICA('',{},{operator})",
            step.cuboid(ORIGIN, HIGH)
        )
    };
    check(replica, 48.0, 88.0, [1.0, -2.0, 4.0]);
}

#[test]
fn voids_count_in_the_area_but_not_in_the_wetted_area() {
    let centre = (1000.0 * 5.0 - 8.0 * 2.0) / 992.0;
    check(hollow, 992.0, 624.0, [centre; 3]);

    let step = Step::new();
    let part = step.part("casting", &[hollow(&step)]);
    step.store(
        part.shape,
        &[
            step.amount("volume measure", 3, 992.0),
            step.amount("surface area measure", 2, 624.0),
            step.amount("wetted area measure", 2, 600.0),
        ],
    );
    assert_all_pass(&step.validate(), 3);

    let (filled, off_centre) = (
        step.store_volume(part.shape, 1000.0),
        step.store_centroid(part.shape, [5.0; 3]),
    );
    let report = step.validate();
    assert_verdict(&report, filled, Status::Fail, "");
    assert_verdict(&report, off_centre, Status::Fail, "");
}

#[test]
fn what_cannot_be_measured_is_named_and_gives_no_partial_sum() {
    let broken: [fn(&Step) -> Id; 3] = [
        |step| step.solid(&step.faces(ORIGIN, HIGH)[1..]),
        |step| {
            add!(
                step,
                "CSG_SOLID('',{})",
                add!(step, "SPHERE('',1.,{})", step.point(&ORIGIN))
            )
        },
        |step| add!(step, "SOLID_OF_NO_SCHEMA('')"),
    ];
    for solid in broken {
        let step = Step::new();
        let (solid, sound) = (solid(&step), step.cuboid(ORIGIN, HIGH));
        let part = step.part("body", &[sound, solid]);
        let (whole, portion) = (
            step.store_volume(part.shape, 6.0),
            step.store_volume(step.aspect(part, &[sound]), 6.0),
        );
        let report = step.validate();
        assert_verdict(&report, whole, Status::Unchecked, &format!("{solid} "));
        assert_verdict(&report, portion, Status::Pass, "");
    }
}

/// A cuboid whose faces are in turn triangles, a strip, and a fan through an index table.
fn tessellated(step: &Step, entity: &str, sides: &[[usize; 4]]) -> Id {
    let coordinates = add!(
        step,
        "COORDINATES_LIST('',8,{})",
        list(corners(ORIGIN, HIGH).map(|corner| reals(&corner)))
    );
    let faces = sides.iter().enumerate().map(|(place, side)| {
        let [a, b, c, d] = side.map(|corner| corner + 1);
        match place % 3 {
            0 => add!(step, "TRIANGULATED_FACE('',{coordinates},8,(),$,(),(({a},{b},{c}),({a},{c},{d})))"),
            1 => add!(step, "COMPLEX_TRIANGULATED_FACE('',{coordinates},8,(),$,(),(({a},{b},{d},{c})),())"),
            _ => add!(step, "COMPLEX_TRIANGULATED_FACE('',{coordinates},4,(),$,({a},{b},{c},{d}),(),((1,2,3,4)))"),
        }
    });
    add!(step, "{entity}('',{},$)", list(faces))
}

fn store_tessellated(step: &Step, owner: Id, facets: u64, area: f64, centre: Triple) -> Id {
    let items = [
        step.count("number of facets", facets),
        step.amount("tessellated surface area", 2, area),
        step.position("tessellated surface centre point", centre),
        step.position("bounding box corner point", ORIGIN),
        step.position("bounding box corner point", HIGH),
    ];
    step.hang(owner, "tessellated validation property", "", &items)
}

#[test]
fn a_tessellated_solid_stands_in_for_a_missing_exact_one() {
    let step = Step::new();
    let part = step.part("mesh", &[tessellated(&step, "TESSELLATED_SOLID", &SIDES)]);
    store_tessellated(&step, part.shape, 12, 22.0, [0.5, 1.0, 1.5]);
    step.store_volume(part.shape, 6.0);
    assert_all_pass(&step.validate(), 5);
}

#[test]
fn a_tessellation_beside_the_exact_solid_does_not_count_twice() {
    let step = Step::new();
    let part = step.part(
        "both",
        &[
            tessellated(&step, "TESSELLATED_SOLID", &SIDES),
            step.cuboid(ORIGIN, HIGH),
        ],
    );
    store_tessellated(&step, part.shape, 12, 22.0, [0.5, 1.0, 1.5]);
    step.store_volume(part.shape, 6.0);
    assert_all_pass(&step.validate(), 5);
}

#[test]
fn a_lost_tessellated_face_fails_all_but_the_box() {
    let step = Step::new();
    let part = step.part(
        "mesh",
        &[tessellated(&step, "TESSELLATED_SHELL", &SIDES[1..])],
    );
    store_tessellated(&step, part.shape, 12, 22.0, [0.5, 1.0, 1.5]);
    let statuses: Vec<_> = step
        .validate()
        .checks
        .iter()
        .map(|check| check.status)
        .collect();
    assert_eq!(
        statuses,
        [Status::Fail, Status::Fail, Status::Fail, Status::Pass]
    );
}

#[test]
fn an_index_out_of_range_is_named() {
    let step = Step::new();
    let part = step.part(
        "mesh",
        &[tessellated(&step, "TESSELLATED_SHELL", &[[0, 1, 2, 8]])],
    );
    let facets = store_tessellated(&step, part.shape, 2, 1.0, ORIGIN);
    assert_verdict(&step.validate(), facets, Status::Unchecked, "index 9");
}

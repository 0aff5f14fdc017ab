//! The cloud of points.

use stepwright::report::Status;

use super::step::*;
use super::{assert_all_pass, assert_close, assert_verdict, check};

fn store(step: &Step, owner: Id, kind: &str, points: &[Triple]) -> Id {
    let items: Vec<_> = points
        .iter()
        .map(|&point| step.position("sampling point", point))
        .collect();
    step.hang(
        owner,
        "geometric validation property",
        &format!("{kind} sampling points"),
        &items,
    )
}

/// The aspect of the top face of a cube of side 10.
fn lid(step: &Step) -> Id {
    let faces = step.faces(ORIGIN, [10.0; 3]);
    step.aspect(step.part("cube", &[step.solid(&faces)]), &faces[1..2])
}

#[test]
fn points_on_the_face_and_its_edges_pass() {
    let step = Step::new();
    let lid = lid(&step);
    store(
        &step,
        lid,
        "smooth",
        &[[2.0, 3.0, 10.0], [9.0, 9.0, 10.01], [5.0, 5.0, 10.0]],
    );
    store(
        &step,
        lid,
        "sharp",
        &[[0.0, 3.0, 10.0], [10.0; 3], [4.0, 10.0, 10.0]],
    );
    assert_all_pass(&step.validate(), 2);
}

#[test]
fn one_stray_point_fails_the_cloud_by_its_distance() {
    let strays = [
        ("smooth", [5.0, 5.0, 10.5], 0.5),
        // On the plane, but outside the face.
        ("smooth", [13.0, 5.0, 10.0], 3.0),
        // On the face, but on none of its edges.
        ("sharp", [5.0, 1.0, 10.0], 1.0),
        // On an edge's line, but past its end.
        ("sharp", [12.0, 0.0, 10.0], 2.0),
    ];
    for (kind, stray, distance) in strays {
        let step = Step::new();
        let item = store(
            &step,
            lid(&step),
            kind,
            &[[0.0, 3.0, 10.0], stray, [10.0; 3]],
        );
        let report = step.validate();
        assert_verdict(&report, item, Status::Fail, "");
        assert_close(check(&report, item).deviation.unwrap(), distance);
    }
}

#[test]
fn an_edge_between_tangent_faces_is_not_sharp() {
    for (rise, status) in [
        (0.0, Status::Fail),
        (0.1, Status::Fail),
        (0.3, Status::Pass),
    ] {
        let step = Step::new();
        let points = [
            ORIGIN,
            [0.0, 10.0, 0.0],
            [10.0, 0.0, 0.0],
            [10.0, 10.0, 0.0],
            [20.0, 0.0, rise],
            [20.0, 10.0, rise],
        ];
        let faces = step.rectangles(&points, &[[0, 2, 3, 1], [2, 4, 5, 3]]);
        let aspect = step.aspect(step.part("sheet", &[step.sheet(&faces)]), &faces[..1]);
        let (shared, free) = (
            store(&step, aspect, "sharp", &[[10.0, 5.0, 0.0]]),
            store(&step, aspect, "sharp", &[[0.0, 5.0, 0.0]]),
        );
        let report = step.validate();
        assert_verdict(&report, shared, status, "");
        assert_verdict(&report, free, Status::Pass, "");
    }
}

#[test]
fn points_are_projected_to_the_active_part_of_a_curved_face() {
    let step = Step::new();
    let part = step.part("dome", &[super::bodies::dome(&step)]);
    let on = store(
        &step,
        part.shape,
        "smooth",
        &[[0.0, 6.0, 8.0], [0.0, 0.0, 10.0], [1.0, 1.0, 0.0]],
    );
    let rim = store(&step, part.shape, "sharp", &[[-6.0, 8.0, 0.0]]);
    let below = store(&step, part.shape, "smooth", &[[0.0, 6.0, -8.0]]);
    let report = step.validate();
    assert_verdict(&report, on, Status::Pass, "");
    assert_verdict(&report, rim, Status::Pass, "");
    assert_close(check(&report, below).deviation.unwrap(), 8.0);
}

#[test]
fn a_cloud_with_no_face_is_unchecked() {
    let step = Step::new();
    let part = step.part("wire", &[step.set(&[step.polyline(&[ORIGIN, X])])]);
    let item = store(&step, part.shape, "smooth", &[ORIGIN]);
    assert_verdict(&step.validate(), item, Status::Unchecked, "has no face");
}

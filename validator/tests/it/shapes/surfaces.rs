//! Each kind of surface, from a file to its area and centroid.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2};

use super::step::*;
use super::{assert_measures, subject};

const NAMES: [&str; 2] = ["independent surface area measure", "surface centre point"];
const INCH: f64 = 25.4;

/// The surface is written in inches and degrees, so that each parameter's unit is tested too.
#[track_caller]
fn check(surface: impl Fn(&Step) -> Id, area: f64, centroid: Triple) {
    let step = Step::new();
    step.part_in(step.imperial(), "sheet", &[surface(&step)]);
    assert_measures(
        subject(&step.measure(), "sheet"),
        NAMES,
        area * INCH * INCH,
        centroid.map(|x| x * INCH),
    );
}

fn placed(step: &Step, entity: &str, sizes: &str) -> Id {
    add!(step, "{entity}('',{}{sizes})", step.at(ORIGIN))
}

fn cut(step: &Step, basis: Id, [u1, u2]: [f64; 2], [v1, v2]: [f64; 2]) -> Id {
    add!(
        step,
        "RECTANGULAR_TRIMMED_SURFACE('',{basis},{u1:?},{u2:?},{v1:?},{v2:?},.T.,.T.)"
    )
}

fn grid(step: &Step, rows: &[&[Triple]]) -> String {
    list(rows.iter().map(|row| step.points(row)))
}

fn square(step: &Step, entity: &str, knots: &str) -> Id {
    let points = grid(
        step,
        &[
            &[ORIGIN, [0.0, 4.0, 0.0]],
            &[[4.0, 0.0, 0.0], [4.0, 4.0, 0.0]],
        ],
    );
    add!(
        step,
        "{entity}('',1,1,{points},.UNSPECIFIED.,.F.,.F.,.F.{knots})"
    )
}

fn round_boundary(step: &Step, entity: &str, centre: Triple, radius: f64, sense: char) -> Id {
    let circle = add!(step, "CIRCLE('',{},{radius:?})", step.at(centre));
    add!(
        step,
        "{entity}('',({}),.F.)",
        add!(
            step,
            "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.{sense}.,{circle})"
        )
    )
}

#[test]
fn elementary_surfaces() {
    check(
        |step| cut(step, placed(step, "PLANE", ""), [0.0, 2.0], [1.0, 4.0]),
        6.0,
        [1.0, 2.5, 0.0],
    );
    check(
        |step| {
            cut(
                step,
                placed(step, "CYLINDRICAL_SURFACE", ",2."),
                [0.0, 180.0],
                [0.0, 3.0],
            )
        },
        6.0 * PI,
        [0.0, 4.0 / PI, 1.5],
    );
    check(
        |step| {
            cut(
                step,
                placed(step, "CONICAL_SURFACE", ",0.,45."),
                [0.0, 360.0],
                [0.0, 3.0],
            )
        },
        9.0 * SQRT_2 * PI,
        [0.0, 0.0, 2.0],
    );
    check(
        |step| {
            cut(
                step,
                placed(step, "SPHERICAL_SURFACE", ",2."),
                [0.0, 360.0],
                [0.0, 90.0],
            )
        },
        8.0 * PI,
        Z,
    );
    check(
        |step| placed(step, "TOROIDAL_SURFACE", ",5.,1."),
        20.0 * PI * PI,
        ORIGIN,
    );
}

#[test]
fn both_halves_of_a_degenerate_torus() {
    // The tube crosses the axis a third of a turn from its outermost point.
    let area = |half_angle: f64, side: f64| 8.0 * PI * (side * half_angle + 2.0 * half_angle.sin());
    check(
        |step| placed(step, "DEGENERATE_TOROIDAL_SURFACE", ",1.,2.,.T."),
        area(2.0 * PI / 3.0, 1.0),
        ORIGIN,
    );
    check(
        |step| placed(step, "DEGENERATE_TOROIDAL_SURFACE", ",1.,2.,.F."),
        area(PI / 3.0, -1.0),
        ORIGIN,
    );
}

#[test]
fn every_form_of_b_spline() {
    for entity in ["BEZIER_SURFACE", "QUASI_UNIFORM_SURFACE", "UNIFORM_SURFACE"] {
        check(|step| square(step, entity, ""), 16.0, [2.0, 2.0, 0.0]);
    }
    let with_knots = |step: &Step| {
        square(
            step,
            "B_SPLINE_SURFACE_WITH_KNOTS",
            ",(2,2),(2,2),(0.,8.),(0.,1.),.UNSPECIFIED.",
        )
    };
    check(
        |step| cut(step, with_knots(step), [0.0, 2.0], [0.0, 1.0]),
        4.0,
        [0.5, 2.0, 0.0],
    );
    let quarter_cylinder = |step: &Step| {
        let points = grid(
            step,
            &[
                &[X, [1.0, 0.0, 2.0]],
                &[[1.0, 1.0, 0.0], [1.0, 1.0, 2.0]],
                &[Y, [0.0, 1.0, 2.0]],
            ],
        );
        let weights = list([1.0, FRAC_1_SQRT_2, 1.0].map(|weight| reals(&[weight; 2])));
        add!(
            step,
            "(BEZIER_SURFACE()BOUNDED_SURFACE()B_SPLINE_SURFACE(2,1,{points},.UNSPECIFIED.,.F.,.F.,.F.)GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE({weights})REPRESENTATION_ITEM('')SURFACE())"
        )
    };
    check(quarter_cylinder, PI, [2.0 / PI, 2.0 / PI, 1.0]);
}

#[test]
fn swept_and_offset_surfaces() {
    let revolution = |step: &Step| {
        let axis = add!(
            step,
            "AXIS1_PLACEMENT('',{},{})",
            step.point(&ORIGIN),
            step.direction(&Z)
        );
        cut(
            step,
            add!(
                step,
                "SURFACE_OF_REVOLUTION('',{},{axis})",
                step.line(&X, &Z)
            ),
            [0.0, 180.0],
            [0.0, 4.0],
        )
    };
    check(revolution, 4.0 * PI, [0.0, 2.0 / PI, 2.0]);
    let extrusion = |step: &Step| {
        let along = add!(step, "VECTOR('',{},2.)", step.direction(&Z));
        cut(
            step,
            add!(
                step,
                "SURFACE_OF_LINEAR_EXTRUSION('',{},{along})",
                placed(step, "CIRCLE", ",1.")
            ),
            [0.0, 180.0],
            [0.0, 2.0],
        )
    };
    check(extrusion, 4.0 * PI, [0.0, 2.0 / PI, 2.0]);
    check(
        |step| {
            add!(
                step,
                "OFFSET_SURFACE('',{},1.,.F.)",
                placed(step, "SPHERICAL_SURFACE", ",2.")
            )
        },
        36.0 * PI,
        ORIGIN,
    );
}

#[test]
fn a_trimmed_profile_may_keep_the_parameters_of_its_basis() {
    for range in [[0.0, 2.0], [5.0, 7.0]] {
        let strip = |step: &Step| {
            let along = add!(step, "VECTOR('',{},1.)", step.direction(&Z));
            let profile = step.trimmed(step.line(&ORIGIN, &X), 5.0, 7.0);
            cut(
                step,
                add!(step, "SURFACE_OF_LINEAR_EXTRUSION('',{profile},{along})"),
                range,
                [0.0, 3.0],
            )
        };
        check(strip, 6.0, [6.0, 0.0, 1.5]);
    }
}

#[test]
fn curve_bounded_surfaces() {
    let ring = |step: &Step| {
        let (outer, hole) = (
            round_boundary(step, "OUTER_BOUNDARY_CURVE", X, 3.0, 'T'),
            round_boundary(step, "BOUNDARY_CURVE", X, 1.0, 'F'),
        );
        add!(
            step,
            "CURVE_BOUNDED_SURFACE('',{},({outer},{hole}),.F.)",
            placed(step, "PLANE", "")
        )
    };
    check(ring, 8.0 * PI, X);
    let pierced = |step: &Step| {
        let hole = round_boundary(step, "BOUNDARY_CURVE", [2.0, 2.0, 0.0], 1.0, 'F');
        add!(
            step,
            "CURVE_BOUNDED_SURFACE('',{},({hole}),.T.)",
            square(step, "BEZIER_SURFACE", "")
        )
    };
    check(pierced, 16.0 - PI, [2.0, 2.0, 0.0]);
}

#[test]
fn open_shells_and_face_sets() {
    let lids = |step: &Step| step.faces(ORIGIN, [1.0, 2.0, 3.0])[..2].to_vec();
    check(|step| step.sheet(&lids(step)), 4.0, [0.5, 1.0, 1.5]);
    let turned = |step: &Step| {
        let faces = lids(step)
            .into_iter()
            .map(|face| add!(step, "ORIENTED_FACE('',*,{face},.F.)"));
        add!(
            step,
            "FACE_BASED_SURFACE_MODEL('',({}))",
            add!(step, "CONNECTED_FACE_SET('',{})", list(faces))
        )
    };
    check(turned, 4.0, [0.5, 1.0, 1.5]);
}

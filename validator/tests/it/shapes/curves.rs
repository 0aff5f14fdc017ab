//! Each kind of curve, from a file to its length and centroid.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::step::*;
use super::{assert_measures, property, subject};

const NAMES: [&str; 2] = ["curve length measure", "curve centre point"];

#[track_caller]
fn check(curve: impl Fn(&Step) -> Id, length: f64, centroid: Triple) {
    let step = Step::new();
    step.part("wire", &[step.set(&[curve(&step)])]);
    assert_measures(subject(&step.measure(), "wire"), NAMES, length, centroid);
}

#[track_caller]
fn check_fault(curve: impl Fn(&Step) -> Id, words: &str) {
    let step = Step::new();
    let curve = curve(&step);
    step.part("wire", &[step.set(&[curve, step.polyline(&[ORIGIN, X])])]);
    let report = step.measure();
    let reason = property(subject(&report, "wire"), NAMES[0]).unwrap_err();
    assert!(
        reason.contains(words) && reason.contains(&format!("{curve} ")),
        "{reason}"
    );
    assert!(!report.is_complete());
}

/// Checks against a fine polygon through `at`, for parameters from 0 to 1.
#[track_caller]
fn check_traced(curve: impl Fn(&Step) -> Id, at: impl Fn(f64) -> [f64; 2]) {
    const STEPS: u32 = 50_000;
    let (mut length, mut moment) = (0.0, [0.0; 2]);
    for step in 0..STEPS {
        let [a, b] = [step, step + 1].map(|step| at(f64::from(step) / f64::from(STEPS)));
        let chord = (a[0] - b[0]).hypot(a[1] - b[1]);
        length += chord;
        moment = [0, 1].map(|axis| moment[axis] + chord * (a[axis] + b[axis]) / 2.0);
    }
    check(curve, length, [moment[0] / length, moment[1] / length, 0.0]);
}

fn circle(step: &Step, radius: f64) -> Id {
    add!(step, "CIRCLE('',{},{radius:?})", step.at(ORIGIN))
}

#[test]
fn lines_and_polylines() {
    check(
        |step| step.trimmed(step.line(&X, &[0.0, 3.0, 4.0]), 1.0, 3.0),
        10.0,
        [1.0, 6.0, 8.0],
    );
    check(
        |step| step.polyline(&[ORIGIN, [2.0, 0.0, 0.0], [2.0, 2.0, 0.0]]),
        4.0,
        [1.5, 0.5, 0.0],
    );
}

#[test]
fn conics() {
    check(|step| circle(step, 3.0), 6.0 * PI, ORIGIN);
    let cut = |text: &'static str| {
        move |step: &Step| {
            step.trimmed(
                step.add(text.replace('@', &step.at(ORIGIN).to_string())),
                0.0,
                1.0,
            )
        }
    };
    check_traced(cut("ELLIPSE('',@,5.,2.)"), |t| {
        [5.0 * t.cos(), 2.0 * t.sin()]
    });
    check_traced(cut("PARABOLA('',@,3.)"), |t| [3.0 * t * t, 6.0 * t]);
    check_traced(cut("HYPERBOLA('',@,3.,2.)"), |t| {
        [3.0 * t.cosh(), 2.0 * t.sinh()]
    });
}

#[test]
fn trims_by_point_in_either_sense() {
    let arc = |sense: char| {
        move |step: &Step| {
            add!(
                step,
                "TRIMMED_CURVE('',{},({}),({}),.{sense}.,.CARTESIAN.)",
                circle(step, 1.0),
                step.point(&X),
                step.point(&Y)
            )
        }
    };
    check(arc('T'), PI / 2.0, [2.0 / PI, 2.0 / PI, 0.0]);
    check(
        arc('F'),
        1.5 * PI,
        [-2.0 / (3.0 * PI), -2.0 / (3.0 * PI), 0.0],
    );
}

#[test]
fn the_master_representation_decides_between_point_and_parameter() {
    let cut = |master: &'static str| {
        move |step: &Step| {
            let (line, from, to) = (
                step.line(&ORIGIN, &X),
                step.point(&ORIGIN),
                step.point(&[4.0, 0.0, 0.0]),
            );
            add!(
                step,
                "TRIMMED_CURVE('',{line},({from},PARAMETER_VALUE(0.)),({to},PARAMETER_VALUE(2.)),.T.,.{master}.)"
            )
        }
    };
    check(cut("CARTESIAN"), 4.0, [2.0, 0.0, 0.0]);
    check(cut("PARAMETER"), 2.0, X);
}

#[test]
fn lengths_and_angles_are_in_the_units_of_the_context() {
    let step = Step::new();
    let curves = [
        step.trimmed(circle(&step, 1.0), 0.0, 360.0),
        step.trimmed(circle(&step, 2.0), 0.0, 180.0),
    ];
    step.part_in(step.imperial(), "wire", &[step.set(&curves)]);
    assert_measures(
        subject(&step.measure(), "wire"),
        NAMES,
        4.0 * PI * 25.4,
        [0.0, 2.0 / PI * 25.4, 0.0],
    );
}

#[test]
fn every_form_of_b_spline() {
    const POINTS: [Triple; 3] = [ORIGIN, [1.0, 2.0, 0.0], [2.0, 0.0, 0.0]];
    let spline = |entity: &'static str, knots: &'static str| {
        move |step: &Step| {
            add!(
                step,
                "{entity}('',2,{},.UNSPECIFIED.,.F.,.F.{knots})",
                step.points(&POINTS)
            )
        }
    };
    let clamped = |t: f64| [2.0 * t, 4.0 * t * (1.0 - t)];
    check_traced(spline("BEZIER_CURVE", ""), clamped);
    check_traced(spline("QUASI_UNIFORM_CURVE", ""), clamped);
    check_traced(
        spline("B_SPLINE_CURVE_WITH_KNOTS", ",(3,3),(2.,7.),.UNSPECIFIED."),
        clamped,
    );
    let unclamped = |t: f64| [0.5 + t, 1.0 + 2.0 * t * (1.0 - t)];
    check_traced(spline("UNIFORM_CURVE", ""), unclamped);
    check_traced(
        spline(
            "B_SPLINE_CURVE_WITH_KNOTS",
            ",(1,1,1,1,1,1),(0.,1.,2.,3.,4.,5.),.UNSPECIFIED.",
        ),
        unclamped,
    );
}

#[test]
fn a_rational_b_spline() {
    let quarter = |step: &Step| {
        let points = step.points(&[X, [1.0, 1.0, 0.0], Y]);
        add!(
            step,
            "(BEZIER_CURVE()BOUNDED_CURVE()B_SPLINE_CURVE(2,{points},.UNSPECIFIED.,.F.,.F.)CURVE()GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE((1.,{FRAC_1_SQRT_2},1.))REPRESENTATION_ITEM(''))"
        )
    };
    check(quarter, PI / 2.0, [2.0 / PI, 2.0 / PI, 0.0]);
}

#[test]
fn curves_made_from_curves() {
    let composite = |step: &Step| {
        let first = add!(
            step,
            "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,{})",
            step.polyline(&[ORIGIN, X])
        );
        let second = add!(
            step,
            "COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS.,.F.,{})",
            step.polyline(&[[1.0, 3.0, 0.0], X])
        );
        step.trimmed(
            add!(step, "COMPOSITE_CURVE('',({first},{second}),.F.)"),
            0.0,
            1.0 + 1.0 / 3.0,
        )
    };
    check(composite, 2.0, [0.75, 0.25, 0.0]);
    check(
        |step| {
            add!(
                step,
                "OFFSET_CURVE_3D('',{},2.,.F.,{})",
                step.polyline(&[ORIGIN, X]),
                step.direction(&Z)
            )
        },
        1.0,
        [0.5, 2.0, 0.0],
    );
    let replica = |step: &Step| {
        let operator = add!(
            step,
            "CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,{},2.,$)",
            step.point(&Z)
        );
        add!(
            step,
            "CURVE_REPLICA('',{},{operator})",
            step.polyline(&[ORIGIN, X])
        )
    };
    check(replica, 2.0, [1.0, 0.0, 1.0]);
}

#[test]
fn curves_on_surfaces() {
    let step = Step::new();
    let cylinder = add!(step, "CYLINDRICAL_SURFACE('',{},1.)", step.at(ORIGIN));
    let context = add!(
        step,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()REPRESENTATION_CONTEXT('',''))"
    );
    let path = step.trimmed(step.line(&[0.0, 0.0], &[360.0, 2.0]), 0.0, 1.0);
    let helix = add!(
        step,
        "PCURVE('',{cylinder},{})",
        add!(step, "DEFINITIONAL_REPRESENTATION('',({path}),{context})")
    );
    step.part_in(step.imperial(), "wire", &[step.set(&[helix])]);
    assert_measures(
        subject(&step.measure(), "wire"),
        NAMES,
        (2.0 * PI).hypot(2.0) * 25.4,
        [0.0, 0.0, 25.4],
    );

    for entity in ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE"] {
        let on_plane = |step: &Step| {
            add!(
                step,
                "{entity}('',{},({}),.CURVE_3D.)",
                circle(step, 1.0),
                add!(step, "PLANE('',{})", step.at(ORIGIN))
            )
        };
        check(on_plane, 2.0 * PI, ORIGIN);
    }
}

#[test]
fn the_edges_of_a_wireframe() {
    let step = Step::new();
    let edge = add!(
        step,
        "EDGE_CURVE('',{},{},{},.F.)",
        step.vertex(Y),
        step.vertex(X),
        circle(&step, 1.0)
    );
    let model = add!(
        step,
        "EDGE_BASED_WIREFRAME_MODEL('',({}))",
        add!(step, "CONNECTED_EDGE_SET('',({edge}))")
    );
    step.part("wire", &[model]);
    assert_measures(
        subject(&step.measure(), "wire"),
        NAMES,
        PI / 2.0,
        [2.0 / PI, 2.0 / PI, 0.0],
    );
}

#[test]
fn points_on_curves_and_surfaces() {
    let step = Step::new();
    let sphere = add!(step, "SPHERICAL_SURFACE('',{},2.)", step.at(ORIGIN));
    let points = [
        add!(step, "POINT_ON_CURVE('',{},90.)", circle(&step, 4.0)),
        add!(step, "POINT_ON_SURFACE('',{sphere},0.,90.)"),
    ];
    let part = step.part_in(step.imperial(), "marks", &[step.set(&points)]);
    step.store(
        part.shape,
        &[step.position("independent points centre point", [0.0, 50.8, 25.4])],
    );
    super::assert_all_pass(&step.validate(), 1);
}

#[test]
fn a_broken_curve_spoils_the_sum_and_is_named() {
    check_fault(
        |step| step.trimmed(step.next(), 0.0, 1.0),
        "defined through itself",
    );
    check_fault(|step| step.trimmed(Id(9999), 0.0, 1.0), "#9999");
    check_fault(|step| circle(step, -1.0), "radius");
    check_fault(|step| step.line(&ORIGIN, &X), "");
    check_fault(
        |step| {
            add!(
                step,
                "B_SPLINE_CURVE_WITH_KNOTS('',1,{},.UNSPECIFIED.,.F.,.F.,(2,1),(0.,1.),.UNSPECIFIED.)",
                step.points(&[X, Y])
            )
        },
        "knot",
    );
    check_fault(
        |step| add!(step, "CLOTHOID('',{},1.)", step.at(ORIGIN)),
        "clothoid",
    );
}

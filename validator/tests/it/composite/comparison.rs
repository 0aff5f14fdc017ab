//! `compare`

use stepwright::Document;
use stepwright::report::{Comparison, Status};

use super::models::model;
use super::sketch::{PLANE, Sketch};

fn compared(first: &str, second: &str) -> Comparison {
    let [first, second] = [first, second].map(|name| Document::open(model(name)).unwrap());
    stepwright::compare(&first, &second, &Default::default())
}

fn lines(report: &Comparison) -> Vec<String> {
    let line = |difference: &stepwright::report::Difference| {
        let aspect = difference
            .aspect
            .as_ref()
            .map(|aspect| format!(": {aspect}"))
            .unwrap_or_default();
        format!(
            "{} {} {}{aspect}",
            difference.change, difference.level, difference.subject
        )
    };
    report.differences.iter().map(line).collect()
}

#[test]
fn a_part_is_the_same_across_editions() {
    for (first, second) in [
        ("flat-panel", "flat-panel-ap203"),
        ("blade", "blade"),
        ("barrel-inch", "barrel-inch"),
        ("dome", "dome"),
        ("sandwich", "sandwich"),
    ] {
        let report = compared(first, second);
        assert_eq!(
            (report.status, lines(&report)),
            (Status::Pass, vec![]),
            "{second}"
        );
    }
}

#[test]
fn the_damage_of_each_model_is_named() {
    let cases: [(&str, &str, &[&str]); 9] = [
        ("flat-panel", "change-angle", &["changed ply P3: angle"]),
        (
            "flat-panel",
            "change-material",
            &["changed ply P2: material", "changed ply P2: thickness"],
        ),
        (
            "flat-panel",
            "drop-ply",
            &["dropped ply P4", "changed sample CS1: layers"],
        ),
        (
            "flat-panel",
            "move-ply",
            &["changed ply P4: contour", "changed ply P4: centre of area"],
        ),
        (
            "flat-panel",
            "swap-sequences",
            &["reordered table Skin: order of sequences"],
        ),
        (
            "barrel-inch",
            "change-rosette",
            &["changed ply P3: rosette"],
        ),
        (
            "blade",
            "lose-cutout",
            &[
                "changed ply P2: contour",
                "changed ply P2: number of cutouts",
                "changed ply P2: area",
                "changed ply P2: centre of area",
            ],
        ),
        ("sandwich", "lose-piece", &["dropped piece P2.3"]),
        ("sandwich", "thin-core", &["changed core C1: volume"]),
    ];
    for (whole, damage, wanted) in cases {
        let report = compared(whole, &format!("{whole}-{damage}"));
        assert_eq!(lines(&report), wanted, "{damage}");
        assert_eq!(report.status, Status::Fail);
    }
}

/// Three plies of one shape, so that no change among them alters any stored property.
fn panel(plies: [(&str, f64, usize); 3], rosette_turn: f64) -> Sketch {
    let mut sketch = Sketch::new();
    let laid = plies.map(|(name, ..)| sketch.ply(name));
    let table = sketch.table("skin", &laid.each_ref().map(std::slice::from_ref));
    let materials = ["tape", "fabric"].map(|name| sketch.material(name, 1500.0));
    let item = sketch.placed_11("CARTESIAN_11", [0.0; 3], rosette_turn);
    let (rosette, _) = sketch.rosette(table, "R", item);
    for (ply, (_, degrees, material)) in laid.into_iter().zip(plies) {
        sketch.orient(ply, rosette, "", degrees);
        sketch.made_from(ply, materials[material]);
    }
    sketch
}

#[test]
fn what_no_stored_property_shows_is_caught() {
    let plies = [("A", 45.0, 0), ("B", 45.0, 1), ("C", -45.0, 0)];
    let against = |plies, turn| {
        lines(
            &panel([("A", 45.0, 0), ("B", 45.0, 1), ("C", -45.0, 0)], 0.0)
                .compare(&panel(plies, turn)),
        )
    };
    assert_eq!(
        against([("A", 45.0, 0), ("B", 405.0, 1), ("C", 315.0, 0)], 0.0),
        [""; 0]
    );
    assert_eq!(
        against([("A", -45.0, 0), ("B", 45.0, 1), ("C", -45.0, 0)], 0.0),
        ["changed ply A: angle"]
    );
    assert_eq!(
        against([("A", 45.0, 1), ("B", 45.0, 0), ("C", -45.0, 0)], 0.0),
        ["changed ply A: material", "changed ply B: material"]
    );
    assert_eq!(
        against([plies[2], plies[1], plies[0]], 0.0),
        ["moved ply A: place", "moved ply C: place"]
    );
    assert_eq!(
        against([plies[0], plies[1], ("D", -45.0, 0)], 0.0),
        ["dropped ply C", "added ply D"]
    );
    assert_eq!(against(plies, 2.0), ["changed rosette R: direction"]);
}

fn one_ply(contour: &[[f64; 2]], thickness: f64) -> Sketch {
    let mut sketch = Sketch::new();
    let ply = sketch.product("A", "ply");
    let corners: Vec<_> = contour
        .iter()
        .chain(&contour[..1])
        .map(|&[x, y]| sketch.point([x, y, 0.0]))
        .collect();
    let contour = sketch.polyline(&corners);
    sketch.sheet(
        ply,
        "laid ply shape",
        &[("basis surface", &[PLANE]), ("outer edge", &[contour])],
    );
    sketch.thickness(ply, thickness);
    sketch.table("skin", &[&[ply]]);
    sketch
}

#[test]
fn contours_are_compared_as_shapes() {
    let original = one_ply(&[[0.0, 0.0], [100.0, 0.0], [100.0, 50.0], [0.0, 50.0]], 0.2);
    let reversed_and_split = one_ply(
        &[
            [100.0, 50.0],
            [100.0, 0.0],
            [30.0, 0.0],
            [0.0, 0.0],
            [0.0, 50.0],
        ],
        0.2005,
    );
    assert_eq!(original.compare(&reversed_and_split).status, Status::Pass);
    // A quarter turn about its centre keeps length, area and centroid.
    let turned = one_ply(
        &[[25.0, -25.0], [75.0, -25.0], [75.0, 75.0], [25.0, 75.0]],
        0.25,
    );
    assert_eq!(
        lines(&original.compare(&turned)),
        ["changed ply A: thickness", "changed ply A: contour"]
    );
}

#[test]
fn what_cannot_be_measured_is_not_called_the_same() {
    let mut sketch = Sketch::new();
    assert_eq!(
        sketch.compare(&sketch).status,
        Status::Unchecked,
        "there is nothing to compare"
    );
    let (ply, contour) = (sketch.product("A", "ply"), sketch.add("FUTURE_CURVE('')"));
    sketch.sheet(
        ply,
        "laid ply shape",
        &[("basis surface", &[PLANE]), ("outer edge", &[contour])],
    );
    sketch.table("skin", &[&[ply]]);
    let report = sketch.compare(&sketch);
    assert_eq!(
        (report.status, lines(&report)[0].as_str()),
        (Status::Unchecked, "unchecked ply A: contour")
    );
}

//! A fault spoils the checks that need what it hides, and no others.

use stepwright::report::Status::{Fail, Pass, Unchecked, Warn};

use super::sketch::{Id, PLANE, Sketch};

const PLIES: &str = "number of plies";
const AREA: &str = "total ply surface area";
const LENGTH: &str = "curve length measure";

/// A good ply, and one with the given contour and surface. Returns the items of the part's count
/// and area, and of each ply's length.
fn beside_a_good_ply(sketch: &mut Sketch, contour: Id, surface: Id) -> [Id; 4] {
    let (good, bad) = (sketch.ply("good"), sketch.product("bad", "ply"));
    sketch.sheet(
        bad,
        "laid ply shape",
        &[("basis surface", &[surface]), ("outer edge", &[contour])],
    );
    sketch.table("skin", &[&[good], &[bad]]);
    [
        sketch.count(sketch.part, PLIES, 2),
        sketch.amount(sketch.part, AREA, 10_000.0),
        sketch.amount(good, LENGTH, 300.0),
        sketch.amount(bad, LENGTH, 300.0),
    ]
}

#[test]
fn an_open_contour_is_reported_with_its_gap() {
    let mut sketch = Sketch::new();
    let ([a, b, c, d], short) = (
        sketch.corners([0.0; 2], [100.0, 50.0]),
        sketch.point([0.0, 0.75, 0.0]),
    );
    let contour = sketch.polyline(&[a, b, c, d, short]);
    let [count, area, good, bad] = beside_a_good_ply(&mut sketch, contour, PLANE);
    let verdicts = sketch.validate();
    verdicts
        .assert(count, Pass, "")
        .assert(good, Pass, "")
        .assert(area, Unchecked, "ply 'bad'")
        .assert(bad, Unchecked, "0.75");
}

#[test]
fn a_contour_off_its_surface_has_a_length_but_no_area() {
    let mut sketch = Sketch::new();
    let (contour, raised) = (
        sketch.rectangle([0.0; 2], [100.0, 50.0]),
        sketch.placement([0.0, 0.0, 2.5], 0.0),
    );
    let surface = sketch.add(format!("PLANE('',{raised})"));
    let [_, area, _, bad] = beside_a_good_ply(&mut sketch, contour, surface);
    sketch
        .validate()
        .assert(bad, Pass, "")
        .assert(area, Unchecked, "2.5");
}

#[test]
fn a_curve_that_cannot_be_had_is_named() {
    for (record, reason) in [
        ("", "not in the file"),
        ("FUTURE_CURVE('')", "future_curve"),
        ("POLYLINE('',(#1,,))", "unreadable"),
    ] {
        let mut sketch = Sketch::new();
        let contour = sketch.add(record);
        let [count, area, good, bad] = beside_a_good_ply(&mut sketch, contour, PLANE);
        let verdicts = sketch.validate();
        verdicts
            .assert(count, Pass, "")
            .assert(good, Pass, "")
            .assert(area, Unchecked, reason)
            .assert(bad, Unchecked, &contour.to_string());
    }
}

#[test]
fn a_ply_with_no_shape_gives_no_partial_sum() {
    let mut sketch = Sketch::new();
    let (good, bare) = (sketch.ply("good"), sketch.product("bare", "ply"));
    sketch.table("skin", &[&[good, bare]]);
    let area = sketch.amount(sketch.part, AREA, 5000.0);
    sketch.validate().assert(area, Unchecked, "has no shape");
}

#[test]
fn a_cycle_of_sequences_spoils_only_its_own_table() {
    let mut sketch = Sketch::new();
    let [a, b, c] = ["A", "B", "C"].map(|name| sketch.ply(name));
    let (sound, cyclic) = (
        sketch.table("sound", &[&[a]]),
        sketch.view("PLY_LAMINATE_TABLE", "cyclic"),
    );
    let sequences = sketch.lay(cyclic, "PLY_LAMINATE_SEQUENCE_DEFINITION", &[&[b], &[c]]);
    sketch.uses(sequences[1], sequences[0], "");
    let spoilt = [
        sketch.count(cyclic, PLIES, 2),
        sketch.order(cyclic, &["S1", "S2"]),
        sketch.count(sketch.part, PLIES, 3),
    ];
    let unspoilt = [
        sketch.count(sound, PLIES, 1),
        sketch.count(sequences[0], PLIES, 1),
        sketch.count(sketch.part, "number of tables", 2),
    ];
    let verdicts = sketch.validate();
    for (spoilt, unspoilt) in spoilt.into_iter().zip(unspoilt) {
        verdicts
            .assert(spoilt, Unchecked, "cycle")
            .assert(unspoilt, Pass, "");
    }
}

#[test]
fn cycles_of_laminates_and_of_pieces_end() {
    let mut sketch = Sketch::new();
    let (ply, piece) = (sketch.ply("A"), sketch.product("A.1", "ply piece"));
    sketch.chain(&[ply, piece, piece], "");
    let laminate = sketch.product("L", "composite assembly");
    let table = sketch.table("skin", &[&[ply], &[laminate]]);
    sketch.made_from(laminate, table);
    let (plies, pieces) = (
        sketch.count(sketch.part, PLIES, 1),
        sketch.count(ply, "number of ply pieces per ply", 1),
    );
    sketch
        .validate()
        .assert(plies, Unchecked, "cycle")
        .assert(pieces, Unchecked, "cycle");
    assert!(
        sketch
            .inspect()
            .breaches
            .iter()
            .any(|breach| breach.message.contains("nested in itself"))
    );
    assert_eq!(sketch.compare(&sketch).status, Unchecked);
}

#[test]
fn a_member_that_is_gone_or_unreadable_is_not_just_left_out() {
    for record in ["", "PRODUCT_DEFINITION('B',,)", "FUTURE_PLY('B')"] {
        let mut sketch = Sketch::new();
        let (a, b) = (sketch.ply("A"), sketch.add(record));
        let table = sketch.table("skin", &[&[a], &[b]]);
        let (plies, length) = (
            sketch.count(table, PLIES, 1),
            sketch.amount(a, LENGTH, 300.0),
        );
        sketch
            .validate()
            .assert(plies, Unchecked, &b.to_string())
            .assert(length, Pass, "");
    }
}

#[test]
fn an_unreadable_material_link_spoils_every_material() {
    let mut sketch = Sketch::new();
    let ([a, b], tape) = (
        ["A", "B"].map(|name| sketch.ply(name)),
        sketch.material("tape", 1500.0),
    );
    sketch.made_from(a, tape);
    sketch.made_from(b, Id(9999));
    sketch.table("skin", &[&[a, b]]);
    let (materials, area) = (
        sketch.count(sketch.part, "number of materials", 1),
        sketch.amount(tape, AREA, 5000.0),
    );
    let total = sketch.amount(sketch.part, AREA, 10_000.0);
    sketch
        .validate()
        .assert(materials, Unchecked, "#9999")
        .assert(area, Unchecked, "#9999")
        .assert(total, Pass, "");
}

#[test]
fn a_file_with_an_unreadable_instance_never_passes() {
    let mut sketch = Sketch::new();
    let tables = sketch.count(sketch.part, "number of tables", 0);
    sketch.add("COLOUR_RGB('',1.,,)");
    assert_eq!(sketch.validate().assert(tables, Pass, "").0.status, Warn);
}

#[test]
fn failures_name_a_recognisable_cause() {
    let mut sketch = Sketch::new();
    let ply = sketch.ply("A");
    let table = sketch.table("skin", &[&[ply], &[]]);
    let inches = sketch.amount(sketch.part, AREA, 5000.0 / 25.4 / 25.4);
    let (zero, order) = (
        sketch.centre(ply, "curve centre point", [0.0; 3]),
        sketch.order(table, &["S2", "S1"]),
    );
    sketch
        .validate()
        .assert(inches, Fail, "inches")
        .assert(zero, Fail, "placeholder")
        .assert(order, Fail, "place 1 should hold 'S2'");
}

#[test]
fn a_rosette_that_lost_its_direction_is_not_just_counted() {
    let mut sketch = Sketch::new();
    let ply = sketch.ply("A");
    let table = sketch.table("skin", &[&[ply]]);
    let (rosette, _) = sketch.rosette(table, "R", Id(9999));
    sketch.orient(ply, rosette, "", 0.0);
    let rosettes = sketch.count(sketch.part, "number of rosettes", 1);
    sketch.validate().assert(rosettes, Unchecked, "#9999");
}

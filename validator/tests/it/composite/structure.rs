//! Tables, sequences, pieces and zones.

use stepwright::report::{Level, Status};

use super::sketch::{AP203, Sketch};

const PLIES: &str = "number of plies";

#[test]
fn every_kind_of_part_table_is_read() {
    let kinds = [
        ("PLY_LAMINATE_TABLE", "PLY_LAMINATE_SEQUENCE_DEFINITION"),
        (
            "COMPOSITE_ASSEMBLY_TABLE",
            "COMPOSITE_ASSEMBLY_SEQUENCE_DEFINITION",
        ),
        (
            "PLY_LAMINATE_DEFINITION",
            "PLY_LAMINATE_SEQUENCE_DEFINITION",
        ),
        (
            "COMPOSITE_ASSEMBLY_DEFINITION",
            "COMPOSITE_ASSEMBLY_SEQUENCE_DEFINITION",
        ),
    ];
    for (table, sequence) in kinds {
        let mut sketch = Sketch::new();
        sketch.schema = AP203;
        let [a, b, c] = ["A", "B", "C"].map(|name| sketch.ply(name));
        // The shared formation alone ties this table to its part.
        let table = sketch.view(table, "skin");
        let sequences = sketch.lay(table, sequence, &[&[a], &[b, c, b]]);
        sketch.count(sketch.part, "number of tables", 1);
        sketch.count(sketch.part, "number of sequences", 2);
        sketch.count(sketch.part, PLIES, 3);
        sketch.count(sequences[1], PLIES, 2);
        sketch.order(table, &["S1", "S2"]);
        sketch.amount(table, "total ply surface area", 15_000.0);
        sketch.assert_exact();
    }
}

#[test]
fn each_part_has_its_own_tables() {
    let mut sketch = Sketch::new();
    let [a, b, c] = ["A", "B", "C"].map(|name| sketch.ply(name));
    sketch.table("first", &[&[a]]);
    let first = sketch.part;
    // A second view of the same product, made from another table.
    sketch.part = sketch.view("PRODUCT_DEFINITION", "as built");
    sketch.table("second", &[&[b], &[c]]);
    sketch.count(first, PLIES, 1);
    sketch.count(sketch.part, PLIES, 2);
    sketch.assert_exact();
}

#[test]
fn a_part_that_lost_its_table_fails() {
    let mut sketch = Sketch::new();
    let tables = sketch.count(sketch.part, "number of tables", 1);
    sketch.validate().assert(tables, Status::Fail, "");
}

#[test]
fn nested_laminates_count_in_the_part_round_them() {
    let mut sketch = Sketch::new();
    let [a, b, c] = ["A", "B", "C"].map(|name| sketch.ply(name));
    let doubler = sketch.product("doubler", "ply_laminate");
    let inner = sketch.view("PLY_LAMINATE_TABLE", "doubler table");
    sketch.made_from(doubler, inner);
    sketch.lay(inner, "PLY_LAMINATE_SEQUENCE_DEFINITION", &[&[b], &[c]]);
    let insert = sketch.product("insert", "part");
    let outer = sketch.table("skin", &[&[a], &[doubler, insert], &[doubler]]);
    sketch.count(sketch.part, "number of tables", 2);
    sketch.count(sketch.part, "number of sequences", 5);
    sketch.count(sketch.part, PLIES, 3);
    sketch.amount(sketch.part, "total ply surface area", 15_000.0);
    sketch.count(outer, "number of sequences", 3);
    sketch.count(doubler, PLIES, 2);
    sketch.assert_exact();

    let shallow = sketch.count(outer, PLIES, 1);
    sketch
        .validate()
        .assert(shallow, Status::Warn, "nested laminates left out");
}

#[test]
fn a_fan_of_sequences_can_be_counted_but_not_ordered() {
    let mut sketch = Sketch::new();
    let table = sketch.table("skin", &[]);
    for name in ["A", "B"] {
        let ply = sketch.ply(name);
        sketch.lay(table, "COMPOSITE_ASSEMBLY_SEQUENCE_DEFINITION", &[&[ply]]);
    }
    let (count, order) = (
        sketch.count(table, PLIES, 2),
        sketch.order(table, &["S1", "S1"]),
    );
    sketch.validate().assert(count, Status::Pass, "").assert(
        order,
        Status::Unchecked,
        "order is not known",
    );
}

#[test]
fn a_chain_of_100_000_sequences_is_followed() {
    let mut sketch = Sketch::new();
    let ply = sketch.ply("A");
    let mut layers = vec![&[][..]; 100_000];
    let last = [ply];
    layers[99_999] = &last;
    sketch.table("skin", &layers);
    sketch.count(sketch.part, "number of sequences", 100_000);
    sketch.count(sketch.part, PLIES, 1);
    sketch.assert_exact();
}

#[test]
fn laminates_nest_to_any_depth() {
    let mut sketch = Sketch::new();
    let mut member = sketch.ply("A");
    for _ in 0..5_000 {
        let (laminate, table) = (
            sketch.product("L", "composite assembly"),
            sketch.view("COMPOSITE_ASSEMBLY_TABLE", "T"),
        );
        sketch.made_from(laminate, table);
        sketch.lay(
            table,
            "COMPOSITE_ASSEMBLY_SEQUENCE_DEFINITION",
            &[&[member]],
        );
        member = laminate;
    }
    sketch.table("skin", &[&[member]]);
    sketch.count(sketch.part, "number of tables", 5_001);
    sketch.count(sketch.part, PLIES, 1);
    sketch.assert_exact();
}

#[test]
fn pieces_courses_and_sectors_make_up_their_ply() {
    for is_chained in [true, false] {
        let mut sketch = Sketch::new();
        let ply = sketch.product("A", "ply");
        let pieces = [("piece", "ply_piece"), ("course", ""), ("sector", "sector")]
            .map(|(name, category)| sketch.product(name, category));
        for (place, piece) in pieces.into_iter().enumerate() {
            sketch.cover(piece, [10.0 * place as f64, 0.0], [10.0, 40.0]);
            sketch.uses(
                if is_chained && place > 0 {
                    pieces[place - 1]
                } else {
                    ply
                },
                piece,
                "",
            );
        }
        let ends = [[15.0, 0.0, 0.0], [15.0, 40.0, 0.0]].map(|end| sketch.point(end));
        let centre_line = sketch.polyline(&ends);
        sketch.feature(
            pieces[1],
            "course center line",
            "SHAPE_REPRESENTATION",
            &[centre_line],
        );
        sketch.table("skin", &[&[ply]]);
        sketch.count(ply, "number of ply pieces per ply ", 3);
        sketch.amount(ply, "curve length measure", 300.0);
        sketch.centre(ply, "curve centre point", [15.0, 20.0, 0.0]);
        let course = sketch.amount(pieces[1], "curve length measure", 100.0);
        sketch.count(sketch.part, PLIES, 1);
        sketch.amount(sketch.part, "total ply surface area", 1200.0);
        sketch.assert_exact();
        assert_eq!(sketch.validate().of(course).level, Level::Piece);
    }
}

#[test]
fn a_ply_with_a_shape_of_its_own_does_not_add_its_pieces() {
    let mut sketch = Sketch::new();
    let (ply, piece) = (sketch.ply("A"), sketch.product("A.1", "ply piece"));
    sketch.cover(piece, [0.0; 2], [10.0, 10.0]);
    sketch.uses(ply, piece, "");
    sketch.table("skin", &[&[ply]]);
    sketch.amount(sketch.part, "total ply surface area", 5000.0);
    sketch.assert_exact();
}

#[test]
fn zones_that_share_plies_keep_to_their_own_chains() {
    let mut sketch = Sketch::new();
    let [a, b, c] = ["A", "B", "C"].map(|name| sketch.ply(name));
    let core = sketch.product("K", "processed core");
    sketch.table("skin", &[&[a], &[b], &[core], &[c]]);
    let [long, short] = ["long", "short"].map(|name| sketch.view("THICKNESS_LAMINATE_TABLE", name));
    sketch.chain(&[long, a, b, core, c], "long");
    sketch.chain(&[short, a, b], "short");
    let sample = sketch.view("CORE_SAMPLE", "sample");
    sketch.add(format!(
        "PRODUCT_DEFINITION_RELATIONSHIP('','',$,{sample},{short})"
    ));
    sketch.count(long, PLIES, 3);
    sketch.count(short, PLIES, 2);
    sketch.count(sample, PLIES, 2);
    sketch.count(a, "number of ply pieces per ply", 0);
    sketch.count(sketch.part, "number of tables", 1);
    sketch.assert_exact();

    let unlinked = sketch.view("CORE_SAMPLE", "unlinked");
    let unlinked = sketch.count(unlinked, PLIES, 0);
    let with_core = sketch.count(long, PLIES, 4);
    let with_zones = sketch.count(sketch.part, "number of tables", 3);
    let verdicts = sketch.validate();
    verdicts.assert(unlinked, Status::Unchecked, "linked to no plies");
    verdicts
        .assert(with_core, Status::Warn, "cores counted as plies")
        .assert(with_zones, Status::Warn, "zone tables too");
}

#[test]
fn a_ply_that_no_table_reaches_is_missed_by_its_material() {
    let mut sketch = Sketch::new();
    let ([a, b], tape) = (
        ["A", "B"].map(|name| sketch.ply(name)),
        sketch.material("tape", 1500.0),
    );
    sketch.made_from(a, tape);
    sketch.made_from(b, tape);
    sketch.table("skin", &[&[a]]);
    let area = sketch.amount(tape, "total ply surface area", 10_000.0);
    sketch.validate().assert(area, Status::Fail, "");
}

#[test]
fn the_materials_of_cores_count() {
    let mut sketch = Sketch::new();
    let (ply, core) = (sketch.ply("A"), sketch.product("K", "processed_core"));
    let (tape, foam) = (
        sketch.material("tape", 1500.0),
        sketch.product("foam", "stock core"),
    );
    sketch.made_from(ply, tape);
    sketch.made_from(core, foam);
    let table = sketch.table("skin", &[&[ply], &[core]]);
    let (both, one) = (
        sketch.count(sketch.part, "number of materials", 2),
        sketch.count(table, "number of materials", 1),
    );
    sketch
        .validate()
        .assert(both, Status::Pass, "")
        .assert(one, Status::Warn, "plies only");
}

#[test]
fn pieces_that_are_both_chained_and_hung_on_the_ply_are_no_cycle() {
    let mut sketch = Sketch::new();
    let ply = sketch.ply("A");
    let [first, second] = ["A.1", "A.2"].map(|name| sketch.product(name, "ply piece"));
    sketch.chain(&[ply, first, second], "");
    sketch.uses(ply, second, "");
    sketch.count(ply, "number of ply pieces per ply", 2);
    sketch.assert_exact();
}

//! The shapes of plies and cores.

use stepwright::report::Status;

use super::sketch::{CONTEXT, DEGREE, Id, MM, ORIGIN, PLANE, Sketch};

const AREA: &str = "total ply surface area";
const LENGTH: &str = "curve length measure";

/// A part of one ply, which has no shape yet.
fn bare() -> (Sketch, Id) {
    let mut sketch = Sketch::new();
    let ply = sketch.product("A", "ply");
    sketch.table("skin", &[&[ply]]);
    (sketch, ply)
}

fn face(
    sketch: &mut Sketch,
    corner: [f64; 2],
    size: [f64; 2],
    holes: &[([f64; 2], [f64; 2])],
) -> Id {
    let mut bound = |entity: &str, sense: &str, corner, size| {
        let [a, b, c, d] = sketch.corners(corner, size);
        let polygon = sketch.add(format!("POLY_LOOP('',({a},{b},{c},{d}))"));
        sketch
            .add(format!("{entity}('',{polygon},{sense})"))
            .to_string()
    };
    let mut bounds = vec![bound("FACE_OUTER_BOUND", ".T.", corner, size)];
    bounds.extend(
        holes
            .iter()
            .map(|&(corner, size)| bound("FACE_BOUND", ".F.", corner, size)),
    );
    sketch.add(format!(
        "FACE_SURFACE('',({}),{PLANE},.T.)",
        bounds.join(",")
    ))
}

fn place(sketch: &mut Sketch, entity: &str, from: Id, to: Id, target: Id) {
    let operator = sketch.add(format!(
        "ITEM_DEFINED_TRANSFORMATION('',$,{ORIGIN},{target})"
    ));
    sketch.add(format!("({entity}REPRESENTATION_RELATIONSHIP('',$,{from},{to})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({operator})SHAPE_REPRESENTATION_RELATIONSHIP())"));
}

fn centimetre_context(sketch: &mut Sketch) -> Id {
    let unit = sketch.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.CENTI.,.METRE.))");
    sketch.add(format!("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({unit},#5))REPRESENTATION_CONTEXT('',''))"))
}

#[test]
fn cutouts_count_and_the_other_readings_warn() {
    let (mut sketch, ply) = bare();
    let (outer, hole) = (
        sketch.rectangle([0.0; 2], [100.0, 50.0]),
        sketch.rectangle([10.0; 2], [20.0, 30.0]),
    );
    sketch.sheet(
        ply,
        "laid ply shape",
        &[
            ("basis_surface", &[PLANE]),
            ("Outer Edge", &[outer]),
            ("cutouts", &[hole]),
        ],
    );
    sketch.amount(sketch.part, AREA, 4400.0);
    sketch.amount(ply, LENGTH, 400.0);
    sketch.centre(
        sketch.part,
        "centre point of all contours",
        [42.5, 25.0, 0.0],
    );
    sketch.assert_exact();

    let outer_only = sketch.amount(ply, LENGTH, 300.0);
    let by_area = sketch.centre(
        sketch.part,
        "centre point of all contours",
        [(250_000.0 - 12_000.0) / 4400.0, 25.0, 0.0],
    );
    sketch
        .validate()
        .assert(outer_only, Status::Warn, "outer contours only")
        .assert(by_area, Status::Warn, "weighted by area");
}

#[test]
fn a_shells_own_holes_are_taken_out() {
    let (mut sketch, ply) = bare();
    let tool = face(
        &mut sketch,
        [-10.0; 2],
        [200.0; 2],
        &[([10.0; 2], [10.0; 2]), ([150.0; 2], [10.0; 2])],
    );
    let (shell, outer) = (
        sketch.add(format!("OPEN_SHELL('',({tool}))")),
        sketch.rectangle([0.0; 2], [100.0, 50.0]),
    );
    let model = sketch.add(format!("SHELL_BASED_SURFACE_MODEL('',({shell}))"));
    sketch.sheet(
        ply,
        "laid ply shape",
        &[("basis surface", &[model]), ("outer edge", &[outer])],
    );
    sketch.amount(sketch.part, AREA, 4900.0);
    sketch.assert_exact();

    let filled = sketch.amount(sketch.part, AREA, 5000.0);
    sketch
        .validate()
        .assert(filled, Status::Warn, "holes ignored");
}

#[test]
fn a_defining_boundary_may_hold_islands_and_holes() {
    let (mut sketch, ply) = bare();
    let rectangles = [
        ([10.0; 2], [30.0; 2]),
        ([0.0; 2], [50.0; 2]),
        ([100.0, 0.0], [10.0; 2]),
        ([20.0; 2], [5.0; 2]),
    ];
    let contours = rectangles.map(|(corner, size)| sketch.rectangle(corner, size));
    sketch.sheet(
        ply,
        "ply shape",
        &[
            ("basis_surface", &[PLANE]),
            ("defining_boundary", &contours),
        ],
    );
    sketch.amount(sketch.part, AREA, 2500.0 - 900.0 + 100.0 + 25.0);
    sketch.amount(ply, LENGTH, 380.0);
    sketch.assert_exact();
}

#[test]
fn a_ply_may_be_just_a_face() {
    let (mut sketch, ply) = bare();
    let face = face(
        &mut sketch,
        [0.0; 2],
        [100.0, 50.0],
        &[([10.0; 2], [10.0; 2])],
    );
    sketch.feature(
        ply,
        "laid ply shape",
        "MANIFOLD_SURFACE_SHAPE_REPRESENTATION",
        &[face],
    );
    sketch.amount(sketch.part, AREA, 4900.0);
    sketch.amount(ply, LENGTH, 340.0);
    sketch.amount(ply, "surface area measure", 4900.0);
    sketch.assert_exact();
}

#[test]
fn components_need_neither_properties_nor_relationships() {
    let (mut sketch, ply) = bare();
    let (shape, contour) = (
        sketch.shape_of(ply),
        sketch.rectangle([0.0; 2], [100.0, 50.0]),
    );
    for (name, item) in [("basis surface", PLANE), ("outer edge", contour)] {
        let aspect = sketch.add(format!("SHAPE_ASPECT('{name}',$,{shape},.T.)"));
        let holder = sketch.holder("SHAPE_REPRESENTATION", "", &[item]);
        sketch.add(format!(
            "SHAPE_DEFINITION_REPRESENTATION({aspect},{holder})"
        ));
    }
    sketch.amount(sketch.part, AREA, 5000.0);
    sketch.assert_exact();
}

#[test]
fn flat_patterns_and_manufacturing_shapes_add_nothing() {
    let (mut sketch, ply) = bare();
    let laid = sketch.cover(ply, [0.0; 2], [100.0, 50.0]);
    for name in [
        "manufacturing laid ply shape",
        "surface normal projected surface ply shape",
        "flat pattern ply shape",
    ] {
        let contour = sketch.rectangle([-10.0; 2], [300.0; 2]);
        let other = sketch.sheet(
            ply,
            name,
            &[("basis surface", &[PLANE]), ("outer edge", &[contour])],
        );
        if name.starts_with("flat") {
            let target = sketch.placement([500.0, 0.0, 0.0], 0.0);
            place(
                &mut sketch,
                "FLAT_PATTERN_PLY_REPRESENTATION_RELATIONSHIP()",
                laid,
                other,
                target,
            );
        }
    }
    let (excess, contour) = (
        sketch.product("A excess", "ply"),
        sketch.rectangle([0.0; 2], [300.0; 2]),
    );
    sketch.sheet(
        excess,
        "manufacturing laid ply shape",
        &[("basis surface", &[PLANE]), ("outer edge", &[contour])],
    );
    let table = sketch.table("as made", &[&[excess]]);
    sketch.amount(sketch.part, AREA, 5000.0);
    sketch.centre(
        sketch.part,
        "centre point of all contours",
        [50.0, 25.0, 0.0],
    );
    sketch.assert_exact();

    let nothing_nominal = sketch.amount(table, AREA, 0.0);
    sketch
        .validate()
        .assert(nothing_nominal, Status::Unchecked, "no nominal laid shape");
}

#[test]
fn shapes_in_other_contexts_are_placed_in_the_part() {
    let mut sketch = Sketch::new();
    sketch.context = centimetre_context(&mut sketch);
    let [a, b] = ["A", "B"].map(|name| sketch.product(name, "ply"));
    let [shape_a, shape_b] = [a, b].map(|ply| sketch.cover(ply, [0.0; 2], [10.0, 5.0]));
    sketch.context = CONTEXT;
    let table = sketch.table("skin", &[&[a], &[b]]);
    let (turned, raised) = (
        sketch.placement([1000.0, 0.0, 0.0], 90.0),
        sketch.placement([0.0, 0.0, 30.0], 0.0),
    );
    // One ply is founded on the part. The other, of the same context, is on the table, and that on the part.
    let part_shape = sketch.part_shape;
    place(&mut sketch, "", shape_a, part_shape, turned);
    sketch.context = sketch.add("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#4,#5))REPRESENTATION_CONTEXT('',''))");
    let table_shape = sketch.feature(table, "base surface", "SHAPE_REPRESENTATION", &[ORIGIN]);
    place(&mut sketch, "", shape_b, table_shape, turned);
    place(&mut sketch, "", table_shape, part_shape, raised);
    sketch.centre(a, "curve centre point", [975.0, 50.0, 0.0]);
    sketch.centre(b, "curve centre point", [975.0, 50.0, 30.0]);
    sketch.centre(b, "centre point", [975.0, 50.0, 30.0]);
    sketch.amount(sketch.part, AREA, 10_000.0);
    sketch.assert_exact();
}

#[test]
fn a_contour_in_its_own_context_lies_on_the_parts_surface() {
    let (mut sketch, ply) = bare();
    let raised = sketch.placement([0.0, 0.0, 30.0], 0.0);
    let surface = sketch.add(format!("PLANE('',{raised})"));
    let tool = sketch.feature(ply, "basis surface", "SHAPE_REPRESENTATION", &[surface]);
    sketch.context = centimetre_context(&mut sketch);
    let contour = sketch.rectangle([0.0; 2], [10.0, 5.0]);
    let defining = sketch.sheet(ply, "laid ply shape", &[("outer edge", &[contour])]);
    place(&mut sketch, "", defining, tool, raised);
    sketch.amount(sketch.part, AREA, 5000.0);
    sketch.centre(ply, "curve centre point", [50.0, 25.0, 30.0]);
    sketch.assert_exact();
}

#[test]
fn a_bevelled_core_is_a_frustum() {
    for is_a_face in [true, false] {
        let mut sketch = Sketch::new();
        let core = sketch.product("K", "processed core");
        sketch.table("skin", &[&[core]]);
        let base = if is_a_face {
            let face = face(&mut sketch, [0.0; 2], [100.0; 2], &[]);
            sketch.holder("COMPOSITE_SHEET_REPRESENTATION", "", &[face])
        } else {
            sketch.cover(core, [0.0; 2], [100.0; 2])
        };
        let items = [
            ("PLANE_ANGLE_MEASURE(45.)", DEGREE),
            ("LENGTH_MEASURE(10.)", MM),
        ];
        let items = items.map(|(value, unit)| {
            sketch.add(format!("MEASURE_REPRESENTATION_ITEM('',{value},{unit})"))
        });
        let bevelled = sketch.feature(core, "", "BEVELED_SHEET_REPRESENTATION", &items);
        sketch.add(format!(
            "SHAPE_REPRESENTATION_RELATIONSHIP('',$,{bevelled},{base})"
        ));
        let volume = 10.0 / 3.0 * (10_000.0 + 8000.0 + 6400.0);
        sketch.amount(sketch.part, "total core volume", volume);
        sketch.amount(core, "area measure", 16_400.0 + 3600.0 * 2.0_f64.sqrt());
        sketch.centre(
            core,
            "centre point",
            [
                50.0,
                50.0,
                2.5 * (10_000.0 + 16_000.0 + 19_200.0) / 24_400.0,
            ],
        );
        sketch.assert_exact();
    }
}

#[test]
fn a_ply_may_be_both_implicit_and_explicit() {
    let (mut sketch, ply) = bare();
    sketch.cover(ply, [0.0; 2], [100.0, 50.0]);
    let corners =
        sketch.add("COORDINATES_LIST('',4,((0.,0.,0.),(6.,0.,0.),(0.,6.,0.),(0.,0.,6.)))");
    let facets = sketch.add(format!(
        "TRIANGULATED_FACE('',{corners},4,(),$,(),((1,3,2),(1,2,4),(2,3,4),(3,1,4)))"
    ));
    let solid = sketch.add(format!("TESSELLATED_SOLID('',({facets}),$)"));
    sketch.feature(
        ply,
        "laid ply shape",
        "TESSELLATED_SHAPE_REPRESENTATION",
        &[solid],
    );
    sketch.amount(sketch.part, AREA, 5000.0);
    sketch.amount(sketch.part, "total ply volume", 36.0);
    sketch.centre(ply, "centre point", [1.5; 3]);
    sketch.count(ply, "number of facets", 4);
    sketch.assert_exact();
}

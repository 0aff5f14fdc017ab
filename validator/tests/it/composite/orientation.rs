//! Rosettes and angles, in both generations.

use stepwright::report::Status;

use super::sketch::{AP203, DEGREE, Id, Sketch};

const VALUES: &str = "ordered list of orientation values";
const NAMES: &str = "ordered list of orientation names";

fn guide(sketch: &mut Sketch, kind: &str, more_parts: [&str; 2]) -> Id {
    let [start, end] = [[0.0, 10.0, 0.0], [80.0, 10.0, 0.0]].map(|point| sketch.point(point));
    let [before, after] = more_parts;
    sketch.add(format!("({before}BOUNDED_CURVE()CURVE(){kind}()GEOMETRIC_REPRESENTATION_ITEM(){after}POLYLINE(({start},{end}))REPRESENTATION_ITEM(''))"))
}

fn point_array(sketch: &mut Sketch, direction: [f64; 3]) -> Id {
    let (point, direction) = (sketch.point([1.0, 2.0, 0.0]), sketch.direction(direction));
    let sample = sketch.add(format!(
        "POINT_AND_VECTOR('',LIST_REPRESENTATION_ITEM(({point},{direction})))"
    ));
    sketch.add(format!(
        "POINT_ARRAY('',LIST_REPRESENTATION_ITEM(({sample})))"
    ))
}

#[test]
fn all_six_kinds_of_rosette_are_read() {
    let mut sketch = Sketch::new();
    let items = [
        sketch.placed_11("CARTESIAN_11", [0.0; 3], 0.0),
        sketch.placed_11("POLAR_11", [0.0; 3], 0.0),
        guide(&mut sketch, "CYLINDRICAL_11", ["", ""]),
        guide(&mut sketch, "CURVE_11", ["BOOLEAN_LITERAL(.T.)", ""]),
        point_array(&mut sketch, [1.0, 0.0, 0.0]),
        sketch.add("USER_DEFINED_11('by specification')"),
    ];
    let plies = items.map(|item| sketch.ply(&format!("P{}", item.0)));
    let table = sketch.table("skin", &[&plies]);
    for (place, (item, ply)) in items.into_iter().zip(plies).enumerate() {
        let (rosette, owner) = sketch.rosette(table, &format!("R{place}"), item);
        sketch.orient(ply, rosette, "", 45.0);
        sketch.count(owner, "number of plies", 1);
        sketch.amount(owner, "total boundary curve length", 300.0);
        if place == 3 {
            sketch.amount(owner, "guide curve length", 80.0);
            sketch.centre(owner, "guide curve centre point", [40.0, 10.0, 0.0]);
        }
    }
    sketch.count(sketch.part, "number of rosettes", 6);
    sketch.count(sketch.part, "number of orientations", 1);
    sketch.words(sketch.part, NAMES, "45");
    sketch.assert_exact();

    let rosettes = sketch.inspect().rosettes;
    let kinds: Vec<_> = rosettes.iter().map(|rosette| rosette.kind).collect();
    assert_eq!(
        kinds,
        [
            "cartesian",
            "polar",
            "cylindrical",
            "curve",
            "point array",
            "user defined"
        ]
    );
    assert!(rosettes[3].reversed);
    assert_eq!(sketch.compare(&sketch).differences, []);
}

#[test]
fn a_turned_point_array_is_a_difference() {
    let [first, second] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|direction| {
        let mut sketch = Sketch::new();
        let (item, table) = (
            point_array(&mut sketch, direction),
            sketch.table("skin", &[]),
        );
        sketch.rosette(table, "R", item);
        sketch
    });
    let differences = first.compare(&second).differences;
    assert_eq!(
        differences
            .iter()
            .map(|difference| difference.aspect.as_deref())
            .collect::<Vec<_>>(),
        [Some("direction at point 1")]
    );
}

#[test]
fn other_readings_of_the_orientations_warn() {
    let mut sketch = Sketch::new();
    let [a, b, c] = ["A", "B", "C"].map(|name| sketch.ply(name));
    let core = sketch.product("K", "processed core");
    let table = sketch.table("skin", &[&[a, b, c, core]]);
    let offset = format!(
        "MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(10.),{DEGREE})"
    );
    let item = guide(&mut sketch, "CURVE_11", ["", &offset]);
    let (rosette, _) = sketch.rosette(table, "R", item);
    for (layer, name, degrees) in [
        (a, "45", 45.0),
        (b, "45/135", 45.0),
        (c, "135", 135.0),
        (core, "L", 0.0),
    ] {
        sketch.orient(layer, rosette, name, degrees);
    }
    let part = sketch.part;
    let cases = [
        (
            sketch.count(part, "number of orientations", 2),
            Status::Pass,
            "",
        ),
        (
            sketch.count(part, "number of orientations", 3),
            Status::Warn,
            "distinct names",
        ),
        (
            sketch.count(part, "number of orientations", 5),
            Status::Fail,
            "",
        ),
        (sketch.words(part, VALUES, "45.0 135.000"), Status::Pass, ""),
        (
            sketch.words(part, VALUES, "0 45 135"),
            Status::Warn,
            "cores too",
        ),
        (
            sketch.words(part, VALUES, "55 145"),
            Status::Warn,
            "offsets added",
        ),
        (
            sketch.words(part, VALUES, "-45 45"),
            Status::Fail,
            "lies at 135°",
        ),
        (sketch.words(part, NAMES, "135 45 45/135"), Status::Pass, ""),
        (
            sketch.words(part, NAMES, "45 45/135 135"),
            Status::Warn,
            "order of their angles",
        ),
    ];
    let verdicts = sketch.validate();
    for (item, status, reason) in cases {
        verdicts.assert(item, status, reason);
    }
}

#[test]
fn two_placements_give_a_signed_angle_on_a_tilted_rosette() {
    let mut sketch = Sketch::new();
    sketch.schema = AP203;
    let plies = ["A", "B", "C"].map(|name| sketch.ply(name));
    let table = sketch.table("skin", &[&plies]);
    // The rosette's z is the global x, its x the global y, and so its y the global z.
    let (axis, zero) = (
        sketch.direction([1.0, 0.0, 0.0]),
        sketch.direction([0.0, 1.0, 0.0]),
    );
    let basis = sketch.add(format!("AXIS2_PLACEMENT_3D('',#12,{axis},{zero})"));
    let rosette = sketch.holder("REPRESENTATION", "R", &[basis]);
    sketch.property(table, "basis", rosette);
    let fibres =
        [[0.0, 1.0, -1.0], [0.0, -1.0, 1.0], [0.0, 0.0, 2.0]].map(|fibre| sketch.direction(fibre));
    let items = [
        sketch.add(format!("AXIS2_PLACEMENT_3D('',#12,{axis},{})", fibres[0])),
        fibres[1],
        sketch.add(format!(
            "ANGLE_DIRECTION_REFERENCE('',$,{basis},{},'')",
            fibres[2]
        )),
    ];
    let operators = [
        "LAID_DEFINED_TRANSFORMATION",
        "DRAPED_DEFINED_TRANSFORMATION",
        "TRANSFORMATION_WITH_DERIVED_ANGLE",
    ];
    for ((ply, item), operator) in plies.into_iter().zip(items).zip(operators) {
        let direction = sketch.holder("REPRESENTATION", "", &[item]);
        let operator = sketch.add(format!("{operator}('',$,{item},{basis})"));
        sketch.add(format!(
            "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION('',$,{direction},{rosette},{operator})"
        ));
        sketch.property(ply, "", direction);
    }
    sketch.words(sketch.part, VALUES, "-45 90 135");
    sketch.count(sketch.part, "number of rosettes", 1);
    sketch.centre(
        sketch.part,
        "centre point of all contours",
        [50.0, 25.0, 0.0],
    );
    sketch.assert_exact();
}

#[test]
fn an_angle_that_tables_share_takes_each_tables_rosette() {
    let mut sketch = Sketch::new();
    let [a, b, c] = ["A", "B", "C"].map(|name| sketch.ply(name));
    let (under, over) = (
        sketch.table("under", &[&[a]]),
        sketch.table("over", &[&[b, c]]),
    );
    let ((first, first_owner), (second, second_owner)) = (
        sketch.plain_rosette(under, "R1"),
        sketch.plain_rosette(over, "R2"),
    );
    let angle = sketch.orient(a, first, "0", 0.0);
    // In the order of the application model, and under the name that some exporters use.
    sketch.add(format!("PLY_ORIENTATION_ANGLE('',$,{angle},{second})"));
    sketch.property(b, "", angle);
    sketch.property(c, "composite validation property", angle);
    sketch.count(first_owner, "number of plies", 1);
    sketch.count(second_owner, "number of plies", 2);
    sketch.assert_exact();
}

#[test]
fn the_notional_centroid_is_placed_by_the_rosette() {
    let mut sketch = Sketch::new();
    let ply = sketch.ply("A");
    let table = sketch.table("skin", &[&[ply]]);
    let item = sketch.placed_11("CARTESIAN_11", [1000.0, 0.0, 7.0], 90.0);
    let (rosette, _) = sketch.rosette(table, "R", item);
    sketch.orient(ply, rosette, "0", 0.0);
    sketch.centre(ply, "notional rosette centroid", [975.0, 50.0, 7.0]);
    sketch.store(
        ply,
        "notional rosette centroid",
        "CARTESIAN_POINT('notational centre point',(975.,50.,7.))",
    );
    sketch.assert_exact();

    let inverse = sketch.centre(ply, "notional centre point", [25.0, 950.0, -7.0]);
    let unplaced = sketch.centre(ply, "notional centre point", [50.0, 25.0, 0.0]);
    sketch
        .validate()
        .assert(inverse, Status::Warn, "inverse")
        .assert(unplaced, Status::Fail, "");
}

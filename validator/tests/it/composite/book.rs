//! The ply book of `inspect`.

use stepwright::{Document, InspectOptions};

use super::models::model;
use super::sketch::{Id, MM, ONE, ORIGIN, PLANE, Sketch};

/// Four plies of 5,000 mm², 0.2 mm thick, at 1,500 kg/m³: 1.5 g each.
fn symmetric() -> (Sketch, Id, [Id; 4]) {
    let mut sketch = Sketch::new();
    let plies = ["A", "B", "C", "D"].map(|name| sketch.ply(name));
    let table = sketch.table("skin", &plies.each_ref().map(std::slice::from_ref));
    let (tape, (rosette, _)) = (
        sketch.material("tape", 1500.0),
        sketch.plain_rosette(table, "R"),
    );
    for (ply, degrees) in plies.into_iter().zip([45.0, 0.0, 0.0, 45.0]) {
        sketch.made_from(ply, tape);
        sketch.thickness(ply, 0.2);
        sketch.orient(ply, rosette, "", degrees);
    }
    (sketch, table, plies)
}

#[track_caller]
fn assert_near(found: Option<f64>, wanted: f64) {
    assert!(
        found.is_some_and(|found| (found - wanted).abs() <= 1e-9 * wanted),
        "{found:?} is not {wanted}"
    );
}

fn breaches(sketch: &Sketch) -> Vec<String> {
    sketch
        .inspect()
        .breaches
        .into_iter()
        .map(|breach| format!("{}: {}", breach.subject, breach.message))
        .collect()
}

#[test]
fn the_book_lists_each_ply_with_its_mass() {
    let report = symmetric().0.inspect();
    assert_eq!(report.breaches, []);
    assert_eq!(
        report.products.len(),
        1,
        "the layup's members are no products of the tree"
    );
    let table = &report.tables[0];
    assert_eq!(
        (table.stacking.as_deref(), table.part.as_deref()),
        (Some("[45/0]s"), Some("panel"))
    );
    let ply = &table.layers[3];
    let names = [&ply.sequence, &ply.material, &ply.rosette].map(|name| name.as_deref().unwrap());
    assert_eq!(
        (ply.name.as_str(), names, ply.angle, ply.thickness),
        ("D", ["S4", "tape", "R"], Some(45.0), Some(0.2))
    );
    assert_near(ply.area, 5000.0);
    assert_near(ply.mass, 0.0015);
    assert_near(report.laminates[0].mass, 0.006);
    assert_near(
        report.laminates[0]
            .centre_of_gravity
            .map(|centre| centre[0]),
        50.0,
    );
    assert_near(report.materials[0].density, 1500.0);
}

#[test]
fn cores_pieces_and_explicit_plies_have_mass_and_contours() {
    let mut options = InspectOptions::default();
    options.contours = true;
    let report = stepwright::inspect(&Document::open(model("sandwich")).unwrap(), &options);
    assert_eq!(report.breaches, []);
    let layers: Vec<_> = report
        .tables
        .iter()
        .flat_map(|table| &table.layers)
        .collect();
    assert_near(
        report.laminates[0].mass,
        layers.iter().map(|layer| layer.mass.unwrap()).sum(),
    );
    let pieced = layers.iter().find(|layer| layer.name == "P2").unwrap();
    assert_near(
        pieced.area,
        pieced.pieces.iter().map(|piece| piece.area.unwrap()).sum(),
    );
    assert!(
        pieced
            .pieces
            .iter()
            .all(|piece| piece.contours[0].len() >= 5)
    );
    let explicit = layers.iter().find(|layer| layer.name == "P5").unwrap();
    assert_near(explicit.mass, explicit.volume.unwrap() * 1550e-9);
}

#[test]
fn zones_edges_of_part_and_indicators_are_listed() {
    let (mut sketch, table, [a, _, _, d]) = symmetric();
    let sample = sketch.view("THICKNESS_LAMINATE_TABLE", "CS");
    sketch.chain(&[sample, a, d], "CS");
    let point = sketch.point([5.0, 6.0, 0.0]);
    sketch.feature(sample, "", "SHAPE_REPRESENTATION", &[point]);
    let smeared = sketch.view("SMEARED_MATERIAL_DEFINITION", "lump");
    sketch.thickness(smeared, 3.0);
    let (edge, up) = (
        sketch.rectangle([0.0; 2], [90.0, 40.0]),
        sketch.direction([0.0, 0.0, 1.0]),
    );
    sketch.feature(table, "nominal shape", "SHAPE_REPRESENTATION", &[edge]);
    sketch.feature(table, "base surface", "SHAPE_REPRESENTATION", &[PLANE, up]);
    let splice = sketch.view("BUTT_SPLICE_AREA", "splice");
    sketch.add(format!(
        "PRODUCT_DEFINITION_RELATIONSHIP('','',$,{table},{splice})"
    ));
    sketch.measure(splice, "gap", "LENGTH_MEASURE(1.5)", MM);
    sketch.feature(splice, "", "SHAPE_REPRESENTATION", &[edge, ORIGIN]);

    let report = sketch.inspect();
    assert_eq!(report.breaches, []);
    let (sample, smeared) = (&report.zones[0], &report.zones[1]);
    assert_eq!(
        (
            sample.stacking.as_deref(),
            sample.thickness,
            &sample.features[0].points[..]
        ),
        (Some("[45₂]"), Some(0.4), &[[5.0, 6.0, 0.0]][..])
    );
    assert_eq!((smeared.kind, smeared.thickness), ("smeared", Some(3.0)));
    assert_eq!(
        report.tables[0].features[0].direction,
        Some([0.0, 0.0, 1.0])
    );
    assert_near(report.tables[0].features[1].length, 260.0);
    let splice = &report.indicators[0];
    assert_eq!(
        (
            splice.kind.as_str(),
            splice.values["gap"],
            splice.applies_to[0].as_str()
        ),
        ("butt splice area", 1.5, "skin")
    );
    assert_eq!(sketch.compare(&sketch).differences, []);
}

#[test]
fn percentages_must_add_up_to_100() {
    for (shares, wanted) in [
        ([60.0, 40.0], None),
        ([0.6, 0.4], None),
        (
            [60.0, 30.0],
            Some("zone: its percentages add up to 90.0, not 100"),
        ),
    ] {
        let (mut sketch, ..) = symmetric();
        let (zone, tape) = (
            sketch.view("PERCENTAGE_LAMINATE_TABLE", "zone"),
            sketch.material("other", 1600.0),
        );
        for share in shares {
            let ply = sketch.product(&format!("{share}"), "percentage ply");
            sketch.measure(ply, "", &format!("RATIO_MEASURE({share:?})"), ONE);
            sketch.made_from(ply, tape);
            sketch.uses(zone, ply, "");
        }
        assert_eq!(breaches(&sketch), Vec::from_iter(wanted));
        assert_near(sketch.inspect().zones[0].layers[0].percentage, 60.0);
    }
}

#[test]
fn breaches_of_the_practice_are_noted() {
    let (mut sketch, _, [a, b, ..]) = symmetric();
    let (bare, stray) = (
        sketch.product("bare", "ply"),
        sketch.view("PLY_LAMINATE_SEQUENCE_DEFINITION", "stray"),
    );
    sketch.uses(stray, bare, "");
    let zone = sketch.view("THICKNESS_LAMINATE_TABLE", "zone");
    sketch.chain(&[zone, a, b], "zone");
    sketch.thickness(zone, 0.6);
    let wanted = [
        "stray: is reached from no table: the chain is broken",
        "bare: is in no table",
        "bare: has no shape",
        "bare: has no material",
        "bare: has no thickness",
        "bare: has no orientation and no rosette",
        "zone: states a thickness of 0.600 mm, but its layers add up to 0.400 mm",
    ];
    assert_eq!(breaches(&sketch), wanted);
}

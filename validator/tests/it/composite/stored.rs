//! Finding and recognising stored properties.

use stepwright::report::{Level, Status};

use super::sketch::{DEGREE, Id, MM, Sketch};

fn panel() -> (Sketch, Id, Id) {
    let mut sketch = Sketch::new();
    let ply = sketch.ply("A");
    let table = sketch.table("skin", &[&[ply]]);
    (sketch, table, ply)
}

#[test]
fn older_names_find_the_property_of_release_1() {
    let (mut sketch, table, ply) = panel();
    let (rosette, owner) = sketch.plain_rosette(table, "R");
    sketch.orient(ply, rosette, "0", 0.0);
    let part = sketch.part;
    let measure =
        |name: &str, value: &str| format!("MEASURE_REPRESENTATION_ITEM('{name}',{value},{MM})");
    let cases = [
        (
            part,
            "",
            "INTEGER_REPRESENTATION_ITEM('number of composite tables',1)".to_owned(),
            "number of tables",
        ),
        (
            table,
            " ",
            "VALUE_REPRESENTATION_ITEM('Number_of_Plies per laminate table',COUNT_MEASURE(1.))"
                .to_owned(),
            "number of plies",
        ),
        (
            part,
            "sum of all ply surfaces areas",
            measure("surface area measure", "AREA_MEASURE(5000.)"),
            "total ply surface area",
        ),
        (
            table,
            "",
            measure("sum of all ply surface areas", "AREA_MEASURE(5000.)"),
            "total ply surface area",
        ),
        (
            part,
            "sum of all ply volumes",
            measure("volume measure", "VOLUME_MEASURE(0.)"),
            "total ply volume",
        ),
        (
            part,
            "sum of all core volumes",
            measure("volume measure", "VOLUME_MEASURE(0.)"),
            "total core volume",
        ),
        (
            owner,
            "sum of all geometric boundary curve length",
            measure("curve length measure", "LENGTH_MEASURE(300.)"),
            "total boundary curve length",
        ),
        (
            part,
            "ply centroid",
            "CARTESIAN_POINT('centre point of all plies',(50.,25.,0.))".to_owned(),
            "centre point of all contours",
        ),
        (
            ply,
            "centroid",
            measure("curve length measure", "LENGTH_MEASURE(300.)"),
            "curve length measure",
        ),
        (
            ply,
            "curve centroid",
            "CARTESIAN_POINT('',(50.,25.,0.))".to_owned(),
            "curve centre point",
        ),
    ];
    let items =
        cases.map(|(owner, holder, item, property)| (sketch.store(owner, holder, item), property));
    sketch.assert_exact();
    let verdicts = sketch.validate();
    for (item, property) in items {
        assert_eq!(verdicts.of(item).property, property);
    }
}

#[test]
fn what_cannot_be_read_or_recognised_is_unchecked() {
    let (mut sketch, table, ply) = panel();
    let part = sketch.part;
    let cases = [
        (sketch.count(part, "number of stitches", 3), "no known composite validation property"),
        (sketch.count(ply, "number of tables", 1), "at ply level"),
        (sketch.store(part, "", format!("MEASURE_REPRESENTATION_ITEM('volume measure',VOLUME_MEASURE(0.),{MM})")), "no known"),
        (sketch.store(table, "", "VALUE_REPRESENTATION_ITEM('number of plies',COUNT_MEASURE(1.4))"), "not a count"),
        (sketch.words(table, "number of plies", "1"), "descriptive_representation_item"),
        (sketch.store(ply, "", format!("MEASURE_REPRESENTATION_ITEM('curve length measure',LENGTH_MEASURE(300.),{DEGREE})")), "not a length"),
        (sketch.store(ply, "", "CARTESIAN_POINT('curve centre point',(50.,25.))"), "three coordinates"),
        (sketch.amount(ply, "volume measure", 0.0), "no shape of the kind"),
        (sketch.count(Id(9999), "number of plies", 1), "#9999"),
        (sketch.add(format!("PROPERTY_DEFINITION('composite validation property',$,{part})")), "has no representation"),
        (sketch.add(format!("PROPERTY_DEFINITION_REPRESENTATION(#9998,{})", sketch.part_shape)), "may be lost"),
    ];
    let verdicts = sketch.validate();
    for (item, reason) in cases {
        verdicts.assert(item, Status::Unchecked, reason);
    }
    assert_eq!(verdicts.0.checks.len(), cases.len());
    assert_eq!(verdicts.of(cases[8].0).level, Level::Unknown);
}

#[test]
fn a_lost_item_leaves_an_unchecked_check() {
    let (mut sketch, table, _) = panel();
    let item = sketch.count(table, "number of plies", 1);
    sketch.count(table, "number of cores", 0);
    sketch.set(item, "");
    let report = sketch.validate().0;
    assert_eq!(
        (report.status, report.summary.pass, report.summary.unchecked),
        (Status::Unchecked, 1, 1)
    );
}

#[test]
fn other_families_are_counted_and_do_not_affect_the_verdict() {
    let (mut sketch, table, _) = panel();
    let item = sketch.add("INTEGER_REPRESENTATION_ITEM('number of annotations',7.)");
    let holder = sketch.holder("REPRESENTATION", "", &[item]);
    sketch.property(sketch.part, "PMI validation property", holder);
    assert_eq!(
        sketch.validate().0.status,
        Status::Unchecked,
        "there is nothing to check"
    );
    sketch.count(table, "number of plies", 1);
    let report = sketch.validate().0;
    assert_eq!(
        (
            report.status,
            report.out_of_scope["pmi validation property"]
        ),
        (Status::Pass, 1)
    );
}

#[test]
fn notes_say_what_a_pass_does_not_cover() {
    let (mut sketch, ..) = panel();
    sketch.count(sketch.part, "number of tables", 1);
    let report = sketch.validate().0;
    let [lacking, breach] = &report.source.notes[..] else {
        panic!("{:?}", report.source.notes)
    };
    assert!(
        lacking.contains("properties: number of sequences,") && !lacking.contains("volume"),
        "{lacking}"
    );
    assert!(breach.contains("ply 'A': has no material"), "{breach}");
    assert_eq!(report.status, Status::Pass);
}

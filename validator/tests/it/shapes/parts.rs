//! What counts in a part, and the ways to hang a property on it or on its geometry.

use stepwright::report::{Level, Status};

use super::bodies::dome;
use super::step::*;
use super::{assert_all_pass, assert_verdict, check};

fn far_cube(step: &Step) -> Id {
    step.cuboid([100.0; 3], [110.0; 3])
}

#[test]
fn each_class_of_geometry_has_its_own_properties() {
    let step = Step::new();
    let sheet = step.sheet(&step.faces([0.0, 0.0, -5.0], [4.0; 3])[..1]);
    let loose = step.set(&[
        step.polyline(&[ORIGIN, [-8.0, 0.0, 0.0]]),
        step.point(&[0.0, 50.0, 0.0]),
        step.point(&[2.0, 0.0, 0.0]),
    ]);
    let part = step.part(
        "hybrid",
        &[step.cuboid(ORIGIN, [10.0, 20.0, 30.0]), sheet, loose],
    );
    let store = |off: f64| {
        let items = [
            step.amount("volume measure", 3, 6000.0 * off),
            step.amount("surface area measure", 2, 2200.0 * off),
            step.position("centre point", [5.0, 10.0, 15.0 * off]),
            step.amount("independent surface area measure", 2, 16.0 * off),
            step.position("surface centre point", [2.0, 2.0, -5.0 * off]),
            step.amount("curve length measure", 1, 8.0 * off),
            step.position("curve centre point", [-4.0 * off, 0.0, 0.0]),
            step.count("number of independent points", (2.0 * off).ceil() as u64),
            step.position("independent points centre point", [1.0, 25.0 * off, 0.0]),
        ];
        step.store(part.shape, &items);
        step.store_box(part.shape, [-8.0, 0.0, -5.0], [10.0, 50.0, 30.0 * off]);
    };
    store(1.0);
    assert_all_pass(&step.validate(), 10);
    store(1.03);
    assert_eq!(step.validate().summary.fail, 10);
}

#[test]
fn names_are_folded_and_then_guessed() {
    let step = Step::new();
    let part = step.block("block");
    let hang = |representation, item| {
        step.hang(
            part.definition,
            "Geometric_Validation_Property",
            representation,
            &[item],
        )
    };
    hang("", step.amount("VolumeMeasure", 3, 6000.0));
    hang("surface area", step.amount("", 2, 2200.0));
    hang("", step.position("", [5.0, 10.0, 15.0]));
    // A plain length unit stands for its cube.
    hang(
        "",
        add!(
            step,
            "MEASURE_REPRESENTATION_ITEM('',VOLUME_MEASURE(6.),{})",
            step.metre(".CENTI.")
        ),
    );
    assert_all_pass(&step.validate(), 4);
}

#[test]
fn geometry_is_named_by_representation_by_usage_or_directly() {
    let step = Step::new();
    let (small, large) = (step.cuboid(ORIGIN, [1.0; 3]), far_cube(&step));
    let part = step.part("pair", &[small, large, step.cuboid(Z, [2.0; 3])]);
    let by_usage = |entity: &str, items: String| {
        let aspect = add!(step, "SHAPE_ASPECT('','',{},.F.)", part.shape);
        add!(
            step,
            "{entity}('','',{aspect},{},{items})",
            part.representation
        );
        aspect
    };
    step.store_volume(step.aspect(part, &[small]), 1.0);
    step.store_volume(
        by_usage("GEOMETRIC_ITEM_SPECIFIC_USAGE", large.to_string()),
        1000.0,
    );
    step.store_volume(
        by_usage(
            "ITEM_IDENTIFIED_REPRESENTATION_USAGE",
            format!("SET_REPRESENTATION_ITEM(({small},{large}))"),
        ),
        1001.0,
    );
    step.store_volume(small, 1.0);
    let report = step.validate();
    assert_all_pass(&report, 4);
    assert!(
        report
            .checks
            .iter()
            .all(|check| check.level == Level::Geometry)
    );

    let bare = step.store_volume(add!(step, "SHAPE_ASPECT('','',{},.F.)", part.shape), 1.0);
    assert_verdict(
        &step.validate(),
        bare,
        Status::Unchecked,
        "names no geometry",
    );
}

#[test]
fn without_solids_area_and_centroid_mean_the_surfaces() {
    let step = Step::new();
    let part = step.part("sheet", &[step.sheet(&step.faces(ORIGIN, [4.0; 3])[..1])]);
    let (area, centroid) = (
        step.store_area(part.shape, 16.0),
        step.store_centroid(part.shape, [2.0, 2.0, 0.0]),
    );
    let lost = step.store_volume(part.shape, 64.0);
    let report = step.validate();
    assert_verdict(&report, area, Status::Pass, "no solid");
    assert_verdict(&report, centroid, Status::Pass, "no solid");
    assert_verdict(&report, lost, Status::Fail, "no solid");
}

#[test]
fn a_part_sent_without_geometry_is_unchecked() {
    let step = Step::new();
    let part = step.part("structure only", &[]);
    let volume = step.store_volume(part.shape, 0.0);
    assert_verdict(&step.validate(), volume, Status::Unchecked, "no geometry");
}

#[test]
fn invisible_items_count_only_where_they_are_named() {
    let step = Step::new();
    let (styled, layered, in_one_view) = (
        far_cube(&step),
        far_cube(&step),
        step.cuboid(ORIGIN, [2.0; 3]),
    );
    let lids = &step.faces(ORIGIN, [3.0; 3])[..2];
    let part = step.part(
        "part",
        &[
            step.cuboid(ORIGIN, [1.0; 3]),
            styled,
            layered,
            in_one_view,
            step.sheet(lids),
        ],
    );
    step.hide(styled);
    step.hide(lids[1]);
    let layer = |item| add!(step, "PRESENTATION_LAYER_ASSIGNMENT('','',({item}))");
    add!(step, "INVISIBILITY(({}))", layer(layered));
    let view = add!(
        step,
        "DRAUGHTING_MODEL('',({}),{})",
        part.origin,
        step.mm.context
    );
    add!(
        step,
        "CONTEXT_DEPENDENT_INVISIBILITY(({}),{view})",
        layer(in_one_view)
    );

    step.store_volume(part.shape, 9.0);
    step.store(
        part.shape,
        &[step.amount("independent surface area measure", 2, 9.0)],
    );
    step.store_box(part.shape, ORIGIN, [3.0, 3.0, 2.0]);
    step.store_volume(step.aspect(part, &[styled]), 1000.0);
    assert_all_pass(&step.validate(), 4);
}

#[test]
fn annotations_and_supplemental_geometry_are_left_out() {
    let step = Step::new();
    let style = add!(step, "PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))");
    let leader = add!(
        step,
        "ANNOTATION_CURVE_OCCURRENCE('',({style}),{})",
        step.polyline(&[ORIGIN, [99.0; 3]])
    );
    let font = add!(step, "DRAUGHTING_PRE_DEFINED_TEXT_FONT('ISO 3098')");
    let note = add!(
        step,
        "TEXT_LITERAL('','note',{},'baseline left',.RIGHT.,{font})",
        step.at(X)
    );
    let part = step.part("part", &[leader, note]);
    let body = step.representation(&[step.cuboid(ORIGIN, [2.0; 3])], step.mm);
    add!(
        step,
        "SHAPE_REPRESENTATION_RELATIONSHIP('','',{body},{})",
        part.representation
    );
    let datums = add!(
        step,
        "CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',({}),{})",
        step.point(&[50.0; 3]),
        step.mm.context
    );
    add!(
        step,
        "CONSTRUCTIVE_GEOMETRY_REPRESENTATION_RELATIONSHIP('','',{},{datums})",
        part.representation
    );
    step.store_box(part.shape, ORIGIN, [2.0; 3]);
    step.store(part.shape, &[step.count("number of independent points", 0)]);
    assert_all_pass(&step.validate(), 2);
}

#[test]
fn a_layup_adds_neither_geometry_nor_children() {
    let step = Step::new();
    let part = step.block("panel");
    let member = |entity: &str| {
        let (_, plain) = step.product("member", "");
        add!(step, "{entity}('','',#{},#{})", plain.0 - 2, plain.0 - 1)
    };
    let (table, sequence) = (
        member("COMPOSITE_ASSEMBLY_TABLE"),
        member("COMPOSITE_ASSEMBLY_SEQUENCE_DEFINITION"),
    );
    let (product, core) = step.product("core", "");
    add!(
        step,
        "PRODUCT_RELATED_PRODUCT_CATEGORY('processed core',$,({product}))"
    );
    for [relating, related] in [
        [part.definition, table],
        [table, sequence],
        [sequence, core],
    ] {
        add!(
            step,
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{relating},{related},$)"
        );
    }
    let shape = add!(step, "PRODUCT_DEFINITION_SHAPE('','',{core})");
    step.aspect(Part { shape, ..part }, &[far_cube(&step)]);
    add!(
        step,
        "SHAPE_REPRESENTATION_RELATIONSHIP('','',#{},{})",
        step.next().0 - 2,
        part.representation
    );

    let volume = step.store_volume(part.shape, 6000.0);
    step.hang(
        part.definition,
        "assembly validation property",
        "",
        &[step.count("number of children", 0)],
    );
    let report = step.validate();
    assert_all_pass(&report, 2);
    assert_eq!(check(&report, volume).level, Level::Part);
}

#[test]
fn a_box_may_be_that_of_the_faces_or_of_the_edges() {
    let step = Step::new();
    let part = step.part("dome", &[dome(&step)]);
    let [of_faces, of_edges, of_neither] = [10.0, 0.0, 5.0]
        .map(|top| step.store_box(part.shape, [-10.0, -10.0, 0.0], [10.0, 10.0, top]));
    let report = step.validate();
    assert_verdict(&report, of_faces, Status::Pass, "");
    assert_verdict(&report, of_edges, Status::Pass, "edges");
    assert_verdict(&report, of_neither, Status::Fail, "");
}

#[test]
fn other_families_of_property_are_counted_and_change_nothing() {
    let step = Step::new();
    let part = step.block("block");
    step.store_volume(part.shape, 6000.0);
    step.hang(
        part.shape,
        "pmi validation property",
        "",
        &[step.count("number of facets", 7)],
    );
    let report = step.validate();
    assert_eq!(report.status, Status::Pass);
    assert_eq!(report.out_of_scope["pmi validation property"], 1);
}

#[test]
fn a_context_without_a_length_unit_is_not_guessed() {
    let step = Step::new();
    let context = add!(step, "GEOMETRIC_REPRESENTATION_CONTEXT('','',3)");
    let part = step.part_in(
        Space { context, ..step.mm },
        "block",
        &[step.cuboid(ORIGIN, [1.0; 3])],
    );
    let volume = step.store_volume(part.shape, 1.0);
    assert_verdict(
        &step.validate(),
        volume,
        Status::Unchecked,
        "no length unit",
    );
}

#[test]
fn a_solid_may_be_named_by_its_closed_shell() {
    let step = Step::new();
    let shell = add!(
        step,
        "CLOSED_SHELL('',{})",
        list(step.faces(ORIGIN, [2.0; 3]))
    );
    let part = step.part("cube", &[add!(step, "MANIFOLD_SOLID_BREP('',{shell})")]);
    let aspect = step.aspect(part, &[shell]);
    let [right, wrong] = [8.0, 9.0].map(|volume| step.store_volume(aspect, volume));
    let report = step.validate();
    assert_verdict(&report, right, Status::Pass, "closed shell");
    assert_verdict(&report, wrong, Status::Fail, "");
}

#[test]
fn a_link_of_an_unknown_entity_is_not_skipped() {
    let links: [fn(&Step, Part, Part) -> Id; 2] = [
        |step, part, other| {
            add!(
                step,
                "USAGE_OF_NO_SCHEMA('','','',{},{})",
                part.definition,
                other.definition
            )
        },
        |step, part, other| {
            add!(
                step,
                "LINK_OF_NO_SCHEMA('','',{},{})",
                other.representation,
                part.representation
            )
        },
    ];
    for link in links {
        let step = Step::new();
        let part = step.block("part");
        let link = link(&step, part, step.block("other"));
        let volume = step.store_volume(part.shape, 6000.0);
        assert_verdict(
            &step.validate(),
            volume,
            Status::Unchecked,
            &format!("{link} "),
        );
    }
}

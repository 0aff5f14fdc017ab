//! Materials, densities and masses.

use stepwright::report::Substance;

use super::step::*;
use super::{assert_close, assert_near, subject};

/// That of [`Step::block`], in cubic metres.
const VOLUME: f64 = 6e-6;

fn substance(step: &Step, name: &str) -> Option<Substance> {
    subject(&step.measure(), name).substance.clone()
}

fn store_name(step: &Step, owner: Id) {
    step.hang(
        owner,
        "material property",
        "material name",
        &[add!(
            step,
            "DESCRIPTIVE_REPRESENTATION_ITEM('T-1','titanium')"
        )],
    );
}

fn raw_material(step: &Step, part: Part, id: &str, ranking: u8) -> Id {
    let (product, definition) = step.product(id, "titanium");
    add!(
        step,
        "PRODUCT_RELATED_PRODUCT_CATEGORY('raw material','',({product}))"
    );
    let one = add!(
        step,
        "MEASURE_WITH_UNIT(COUNT_MEASURE(1.),{})",
        step.mm.length
    );
    add!(
        step,
        "MAKE_FROM_USAGE_OPTION('','make from','',{},{definition},{ranking},'',{one})",
        part.definition
    );
    definition
}

/// Each way to say that a block is of T-1, given the density item.
const ENCODINGS: [fn(&Step, Part, Id); 4] = [
    |step, part, density| {
        store_name(step, part.definition);
        step.store_density(part.definition, density);
    },
    |step, part, density| {
        store_name(step, part.shape);
        step.store_density(part.shape, density);
    },
    |step, part, density| {
        step.store_density(
            raw_material(step, part, "second choice", 2),
            step.density(1.0),
        );
        step.store_density(raw_material(step, part, "T-1", 1), density);
    },
    |step, part, density| {
        let material = raw_material(step, part, "T-1", 1);
        step.hang(
            material,
            "ambient condition",
            "temperature",
            &[step.amount("ambient temperature", 1, 20.0)],
        );
        let environment = add!(
            step,
            "DATA_ENVIRONMENT('','ambient',(#{}))",
            step.next().0 - 1
        );
        let property = add!(
            step,
            "MATERIAL_PROPERTY('material property','density of part',{material})"
        );
        let held = add!(
            step,
            "REPRESENTATION('density',({density}),{})",
            step.mm.context
        );
        add!(
            step,
            "MATERIAL_PROPERTY_REPRESENTATION({property},{held},{environment})"
        );
    },
];

fn gram(step: &Step) -> Id {
    add!(step, "(MASS_UNIT()NAMED_UNIT(*)SI_UNIT($,.GRAM.))")
}

fn density_in(step: &Step, value: f64, factors: &[(Id, f64)]) -> Id {
    add!(
        step,
        "MEASURE_REPRESENTATION_ITEM('density measure',POSITIVE_RATIO_MEASURE({value:?}),{})",
        step.derived(factors)
    )
}

#[test]
fn every_encoding_gives_material_mass_and_centre() {
    for encode in ENCODINGS {
        let step = Step::new();
        encode(&step, step.block("block"), step.density(4430.0));
        let found = substance(&step, "block").unwrap();
        let [material] = &found.materials[..] else {
            panic!("{found:?}")
        };
        assert_eq!(
            (material.id.as_deref(), material.name.as_deref()),
            (Some("T-1"), Some("titanium"))
        );
        assert_close(material.density.unwrap(), 4430.0);
        assert_close(found.mass.unwrap(), 4430.0 * VOLUME);
        assert_near(found.centre_of_gravity.unwrap(), [5.0, 10.0, 15.0]);
    }
}

#[test]
fn in_every_encoding_a_unit_that_is_no_density_is_reported_and_not_used() {
    for encode in ENCODINGS {
        let step = Step::new();
        let density = density_in(
            &step,
            4.43,
            &[(gram(&step), 3.0), (step.metre(".CENTI."), 2.0)],
        );
        encode(&step, step.block("block"), density);
        let found = substance(&step, "block").unwrap();
        assert_eq!((found.mass, found.materials[0].density), (None, None));
        let reason = found.reason.unwrap();
        assert!(
            reason.contains(&format!("{density} ")) && reason.contains("mass^3 * length^2"),
            "{reason}"
        );
    }
}

#[test]
fn converted_units() {
    let step = Step::new();
    let pound = step.converted("MASS", 453.59237, gram(&step));
    step.store_density(
        step.block("block").definition,
        density_in(&step, 0.16, &[(pound, 1.0), (step.imperial().length, -3.0)]),
    );
    assert_close(
        substance(&step, "block").unwrap().materials[0]
            .density
            .unwrap(),
        0.16 * 0.45359237 / 0.0254f64.powi(3),
    );
}

#[test]
fn a_sub_shape_has_its_own_density() {
    let step = Step::new();
    let insert = step.cuboid([10.0, 0.0, 0.0], [20.0, 10.0, 10.0]);
    let part = step.part("part", &[step.cuboid(ORIGIN, [10.0; 3]), insert]);
    let aspect = step.aspect(part, &[insert]);
    step.store_density(aspect, step.density(3000.0));
    let partly = substance(&step, "part").unwrap();
    assert_eq!(
        (partly.mass, partly.materials[0].shape_aspect),
        (None, Some(aspect.0))
    );
    assert!(partly.reason.unwrap().contains("has no density"));

    step.store_density(part.definition, step.density(1000.0));
    let found = substance(&step, "part").unwrap();
    assert_close(found.mass.unwrap(), 0.004);
    assert_near(found.centre_of_gravity.unwrap(), [12.5, 5.0, 5.0]);
}

#[test]
fn an_assembly_has_a_mass_only_if_every_child_has() {
    let step = Step::new();
    let (top, light, heavy) = (
        step.part("top", &[]),
        step.block("light"),
        step.block("heavy"),
    );
    step.place(top, light, step.at(ORIGIN));
    step.place(top, heavy, step.at([100.0, 0.0, 0.0]));
    step.store_density(light.definition, step.density(1000.0));
    assert_eq!(substance(&step, "top"), None);

    step.store_density(heavy.definition, step.density(3000.0));
    let found = substance(&step, "top").unwrap();
    assert_close(found.mass.unwrap(), 4000.0 * VOLUME);
    assert_near(found.centre_of_gravity.unwrap(), [80.0, 10.0, 15.0]);
}

#[test]
fn a_user_attribute_is_no_material() {
    let step = Step::new();
    step.hang(
        step.block("block").definition,
        "Density",
        "",
        &[step.density(1000.0)],
    );
    assert_eq!(substance(&step, "block"), None);
}

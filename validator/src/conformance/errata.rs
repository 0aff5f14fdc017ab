//! Published rules that reject what the same schema, or a recommended practice, prescribes.

use super::Violation;

struct Erratum {
    rule: &'static str,
    editions: &'static [&'static str],
    /// Whether the error explains a violation. Where it does not, the violation stands.
    explains: fn(&Violation) -> bool,
    evidence: &'static str,
}

const AP214: &[&str] = &["ap214"];
const WITH_COMPOSITES: &[&str] = &[
    "ap203e2", "ap209", "ap242e1", "ap242e2", "ap242e3", "ap242e4",
];
const BEFORE_AP242E4: &[&str] = &["ap203e2", "ap209", "ap214", "ap242e1", "ap242e2", "ap242e3"];
const ALL: &[&str] = &[
    "ap203e2", "ap209", "ap214", "ap242e1", "ap242e2", "ap242e3", "ap242e4",
];

const ERRATA: &[Erratum] = &[
    Erratum {
        rule: "ply_reference.wr1",
        editions: WITH_COMPOSITES,
        explains: |_| true,
        evidence: "every usage out of a ply sequence must reach a ply, but the composite materials practice \
            (3.1.1.1) chains each sequence to the next by such a usage",
    },
    Erratum {
        rule: "component_class_for_assembly_select.wr1",
        editions: WITH_COMPOSITES,
        explains: |_| true,
        evidence: "every usage out of an assembly sequence must reach a constituent, but the composite materials \
            practice (3.1.1.2) chains each sequence to the next by such a usage",
    },
    Erratum {
        rule: "ply_stock_material_select.wr1",
        editions: WITH_COMPOSITES,
        explains: |_| true,
        evidence: "it reads the related end of make_from_usage_option for both the ply and its stock, so the ply \
            would have to be its own material; it also never resets its counter between plies",
    },
    Erratum {
        rule: "advanced_brep_shape_representation.wr3",
        editions: BEFORE_AP242E4,
        explains: names_only_solids_with_voids,
        evidence: REVERSED_VOIDS,
    },
    Erratum {
        rule: "advanced_brep_shape_representation.wr2",
        editions: &["ap242e4"],
        explains: names_only_solids_with_voids,
        evidence: REVERSED_VOIDS,
    },
    Erratum {
        rule: "surface_style_rendering_with_properties.wr1",
        editions: ALL,
        explains: |it| it.values.iter().any(|it| it.value == "?"),
        evidence: "the set may hold one property, but then TYPEOF of the missing second is empty, so both sides \
            of the XOR are true",
    },
    Erratum {
        rule: "subtype_mandatory_founded_item.wr1",
        editions: AP214,
        explains: |it| it.entity.as_deref() != Some("founded_item"),
        evidence: "it allows three subtypes of founded_item, but the same schema makes the presentation styles \
            subtypes too, and every styled_item needs one",
    },
    Erratum {
        rule: "annotation_occurrence.wr2",
        editions: AP214,
        explains: |_| true,
        evidence: "it demands the type annotation_representation_select, which this long form does not declare",
    },
    Erratum {
        rule: "draughting_annotation_occurrence.wr7",
        editions: AP214,
        explains: |_| true,
        evidence: "its first operand lacks the NOT that every other edition has, so it rejects curves and symbols",
    },
    Erratum {
        rule: "application_protocol_definition_required.wr1",
        editions: AP214,
        explains: |_| true,
        evidence: "it demands the schema name 'AUTOMOTIVE_DESIGN_LF', but the schema is named automotive_design",
    },
];

const REVERSED_VOIDS: &str = "another rule of the entity demands that voids be reversed, and the faces of a \
    reversed shell are derived as oriented_face, which this rule rejects";

fn names_only_solids_with_voids(violation: &Violation) -> bool {
    violation.message.contains("brep_with_voids")
        && !violation.message.contains("manifold_solid_brep")
}

/// Why the violated rule is wrong in this edition, if it is.
pub(super) fn evidence(edition: &str, violation: &Violation) -> Option<&'static str> {
    let erratum = ERRATA
        .iter()
        .find(|it| it.rule == violation.rule && it.editions.contains(&edition))?;
    (erratum.explains)(violation).then_some(erratum.evidence)
}

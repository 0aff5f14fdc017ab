//! Computing every property, whether or not the file stores it.

use stepwright_geometry::Measure;
use stepwright_schemas::entities::{ProductDefinition, SolidModel};

use crate::catalogue::{Practice, Property};
use crate::context::Context;
use crate::fault::Result;
use crate::geometric::{self, Body, Class, Need, Sum, survey};
use crate::report::{
    FORMAT_VERSION, MeasuredProperty, MeasuredSolid, MeasuredSubject, Measurement,
};
use crate::shape::Element;
use crate::subject::Subject;
use crate::{Document, composite, material, product};

const SHAPE_PRACTICES: [Practice; 3] = [
    Practice::Geometric,
    Practice::Tessellated,
    Practice::Assembly,
];

/// Measures every solid, and computes each property that a part, assembly or layup has.
pub fn measure(document: &Document) -> Measurement {
    let context = Context::new(document);
    let subjects = geometric::subjects(&context);
    let wanted = subjects
        .iter()
        .flat_map(|subject| rows(&SHAPE_PRACTICES, subject).map(move |row| (row, subject)));
    geometric::prepare(&context, wanted);

    let shapes = subjects.iter().map(|subject| MeasuredSubject {
        substance: subject
            .instance
            .cast::<ProductDefinition>()
            .and_then(|product| material::substance(&context, product)),
        ..measured(&context, subject, &SHAPE_PRACTICES)
    });
    let layup = context
        .layup()
        .subjects()
        .into_iter()
        .map(|subject| MeasuredSubject {
            substance: composite::mass::substance(&context, &subject),
            ..measured(&context, &subject, &[Practice::Composite])
        });
    let subjects = shapes
        .chain(layup)
        .filter(|subject| !subject.properties.is_empty() || subject.substance.is_some())
        .collect();
    Measurement {
        format_version: FORMAT_VERSION,
        source: document.source(),
        solids: solids(&context),
        subjects,
    }
}

fn rows(practices: &[Practice], subject: &Subject<'_>) -> impl Iterator<Item = &'static Property> {
    let level = subject.level;
    practices
        .iter()
        .flat_map(move |&practice| Property::at(practice, level))
}

fn measured<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    practices: &[Practice],
) -> MeasuredSubject {
    let property = |row: &'static Property| {
        let (value, uncertainty, reason) = match row.compute(context, subject)? {
            Ok(computed) => (
                Some(computed.value),
                Some(computed.error).filter(|error| error.is_normal()),
                computed.remark,
            ),
            Err(fault) => (None, None, Some(fault.to_string())),
        };
        let (property, practice, clause, unit) =
            (row.name, row.practice.name(), row.clause, row.kind.unit());
        Some(MeasuredProperty {
            property,
            practice,
            clause,
            value,
            unit,
            uncertainty,
            reason,
        })
    };
    MeasuredSubject {
        level: subject.level,
        id: subject.id(),
        name: subject.name.clone(),
        properties: rows(practices, subject).filter_map(property).collect(),
        substance: None,
    }
}

fn solids(context: &Context<'_>) -> Vec<MeasuredSolid> {
    let body = |solid: SolidModel<'_>| product::home_units(solid.instance());
    let solids: Vec<_> = context
        .model()
        .all::<SolidModel>()
        .map(|solid| {
            (
                solid,
                body(solid).map(|units| Body::new(Element::Solid(solid), units)),
            )
        })
        .collect();
    let bodies = solids.iter().filter_map(|(_, body)| body.as_ref().ok());
    survey::measure(
        context,
        bodies
            .map(|&body| (body, Need::Sum(Class::Solids)))
            .collect(),
    );
    let sum = |body: Result<_>| survey::body_sum(context, &body?, Class::Solids);
    solids
        .into_iter()
        .map(|(solid, body)| measured_solid(solid, sum(body)))
        .collect()
}

fn measured_solid(solid: SolidModel<'_>, sum: Result<Sum>) -> MeasuredSolid {
    let name = solid.name().unwrap_or_default().trim().to_owned();
    let named = MeasuredSolid {
        id: solid.instance().id(),
        name,
        ..MeasuredSolid::default()
    };
    let share = |measure: Measure| measure.error() / measure.amount();
    match sum {
        Ok(Sum {
            measure: volume,
            area,
            ..
        }) => MeasuredSolid {
            volume: Some(volume.amount()),
            area: Some(area.amount()),
            centroid: volume.centroid().map(Into::into),
            relative_uncertainty: Some(share(volume).max(share(area)))
                .filter(|share| share.is_finite()),
            ..named
        },
        Err(fault) => MeasuredSolid {
            reason: Some(fault.to_string()),
            ..named
        },
    }
}

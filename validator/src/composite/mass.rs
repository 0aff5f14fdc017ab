//! The mass of plies and laminates.

use stepwright_geometry::{Point, Vector};

use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::layup::ConstituentKind::{Core, FilamentLaminate, Part, Piece, Ply};
use crate::report::Substance;
use crate::subject::{Level, Subject};

#[derive(Clone, Copy, Default)]
pub(crate) struct Mass {
    pub(crate) kilograms: f64,
    moment: Vector,
}

impl Mass {
    /// An implicit ply's mass is taken to lie on its basis surface.
    pub(crate) fn centre(self) -> Option<Point> {
        (self.kilograms > 0.0).then(|| Point::from(self.moment / self.kilograms))
    }

    fn add(&mut self, other: Self) {
        self.kilograms += other.kilograms;
        self.moment += other.moment;
    }
}

/// The mass of a composite part, table, sequence, ply or core.
pub(crate) fn of<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Mass> {
    let layup = context.layup();
    let mut total = Mass::default();
    for (place, member) in
        layup
            .stack(subject)?
            .members(&[Ply, Piece, Core, FilamentLaminate, Part])?
    {
        if member.level() == Level::Part && layup.place(Level::Part, member.named.id()).is_some() {
            continue;
        }
        let named = |fault: Fault| match fault.within(member.subject()) {
            within if fault.is_absence() => Fault::absent(within),
            within => within,
        };
        total.add(of_constituent(context, place).map_err(named)?);
    }
    Ok(total)
}

/// The mass of a subject that has one, for reports. That a density is not given is no fault.
pub(crate) fn substance<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Option<Substance> {
    if !matches!(
        subject.level,
        Level::Part | Level::Table | Level::Ply | Level::Core
    ) {
        return None;
    }
    match of(context, subject) {
        Ok(mass) => Some(Substance {
            mass: Some(mass.kilograms),
            centre_of_gravity: Some(mass.centre()?.into()),
            ..Substance::default()
        }),
        Err(fault) => (!fault.is_absence()).then(|| Substance {
            reason: Some(fault.to_string()),
            ..Substance::default()
        }),
    }
}

fn of_constituent(context: &Context<'_>, place: usize) -> Result<Mass> {
    let (layup, gauge) = (context.layup(), context.gauge());
    let whole = &layup.constituents[place];
    let material = &layup.materials[whole
        .material
        .clone()?
        .ok_or_else(|| Fault::absent("no material"))?];
    let density = material.density.clone()?;
    let density = density.ok_or_else(|| {
        Fault::absent(format_args!(
            "material '{}' has no density",
            material.named.name
        ))
    })?;
    let mut total = Mass::default();
    for carrier in layup.carriers(place)? {
        let (measure, depth) = match (gauge.body(carrier), gauge.sheet(carrier)) {
            (Some(body), _) if let Ok(volume) = body.as_ref()?.volume => (volume, 1.0),
            (_, Some(sheet)) => (
                sheet.area.as_ref()?.net,
                layup
                    .thickness(whole)?
                    .ok_or_else(|| Fault::absent("no thickness"))?,
            ),
            (Some(body), None) => (body.as_ref()?.volume.clone()?, 1.0),
            (None, None) => continue,
        };
        let kilograms = measure.amount() * depth * density;
        total.add(Mass {
            kilograms,
            moment: measure
                .centroid()
                .map_or(Vector::zeros(), |centre| centre.coords * kilograms),
        });
    }
    Ok(total)
}

//! The properties that measure plies, cores and guide curves.

use stepwright_geometry::{Bounds, Measure, Transform};

use super::{Body, Outline, SheetMeasures, rosette};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::layup::{ConstituentKind, RosetteKind};
use crate::shape::Blame;
use crate::subject::{Level, Subject};
use crate::value::Computed;

/// A sum over some shapes, and the box round them.
pub(crate) struct Total {
    pub(crate) measure: Measure,
    pub(crate) bounds: Bounds,
    /// How many shapes went into it.
    shapes: usize,
    remark: Option<String>,
}

/// What one constituent's own shape adds to a total, if it is of the kind that is summed.
type Term = Option<Result<(Measure, Bounds)>>;

impl Total {
    /// Sums over the subject's constituents of a kind, or over the subject if it is a constituent.
    fn of<'m>(
        context: &Context<'m>,
        subject: &Subject<'m>,
        kind: ConstituentKind,
        term: impl Fn(usize) -> Term,
    ) -> Result<Self> {
        let layup = context.layup();
        let mut total = Self {
            measure: Measure::default(),
            bounds: Bounds::empty(),
            shapes: 0,
            remark: None,
        };
        if is_constituent(subject) {
            total.add(context, layup.place_of(subject)?, term)?;
            return total.or_absent(subject);
        }
        for (place, member) in layup.stack(subject)?.members(&[kind])? {
            total
                .add(context, place, &term)
                .map_err(|fault| fault.within(member.subject()))?;
        }
        // A sum of nothing is zero only if nothing was left out.
        if total.remark.is_some() {
            total.or_absent(subject)
        } else {
            Ok(total)
        }
    }

    fn add(
        &mut self,
        context: &Context<'_>,
        place: usize,
        term: impl Fn(usize) -> Term,
    ) -> Result<()> {
        let carriers = context.layup().carriers(place)?;
        if carriers.is_empty() && self.remark.is_none() {
            let subject = context.layup().constituents[place].subject();
            self.remark = Some(format!(
                "{subject} has no nominal laid shape, and is left out"
            ));
        }
        for term in carriers.into_iter().filter_map(term) {
            let (measure, bounds) = term?;
            self.measure += measure;
            self.bounds = self.bounds.union(&bounds);
            self.shapes += 1;
        }
        Ok(())
    }

    fn or_absent(self, subject: &Subject<'_>) -> Result<Self> {
        match (self.shapes, &self.remark) {
            (0, Some(remark)) => Err(Fault::absent(remark)),
            (0, None) => Err(Fault::absent(format_args!(
                "{subject} has no shape of the kind that this property measures"
            ))),
            _ => Ok(self),
        }
    }

    fn amount(self) -> Computed {
        Computed {
            remark: self.remark,
            ..Computed::number(self.measure.amount(), self.measure.error())
        }
    }

    fn centre(self, subject: &Subject<'_>) -> Result<Computed> {
        let Self {
            measure,
            bounds,
            remark,
            ..
        } = self.or_absent(subject)?;
        let centre = measure
            .centroid()
            .ok_or_else(|| Fault::new(format_args!("{subject} has no extent, so no centre")))?;
        Ok(Computed {
            remark,
            ..Computed::point(centre, measure.centroid_error(), bounds.diagonal())
        })
    }
}

fn is_constituent(subject: &Subject<'_>) -> bool {
    matches!(subject.level, Level::Ply | Level::Piece | Level::Core)
}

fn of_sheets<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    measure: impl Fn(&SheetMeasures) -> Result<Measure>,
) -> Result<Total> {
    let term = |sheet: &SheetMeasures| {
        Ok((
            measure(sheet)?,
            sheet
                .outline
                .as_ref()
                .map_or(Bounds::empty(), |outline| outline.bounds),
        ))
    };
    Total::of(context, subject, ConstituentKind::Ply, |place| {
        context.gauge().sheet(place).map(term)
    })
}

fn of_bodies<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    kind: ConstituentKind,
    measure: impl Fn(&Body) -> Result<Measure>,
) -> Result<Total> {
    Total::of(context, subject, kind, |place| {
        match context.gauge().body(place) {
            Some(body) => Some(
                body.as_ref()
                    .map_err(Fault::from)
                    .and_then(|body| Ok((measure(body)?, body.bounds))),
            ),
            // A ply may be implicit, but every core has a volume.
            None if kind == ConstituentKind::Core => Some(Err(Fault::new("it has no solid shape"))),
            None => None,
        }
    })
}

pub(crate) fn contours<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Total> {
    let whole = |outline: &Outline| outline.outer_length + outline.cutout_length;
    of_sheets(context, subject, |sheet| Ok(whole(sheet.outline.as_ref()?)))
}

fn outer_contours<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Total> {
    of_sheets(context, subject, |sheet| {
        Ok(sheet.outline.as_ref()?.outer_length)
    })
}

pub(crate) fn regions<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Total> {
    of_sheets(context, subject, |sheet| Ok(sheet.area.as_ref()?.net))
}

pub(crate) fn solids<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Total> {
    of_bodies(context, subject, ConstituentKind::Ply, |body| {
        body.volume.clone()
    })
}

pub(crate) fn skins<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Total> {
    of_bodies(context, subject, ConstituentKind::Ply, |body| Ok(body.area))
}

pub(crate) fn contour_length<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(contours(context, subject)?.amount())
}

pub(crate) fn contour_centre<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    contours(context, subject)?.centre(subject)
}

pub(crate) fn outer_length<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(outer_contours(context, subject)?.amount())
}

pub(crate) fn outer_centre<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    outer_contours(context, subject)?.centre(subject)
}

pub(crate) fn ply_area<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(regions(context, subject)?.amount())
}

pub(crate) fn ply_area_with_holes<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    Ok(of_sheets(context, subject, |sheet| {
        Ok(sheet.area.as_ref()?.holes_filled)
    })?
    .amount())
}

pub(crate) fn area_centre<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    regions(context, subject)?.centre(subject)
}

pub(crate) fn volume<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(solids(context, subject)?.amount())
}

pub(crate) fn core_volume<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(of_bodies(context, subject, ConstituentKind::Core, |body| {
        body.volume.clone()
    })?
    .amount())
}

/// Of the solid; for an implicit ply, of its region (clause 3.2.6.3).
fn solid_or_region<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    of_solid: Result<Total>,
) -> Result<Total> {
    of_solid.or_else(|fault| {
        if fault.is_absence() {
            regions(context, subject)
        } else {
            Err(fault)
        }
    })
}

pub(crate) fn centre<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    solid_or_region(context, subject, solids(context, subject))?.centre(subject)
}

pub(crate) fn surface_area<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(solid_or_region(context, subject, skins(context, subject))?.amount())
}

pub(crate) fn facets<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    let mut total = None;
    for carrier in context
        .layup()
        .carriers(context.layup().place_of(subject)?)?
    {
        if let Some(body) = context.gauge().body(carrier) {
            total = body
                .as_ref()?
                .facets
                .map(|facets| facets + total.unwrap_or(0))
                .or(total);
        }
    }
    total
        .map(Computed::count)
        .ok_or_else(|| Fault::absent(format_args!("{subject} is not tessellated")))
}

fn notional<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
    apply: fn(Transform) -> Transform,
) -> Result<Computed> {
    let layup = context.layup();
    let rosette = layup.constituents[layup.place_of(subject)?].rosette()?;
    let axes = rosette
        .map(|rosette| rosette::axes(context, &layup.rosettes[rosette]))
        .transpose()?
        .flatten();
    let axes = axes
        .ok_or_else(|| Fault::absent(format_args!("{subject} has no rosette with a placement")))?;
    let mut total = contours(context, subject)?;
    total.measure = total.measure.transformed(&apply(axes));
    total.centre(subject)
}

pub(crate) fn notional_centre<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    notional(context, subject, |axes| axes)
}

pub(crate) fn inverse_notional_centre<'m>(
    context: &Context<'m>,
    subject: &Subject<'m>,
) -> Result<Computed> {
    notional(context, subject, |axes| axes.inverse())
}

fn guide<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Total> {
    let rosette = &context.layup().rosettes[context.layup().place_of(subject)?];
    let &(kind, item) = rosette.item.as_ref()?;
    let curve = rosette::curve(context, rosette)?
        .filter(|curve| kind == RosetteKind::Curve || curve.is_bounded());
    let curve = curve.ok_or_else(|| Fault::absent(format_args!("{subject} has no guide curve")))?;
    let bounds = curve
        .bounds(&Transform::identity())
        .blame(item.instance())?;
    Ok(Total {
        measure: curve.length().blame(item.instance())?,
        bounds,
        shapes: 1,
        remark: None,
    })
}

pub(crate) fn guide_length<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    Ok(guide(context, subject)?.amount())
}

pub(crate) fn guide_centre<'m>(context: &Context<'m>, subject: &Subject<'m>) -> Result<Computed> {
    guide(context, subject)?.centre(subject)
}

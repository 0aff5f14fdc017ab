//! The facts of sheets and bodies.

use stepwright_geometry::Measure;

use super::digest::Entry;
use super::fact::{Datum, count, of};
use crate::composite::{Body, SheetMeasures};
use crate::fault::Result;
use crate::value::{Computed, Kind, Value};

pub(super) const SHEET_ASPECTS: [&str; 4] =
    ["contour", "number of cutouts", "area", "centre of area"];
pub(super) const BODY_ASPECTS: [&str; 4] = ["volume", "surface area", "centre of volume", "box"];

pub(super) fn sheet_facts(entry: &mut Entry, sheet: &SheetMeasures) {
    let outline = sheet.outline.as_ref();
    let size = outline.map_or(0.0, |outline| outline.bounds.diagonal());
    let data = [
        of(outline, |outline| {
            Some(Datum::Curves(outline.curves().cloned().collect(), size))
        }),
        of(outline, |outline| Some(count(outline.cutouts.len()))),
        of(sheet.area.as_ref(), |area| amount(Kind::Area, area.net)),
        of(sheet.area.as_ref(), |area| centre(area.net, size)),
    ];
    SHEET_ASPECTS
        .into_iter()
        .zip(data)
        .for_each(|(aspect, datum)| entry.add(aspect, datum));
}

pub(super) fn body_facts(entry: &mut Entry, body: &Result<Body>) {
    let body = body.as_ref();
    let volume = body.and_then(|body| body.volume.as_ref());
    let size = body.map_or(0.0, |body| body.bounds.diagonal());
    let corners = |body: &Body| {
        Some(Computed {
            size,
            ..Computed::exact(Value::Points(
                body.bounds.corners()?.map(Into::into).to_vec(),
            ))
        })
    };
    let data = [
        of(volume, |&volume| amount(Kind::Volume, volume)),
        of(body, |body| amount(Kind::Area, body.area)),
        of(volume, |&volume| centre(volume, size)),
        of(body, |body| {
            Some(Datum::Property(Kind::Box, corners(body)?))
        }),
    ];
    BODY_ASPECTS
        .into_iter()
        .zip(data)
        .for_each(|(aspect, datum)| entry.add(aspect, datum));
}

fn amount(kind: Kind, measure: Measure) -> Option<Datum> {
    Some(Datum::Property(
        kind,
        Computed::number(measure.amount(), measure.error()),
    ))
}

fn centre(measure: Measure, size: f64) -> Option<Datum> {
    Some(Datum::Property(
        Kind::Point,
        Computed::point(measure.centroid()?, measure.centroid_error(), size),
    ))
}

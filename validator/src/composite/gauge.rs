//! Measuring every ply, piece and core of a file, once.

use std::collections::hash_map::Entry;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use stepwright_geometry::Transform;
use stepwright_schemas::{Model, entities::Representation};

use super::body::{Body, BodyJob};
use super::founding::Founding;
use super::ground::Supports;
use super::sheet::{SheetJob, SheetMeasures};
use crate::fault::{Fault, Result};
use crate::layup::Layup;
use crate::shape::Reader;
use crate::units::Units;

/// The geometry of each constituent of a layup, in its part's coordinates.
pub(crate) struct Gauge {
    founding: Founding,
    measured: Vec<(Option<SheetMeasures>, Option<Result<Body>>)>,
}

/// Turns representations into geometry values, sharing all that the file shares.
pub(super) struct Converter<'f> {
    pub(super) founding: &'f Founding,
    pub(super) supports: Supports,
    readers: FxHashMap<u64, Reader>,
}

impl Converter<'_> {
    pub(super) fn reader(&mut self, representation: Representation<'_>) -> Result<&mut Reader> {
        Ok(
            match self
                .readers
                .entry(representation.context_of_items()?.instance().id())
            {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(free) => free.insert(Reader::new(Units::of(representation)?)),
            },
        )
    }
}

impl Gauge {
    pub(crate) fn of(model: &Model, layup: &Layup<'_>) -> Self {
        let founding = Founding::of(model, layup);
        let mut converter = Converter {
            founding: &founding,
            supports: Supports::default(),
            readers: FxHashMap::default(),
        };
        let shapes = layup
            .constituents
            .iter()
            .map(|constituent| constituent.shape.as_ref().ok());
        let jobs: Vec<_> = shapes
            .map(|shape| {
                let sheet = shape
                    .and_then(|shape| shape.sheet.as_ref())
                    .map(|sheet| SheetJob::new(&mut converter, sheet));
                (
                    sheet,
                    shape.and_then(|shape| BodyJob::new(&mut converter, shape).transpose()),
                )
            })
            .collect();
        let measured = jobs
            .into_par_iter()
            .map(|(sheet, body)| (sheet.map(SheetJob::measure), body.map(|job| job?.measure())));
        Self {
            measured: measured.collect(),
            founding,
        }
    }

    /// The constituent's own sheet, if it has one.
    pub(crate) fn sheet(&self, constituent: usize) -> Option<&SheetMeasures> {
        self.measured.get(constituent)?.0.as_ref()
    }

    /// The constituent's own body, if it has one.
    pub(crate) fn body(&self, constituent: usize) -> Option<&Result<Body>> {
        self.measured.get(constituent)?.1.as_ref()
    }

    /// From a representation's coordinates to its part's.
    pub(crate) fn placement(&self, representation: Representation<'_>) -> Result<Transform> {
        self.founding.place(representation)
    }
}

impl Layup<'_> {
    /// The constituents whose shapes make up this one's: itself, or with no shape of its own its
    /// pieces. There are none if it has only flat patterns or manufacturing shapes.
    pub(crate) fn carriers(&self, place: usize) -> Result<Vec<usize>> {
        let whole = &self.constituents[place];
        if !whole.shape.as_ref()?.is_empty() {
            return Ok(vec![place]);
        }
        let pieces = whole.pieces.all()?;
        let mut carriers = Vec::new();
        for &part in if pieces.is_empty() {
            std::slice::from_ref(&place)
        } else {
            pieces
        } {
            let part_of_it = &self.constituents[part];
            match part_of_it.shape.as_ref()? {
                shape if !shape.is_empty() => carriers.push(part),
                shape if !shape.others.is_empty() => {}
                _ => {
                    return Err(Fault::at(
                        part_of_it.named.definition.instance(),
                        "has no shape",
                    ));
                }
            }
        }
        Ok(carriers)
    }
}

//! The ply book.

use rustc_hash::FxHashMap;
use stepwright_geometry::{Point, Vector};
use stepwright_schemas::entities::ProductDefinition;

use super::InspectOptions;
use super::stacking::notation;
use crate::composite::measures::{self, Total};
use crate::composite::orientations::Degrees;
use crate::composite::{Marks, mass, rosette};
use crate::context::Context;
use crate::fault::Result;
use crate::layup::{self, ConstituentKind, ZoneKind, indicator};
use crate::names;
use crate::report::{Feature, Indicator, Laminate, Layer, Rosette, StockMaterial, Table, Zone};
use crate::subject::{Level, Subject};

/// How far a drawn contour may stray from the true one, as a share of the ply's size.
const DEFLECTION: f64 = 5e-4;

pub(super) struct Book<'a, 'm> {
    pub(super) context: &'a Context<'m>,
    pub(super) options: &'a InspectOptions,
}

impl<'m> Book<'_, 'm> {
    pub(super) fn laminates(&self) -> Vec<Laminate> {
        let layup = self.context.layup();
        let entry = |part: &layup::Part<'m>| {
            let mass = mass::of(self.context, &part.named.subject(Level::Part));
            Laminate {
                id: part.named.id(),
                name: part.named.name.clone(),
                tables: part
                    .tables
                    .iter()
                    .flatten()
                    .map(|&table| layup.tables[table].named.id())
                    .collect(),
                mass: mass.as_ref().ok().map(|mass| mass.kilograms),
                centre_of_gravity: mass
                    .as_ref()
                    .ok()
                    .and_then(|mass| mass.centre())
                    .map(Into::into),
                reason: mass.err().map(|fault| fault.to_string()),
            }
        };
        layup
            .top_parts()
            .chain(layup.parts.iter().filter(|part| part.is_nested))
            .map(entry)
            .collect()
    }

    pub(super) fn tables(&self) -> Vec<Table> {
        let layup = self.context.layup();
        let mut owners = FxHashMap::default();
        // A nested laminate's table may share the product of the part round it.
        for part in layup
            .top_parts()
            .chain(layup.parts.iter().filter(|part| part.is_nested))
        {
            owners.extend(
                part.tables
                    .iter()
                    .flatten()
                    .map(|&table| (table, &part.named.name)),
            );
        }
        let entry = |(place, table): (usize, &layup::Table<'m>)| {
            let sequences: Vec<_> = table
                .chain
                .found
                .iter()
                .map(|&sequence| self.sequence(&layup.sequences[sequence]))
                .collect();
            Table {
                id: table.named.id(),
                name: table.named.name.clone(),
                kind: table.kind.name(),
                part: owners.get(&place).map(|&name| name.clone()),
                stacking: table
                    .chain
                    .in_order()
                    .is_ok()
                    .then(|| notation(sequences.iter().map(Vec::as_slice))),
                mass: self.mass(&table.named.subject(Level::Table)),
                layers: sequences.into_iter().flatten().collect(),
                features: self.features(table.named.definition),
            }
        };
        layup.tables.iter().enumerate().map(entry).collect()
    }

    fn sequence(&self, sequence: &layup::Sequence<'m>) -> Vec<Layer> {
        let layer = |&member: &usize| {
            let whole = &self.context.layup().constituents[member];
            Layer {
                sequence: Some(sequence.named.name.clone()),
                mass: self.mass(&whole.subject()),
                pieces: whole
                    .pieces
                    .found
                    .iter()
                    .map(|&piece| self.measured(piece))
                    .collect(),
                ..self.measured(member)
            }
        };
        sequence.members.iter().flatten().map(layer).collect()
    }

    fn described(&self, place: usize) -> Layer {
        let layup = self.context.layup();
        let constituent = &layup.constituents[place];
        let orientation = constituent
            .orientation
            .as_ref()
            .ok()
            .and_then(Option::as_ref);
        Layer {
            id: constituent.named.id(),
            name: constituent.named.name.clone(),
            kind: constituent
                .kind
                .as_ref()
                .map_or("unknown", |kind| kind.name()),
            material: known(constituent.material.clone())
                .map(|material| layup.materials[material].named.name.clone()),
            angle: orientation
                .and_then(|orientation| orientation.angle.clone().ok())
                .map(|angle| Degrees::of(angle).get()),
            orientation: orientation.and_then(|orientation| orientation.name.clone()),
            rosette: known(constituent.rosette())
                .map(|rosette| layup.rosettes[rosette].name.clone()),
            thickness: known(layup.thickness(constituent)),
            ..Layer::default()
        }
    }

    fn measured(&self, place: usize) -> Layer {
        let subject = self.context.layup().constituents[place].subject();
        let amount = |total: Result<Total>| {
            total
                .ok()
                .map(|total| total.measure.amount())
                .filter(|&amount| amount != 0.0)
        };
        Layer {
            area: amount(measures::regions(self.context, &subject)),
            volume: amount(measures::solids(self.context, &subject)),
            contours: self
                .options
                .contours
                .then(|| self.polylines(place))
                .flatten()
                .unwrap_or_default(),
            ..self.described(place)
        }
    }

    fn polylines(&self, place: usize) -> Option<Vec<Vec<[f64; 3]>>> {
        let outline = self.context.gauge().sheet(place)?.outline.as_ref().ok()?;
        let deflection = outline.bounds.diagonal() * DEFLECTION;
        let polylines = outline
            .curves()
            .map(|curve| curve.to_polyline(deflection).ok());
        polylines
            .map(|polyline| Some(polyline?.into_iter().map(Into::into).collect()))
            .collect()
    }

    fn mass(&self, subject: &Subject<'m>) -> Option<f64> {
        mass::of(self.context, subject)
            .ok()
            .map(|mass| mass.kilograms)
            .filter(|&mass| mass != 0.0)
    }

    fn features(&self, owner: ProductDefinition<'m>) -> Vec<Feature> {
        let feature = |marks: Marks| Feature {
            name: marks.name,
            points: marks.points.into_iter().map(Into::into).collect(),
            length: (!marks.curves.is_empty()).then_some(marks.length),
            direction: marks.direction.map(Into::into),
        };
        Marks::of(self.context, owner)
            .unwrap_or_default()
            .into_iter()
            .map(feature)
            .collect()
    }

    pub(super) fn zones(&self) -> Vec<Zone> {
        let layup = self.context.layup();
        let entry = |zone: &layup::Zone<'m>| {
            let mut layers: Vec<_> = zone
                .members
                .found
                .iter()
                .map(|&member| self.described(member))
                .collect();
            for (layer, percentage) in layers
                .iter_mut()
                .zip(zone.percentages(layup).unwrap_or_default())
            {
                layer.percentage = Some(percentage);
            }
            let is_stack = matches!(zone.kind, ZoneKind::Thickness | ZoneKind::CoreSample)
                && zone.members.all().is_ok();
            let summed = || {
                layers
                    .iter()
                    .map(|layer| layer.thickness)
                    .sum::<Option<f64>>()
                    .filter(|_| is_stack)
            };
            Zone {
                id: zone.named.id(),
                name: zone.named.name.clone(),
                kind: zone.kind.name(),
                stacking: (is_stack && zone.members.in_order().is_ok())
                    .then(|| notation(layers.chunks(1))),
                thickness: known(layup::thickness(zone.named.definition)).or_else(summed),
                features: self.features(zone.named.definition),
                layers,
            }
        };
        layup.zones.iter().map(entry).collect()
    }

    pub(super) fn indicators(&self) -> Vec<Indicator> {
        let layup = self.context.layup();
        let name_in_layup = |other: ProductDefinition<'m>| {
            let subject = layup
                .holds(other.instance().id())
                .then(|| layup.subject(other.instance()));
            Some(subject?.ok()?.name)
        };
        let entry = |named: &layup::Named<'m>| Indicator {
            id: named.id(),
            name: named.name.clone(),
            kind: indicator::kind(named.definition),
            description: names::first_given(named.definition.description().ok().flatten())
                .map(str::to_owned),
            applies_to: layup::neighbours(named.definition)
                .filter_map(name_in_layup)
                .collect(),
            values: indicator::values(named.definition)
                .unwrap_or_default()
                .into_iter()
                .collect(),
            features: self.features(named.definition),
        };
        layup.indicators.iter().map(entry).collect()
    }

    pub(super) fn rosettes(&self) -> Vec<Rosette> {
        let entry = |rosette: &layup::Rosette<'m>| {
            let axes = known(rosette::axes(self.context, rosette));
            Rosette {
                id: rosette.subject().id(),
                name: rosette.name.clone(),
                kind: rosette
                    .item
                    .as_ref()
                    .map_or("unknown", |(kind, _)| kind.name()),
                origin: axes.map(|axes| axes.point(&Point::origin()).into()),
                direction: axes.map(|axes| axes.vector(&Vector::x()).into()),
                normal: axes.map(|axes| axes.vector(&Vector::z()).into()),
                offset: rosette
                    .offset
                    .clone()
                    .ok()
                    .filter(|&offset| offset != 0.0)
                    .map(|offset| Degrees::of(offset).get()),
                reversed: rosette.is_reversed,
                plies: self.plies(&rosette.subject()),
            }
        };
        self.context.layup().rosettes.iter().map(entry).collect()
    }

    pub(super) fn materials(&self) -> Vec<StockMaterial> {
        let entry = |stock: &layup::Material<'m>| {
            let subject = stock.named.subject(Level::Material);
            StockMaterial {
                id: subject.id(),
                name: subject.name.clone(),
                density: known(stock.density.clone()).map(|density| density * 1e9),
                plies: self.plies(&subject),
                mass: self.mass(&subject),
            }
        };
        self.context.layup().materials.iter().map(entry).collect()
    }

    fn plies(&self, subject: &Subject<'m>) -> Option<usize> {
        Some(
            self.context
                .layup()
                .stack(subject)
                .ok()?
                .members(&[ConstituentKind::Ply])
                .ok()?
                .len(),
        )
    }
}

/// The fault, if there is one, is among the breaches.
fn known<T>(value: Result<Option<T>>) -> Option<T> {
    value.ok().flatten()
}

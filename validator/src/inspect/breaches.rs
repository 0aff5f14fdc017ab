//! Where a layup departs from the composite materials practice.

use std::fmt::Display;

use rustc_hash::FxHashSet;

use crate::composite::{Marks, rosette};
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::layup::{self, Chain, ConstituentKind, Layup, Named, TableKind, ZoneKind};
use crate::report::Breach;
use crate::subject::{Level, Subject};

/// How far percentages may miss 100, since thirds are written as 33.3.
const PERCENTAGE_SLACK: f64 = 0.5;
/// The share by which a zone's thickness may differ from that of its layers.
const THICKNESS_SLACK: f64 = 0.005;

pub(crate) fn find(context: &Context<'_>) -> Vec<Breach> {
    let mut finder = Finder {
        context,
        layup: context.layup(),
        breaches: Vec::new(),
        seen: FxHashSet::default(),
    };
    finder.tables();
    finder.sequences();
    for place in 0..finder.layup.constituents.len() {
        finder.constituent(place);
    }
    finder.zones();
    finder.rosettes_and_materials();
    finder.breaches
}

struct Finder<'a, 'm> {
    context: &'a Context<'m>,
    layup: &'a Layup<'m>,
    breaches: Vec<Breach>,
    seen: FxHashSet<(u64, String)>,
}

impl<'m> Finder<'_, 'm> {
    fn note(&mut self, subject: &Subject<'_>, message: impl Display) {
        let message = message.to_string();
        if self.seen.insert((subject.id(), message.clone())) {
            self.breaches.push(Breach {
                instance: subject.id(),
                level: subject.level,
                subject: subject.name.clone(),
                message,
            });
        }
    }

    fn note_if(&mut self, is_breach: bool, subject: &Subject<'_>, message: &str) {
        if is_breach {
            self.note(subject, message);
        }
    }

    /// Notes a fault, and passes a value on.
    fn readable<T>(
        &mut self,
        subject: &Subject<'_>,
        value: Result<T, impl Into<Fault>>,
    ) -> Option<T> {
        value.map_err(|fault| self.note(subject, fault.into())).ok()
    }

    fn chain(&mut self, subject: &Subject<'_>, chain: &Chain) {
        for fault in chain.fault.iter().chain(&chain.branch) {
            self.note(subject, fault);
        }
    }

    fn features(&mut self, named: &Named<'m>, level: Level) {
        self.readable(
            &named.subject(level),
            Marks::of(self.context, named.definition),
        );
    }

    fn tables(&mut self) {
        let layup = self.layup;
        for part in layup.top_parts() {
            self.readable(&part.named.subject(Level::Part), part.tables.as_ref());
        }
        if let Some(nested) = &layup.nested_in_itself {
            self.note(nested, "is nested in itself");
        }
        let owned: FxHashSet<_> = layup
            .parts
            .iter()
            .flat_map(|part| part.tables.iter().flatten())
            .collect();
        for (place, table) in layup.tables.iter().enumerate() {
            let subject = table.named.subject(Level::Table);
            self.note_if(!owned.contains(&place), &subject, "belongs to no part");
            self.note_if(
                table.chain.all().is_ok_and(<[_]>::is_empty),
                &subject,
                "has no sequences",
            );
            self.chain(&subject, &table.chain);
            self.features(&table.named, Level::Table);
            let members = table
                .chain
                .found
                .iter()
                .flat_map(|&sequence| layup.sequences[sequence].members.iter().flatten());
            for member in members.map(|&member| &layup.constituents[member]) {
                if let Ok(Some(rosette)) = member.rosette()
                    && !table.rosettes.contains(&rosette)
                {
                    let rosette = &layup.rosettes[rosette].name;
                    self.note(
                        &subject,
                        format_args!("does not declare rosette '{rosette}', which its layers use"),
                    );
                }
            }
        }
    }

    fn sequences(&mut self) {
        let layup = self.layup;
        let chained: FxHashSet<_> = layup
            .tables
            .iter()
            .flat_map(|table| &table.chain.found)
            .collect();
        for (place, sequence) in layup.sequences.iter().enumerate() {
            let subject = sequence.named.subject(Level::Sequence);
            self.note_if(
                !chained.contains(&place),
                &subject,
                "is reached from no table: the chain is broken",
            );
            let Some(members) = self.readable(&subject, sequence.members.as_ref()) else {
                continue;
            };
            self.note_if(members.is_empty(), &subject, "holds nothing");
            let holds_other = members
                .iter()
                .any(|&member| layup.constituents[member].is(ConstituentKind::Ply) == Ok(false));
            self.note_if(
                sequence.kind == TableKind::PlyLaminate && holds_other,
                &subject,
                "is a ply sequence, but holds more than plies",
            );
        }
    }

    fn constituent(&mut self, place: usize) {
        let constituent = &self.layup.constituents[place];
        let subject = constituent.subject();
        let Some(&kind) = self.readable(&subject, constituent.kind.as_ref()) else {
            return;
        };
        let is_ply = kind == ConstituentKind::Ply;
        if is_ply || matches!(kind, ConstituentKind::Core | ConstituentKind::Piece) {
            self.note_if(!constituent.is_laid, &subject, "is in no table");
            self.chain(
                &subject,
                &Chain {
                    fault: constituent.pieces.fault.clone(),
                    ..Chain::default()
                },
            );
            self.shape(place, &subject);
        }
        let needs_material = subject.level != Level::Part && kind != ConstituentKind::Piece;
        let material = self.readable(&subject, constituent.material.clone());
        self.note_if(
            needs_material && material == Some(None),
            &subject,
            "has no material",
        );
        let thickness = self.readable(&subject, self.layup.thickness(constituent));
        self.note_if(
            is_ply && thickness == Some(None),
            &subject,
            "has no thickness",
        );
        self.note_if(
            thickness
                .flatten()
                .is_some_and(|thickness| thickness <= 0.0),
            &subject,
            "has a thickness that is not positive",
        );
        match self.readable(&subject, constituent.orientation.as_ref()) {
            Some(Some(orientation)) => {
                self.readable(&subject, orientation.angle.as_ref());
                let rosette = self.readable(&subject, orientation.rosette.clone());
                self.note_if(
                    rosette == Some(None),
                    &subject,
                    "has an angle but no rosette",
                );
            }
            Some(None) => self.note_if(is_ply, &subject, "has no orientation and no rosette"),
            None => {}
        }
    }

    fn shape(&mut self, place: usize, subject: &Subject<'_>) {
        let constituent = &self.layup.constituents[place];
        if let Some(shape) = self.readable(subject, constituent.shape.as_ref()) {
            let has_none =
                shape.is_empty() && shape.others.is_empty() && constituent.pieces.found.is_empty();
            self.note_if(has_none, subject, "has no shape");
        }
        let gauge = self.context.gauge();
        if let Some(sheet) = gauge.sheet(place) {
            self.readable(subject, sheet.outline.as_ref());
            self.readable(subject, sheet.area.as_ref());
        }
        if let Some(body) = gauge
            .body(place)
            .and_then(|body| self.readable(subject, body.as_ref()))
        {
            self.readable(subject, body.volume.as_ref());
        }
    }

    fn zones(&mut self) {
        let layup = self.layup;
        for zone in &layup.zones {
            let subject = zone.named.subject(Level::Sample);
            self.features(&zone.named, Level::Sample);
            let stated = self
                .readable(&subject, layup::thickness(zone.named.definition))
                .flatten();
            match zone.kind {
                ZoneKind::Percentage => {
                    let sum = self
                        .readable(&subject, zone.percentages(layup))
                        .map(|shares| shares.iter().sum::<f64>());
                    if let Some(sum) = sum.filter(|sum| (sum - 100.0).abs() > PERCENTAGE_SLACK) {
                        self.note(
                            &subject,
                            format_args!("its percentages add up to {:.1}, not 100", sum + 0.0),
                        );
                    }
                }
                ZoneKind::Thickness => {
                    self.chain(&subject, &zone.members);
                    let layers = zone
                        .members
                        .found
                        .iter()
                        .map(|&member| layup.thickness(&layup.constituents[member]).ok()?);
                    if let Some((stated, sum)) = stated.zip(layers.sum::<Option<f64>>())
                        && (stated - sum).abs() > THICKNESS_SLACK * sum
                    {
                        self.note(&subject, format_args!("states a thickness of {stated:.3} mm, but its layers add up to {sum:.3} mm"));
                    }
                }
                ZoneKind::Smeared => self.note_if(stated.is_none(), &subject, "has no thickness"),
                ZoneKind::CoreSample => {}
            }
        }
        for indicator in &layup.indicators {
            self.features(indicator, Level::Indicator);
            self.readable(
                &indicator.subject(Level::Indicator),
                layup::indicator::values(indicator.definition),
            );
        }
    }

    fn rosettes_and_materials(&mut self) {
        for rosette in &self.layup.rosettes {
            self.readable(&rosette.subject(), rosette::axes(self.context, rosette));
            self.readable(&rosette.subject(), rosette.offset.as_ref());
        }
        for stock in &self.layup.materials {
            self.readable(&stock.named.subject(Level::Material), stock.density.clone());
        }
    }
}

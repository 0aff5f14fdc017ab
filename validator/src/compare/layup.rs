//! The things of a layup, with their facts.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use stepwright_geometry::Bounds;
use stepwright_schemas::entities::ProductDefinition;

use super::digest::{Entry, PartDigest, lasting_name};
use super::fact::{Datum, map, millimetres};
use super::geometry::{BODY_ASPECTS, SHEET_ASPECTS, body_facts, sheet_facts};
use crate::composite::Marks;
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::layup::{self, Chain, Layup, Named, Zone, ZoneKind, indicator};
use crate::subject::{Level, Subject};
use crate::value::{Computed, Kind, Value};

/// All that a part or a table holds or uses.
pub(super) fn entries<'m>(context: &Context<'m>, whole: &Subject<'m>) -> Result<Vec<Entry>> {
    let layup = context.layup();
    let stack = layup.stack(whole)?;
    let (tables, members) = (stack.tables()?, stack.constituents()?);
    let mut entries = Vec::new();
    let mut holders = BTreeMap::<_, Vec<_>>::new();
    let mut rosettes = BTreeSet::new();
    let mut related = FxHashSet::from_iter([whole.id()]);
    let size = size_of(context, members);
    let digester = Digester {
        context,
        layup,
        size,
    };

    for table in tables.iter().map(|&table| &layup.tables[table]) {
        let table_name = name(&table.named);
        entries.push(digester.table(table));
        rosettes.extend(&table.rosettes);
        related.insert(table.named.id());
        for sequence in table
            .chain
            .all()?
            .iter()
            .map(|&sequence| &layup.sequences[sequence])
        {
            entries.push(
                Entry::new(&sequence.named.subject(Level::Sequence)).held_by(table_name.clone()),
            );
            for &member in sequence.members.as_ref()? {
                holders
                    .entry(member)
                    .or_default()
                    .push(format!("{table_name} / {}", name(&sequence.named)));
            }
        }
    }
    let constituents = || members.iter().map(|&member| &layup.constituents[member]);
    rosettes.extend(constituents().filter_map(|member| member.rosette().ok()?));
    related.extend(constituents().map(|member| member.named.id()));
    let rosette_names: FxHashSet<_> = rosettes
        .iter()
        .map(|&rosette| lasting_name(&layup.rosettes[rosette].subject()))
        .collect();
    for (&place, member) in members.iter().zip(constituents()) {
        let mut held_in = holders.remove(&place).unwrap_or_default();
        held_in.sort_unstable();
        let mut entry = digester.constituent(place).held_by(held_in.join(", "));
        if rosette_names.len() < rosettes.len() {
            entry.add("rosette direction", digester.zero_direction(member));
        }
        entries.push(entry);
        entries.extend(
            member
                .pieces
                .all()?
                .iter()
                .map(|&piece| digester.constituent(piece).held_by(name(&member.named))),
        );
    }
    entries.extend(
        rosettes
            .into_iter()
            .map(|rosette| digester.rosette(&layup.rosettes[rosette])),
    );
    let materials: BTreeSet<_> = constituents()
        .filter_map(|member| member.material.clone().ok()?)
        .collect();
    let mut material_names = FxHashSet::default();
    let materials = materials
        .into_iter()
        .map(|place| material_entry(&layup.materials[place]));
    entries.extend(materials.filter(|entry| material_names.insert(entry.name.clone())));

    // Nothing need tie a zone or an indicator to its part, if the file has only one.
    let part = layup
        .place(Level::Part, whole.id())
        .map(|part| &layup.parts[part]);
    let is_only_part = part.is_some() && layup.top_parts().nth(1).is_none();
    let belongs = |named: &Named<'m>| {
        is_only_part
            || layup::neighbours(named.definition)
                .any(|other| related.contains(&other.instance().id()))
    };
    let zones = layup.zones.iter().enumerate().filter(|(place, zone)| {
        part.is_some_and(|part| part.zones.contains(place) || belongs(&zone.named))
    });
    entries.extend(zones.map(|(_, zone)| digester.zone(zone)));
    entries.extend(
        layup
            .indicators
            .iter()
            .filter(|named| part.is_some() && belongs(named))
            .map(|named| digester.indicator(named)),
    );
    Ok(entries)
}

/// Each stands in for a part, so that it is compared all the same.
pub(super) fn tables_of_no_part(context: &Context<'_>) -> Vec<PartDigest> {
    let layup = context.layup();
    let owned: FxHashSet<_> = layup
        .parts
        .iter()
        .flat_map(|part| part.tables.iter().flatten())
        .collect();
    let strays = layup
        .tables
        .iter()
        .enumerate()
        .filter(|(place, _)| !owned.contains(place));
    strays
        .map(|(_, table)| {
            let subject = table.named.subject(Level::Table);
            let mut own = Entry::new(&subject);
            let layup = entries(context, &subject)
                .map_err(|fault| own.add("layup", Err(fault)))
                .ok();
            PartDigest {
                own,
                version: String::new(),
                layup,
            }
        })
        .collect()
}

fn name(named: &Named<'_>) -> String {
    lasting_name(&named.subject(Level::Unknown))
}

fn size_of(context: &Context<'_>, members: &[usize]) -> f64 {
    let carriers = members
        .iter()
        .flat_map(|&member| context.layup().carriers(member).unwrap_or_default());
    let boxes = carriers.filter_map(|carrier| {
        let of_sheet = || {
            Some(
                context
                    .gauge()
                    .sheet(carrier)?
                    .outline
                    .as_ref()
                    .ok()?
                    .bounds,
            )
        };
        of_sheet().or_else(|| Some(context.gauge().body(carrier)?.as_ref().ok()?.bounds))
    });
    boxes
        .fold(Bounds::empty(), |all, one| all.union(&one))
        .diagonal()
}

fn material_entry(stock: &layup::Material<'_>) -> Entry {
    let mut entry = Entry::new(&stock.named.subject(Level::Material));
    entry.add(
        "density",
        map(stock.density.clone(), |density| {
            Datum::Amount(density * 1e9, Some("kg/m3"))
        }),
    );
    entry
}

pub(super) struct Digester<'a, 'm> {
    pub(super) context: &'a Context<'m>,
    pub(super) layup: &'a Layup<'m>,
    /// The part's, for what has no size of its own.
    pub(super) size: f64,
}

impl<'m> Digester<'_, 'm> {
    fn table(&self, table: &layup::Table<'m>) -> Entry {
        let mut entry = Entry::new(&table.named.subject(Level::Table));
        entry.add(
            "order of sequences",
            order(&table.chain, |sequence| {
                name(&self.layup.sequences[sequence].named)
            })
            .map(|names| Some(Datum::Order(names))),
        );
        self.marks(&mut entry, table.named.definition);
        entry
    }

    fn constituent(&self, place: usize) -> Entry {
        let (layup, gauge) = (self.layup, self.context.gauge());
        let constituent = &layup.constituents[place];
        let mut entry = Entry::new(&constituent.subject());
        entry.add(
            "material",
            map(constituent.material.clone(), |material| {
                Datum::Text(name(&layup.materials[material].named))
            }),
        );
        entry.add("thickness", map(layup.thickness(constituent), millimetres));
        let angle = constituent
            .orientation
            .clone()
            .and_then(|orientation| orientation.map(|orientation| orientation.angle).transpose());
        entry.add("angle", map(angle, Datum::Angle));
        entry.add(
            "rosette",
            map(constituent.rosette(), |rosette| {
                Datum::Text(lasting_name(&layup.rosettes[rosette].subject()))
            }),
        );
        match &constituent.shape {
            Ok(_) => {
                gauge
                    .sheet(place)
                    .into_iter()
                    .for_each(|sheet| sheet_facts(&mut entry, sheet));
                gauge
                    .body(place)
                    .into_iter()
                    .for_each(|body| body_facts(&mut entry, body));
            }
            Err(fault) => {
                for aspect in SHEET_ASPECTS.into_iter().chain(BODY_ASPECTS) {
                    entry.add(aspect, Err(fault.clone()));
                }
            }
        }
        entry
    }

    fn zone(&self, zone: &Zone<'m>) -> Entry {
        let mut entry = Entry::new(&zone.named.subject(Level::Sample));
        let member_name = |member: usize| name(&self.layup.constituents[member].named);
        if zone.kind == ZoneKind::Percentage {
            match zone.percentages(self.layup) {
                Ok(shares) => {
                    for (&member, share) in zone.members.found.iter().zip(shares) {
                        entry.put(
                            format!("percentage of {}", member_name(member)),
                            Datum::Amount(share, None),
                        );
                        let facts = self.constituent(member).facts.into_iter();
                        facts.for_each(|fact| {
                            entry.add(
                                format!("{} of {}", fact.aspect, member_name(member)),
                                fact.datum.map(Some),
                            )
                        });
                    }
                }
                Err(fault) => entry.add("percentages", Err(fault)),
            }
        } else if !zone.members.fault.as_ref().is_some_and(Fault::is_absence) {
            let layers = order(&zone.members, member_name);
            entry.add(
                "layers",
                layers.map(|names| {
                    Some(Datum::Property(
                        Kind::Sequence,
                        Computed::exact(Value::List(names)),
                    ))
                }),
            );
        }
        entry.add(
            "thickness",
            map(layup::thickness(zone.named.definition), millimetres),
        );
        self.marks(&mut entry, zone.named.definition);
        entry
    }

    fn indicator(&self, named: &Named<'m>) -> Entry {
        let mut entry = Entry::new(&named.subject(Level::Indicator));
        entry.put("kind", Datum::Text(indicator::kind(named.definition)));
        match indicator::values(named.definition) {
            Ok(values) => values
                .into_iter()
                .for_each(|(name, value)| entry.put(name, Datum::Amount(value, None))),
            Err(fault) => entry.add("values", Err(fault)),
        }
        self.marks(&mut entry, named.definition);
        entry
    }

    fn marks(&self, entry: &mut Entry, owner: ProductDefinition<'m>) {
        let all = Marks::of(self.context, owner).map_err(|fault| entry.add("shape", Err(fault)));
        for Marks {
            name,
            points,
            curves,
            bounds,
            direction,
            ..
        } in all.unwrap_or_default()
        {
            entry.add(
                format!("{name}: direction"),
                Ok(direction.map(Datum::Direction)),
            );
            for point in points {
                entry.put(format!("{name}: point"), self.point(point));
            }
            if !curves.is_empty() {
                entry.put(
                    format!("{name}: curves"),
                    Datum::Curves(curves, bounds.diagonal()),
                );
            }
        }
    }
}

fn order(chain: &Chain, name: impl Fn(usize) -> String) -> Result<Vec<String>> {
    Ok(chain.in_order()?.iter().copied().map(name).collect())
}

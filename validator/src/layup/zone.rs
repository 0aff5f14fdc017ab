//! Zone tables and core samples.

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_schemas::entities::ProductDefinition;

use super::Chain;
use super::links::{self, Usage};
use super::read::Reader;
use super::role::{ConstituentKind, Role, ZoneKind};
use crate::fault::{Fault, Result};
use crate::subject::Level;

/// The usages out of each constituent, by their description. Many zones pass through one ply.
type Onward<'m> = FxHashMap<usize, Result<FxHashMap<&'m str, Vec<Result<ProductDefinition<'m>>>>>>;

impl<'m> Reader<'m> {
    pub(super) fn read_zones(&mut self) {
        let mut onward = Onward::default();
        for place in 0..self.layup.zones.len() {
            let zone = &self.layup.zones[place];
            let definition = zone.named.definition;
            self.layup.zones[place].members = match zone.kind {
                ZoneKind::Thickness => self.stack_of(definition, ConstituentKind::Ply, &mut onward),
                ZoneKind::Percentage => {
                    self.stack_of(definition, ConstituentKind::PercentagePly, &mut onward)
                }
                ZoneKind::Smeared => Chain::default(),
                ZoneKind::CoreSample => self.sampled(definition, &mut onward),
            };
        }
    }

    /// The descriptions that mark a usage as a link of some zone's chain.
    pub(super) fn zone_labels(&self) -> FxHashSet<&'m str> {
        let labels = self
            .layup
            .zones
            .iter()
            .map(|zone| label(zone.named.definition));
        labels.filter(|label| !label.is_empty()).collect()
    }

    /// The schema does not say how this indicator finds its plies: through a thickness table
    /// that it is related to, or else by a chain of its own.
    fn sampled(&mut self, sample: ProductDefinition<'m>, onward: &mut Onward<'m>) -> Chain {
        let table = links::neighbours(sample)
            .find(|&other| self.role(other) == Ok(Role::Zone(ZoneKind::Thickness)));
        let mut chain = self.stack_of(table.unwrap_or(sample), ConstituentKind::Ply, onward);
        if table.is_none() && chain.found.is_empty() {
            chain.fault.get_or_insert_with(|| {
                Fault::absent(format_args!("{} is linked to no plies", sample.instance()))
            });
        }
        chain
    }

    /// A zone has no sequences. Its chain runs from ply to ply, and where zones share plies, the
    /// usages of each carry its description.
    fn stack_of(
        &mut self,
        zone: ProductDefinition<'m>,
        usual: ConstituentKind,
        onward: &mut Onward<'m>,
    ) -> Chain {
        let heads = links::usages(zone);
        let first_label = heads
            .iter()
            .flatten()
            .next()
            .map_or("", |usage| usage.description);
        let labels = [label(zone), first_label];
        let labels = if labels[0].is_empty() {
            &labels[1..]
        } else {
            &labels[..]
        };
        let is_alone = self.layup.zones.len() == 1;
        let first =
            heads.and_then(|heads| self.layers(heads.into_iter().map(|usage| usage.child), usual));
        // With all its members hung on the table itself, there is no chain to follow.
        let is_flat = first.as_ref().is_ok_and(|first| first.len() > 1);
        Chain::follow(zone, first, |place| {
            let member = self.layup.constituents[place].named.definition;
            if is_flat {
                return (member, Ok(Vec::new()));
            }
            let links = onward
                .entry(place)
                .or_insert_with(|| links::usages(member).map(by_description));
            let next = links.as_ref().map_err(Fault::from).and_then(|links| {
                for own in labels.iter().filter_map(|label| links.get(label)) {
                    let next = self.layers(own.iter().cloned(), usual)?;
                    if !next.is_empty() {
                        return Ok(next);
                    }
                }
                // What hangs under a core with no label of ours is its added material.
                let is_ply = self.layup.constituents[place].level() == Level::Ply;
                self.layers(
                    links
                        .values()
                        .flatten()
                        .filter(|_| is_alone && is_ply)
                        .cloned(),
                    usual,
                )
            });
            (member, next)
        })
    }

    fn layers(
        &mut self,
        children: impl Iterator<Item = Result<ProductDefinition<'m>>>,
        usual: ConstituentKind,
    ) -> Result<Vec<usize>> {
        let mut layers = Vec::new();
        for child in children {
            let child = child?;
            if !matches!(
                self.role(child),
                Ok(Role::Constituent(ConstituentKind::Piece) | Role::Zone(_) | Role::Indicator)
            ) {
                layers.push(self.member(child, usual));
            }
        }
        Ok(layers)
    }
}

fn label(zone: ProductDefinition<'_>) -> &str {
    zone.description().ok().flatten().unwrap_or_default().trim()
}

fn by_description(usages: Vec<Usage<'_>>) -> FxHashMap<&str, Vec<Result<ProductDefinition<'_>>>> {
    let mut groups = FxHashMap::<_, Vec<_>>::default();
    for usage in usages {
        groups
            .entry(usage.description)
            .or_default()
            .push(usage.child);
    }
    groups
}

//! What to write, and what to take out.

mod fate;
mod group;

use rustc_hash::FxHashSet;
use stepwright_schemas::{AccessError, Ref, entities::*};

use super::place::{Host, Places, Space};
use super::{StampOptions, sweep};
use crate::catalogue::{Practice, Property};
use crate::context::Context;
use crate::fault::Result;
use crate::geometric;
use crate::report::{Action, Level, StampedProperty};
use crate::stored::{Inventory, Stored};
use crate::value::Computed;
use fate::{Decision, Fate};
use group::Group;

#[derive(Default)]
pub(super) struct Plan {
    pub(super) edits: Edits,
    /// The practices of which the copy holds values that were computed.
    pub(super) practices: Vec<Practice>,
    pub(super) properties: Vec<StampedProperty>,
    pub(super) notes: Vec<String>,
}

#[derive(Default)]
pub(super) struct Edits {
    pub(super) additions: Vec<Addition>,
    pub(super) remainders: Vec<Remainder>,
    /// The links to representations that hold a stale value.
    pub(super) stale_links: Vec<u64>,
    /// The property definitions that those were all of.
    pub(super) stale_definitions: Vec<u64>,
    /// The property definitions that lose a reference to an unreadable item with those links.
    mended: FxHashSet<u64>,
}

/// The values of one practice for one subject, combined in one representation.
pub(super) struct Addition {
    pub(super) practice: Practice,
    pub(super) hosts: Vec<Host>,
    pub(super) space: Space,
    pub(super) values: Vec<(&'static Property, Computed)>,
}

/// The items that stay of a representation that goes. The old one may have other users, so it is
/// never changed.
pub(super) struct Remainder {
    pub(super) definition: Ref<PropertyDefinition<'static>>,
    pub(super) name: String,
    pub(super) context: Ref<RepresentationContext<'static>>,
    pub(super) items: Vec<Ref<RepresentationItem<'static>>>,
}

impl Plan {
    pub(super) fn of(context: &Context<'_>, options: &StampOptions) -> Result<Self, AccessError> {
        let inventory = Inventory::read(context);
        let places = Places::new(context);
        let (mut groups, unknown) = group::gather(context, &inventory, options);
        let mut plan = Self::default();
        let is_barred =
            |group: &Group<'_, '_>| group.stored.is_empty() && !places.allows(group.subject.level);
        if groups.iter().any(is_barred) {
            plan.notes
                .push("rosettes have no properties before AP242 edition 2".to_owned());
            groups.retain(|group| !is_barred(group));
        }
        let rows = groups
            .iter()
            .flat_map(|group| group.rows().map(|row| (row, &group.subject)));
        geometric::prepare(context, rows);
        for group in &groups {
            plan.add(context, &places, group)?;
        }
        plan.properties.extend(
            unknown
                .into_iter()
                .map(|stored| not_understood(stored, &plan.edits)),
        );
        Ok(plan)
    }

    fn add<'m>(
        &mut self,
        context: &Context<'m>,
        places: &Places<'_, 'm>,
        group: &Group<'_, 'm>,
    ) -> Result<(), AccessError> {
        let place = place(places, group);
        let decisions = fate::decide(context, group, place.as_ref().err());
        self.properties.extend(
            decisions
                .iter()
                .map(|decision| decision.report(&group.subject)),
        );
        let writes = decisions
            .iter()
            .any(|decision| matches!(decision.fate, Fate::Write(_)));
        if writes && !self.practices.contains(&group.practice) {
            self.practices.push(group.practice);
        }
        if decisions.iter().all(Decision::is_settled) {
            return Ok(());
        }
        let going = decisions
            .iter()
            .filter(|decision| matches!(decision.fate, Fate::Write(_) | Fate::Remove(_)));
        let emptied = self.edits.take_out(
            going
                .flat_map(|decision| decision.stored.iter().copied())
                .collect(),
        )?;
        let Some((host, space)) = place.ok().filter(|_| writes) else {
            return Ok(());
        };
        // A definition that something else refers to must stay, and would be empty without these.
        let is_host = |id| matches!(host, Host::Definition(own) if own.id() == id);
        let pinned = emptied
            .into_iter()
            .filter(|it| sweep::is_pinned(*it) && !is_host(it.instance().id()));
        let values = decisions
            .into_iter()
            .filter_map(|decision| match decision.fate {
                Fate::Write(computed) => Some((decision.row, computed)),
                _ => None,
            });
        self.edits.additions.push(Addition {
            practice: group.practice,
            hosts: [host]
                .into_iter()
                .chain(pinned.map(|it| Host::Definition(Ref::to(it))))
                .collect(),
            space,
            values: values.collect(),
        });
        Ok(())
    }
}

/// A subject that is known only by its stored properties keeps the first of their definitions.
fn place<'m>(places: &Places<'_, 'm>, group: &Group<'_, 'm>) -> Result<(Host, Space)> {
    let stored = group.stored.iter().find_map(|stored| stored.definition);
    let host = match stored {
        Some(definition) if group.wanted.is_empty() || !places.allows(group.subject.level) => {
            Host::Definition(Ref::to(definition))
        }
        _ => places.host(&group.subject, group.practice)?,
    };
    Ok((host, places.space(&group.subject, stored)?))
}

impl Edits {
    /// Unlinks stored values from their definitions. Returns those that are left with none.
    fn take_out<'m>(
        &mut self,
        mut going: Vec<&Stored<'m>>,
    ) -> Result<Vec<PropertyDefinition<'m>>, AccessError> {
        let key = |stored: &Stored<'m>| stored.definition.map(|it| it.instance().id());
        going.sort_by_key(|stored| key(stored));
        let mut emptied = Vec::new();
        for family in going.chunk_by(|a, b| key(a) == key(b)) {
            let items = family
                .iter()
                .flat_map(|stored| &stored.items)
                .copied()
                .collect();
            if let Some(definition) = family[0].definition
                && !self.unlink(definition, &items)?
            {
                self.stale_definitions.push(definition.instance().id());
                emptied.push(definition);
            }
        }
        Ok(emptied)
    }

    /// Returns whether the definition still holds something.
    fn unlink(
        &mut self,
        definition: PropertyDefinition<'_>,
        going: &FxHashSet<u64>,
    ) -> Result<bool, AccessError> {
        let mut holds_more = false;
        for link in definition
            .used_in(PropertyDefinitionRepresentation::DEFINITION)
            .flatten()
        {
            let held = link
                .used_representation()
                .and_then(|held| Ok((held, held.items()?)));
            let items = held.iter().flat_map(|(_, items)| items.iter().flatten());
            let (stale, staying): (Vec<_>, Vec<_>) =
                items.partition(|item| going.contains(&item.instance().id()));
            holds_more |= stale.is_empty() || !staying.is_empty();
            if stale.is_empty() {
                continue;
            }
            self.stale_links.push(link.instance().id());
            let (held, items) = held?;
            if items.iter().any(|item| item.is_err()) {
                self.mended.insert(definition.instance().id());
            }
            if !staying.is_empty() {
                self.remainders.push(Remainder {
                    definition: Ref::to(definition),
                    name: held.name().unwrap_or_default().to_owned(),
                    context: Ref::to(held.context_of_items()?),
                    items: staying.into_iter().map(Ref::to).collect(),
                });
            }
        }
        Ok(holds_more)
    }
}

fn not_understood(stored: &Stored<'_>, edits: &Edits) -> StampedProperty {
    // An item that cannot be reached goes by the id of its definition.
    let is_gone = stored.items.iter().any(|id| edits.mended.contains(id));
    let subject = stored.subject.as_ref().ok();
    StampedProperty {
        level: subject.map_or(Level::Unknown, |subject| subject.level),
        subject: subject
            .map(|subject| subject.name.clone())
            .unwrap_or_default(),
        subject_id: subject.map(|subject| subject.id()),
        property: stored.label.clone(),
        action: if is_gone {
            Action::Removed
        } else {
            Action::Kept
        },
        before: None,
        after: None,
        unit: None,
        reason: stored.value.as_ref().err().map(ToString::to_string),
    }
}

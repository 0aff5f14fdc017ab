//! Decides the Rust interface of each entity: its parent, accessors and constructors.

use std::collections::BTreeMap;

use super::editions::note;
use super::{AttributeKey, Editions, Entity, Merged, Name, Shape, Slot};

/// What is generated for one entity.
#[derive(Debug)]
pub(crate) struct Interface {
    /// The supertype that the view dereferences to.
    pub(crate) parent: Option<Name>,
    /// Every attribute, inherited ones too.
    pub(crate) accessors: Vec<Accessor>,
    /// One for each set of attributes that the editions give it, the newest first.
    pub(crate) constructors: Vec<Constructor>,
}

/// One attribute, in the editions where it can have one Rust type.
#[derive(Debug)]
pub(crate) struct Accessor {
    pub(crate) label: String,
    /// Set where a newer edition has the label for a type that this one does not fit.
    pub(crate) superseded: bool,
    pub(crate) editions: Editions,
    /// Several where the editions declare it on different supertypes.
    pub(crate) keys: Vec<AttributeKey>,
    pub(crate) shape: Shape,
    pub(crate) written: Shape,
    /// The parent's accessor serves.
    pub(crate) inherited: bool,
    /// No edition stores a value for it on this entity.
    pub(crate) derived: bool,
}

#[derive(Debug)]
pub(crate) struct Constructor {
    pub(crate) editions: Editions,
    /// Indices into the accessors.
    pub(crate) fields: Vec<usize>,
}

impl Merged {
    /// The interface of every entity. This may add members to SELECTs, so it comes before emitting.
    pub(crate) fn interfaces(&mut self) -> BTreeMap<Name, Interface> {
        let names: Vec<_> = self.entities.keys().cloned().collect();
        names
            .into_iter()
            .map(|name| (name.clone(), self.interface(&name)))
            .collect()
    }

    fn interface(&mut self, name: &Name) -> Interface {
        let entity = &self.entities[name];
        let parent = parent(entity);
        let mut slots = Vec::new();
        for (layout, editions) in &entity.layouts {
            for slot in layout {
                let inherited = parent
                    .iter()
                    .any(|parent| self.has_slot(parent, slot, *editions));
                slots.push((slot.clone(), *editions, inherited));
            }
        }
        let editions = entity.editions;
        let mut accessors = Vec::new();
        for (slot, editions, inherited) in slots {
            self.add_slot(&mut accessors, slot, editions, inherited);
        }
        let constructors = constructors(&accessors, editions);
        Interface {
            parent,
            accessors,
            constructors,
        }
    }

    /// Whether the entity reads the slot alike in all these editions.
    fn has_slot(&self, entity: &Name, slot: &Slot, editions: Editions) -> bool {
        let alike = |other: &Slot| {
            (&other.key, &other.label, &other.shape) == (&slot.key, &slot.label, &slot.shape)
        };
        let layouts = self
            .entities
            .get(entity)
            .into_iter()
            .flat_map(|found| &found.layouts);
        layouts
            .filter(|&&(_, having)| !(having & editions).is_empty())
            .all(|(layout, _)| layout.iter().any(alike))
    }

    /// Joins the slot to the accessor of its label, or starts a new one. Newer editions come first.
    fn add_slot(
        &mut self,
        accessors: &mut Vec<Accessor>,
        slot: Slot,
        editions: Editions,
        inherited: bool,
    ) {
        let mut superseded = false;
        for known in accessors
            .iter_mut()
            .filter(|known| known.label.eq_ignore_ascii_case(&slot.label))
        {
            superseded = true;
            let Some(shape) = self.unify((&known.shape, known.editions), (&slot.shape, editions))
            else {
                continue;
            };
            let written = self.unify((&known.written, known.editions), (&slot.written, editions));
            let Some(written) = written else { continue };
            (known.shape, known.written) = (shape, written);
            known.editions |= editions;
            known.inherited &= inherited;
            known.derived &= slot.derived;
            if !known.keys.contains(&slot.key) {
                known.keys.push(slot.key);
            }
            return;
        }
        accessors.push(Accessor {
            label: slot.label,
            superseded,
            editions,
            keys: vec![slot.key],
            shape: slot.shape,
            written: slot.written,
            inherited,
            derived: slot.derived,
        });
    }
}

/// The first supertype that is an ancestor in every edition of the entity.
fn parent(entity: &Entity) -> Option<Name> {
    let mut supertypes = entity
        .declarations
        .iter()
        .flat_map(|(declared, _)| &declared.supertypes);
    supertypes
        .find(|&supertype| entity.ancestors.get(supertype) == Some(&entity.editions))
        .cloned()
}

fn constructors(accessors: &[Accessor], editions: Editions) -> Vec<Constructor> {
    let mut variants = Vec::new();
    for edition in editions.iter().rev().map(Editions::one) {
        let given = |accessor: &Accessor| !accessor.derived && accessor.editions.contains(edition);
        let fields: Vec<_> = (0..accessors.len())
            .filter(|&field| given(&accessors[field]))
            .collect();
        note(&mut variants, fields, edition);
    }
    let constructor = |(fields, editions)| Constructor { editions, fields };
    variants.into_iter().map(constructor).collect()
}

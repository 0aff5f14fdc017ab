//! Finds one Rust type for an attribute whose EXPRESS type differs between editions.

use super::{Editions, Merged, Select, Shape};

/// A type, and the editions that give it to the attribute.
type Typed<'a> = (&'a Shape, Editions);

impl Merged {
    /// A type that holds the values of both, if there is one.
    pub(super) fn unify(&mut self, newer: Typed<'_>, older: Typed<'_>) -> Option<Shape> {
        use Shape::{Entity, Integer, List, Optional, Real};
        let mut inner =
            |new: &Shape, old: &Shape| self.unify((new, newer.1), (old, older.1)).map(Box::new);
        match (newer.0, older.0) {
            (new, old) if new == old => Some(new.clone()),
            (Optional(new), Optional(old)) => inner(new, old).map(Optional),
            (Optional(new), old) => inner(new, old).map(Optional),
            (new, Optional(old)) => inner(new, old).map(Optional),
            (List(new), List(old)) => inner(new, old).map(List),
            (Entity(new), Entity(old)) if self.is_a(old, new) => Some(newer.0.clone()),
            (Entity(new), Entity(old)) if self.is_a(new, old) => Some(older.0.clone()),
            (new, old) => match (self.simple(new), self.simple(old)) {
                (Integer, Integer) => Some(Integer),
                (Integer | Real, Integer | Real) => Some(Real),
                _ => self.unify_in_select(newer, older),
            },
        }
    }

    pub(crate) fn simple<'a>(&'a self, shape: &'a Shape) -> &'a Shape {
        match shape {
            Shape::Number(name) => self.numbers.get(name).map_or(shape, |(simple, _)| simple),
            _ => shape,
        }
    }

    /// Editions tend to widen a reference into a new SELECT. That SELECT then serves the editions
    /// that lack it too, with what they allow as its members there.
    fn unify_in_select(&mut self, newer: Typed<'_>, older: Typed<'_>) -> Option<Shape> {
        let pairs = [(newer.0, older), (older.0, newer)];
        for (wide, narrow) in pairs {
            if self.covers(wide, narrow) {
                return Some(wide.clone());
            }
        }
        pairs.into_iter().find_map(|(wide, narrow)| {
            let Shape::Select(name) = wide else {
                return None;
            };
            let members = self.members(narrow)?;
            let select = self.selects.get_mut(name)?;
            (select.editions & narrow.1).is_empty().then(|| {
                select.adopt(members);
                wide.clone()
            })
        })
    }

    /// Whether `wide` is a SELECT that admits every value of `narrow` in the latter's editions.
    fn covers(&self, wide: &Shape, narrow: Typed<'_>) -> bool {
        let (Shape::Select(name), Some(members)) = (wide, self.members(narrow)) else {
            return false;
        };
        self.selects.get(name).is_some_and(|select| {
            let admits = |entity, editions| {
                let mut listed = select.entities.iter();
                listed
                    .any(|(member, having)| having.contains(editions) && self.is_a(entity, member))
            };
            members
                .entities
                .iter()
                .all(|(entity, &editions)| admits(entity, editions))
                && members
                    .types
                    .keys()
                    .all(|name| select.types.contains_key(name))
        })
    }

    /// What an entity or a SELECT admits in some editions.
    fn members(&self, (shape, editions): Typed<'_>) -> Option<Select> {
        let mut members = Select::default();
        match shape {
            Shape::Entity(name) => {
                members.entities.insert(name.clone(), editions);
            }
            Shape::Select(name) => {
                let select = self.selects.get(name)?;
                members.entities.clone_from(&select.entities);
                members.types.clone_from(&select.types);
                let narrow = |having: &mut Editions| {
                    *having = *having & editions;
                    !having.is_empty()
                };
                members.entities.retain(|_, having| narrow(having));
                members
                    .types
                    .retain(|_, member| narrow(&mut member.editions));
            }
            _ => return None,
        }
        Some(members)
    }
}

impl Select {
    /// Takes in the other's members. Where a member's own type differs, the present one stays.
    pub(super) fn adopt(&mut self, other: Self) {
        for (entity, editions) in other.entities {
            *self.entities.entry(entity).or_default() |= editions;
        }
        for (name, member) in other.types {
            let known = self.types.entry(name).or_insert_with(|| member.clone());
            known.editions |= member.editions;
            known.specialisations.extend(member.specialisations);
        }
    }
}

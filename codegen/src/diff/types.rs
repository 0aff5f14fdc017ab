//! Changes to `TYPE`s, and whether a new type takes every value of an old one.

use super::{Breaks, Change, Pair, membership, rule_changes, where_rules};
use crate::Schema;
use crate::model::*;

impl Pair<'_> {
    pub(super) fn defined_type(self, old: &DefinedType, new: &DefinedType) -> Vec<Change> {
        let mut changes = match (&old.definition, &new.definition) {
            (Definition::Enumeration(old), Definition::Enumeration(new)) => {
                let (old, new) = (
                    old.iter().map(String::as_str),
                    new.iter().map(String::as_str),
                );
                membership("item", old, new, |_| Breaks::BOTH)
            }
            (Definition::Select(before), Definition::Select(after)) => membership(
                "member",
                before.iter().map(|&it| self.old.name_of(it)),
                after.iter().map(|&it| self.new.name_of(it)),
                |name| self.member_removal(name, before, new.id),
            ),
            _ => {
                let (before, after) = (
                    definition_text(self.old, old),
                    definition_text(self.new, new),
                );
                let files = !self.accepts(&Type::Defined(old.id), &Type::Defined(new.id));
                let differs = before != after;
                Vec::from_iter(differs.then(|| {
                    Change::of(
                        "definition",
                        Some(before),
                        Some(after),
                        Breaks::new(files, true),
                    )
                }))
            }
        };
        changes.extend(rule_changes(
            &where_rules(self.old, old.scope, &old.syntax.where_rules),
            &where_rules(self.new, new.scope, &new.syntax.where_rules),
        ));
        changes
    }

    /// A member may leave the list and still be allowed, through a supertype or a nested select.
    fn member_removal(self, name: &str, members: &[NamedType], select: TypeId) -> Breaks {
        let kept = self.new.select_leaves(select);
        let removed = members.iter().filter(|&&it| self.old.name_of(it) == name);
        let leaves = removed.flat_map(|&member| match member {
            NamedType::Defined(id) => self.old.select_leaves(id),
            entity => vec![entity],
        });
        let breaks = leaves.map(|leaf| {
            let listed = kept
                .iter()
                .any(|&it| self.new.name_of(it) == self.old.name_of(leaf));
            Breaks::new(!self.leaf_fits(leaf, &kept), !listed)
        });
        breaks.fold(Breaks::NOTHING, Breaks::or)
    }

    /// Whether a parameter written for the old type is valid, as it stands, for the new.
    pub(super) fn accepts(self, old: &Type, new: &Type) -> bool {
        match (shape(self.old, old), shape(self.new, new)) {
            (_, Shape::Plain(Type::Generic)) => true,
            (Shape::Choice(old), Shape::Choice(new)) => {
                old.iter().all(|&it| self.leaf_fits(it, &new))
            }
            (Shape::Items(old), Shape::Items(new)) => old.iter().all(|it| new.contains(it)),
            (Shape::Plain(Type::Aggregate(old)), Shape::Plain(Type::Aggregate(new))) => {
                self.accepts_aggregate(old, new)
            }
            (
                Shape::Plain(before @ Type::Simple(old, _)),
                Shape::Plain(after @ Type::Simple(new, width)),
            ) => {
                use SimpleType::{Boolean, Integer, Logical, Number, Real};
                let wider = old == new
                    || matches!((old, new), (Integer | Real, Number) | (Boolean, Logical));
                wider
                    && (width.is_none() || self.old.type_text(before) == self.new.type_text(after))
            }
            _ => false,
        }
    }

    fn accepts_aggregate(self, old: &Aggregate, new: &Aggregate) -> bool {
        let is_array = old.kind == AggregateKind::Array || new.kind == AggregateKind::Array;
        let within = |old: &Bound, new: &Bound, wider: fn(&i64, &i64) -> bool| match (old, new) {
            (Bound::Fixed(old), Bound::Fixed(new)) if !is_array => wider(new, old),
            (_, Bound::Unbounded) => true,
            _ => self.old.bound_text(old) == self.new.bound_text(new),
        };
        within(&old.lower, &new.lower, i64::le)
            && within(&old.upper, &new.upper, i64::ge)
            && old.optional <= new.optional
            && old.unique >= new.unique
            && self.accepts(&old.element, &new.element)
    }

    fn leaf_fits(self, old: NamedType, new: &[NamedType]) -> bool {
        let name = self.old.name_of(old);
        let entity = self.new.entity_named(name);
        new.iter().any(|&leaf| match leaf {
            NamedType::Entity(id) => entity.is_some_and(|it| it.is_a(id)),
            NamedType::Defined(id) => self.new[id].name == name,
        })
    }
}

/// A type as Part 21 writes it, where the names of aliases do not show.
enum Shape<'s> {
    Plain(&'s Type),
    Items(&'s [String]),
    Choice(Vec<NamedType>),
}

fn shape<'s>(schema: &'s Schema, ty: &'s Type) -> Shape<'s> {
    match ty {
        Type::Entity(id) => Shape::Choice(vec![NamedType::Entity(*id)]),
        Type::Defined(id) => match &schema[*id].definition {
            Definition::Alias(ty) => shape(schema, ty),
            Definition::Enumeration(items) => Shape::Items(items),
            Definition::Select(_) => Shape::Choice(schema.select_leaves(*id)),
        },
        plain => Shape::Plain(plain),
    }
}

fn definition_text(schema: &Schema, ty: &DefinedType) -> String {
    match &ty.definition {
        Definition::Alias(ty) => schema.type_text(ty),
        Definition::Enumeration(_) => "ENUMERATION".to_owned(),
        Definition::Select(_) => "SELECT".to_owned(),
    }
}

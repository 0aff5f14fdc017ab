//! Changes to entities.

use std::collections::BTreeSet;

use super::canonical::Canonical;
use super::{Breaks, Change, Pair, RuleText, matched, membership, rule_changes, where_rules};
use crate::Schema;
use crate::model::*;
use crate::syntax::{AttributeBody, Expr, SupertypeExpr};

impl Pair<'_> {
    pub(super) fn entity(self, old: &Entity, new: &Entity) -> Vec<Change> {
        let mut changes = Vec::new();
        if old.is_abstract != new.is_abstract {
            let text = |it: &Entity| Some(it.is_abstract.to_string());
            let breaks = Breaks::new(new.is_abstract, new.is_abstract);
            changes.push(Change::of("abstract", text(old), text(new), breaks));
        }
        changes.extend(membership(
            "supertype",
            old.supertypes.iter().map(|&id| self.old[id].name.as_str()),
            new.supertypes.iter().map(|&id| self.new[id].name.as_str()),
            |name| match self.new.entity_named(name) {
                Some(still) if new.is_a(still.id) => Breaks::NOTHING,
                _ => Breaks::BOTH,
            },
        ));
        for (key, before, after) in matched(keyed(self.old, old), keyed(self.new, new)) {
            let found = self.attribute(before, after, old, new);
            changes.extend(found.into_iter().map(|change| change.named(&key)));
        }
        changes.extend(self.parameters(old, new));
        changes.extend(self.subtype_constraint(old, new));
        changes.extend(rule_changes(&rules(self.old, old), &rules(self.new, new)));
        changes
    }

    fn attribute(
        self,
        old: Option<AttributeId>,
        new: Option<AttributeId>,
        old_owner: &Entity,
        new_owner: &Entity,
    ) -> Vec<Change> {
        let before = old.map(|id| attribute_text(self.old, id));
        let after = new.map(|id| attribute_text(self.new, id));
        let mut changes = Vec::new();
        if before != after {
            // Where one side does not declare it here, it may still inherit it.
            let old_in_force = old.or_else(|| in_force(self.old, old_owner, &self.new[new?].name));
            let new_in_force = new.or_else(|| in_force(self.new, new_owner, &self.old[old?].name));
            let breaks = self.attribute_breaks(old_in_force, new_in_force);
            changes.push(Change::of("attribute", before, after, breaks));
        }
        let old = old.and_then(|id| derivation(self.old, id));
        let new = new.and_then(|id| derivation(self.new, id));
        if let (Some(old), Some(new)) = (old, new)
            && Canonical(self.old).expression(old) != Canonical(self.new).expression(new)
        {
            let before = self.old.excerpt(old_owner.scope, old.span);
            let after = self.new.excerpt(new_owner.scope, new.span);
            changes.push(Change::of(
                "derivation",
                Some(before),
                Some(after),
                Breaks::FILES,
            ));
        }
        changes
    }

    /// Whether a new or lost parameter breaks files is for [`Self::parameters`] to say.
    fn attribute_breaks(self, old: Option<AttributeId>, new: Option<AttributeId>) -> Breaks {
        let (old, new) = (old.map(|id| &self.old[id]), new.map(|id| &self.new[id]));
        let is_explicit = |it: &Attribute| it.kind == AttributeKind::Explicit;
        let code = old.is_some_and(is_explicit) || new.is_some_and(is_explicit);
        match (old, new) {
            (Some(old), Some(new)) => {
                let same_kind = is_explicit(old) == is_explicit(new);
                let fits =
                    same_kind && old.optional <= new.optional && self.accepts(&old.ty, &new.ty);
                let same = same_kind
                    && old.optional == new.optional
                    && old.name == new.name
                    && self.old.type_text(&old.ty) == self.new.type_text(&new.ty);
                Breaks::new(
                    !fits && (code || new.kind != AttributeKind::Derived),
                    code && !same,
                )
            }
            (None, Some(new)) => Breaks::new(limits_users(new), code),
            _ => Breaks::new(false, code),
        }
    }

    /// The Part 21 parameters, inherited ones too. A mere change of name leaves files valid.
    fn parameters(self, old: &Entity, new: &Entity) -> Option<Change> {
        let text = |entity: &Entity| {
            let names = entity
                .layout
                .iter()
                .map(|it| if it.derived { "*" } else { it.name.as_str() });
            format!("({})", names.collect::<Vec<_>>().join(", "))
        };
        let renamed_at_most = |(a, b): (&Slot, &Slot)| {
            let moved = old.layout.iter().any(|it| it.name == b.name);
            a.derived == b.derived
                && (a.name == b.name
                    || !moved && a.optional <= b.optional && self.accepts(&a.ty, &b.ty))
        };
        let fits = old.layout.len() == new.layout.len()
            && old.layout.iter().zip(&new.layout).all(renamed_at_most);
        let names = |entity: &Entity| {
            entity
                .layout
                .iter()
                .map(|it| (it.name.clone(), it.derived))
                .collect::<BTreeSet<_>>()
        };
        let breaks = Breaks::new(!fits, names(old) != names(new));
        let (before, after) = (text(old), text(new));
        (before != after).then(|| Change::of("parameters", Some(before), Some(after), breaks))
    }

    fn subtype_constraint(self, old: &Entity, new: &Entity) -> Option<Change> {
        let (before, after) = (
            constraint_text(self.old, old),
            constraint_text(self.new, new),
        );
        if before == after {
            return None;
        }
        // A limit on a subtype that the old schema lacks rejects no old file.
        let known = limits(self.old, old);
        let files = limits(self.new, new).iter().any(|limit| {
            !known.contains(limit)
                && limit
                    .1
                    .iter()
                    .all(|name| self.old.entity_named(name).is_some())
        });
        Some(Change::of(
            "subtype constraint",
            before,
            after,
            Breaks::new(files, false),
        ))
    }
}

fn limits_users(attribute: &Attribute) -> bool {
    let unlimited = matches!(&attribute.ty, Type::Aggregate(it) if matches!((&it.lower, &it.upper), (Bound::Fixed(0), Bound::Unbounded)));
    matches!(attribute.kind, AttributeKind::Inverse(_)) && !unlimited
}

fn keyed(schema: &Schema, entity: &Entity) -> Vec<(String, AttributeId)> {
    let key = |attribute: &Attribute| match attribute.redeclares {
        Some(first) => format!("{}.{}", schema[first.entity].name, schema[first].name),
        None => attribute.name.clone(),
    };
    entity
        .own_attributes()
        .map(|(id, it)| (key(it), id))
        .collect()
}

fn in_force(schema: &Schema, entity: &Entity, name: &str) -> Option<AttributeId> {
    let first = schema.find_attribute(entity.id, name)?;
    Some(
        entity
            .layout
            .iter()
            .find(|it| it.attribute == first)
            .map_or(first, |it| it.effective),
    )
}

fn derivation(schema: &Schema, id: AttributeId) -> Option<&Expr> {
    match &schema[id.entity].syntax.attributes.get(id.index)?.body {
        AttributeBody::Derived(expr) => Some(expr),
        _ => None,
    }
}

fn attribute_text(schema: &Schema, id: AttributeId) -> String {
    let attribute = &schema[id];
    let ty = schema.type_text(&attribute.ty);
    let text = match attribute.kind {
        AttributeKind::Explicit if attribute.optional => format!("OPTIONAL {ty}"),
        AttributeKind::Explicit => ty,
        AttributeKind::Derived => format!("DERIVE {ty}"),
        AttributeKind::Inverse(forward) => format!("INVERSE {ty} FOR {}", schema[forward].name),
    };
    match attribute.redeclares {
        Some(first) if schema[first].name != attribute.name => {
            format!("{text} RENAMED {}", attribute.name)
        }
        _ => text,
    }
}

fn rules(schema: &Schema, entity: &Entity) -> Vec<RuleText> {
    let mut rules = where_rules(schema, entity.scope, &entity.syntax.where_rules);
    rules.extend(entity.syntax.unique_rules.iter().map(|rule| {
        let names: BTreeSet<_> = rule.attributes.iter().map(|it| &it.name.text).collect();
        RuleText {
            label: rule.label.as_ref().map(|it| it.text.clone()),
            canonical: format!("Unique{names:?}"),
            written: format!("UNIQUE {}", schema.excerpt(entity.scope, rule.span)),
        }
    }));
    rules
}

fn constraint_text(schema: &Schema, entity: &Entity) -> Option<String> {
    let parts = entity
        .constraints
        .iter()
        .map(|it| combination_text(schema, it));
    let parts: BTreeSet<_> = parts
        .chain(entity.total_over.iter().map(|it| total_text(schema, it)))
        .collect();
    (!parts.is_empty()).then(|| Vec::from_iter(parts).join("; "))
}

fn total_text(schema: &Schema, over: &[EntityId]) -> String {
    let names: BTreeSet<_> = over.iter().map(|&id| schema[id].name.as_str()).collect();
    format!("TOTAL_OVER ({})", Vec::from_iter(names).join(", "))
}

fn combination_text(schema: &Schema, expr: &SupertypeExpr<EntityId>) -> String {
    let (prefix, separator, parts) = match expr {
        SupertypeExpr::Entity(id) => return schema[*id].name.clone(),
        SupertypeExpr::OneOf(parts) => ("ONEOF ", ", ", parts),
        SupertypeExpr::And(parts) => ("", " AND ", parts),
        SupertypeExpr::AndOr(parts) => ("", " ANDOR ", parts),
    };
    let parts: BTreeSet<_> = parts
        .iter()
        .map(|it| combination_text(schema, it))
        .collect();
    format!("{prefix}({})", Vec::from_iter(parts).join(separator))
}

/// What the constraints forbid, each with the subtypes that an instance needs to run into it.
fn limits<'s>(schema: &'s Schema, entity: &Entity) -> BTreeSet<(String, Vec<&'s str>)> {
    let names = |part: &SupertypeExpr<EntityId>| -> Vec<_> {
        part.entities()
            .into_iter()
            .map(|&id| schema[id].name.as_str())
            .collect()
    };
    let mut limits: BTreeSet<_> = entity
        .total_over
        .iter()
        .map(|it| (total_text(schema, it), Vec::new()))
        .collect();
    let mut pending: Vec<_> = entity.constraints.iter().collect();
    while let Some(expr) = pending.pop() {
        match expr {
            SupertypeExpr::Entity(_) => {}
            SupertypeExpr::AndOr(parts) => pending.extend(parts),
            SupertypeExpr::And(parts) => {
                limits.extend(
                    names(expr)
                        .into_iter()
                        .map(|name| (combination_text(schema, expr), vec![name])),
                );
                pending.extend(parts);
            }
            SupertypeExpr::OneOf(parts) => {
                let mut earlier: Vec<&str> = Vec::new();
                for part in parts {
                    let own = names(part);
                    let pairs = own
                        .iter()
                        .flat_map(|&a| earlier.iter().map(move |&b| vec![a.min(b), a.max(b)]));
                    limits.extend(pairs.map(|pair| (String::new(), pair)));
                    earlier.extend(own);
                }
                pending.extend(parts);
            }
        }
    }
    limits
}

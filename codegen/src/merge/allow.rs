//! Closes an allow-list of entities over what their views need.

use std::collections::{BTreeMap, BTreeSet};

use super::{Interface, Merged, Name, Shape};

/// The entities, their supertypes, and every named type that their attributes lead to.
pub(crate) fn needed_by(
    entities: impl IntoIterator<Item = Name>,
    merged: &Merged,
    interfaces: &BTreeMap<Name, Interface>,
) -> BTreeSet<Shape> {
    let mut needed = BTreeSet::new();
    let mut pending: Vec<_> = entities.into_iter().map(Shape::Entity).collect();
    while let Some(shape) = pending.pop() {
        if !needed.insert(shape.clone()) {
            continue;
        }
        match &shape {
            Shape::Entity(name) => {
                let ancestors = merged.entities[name].ancestors.keys();
                pending.extend(ancestors.cloned().map(Shape::Entity));
                for accessor in &interfaces[name].accessors {
                    pending.push(accessor.shape.element().clone());
                    pending.push(accessor.written.element().clone());
                }
            }
            Shape::Select(name) => {
                let select = &merged.selects[name];
                pending.extend(select.entities.keys().cloned().map(Shape::Entity));
                pending.extend(
                    select
                        .types
                        .values()
                        .map(|member| member.shape.element().clone()),
                );
            }
            _ => {}
        }
    }
    needed
}

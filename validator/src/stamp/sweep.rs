//! Taking out stale properties, with whatever only they needed.
//!
//! Their representations, items, units and contexts may serve the rest of the file too, so each
//! goes only once its last user has. None may be left behind either: the schemas forbid an item or
//! a unit that nothing uses.

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_runtime::Value;
use stepwright_schemas::{BuildError, Instance, Model, entities::*};

use super::plan::Edits;

pub(super) fn remove(model: &mut Model, edits: &Edits) -> Result<(), BuildError> {
    let mut sweep = Sweep {
        model,
        definitions: edits.stale_definitions.iter().copied().collect(),
        going: Vec::new(),
        users_left: FxHashMap::default(),
    };
    let mut pending: Vec<_> = edits
        .stale_links
        .iter()
        .filter_map(|&id| model.instance(id))
        .collect();
    while let Some(instance) = pending.pop() {
        pending.extend(sweep.take(instance));
    }
    let going = sweep.going;
    model.edit().remove(going)
}

/// Whether anything but its values and labels refers to a property.
pub(super) fn is_pinned(definition: PropertyDefinition<'_>) -> bool {
    let mut users = definition.instance().users();
    users.any(|user| !is_label(user) && !user.is::<PropertyDefinitionRepresentation>())
}

struct Sweep<'m> {
    model: &'m Model,
    definitions: FxHashSet<u64>,
    going: Vec<u64>,
    users_left: FxHashMap<u64, usize>,
}

impl<'m> Sweep<'m> {
    /// Marks an instance and its labels. Returns what has just lost its last user.
    fn take(&mut self, instance: Instance<'m>) -> Vec<Instance<'m>> {
        self.going.push(instance.id());
        self.going.extend(
            instance
                .users()
                .filter(|&user| is_label(user))
                .map(Instance::id),
        );
        let mut used = Vec::new();
        instance
            .record()
            .values()
            .iter()
            .for_each(|value| references(value, &mut used));
        used.sort_unstable();
        used.dedup();
        let model = self.model;
        let used = used
            .into_iter()
            .filter(|&id| id != instance.id())
            .filter_map(|id| model.instance(id));
        used.filter(|&used| self.is_dependent(used) && self.release(used))
            .collect()
    }

    /// Counts one user less, and tells whether it was the last.
    fn release(&mut self, instance: Instance<'m>) -> bool {
        let left = self.users_left.entry(instance.id()).or_insert_with(|| {
            let users = instance
                .users()
                .filter(|&user| !is_label(user) && user.id() != instance.id());
            users.map(Instance::id).collect::<FxHashSet<_>>().len()
        });
        *left = left.saturating_sub(1);
        *left == 0
    }

    /// Whether an instance means nothing by itself.
    fn is_dependent(&self, instance: Instance<'m>) -> bool {
        self.definitions.contains(&instance.id())
            || instance.is::<Representation>()
            || instance.is::<RepresentationItem>()
            || instance.is::<RepresentationContext>()
            || instance.is::<MeasureWithUnit>()
            || instance.is::<NamedUnit>()
            || instance.is::<DerivedUnit>()
            || instance.is::<DerivedUnitElement>()
            || instance.is::<DimensionalExponents>()
    }
}

/// These are attributes of another instance in all but form.
fn is_label(instance: Instance<'_>) -> bool {
    (instance.is::<IdAttribute>()
        || instance.is::<NameAttribute>()
        || instance.is::<DescriptionAttribute>())
        && instance.users().next().is_none()
}

/// The reader bounds how deep values nest.
fn references(value: Value<'_>, found: &mut Vec<u64>) {
    match value {
        Value::Reference(record) => found.push(record.id()),
        Value::List(values) => values.iter().for_each(|value| references(value, found)),
        Value::Typed(typed) => references(typed.value(), found),
        _ => {}
    }
}

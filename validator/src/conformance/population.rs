//! The instances of a file as rules see them: each with its class, its values and its users.

use std::rc::Rc;

use stepwright_codegen::model::{Bound, EntityId, Type};
use stepwright_runtime::{Record, Store};

use super::class::{ClassId, Classes};
use super::value::{InstanceIndex, Value};

/// One instance's mention of another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Use {
    pub(super) user: InstanceIndex,
    position: Option<u32>,
}

impl Use {
    /// The parameter that holds the reference; `None` if the user's parameters could not be read.
    pub(super) fn position(self) -> Option<usize> {
        self.position.map(|it| it as usize)
    }
}

pub(super) struct Instance<'s> {
    pub(super) record: Record<'s>,
    /// `None` if the schema lacks one of its entities.
    pub(super) class: Option<ClassId>,
    /// `None` for all of them, or for one, that could not be read.
    pub(super) values: Option<Box<[Option<Value>]>>,
}

pub(super) struct Population<'s> {
    instances: Vec<Instance<'s>>,
    by_class: Vec<Vec<InstanceIndex>>,
    uses: Vec<Use>,
    /// Where each instance's run of `uses` starts, and where the last one ends.
    use_starts: Vec<usize>,
}

/// Numbers the records without the gaps that removing some leaves in a store.
pub(super) struct Numbering(Vec<InstanceIndex>);

impl Numbering {
    pub(super) fn of(store: &Store) -> Self {
        let mut numbers = Vec::new();
        for (number, record) in (0..).zip(store.records()) {
            numbers.resize(numbers.len().max(record.index() as usize + 1), 0);
            numbers[record.index() as usize] = number;
        }
        Self(numbers)
    }

    pub(super) fn get(&self, record: Record) -> InstanceIndex {
        self.0[record.index() as usize]
    }
}

impl<'s> Population<'s> {
    pub(super) fn new(
        instances: Vec<Instance<'s>>,
        numbering: &Numbering,
        classes: &Classes,
    ) -> Self {
        let mut by_class = vec![Vec::new(); classes.len()];
        let (mut uses, mut use_starts) = (Vec::new(), vec![0]);
        for (index, instance) in (0..).zip(&instances) {
            if let Some(class) = instance.class {
                by_class[class].push(index);
            }
            let mut last = None;
            for (user, position) in instance.record.users() {
                let user = numbering.get(user);
                let position = position.filter(|_| instances[user as usize].values.is_some());
                let used = Use {
                    user,
                    position: position.map(|it| it as u32),
                };
                uses.extend((last.replace(used) != Some(used)).then_some(used));
            }
            use_starts.push(uses.len());
        }
        Self {
            instances,
            by_class,
            uses,
            use_starts,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.instances.len()
    }

    pub(super) fn indices(&self) -> std::ops::Range<InstanceIndex> {
        0..self.len() as InstanceIndex
    }

    pub(super) fn record(&self, index: InstanceIndex) -> Record<'s> {
        self.instances[index as usize].record
    }

    pub(super) fn id(&self, index: InstanceIndex) -> u64 {
        self.record(index).id()
    }

    pub(super) fn written_name(&self, index: InstanceIndex) -> String {
        let parts = self.record(index).form().parts();
        parts
            .iter()
            .map(|it| it.name().to_ascii_lowercase())
            .collect::<Vec<_>>()
            .join("+")
    }

    #[inline]
    pub(super) fn class(&self, index: InstanceIndex) -> Option<ClassId> {
        self.instances[index as usize].class
    }

    #[inline]
    pub(super) fn value(&self, index: InstanceIndex, position: usize) -> Option<&Value> {
        self.instances[index as usize]
            .values
            .as_ref()?
            .get(position)?
            .as_ref()
    }

    pub(super) fn value_mut(
        &mut self,
        index: InstanceIndex,
        position: usize,
    ) -> Option<&mut Value> {
        self.instances[index as usize]
            .values
            .as_mut()?
            .get_mut(position)?
            .as_mut()
    }

    /// Each user once for each parameter that mentions the instance.
    pub(super) fn uses(&self, index: InstanceIndex) -> &[Use] {
        &self.uses[self.use_starts[index as usize]..self.use_starts[index as usize + 1]]
    }

    pub(super) fn instances_of(&self, classes: &Classes, entity: EntityId) -> Vec<InstanceIndex> {
        let matching = self
            .by_class
            .iter()
            .enumerate()
            .filter(|(class, _)| classes[*class].is(entity));
        let mut instances: Vec<_> = matching.flat_map(|(_, it)| it).copied().collect();
        instances.sort_unstable();
        instances
    }
}

/// Gives an aggregate that has no kind yet the kind and bounds of an attribute's type.
pub(super) fn as_declared(mut value: Value, ty: &Type) -> Value {
    if let (Value::Aggregate(aggregate, _), Type::Aggregate(declared)) = (&mut value, ty)
        && aggregate.kind.is_none()
    {
        let fixed = |bound: &Bound| {
            if let Bound::Fixed(it) = bound {
                Some(*it)
            } else {
                None
            }
        };
        let aggregate = Rc::make_mut(aggregate);
        aggregate.kind = Some(declared.kind);
        aggregate.bounds = (fixed(&declared.lower).unwrap_or(0), fixed(&declared.upper));
        if declared.kind == stepwright_codegen::model::AggregateKind::Array {
            aggregate.first_index = fixed(&declared.lower).unwrap_or(1);
        }
    }
    value
}

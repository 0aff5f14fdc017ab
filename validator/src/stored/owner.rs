//! From the owner of a stored property to its subject.

use stepwright_runtime::Value;
use stepwright_schemas::Instance;
use stepwright_schemas::entities::*;

use crate::catalogue::Practice;
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::geometric;
use crate::subject::Subject;

pub(super) fn subject<'m>(
    context: &Context<'m>,
    practice: Practice,
    definition: PropertyDefinition<'m>,
) -> Result<Subject<'m>> {
    let mut owner = owner_of(context, definition)?;
    // The practices hang some properties on a thing and some on its shape, and exporters mix them.
    if let Some(shape) = owner.cast::<ProductDefinitionShape>() {
        owner = owner_of(context, *shape)?;
    }
    match practice {
        Practice::Composite => context.layup().subject(owner),
        Practice::Geometric | Practice::Tessellated => geometric::subject(context, owner),
        Practice::Assembly => geometric::assembly::subject(owner),
    }
}

fn owner_of<'m>(context: &Context<'m>, definition: PropertyDefinition<'m>) -> Result<Instance<'m>> {
    let owner = match definition.definition() {
        Ok(owner) => owner.instance(),
        // The schema allows no item here, but a property that is hung on a face is clear enough.
        Err(error) => return item_used_by(context, definition).ok_or_else(|| error.into()),
    };
    owner.ok_or_else(|| Fault::at(definition.instance(), "describes no instance"))
}

fn item_used_by<'m>(
    context: &Context<'m>,
    definition: PropertyDefinition<'m>,
) -> Option<Instance<'m>> {
    let used = definition
        .record()
        .values()
        .iter()
        .find_map(|value| match value {
            Value::Reference(record) => context.model().instance(record.id()),
            _ => None,
        });
    used.filter(|used| used.is::<RepresentationItem>())
}

//! From the owner of a stored property to its subject.

use stepwright_schemas::Instance;
use stepwright_schemas::entities::*;

use crate::catalogue::Practice;
use crate::context::Context;
use crate::fault::{Fault, Result};
use crate::subject::{Level, Subject, product_name};

pub(super) fn subject<'m>(
    _context: &Context<'m>,
    practice: Practice,
    definition: PropertyDefinition<'m>,
) -> Result<Subject<'m>> {
    let mut owner = owner_of(definition)?;
    // The practices hang some properties on a thing and some on its shape, and exporters mix them.
    if let Some(shape) = owner.cast::<ProductDefinitionShape>() {
        owner = owner_of(*shape)?;
    }
    match practice {
        Practice::Composite => part(owner),
        Practice::Geometric | Practice::Assembly | Practice::Tessellated => part(owner),
    }
}

fn owner_of(definition: PropertyDefinition<'_>) -> Result<Instance<'_>> {
    let owner = definition.definition()?.instance();
    owner.ok_or_else(|| Fault::at(definition.instance(), "describes no instance"))
}

fn part(owner: Instance<'_>) -> Result<Subject<'_>> {
    let name = product_name(owner.require::<ProductDefinition>()?);
    Ok(Subject {
        level: Level::Part,
        instance: owner,
        name,
    })
}

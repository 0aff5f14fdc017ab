//! Which items the sender hid, through styles or layers.

use rustc_hash::FxHashSet;
use stepwright_schemas::types::StyledItemTarget;
use stepwright_schemas::{Instance, Model, entities::*};

use crate::fault::Result;

/// The ids of the invisible items and representations of a model.
#[derive(Debug, Default)]
pub(crate) struct Hidden(FxHashSet<u64>);

impl Hidden {
    /// What is hidden only in one saved view, or in one place of an assembly, is visible.
    pub(crate) fn of(model: &Model) -> Result<Self> {
        let mut pending = Vec::new();
        for invisibility in model.all::<Invisibility>() {
            if !invisibility.is::<ContextDependentInvisibility>() {
                for item in invisibility.invisible_items()? {
                    pending.extend(tolerate_unknown(item.map(|item| item.instance()))?);
                }
            }
        }
        let mut hidden = FxHashSet::default();
        while let Some(item) = pending.pop() {
            if hidden.insert(item.id()) {
                pending.extend(covered_by(item)?);
            }
        }
        Ok(Self(hidden))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn contains(&self, item: Instance<'_>) -> bool {
        self.0.contains(&item.id())
    }
}

/// The items on a layer, or under a style.
fn covered_by(item: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut covered = Vec::new();
    if let Some(layer) = item.cast::<PresentationLayerAssignment>() {
        for member in layer.assigned_items()? {
            covered.extend(tolerate_unknown(member.map(|member| member.instance()))?);
        }
    }
    // An annotation may be drawn with a curve of the part, which stays visible without it.
    let applies =
        !item.is::<ContextDependentOverRidingStyledItem>() && !item.is::<AnnotationOccurrence>();
    if let Some(styled) = item.cast::<StyledItem>().filter(|_| applies) {
        match styled.item() {
            Ok(StyledItemTarget::SetRepresentationItem(items)) => {
                covered.extend(items.to_vec()?.iter().map(|item| item.instance()));
            }
            target => covered.extend(tolerate_unknown(target.map(|target| target.instance()))?),
        }
    }
    Ok(covered)
}

/// Hiding something of an unknown kind hides nothing that we would measure.
fn tolerate_unknown<T>(
    read: Result<Option<T>, stepwright_schemas::AccessError>,
) -> Result<Option<T>> {
    use stepwright_runtime::Problem::{UnknownEntity, WrongType};
    match read {
        Err(error) if matches!(error.problem(), UnknownEntity { .. } | WrongType { .. }) => {
            Ok(None)
        }
        read => Ok(read?),
    }
}

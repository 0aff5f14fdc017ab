//! What the checks of a composite part leave unsaid.

use rustc_hash::FxHashSet;

use crate::catalogue::{Practice, Property};
use crate::context::Context;
use crate::inspect::breaches;
use crate::stored::Stored;
use crate::subject::Level;

/// A pass covers only what is stored, so these name the mandatory properties that are not, and
/// the faults of the layup that no property may show.
pub(crate) fn remarks<'m>(context: &Context<'m>, stored: &[Stored<'m>]) -> Vec<String> {
    let composite = || {
        stored
            .iter()
            .filter(|stored| stored.practice == Some(Practice::Composite))
    };
    if composite().next().is_none() {
        return Vec::new();
    }
    let present: FxHashSet<_> = composite()
        .filter_map(|stored| Some((stored.subject.as_ref().ok()?.id(), stored.property?.name)))
        .collect();
    let mut remarks = Vec::new();
    for part in context
        .layup()
        .top_parts()
        .map(|part| part.named.subject(Level::Part))
    {
        let is_lacking = |row: &&Property| {
            !present.contains(&(part.id(), row.name)) && row.compute(context, &part).is_some()
        };
        let mandatory =
            Property::at(Practice::Composite, Level::Part).filter(|row| row.vp_level == 1);
        let lacking: Vec<_> = mandatory.filter(is_lacking).map(|row| row.name).collect();
        if !lacking.is_empty() {
            remarks.push(format!(
                "{part} does not store these mandatory properties: {}",
                lacking.join(", ")
            ));
        }
    }
    let breaches = breaches::find(context);
    if let Some(first) = breaches.first() {
        let more = match breaches.len() - 1 {
            0 => String::new(),
            more => format!("; `inspect` lists {more} more"),
        };
        remarks.push(format!(
            "the layup breaches its practice: {} '{}': {}{more}",
            first.level, first.subject, first.message
        ));
    }
    remarks
}

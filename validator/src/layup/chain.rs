//! Following a run of usages.

use rustc_hash::{FxHashMap, FxHashSet};
use stepwright_schemas::entities::ProductDefinition;

use crate::fault::{Fault, Result};

/// What a run of usages leads to, first to last.
#[derive(Default)]
pub(crate) struct Chain {
    /// As far as it could be followed.
    pub(crate) found: Vec<usize>,
    /// Why there may be more, or why it never ends.
    pub(crate) fault: Option<Fault>,
    /// Where it branches, which leaves the order open.
    pub(crate) branch: Option<Fault>,
}

/// A definition on the path from the head, with the places still to visit from it, last first.
type Stop<'m> = (Option<usize>, ProductDefinition<'m>, Vec<usize>);

impl Chain {
    /// Follows usages from a head to all that they lead to. `step` gives the definition at a
    /// place, and the places that come next.
    pub(super) fn follow<'m>(
        head: ProductDefinition<'m>,
        first: Result<Vec<usize>>,
        mut step: impl FnMut(usize) -> (ProductDefinition<'m>, Result<Vec<usize>>),
    ) -> Self {
        let mut chain = Self::default();
        let mut is_on_path = FxHashMap::default();
        let mut path = vec![chain.stop(None, head, first)];
        while let Some((own, definition, next)) = path.last_mut() {
            let Some(place) = next.pop() else {
                is_on_path.extend(own.map(|own| (own, false)));
                path.pop();
                continue;
            };
            match is_on_path.get(&place) {
                Some(true) => {
                    let cycle = || {
                        Fault::at(
                            definition.instance(),
                            "leads back into its own chain: a cycle",
                        )
                    };
                    chain.fault.get_or_insert_with(cycle);
                }
                Some(false) => {}
                None => {
                    is_on_path.insert(place, true);
                    chain.found.push(place);
                    let (definition, next) = step(place);
                    path.push(chain.stop(Some(place), definition, next));
                }
            }
        }
        chain
    }

    fn stop<'m>(
        &mut self,
        place: Option<usize>,
        definition: ProductDefinition<'m>,
        next: Result<Vec<usize>>,
    ) -> Stop<'m> {
        let mut next = next.unwrap_or_else(|fault| {
            self.fault.get_or_insert(fault);
            Vec::new()
        });
        let mut distinct = FxHashSet::default();
        next.retain(|&place| distinct.insert(place));
        next.reverse();
        if next.len() > 1 {
            let problem = "is followed by several at once, so their order is not known";
            self.branch
                .get_or_insert_with(|| Fault::at(definition.instance(), problem));
        }
        (place, definition, next)
    }

    pub(crate) fn all(&self) -> Result<&[usize]> {
        self.fault.clone().map_or(Ok(&self.found), Err)
    }

    pub(crate) fn in_order(&self) -> Result<&[usize]> {
        let all = self.all()?;
        self.branch.clone().map_or(Ok(all), Err)
    }
}

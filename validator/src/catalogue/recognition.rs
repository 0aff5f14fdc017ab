//! Finding the row of a stored item.

use super::{Practice, Property};
use crate::names;
use crate::subject::Level;
use crate::value::Kind;

/// The row that best fits an item's name, then its representation's name, then its type.
///
/// `fits` says whether the item's type is that of a kind. It does not overrule the item's name,
/// so that a well-named item of the wrong type is reported as such.
pub(crate) fn recognise(
    practice: Practice,
    level: Level,
    item_name: &str,
    representation_name: &str,
    fits: impl Fn(Kind) -> bool,
) -> Option<&'static Property> {
    let evidence = |row: &Property| {
        let fits = fits(row.kind);
        let by_item = if names::same(item_name, row.item) {
            4
        } else if names::among(item_name, row.aliases)
            || fits && names::among(item_name, row.representations)
        {
            3
        } else {
            0
        };
        // Older composite names are pairs, in which the item's name alone is another property's.
        let by_representation = fits && names::among(representation_name, row.representations);
        let by_names = by_item + 2 * u8::from(by_representation);
        if by_names > 0 {
            by_names
        } else {
            u8::from(fits && row.by_type)
        }
    };
    let rows = Property::at(practice, level).map(|row| (evidence(row), row));
    rows.filter(|&(evidence, _)| evidence > 0)
        .min_by_key(|&(evidence, _)| std::cmp::Reverse(evidence))
        .map(|(_, row)| row)
}

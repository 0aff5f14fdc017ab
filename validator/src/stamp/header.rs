//! What the header must say once a file has validation properties.

use stepwright_runtime::Header;

use crate::catalogue::Practice;
use crate::names;

/// The name, release and date of a practice. The composite one prints no identification of its
/// own, so this follows its title page.
fn identification(practice: Practice) -> Option<[&'static str; 3]> {
    match practice {
        Practice::Composite => Some([
            "Composite Structure Validation Properties",
            "1.0",
            "2026-06-23",
        ]),
        Practice::Geometric | Practice::Assembly => Some([
            "Geometric and Assembly Validation Properties",
            "4.6",
            "2023-04-21",
        ]),
        Practice::Tessellated => None,
    }
}

/// Cites each practice, in the place of another release of it (geometric practice, clause 3).
pub(super) fn cite(header: &mut Header, practices: &[Practice]) {
    for fields in practices.iter().copied().filter_map(identification) {
        let line = format!("CAx-IF Rec.Pracs.---{}", fields.join("---"));
        let cites_it = |old: &&mut String| {
            old.split("---")
                .nth(1)
                .is_some_and(|name| names::same(name, fields[0]))
        };
        match header.description.iter_mut().find(cites_it) {
            Some(old) => *old = line,
            None => header.description.push(line),
        }
    }
}

/// AP203 edition 1 has no entities for measures. Exporters declare this module beside it.
pub(super) fn declare_module(header: &mut Header) {
    const MODULE: &str = "GEOMETRIC_VALIDATION_PROPERTIES_MIM";
    let declared = header.schemas.join(" ").to_ascii_uppercase();
    if declared.contains("CONFIG_CONTROL_DESIGN") && !declared.contains(MODULE) {
        header.schemas.push(MODULE.to_owned());
    }
}

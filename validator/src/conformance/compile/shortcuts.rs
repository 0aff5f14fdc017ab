//! Recognises the published functions that `eval::founding` computes directly.
//!
//! A function must match by its whole meaning, so a schema that changes one is interpreted as written.

use stepwright_codegen::Schema;
use stepwright_codegen::diff::fingerprint;
use stepwright_codegen::model::Scoped;
use stepwright_codegen::syntax::Algorithm;

use crate::conformance::program::Shortcut;

/// Each function, its fingerprint, which all editions share, and the functions that it calls.
const PUBLISHED: [(&str, u64, &[&str]); 4] = [
    ("bag_to_set", 0x7598_8c89_7138_3ccc, &[]),
    ("item_in_context", 0x0214_e86c_c927_8df5, &[]),
    ("using_items", 0x38e0_a2b0_90a4_73f2, &["bag_to_set"]),
    (
        "using_representations",
        0xb213_df82_c94c_cd86,
        &["using_items"],
    ),
];

pub(super) fn recognise(schema: &Schema, function: &Scoped<Algorithm>) -> Option<Shortcut> {
    let shortcut = match function.name.as_str() {
        "item_in_context" => Shortcut::ItemInContext,
        "using_items" => Shortcut::UsingItems,
        "using_representations" => Shortcut::UsingRepresentations,
        _ => return None,
    };
    is_as_published(schema, &function.name).then_some(shortcut)
}

fn is_as_published(schema: &Schema, name: &str) -> bool {
    let mut namesakes = schema.functions().iter().filter(|it| it.name == name);
    let (Some(function), None) = (namesakes.next(), namesakes.next()) else {
        return false;
    };
    let print = fingerprint(schema, &function.syntax);
    PUBLISHED.iter().any(|&(published, expected, callees)| {
        published == name
            && print == expected
            && callees.iter().all(|it| is_as_published(schema, it))
    })
}

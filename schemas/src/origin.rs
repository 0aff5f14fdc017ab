//! What each edition's types were generated from.

struct Origin {
    edition: &'static str,
    official: bool,
    modules: &'static [(&'static str, &'static str)],
}

include!(concat!(env!("OUT_DIR"), "/index.rs"));

fn origin(edition: &str) -> Option<&'static Origin> {
    ORIGINS.iter().find(|origin| origin.edition == edition)
}

/// Whether the types of the edition with this [name](crate::Edition::name) come from its official
/// long form, and so are complete.
pub fn is_official(edition: &str) -> bool {
    origin(edition).is_some_and(|origin| origin.official)
}

/// The built-in EXPRESS modules of the edition with this [name](crate::Edition::name), as file
/// names and texts. The root schema has the edition's name.
pub fn builtin_modules(edition: &str) -> Option<&'static [(&'static str, &'static str)]> {
    origin(edition).map(|origin| origin.modules)
}

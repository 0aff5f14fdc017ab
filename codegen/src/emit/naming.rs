//! Every Rust name that the generator makes from an EXPRESS name.

use std::collections::HashSet;

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

/// Names of types that generated code, or code that imports all of it, takes from elsewhere.
const TAKEN_TYPES: &[&str] = &[
    "AnyEdition",
    "Box",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Drop",
    "E",
    "Eq",
    "Err",
    "From",
    "Hash",
    "Into",
    "Iterator",
    "None",
    "Ok",
    "Option",
    "PartialEq",
    "Result",
    "Self",
    "Send",
    "Sized",
    "Some",
    "String",
    "Sync",
    "Vec",
];

/// Methods that a view has from `Instance` and its traits, and an attribute must not hide.
/// `id` is missing on purpose: the attribute is what people look for.
const TAKEN_METHODS: &[&str] = &[
    "cast",
    "clone",
    "entity_name",
    "instance",
    "into",
    "is",
    "is_known",
    "member",
    "read_as",
    "record",
    "require",
    "unwrap",
    "upcast",
    "used_in",
    "users",
    "wrap",
];

/// Hands out names that are unique within one Rust namespace. A name that is taken, or a keyword,
/// gets a trailing underscore.
#[derive(Debug, Default)]
pub(super) struct Namespace {
    taken: HashSet<String>,
}

impl Namespace {
    pub(super) fn of_types() -> Self {
        Self::without(TAKEN_TYPES)
    }

    pub(super) fn of_methods() -> Self {
        Self::without(TAKEN_METHODS)
    }

    fn without(names: &[&str]) -> Self {
        let taken = names.iter().map(|&name| name.to_owned()).collect();
        Self { taken }
    }

    /// `cartesian_11` becomes `Cartesian11`.
    pub(super) fn camel(&mut self, name: &str) -> Ident {
        self.claim(name.to_upper_camel_case())
    }

    /// `GlobalId` becomes `global_id`.
    pub(super) fn snake(&mut self, name: &str) -> Ident {
        self.claim(name.to_snake_case())
    }

    /// `rep_1` becomes `REP_1`.
    pub(super) fn shouted(&mut self, name: &str) -> Ident {
        self.claim(name.to_shouty_snake_case())
    }

    pub(super) fn claim(&mut self, mut name: String) -> Ident {
        while is_keyword(&name) || !self.taken.insert(name.clone()) {
            name.push('_');
        }
        Ident::new(&name, Span::call_site())
    }
}

fn is_keyword(name: &str) -> bool {
    // syn does not count `gen`, which edition 2024 reserves.
    name == "gen" || syn::parse_str::<Ident>(name).is_err()
}

/// Whether a name given in the configuration can become a Rust name.
pub(crate) fn is_usable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_collide_stay_apart() {
        let mut types = Namespace::of_types();
        let names = ["a_1", "a1", "option", "IfcWall"].map(|name| types.camel(name).to_string());
        assert_eq!(names, ["A1", "A1_", "Option_", "IfcWall"]);
    }

    #[test]
    fn keywords_and_shared_methods_are_avoided() {
        let mut methods = Namespace::of_methods();
        let names =
            ["type", "gen", "cast", "id", "GlobalId"].map(|name| methods.snake(name).to_string());
        assert_eq!(names, ["type_", "gen_", "cast_", "id", "global_id"]);
    }
}

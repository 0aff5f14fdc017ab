//! The demands that follow from declarations alone. They are the first rules of every program.

use super::program::RuleId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Structure {
    Syntax,
    UnknownEntity,
    Abstract,
    ComplexInstance,
    AttributeCount,
    MissingValue,
    DerivedValue,
    DanglingReference,
    AttributeType,
    Select,
    Enumeration,
    Bounds,
    Duplicate,
    Width,
}

impl Structure {
    /// Each one's name and text, in the order of the variants.
    pub(super) const ALL: [(&str, &str); 14] = [
        ("syntax", "An instance follows the syntax of ISO 10303-21."),
        (
            "unknown_entity",
            "An instance is of entities that the schema declares.",
        ),
        (
            "abstract",
            "An abstract entity is instantiated only with one of its subtypes.",
        ),
        (
            "complex_instance",
            "An instance combines entities as their supertypes allow.",
        ),
        (
            "attribute_count",
            "An instance has one parameter for each explicit attribute.",
        ),
        ("missing_value", "Only what is OPTIONAL may be $."),
        (
            "derived_value",
            "A parameter is * exactly when a subtype derives its attribute.",
        ),
        (
            "dangling_reference",
            "A reference names an instance of the file.",
        ),
        ("attribute_type", "A value is of its attribute's type."),
        ("select", "A value of a SELECT is of one of its members."),
        (
            "enumeration",
            "A value of an ENUMERATION is one of its items.",
        ),
        (
            "bounds",
            "An aggregate has as many elements as its bounds allow.",
        ),
        (
            "duplicate",
            "The elements of a SET, or of a UNIQUE list or array, differ.",
        ),
        (
            "width",
            "A string or binary has the width that its type allows.",
        ),
    ];

    pub(super) fn rule(self) -> RuleId {
        self as RuleId
    }
}

//! End-to-end, corpus and compile-fail tests of the workspace, and what they share.

/// Types generated from both editions of the invented schema in `schemas/`.
pub mod workshop {
    include!(concat!(env!("OUT_DIR"), "/workshop.rs"));
}

/// The same, from an allow-list of one entity.
pub mod tools_only {
    include!(concat!(env!("OUT_DIR"), "/tools_only.rs"));
}

//! End-to-end, corpus and compile-fail tests of the workspace.

//! Parses, resolves and compares EXPRESS schemas, and generates typed Rust from them.

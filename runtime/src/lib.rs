//! Reads, stores and writes ISO 10303-21 (STEP) files.

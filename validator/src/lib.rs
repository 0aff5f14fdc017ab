//! Recomputes and judges the validation properties of STEP files.

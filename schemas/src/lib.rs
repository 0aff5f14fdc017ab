//! Typed entities of STEP AP242, AP203, AP214 and AP209.

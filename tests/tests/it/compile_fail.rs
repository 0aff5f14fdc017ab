//! What must not compile, and the message that says why.

#[test]
fn edition_differences_and_wrong_references_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/compile_fail/*.rs");
}

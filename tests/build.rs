//! Generates types from an invented schema, as any user's build script would.

use stepwright_codegen::{Config, Edition, GenerateError};

fn main() -> Result<(), GenerateError> {
    let edition = |number: u8| -> Result<Edition, GenerateError> {
        let edition = Edition::open(
            &format!("workshop{number}"),
            format!("schemas/workshop_{number}.exp"),
        )?;
        Ok(edition
            .title(&format!("Workshop edition {number}"))
            .file_schema(&format!("WORKSHOP {{ 9 {number} }}"))
            .identifiers(&[&format!("9 {number}")]))
    };
    let both = || {
        Ok::<_, GenerateError>(
            Config::new()
                .edition(edition(1)?.stands_in_for(&["SHED*"]))
                .edition(edition(2)?),
        )
    };
    both()?.walker(true).compile("workshop.rs")?;
    both()?.allow(["tool"]).compile("tools_only.rs")
}

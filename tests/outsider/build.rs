//! The build script of a crate outside the workspace, on schemas that Stepwright knows nothing of.

use stepwright_codegen::{Config, Edition};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = std::path::PathBuf::from(std::env::var("STEPWRIGHT_TESTDATA")?).join("schemas/other");
    let ifc = || Edition::open("ifc4", folder.join("IFC4.exp"));
    Config::new().edition(ifc()?).compile("ifc.rs")?;
    Config::new().edition(ifc()?).allow(["IfcWall"]).compile("walls.rs")?;
    let pdm = Edition::open("pdm", folder.join("pdm_schema_12.exp"))?;
    Config::new().edition(pdm).walker(true).compile("pdm.rs")?;
    Ok(())
}

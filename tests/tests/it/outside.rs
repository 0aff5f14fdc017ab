//! Builds crates outside the checkout, as the users of the generator and of the types do.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use tempfile::TempDir;

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .unwrap()
        .to_owned()
}

fn copy_tree(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let name = entry.file_name();
        if entry.path().is_file() {
            fs::copy(entry.path(), to.join(name)).unwrap();
        } else if name != "target" && !name.to_string_lossy().starts_with('.') {
            copy_tree(&entry.path(), &to.join(name));
        }
    }
}

/// Makes the folder a package, on the versions that the workspace has locked and fetched.
fn write_manifest(folder: &Path, dependencies: &str) {
    let package = "[workspace]\n[package]\nname = 'outsider'\nedition = '2024'\n";
    fs::write(
        folder.join("Cargo.toml"),
        format!("{package}{dependencies}"),
    )
    .unwrap();
    fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}

/// The tests share a target folder, so that each dependency is built once.
fn cargo(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO"))
        .args(arguments)
        .current_dir(folder)
        .env(
            "CARGO_TARGET_DIR",
            Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside"),
        )
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env_remove("STEPWRIGHT_SCHEMAS")
        .output()
        .unwrap()
}

#[track_caller]
fn printed(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn replace_in(file: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(file).unwrap();
    assert!(text.contains(old), "{} lacks {old}", file.display());
    fs::write(file, text.replacen(old, new, 1)).unwrap();
}

#[test]
#[ignore = "needs the IFC4 and PDM schemas in STEPWRIGHT_TESTDATA"]
fn a_build_script_of_its_own_reads_ifc_and_pdm_models() {
    env::var_os("STEPWRIGHT_TESTDATA").expect("STEPWRIGHT_TESTDATA is not set");
    let folder = TempDir::new().unwrap();
    copy_tree(&workspace().join("tests/outsider"), folder.path());
    let dependencies = format!(
        "[dependencies]\nstepwright-runtime.path = {:?}\n\
         [build-dependencies]\nstepwright-codegen = {{ path = {:?}, default-features = false, features = ['emit'] }}\n",
        workspace().join("runtime"),
        workspace().join("codegen"),
    );
    write_manifest(folder.path(), &dependencies);
    assert_eq!(
        printed(cargo(folder.path(), &["run"])),
        "Height = 2.75\n0Stepwright0000000Wall Some(\"North\") Some(Shear)\ntrolley > wheel\n"
    );
}

#[test]
#[ignore = "slow: builds the committed types anew, through git"]
fn both_examples_run_on_a_git_dependency() {
    let folder = TempDir::new().unwrap();
    let programs = folder.path().join("src/bin");
    fs::create_dir_all(&programs).unwrap();
    for example in ["product_tree.rs", "write_panel.rs"] {
        fs::copy(
            workspace().join("examples").join(example),
            programs.join(example),
        )
        .unwrap();
    }
    let url = format!("file://{}", workspace().display());
    write_manifest(
        folder.path(),
        &format!("[dependencies]\nstepwright-schemas.git = {url:?}\n"),
    );

    printed(cargo(
        folder.path(),
        &["run", "--bin", "write_panel", "panel.stp"],
    ));
    let tree = printed(cargo(
        folder.path(),
        &["run", "--bin", "product_tree", "panel.stp"],
    ));
    assert!(tree.starts_with("AP242 edition 4\npanel [panel]"), "{tree}");
    assert_eq!(tree.matches("UD tape [").count(), 3, "{tree}");
}

/// Follows "Adding an edition" in docs/types.md.
#[test]
#[ignore = "slow: checks a changed copy of the workspace"]
fn a_new_edition_fails_the_build_where_the_validator_needs_what_it_drops() {
    let copy = TempDir::new().unwrap();
    copy_tree(&workspace(), copy.path());
    let row = r#"Protocol {
        name: "ap242e9", title: "AP242 edition 9", file_schema: "INVENTED", entities: 1,
        aliases: &[], stands_in_for: &[], identifiers: &[],
        groups: &["composites", "ap242", "since_ap242e2"],
    },"#;
    replace_in(
        &copy.path().join("schemas/src/protocols.rs"),
        "\n];",
        &format!("\n{row}\n];"),
    );
    let attribute = "semi_axis_2 : positive_length_measure;";
    replace_in(
        &copy.path().join("schemas/express/curves.exp"),
        attribute,
        &format!("{attribute} --! not ap242e9"),
    );

    let output = cargo(
        copy.path(),
        &[
            "check",
            "-p",
            "stepwright",
            "--lib",
            "--message-format",
            "short",
        ],
    );
    let log = String::from_utf8(output.stderr).unwrap();
    let errors: Vec<_> = log.lines().filter(|line| line.contains("error[")).collect();
    let has = |place: &str, text: &str| {
        errors
            .iter()
            .any(|line| line.starts_with(place) && line.contains(text))
    };
    assert!(
        has("validator/src/shape/", "`ellipse.semi_axis_2` is not in"),
        "{log}"
    );
    assert!(
        has("validator/src/", "Ap242e9"),
        "the edition's conventions are undecided: {log}"
    );
    assert!(
        errors
            .iter()
            .all(|line| line.contains("semi_axis_2") || line.contains("Ap242e9")),
        "{log}"
    );
}

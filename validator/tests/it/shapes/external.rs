//! Products that other files define.

use std::fs;
use std::path::{Path, PathBuf};

use stepwright::report::{Status, Validation};
use stepwright::{Document, OpenOptions, ValidateOptions};

use super::step::*;
use super::{assert_all_pass, assert_close, assert_verdict, subject};

fn save(step: &Step, path: PathBuf) -> PathBuf {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, step.text()).unwrap();
    path
}

fn save_block(path: PathBuf) {
    let step = Step::new();
    step.store_density(step.block("block").definition, step.density(1000.0));
    save(&step, path);
}

/// A product whose shape is in the file of that name.
fn stub(step: &Step, name: &str, file: &str) -> Part {
    let part = step.part(name, &[]);
    let document = add!(
        step,
        "DOCUMENT_FILE('{file}','','',{},'',$)",
        add!(step, "DOCUMENT_TYPE('')")
    );
    let property = add!(
        step,
        "PROPERTY_DEFINITION('external definition','',{document})"
    );
    add!(
        step,
        "PROPERTY_DEFINITION_REPRESENTATION({property},{})",
        part.representation
    );
    part
}

/// Writes an assembly of one product from another file, and gives the item of its volume.
fn save_assembly(path: PathBuf, file: &str) -> (PathBuf, Id) {
    let step = Step::new();
    let top = step.part("top", &[]);
    step.place(top, stub(&step, "child", file), step.at(X));
    let volume = step.store_volume(top.shape, 6000.0);
    (save(&step, path), volume)
}

fn validate(path: &Path, allowed: &[&Path]) -> Validation {
    let mut options = OpenOptions::default();
    options.external_folders = allowed.iter().map(|&folder| folder.to_owned()).collect();
    stepwright::validate(
        &Document::open_with(path, &options).unwrap(),
        &ValidateOptions::default(),
    )
}

#[test]
fn references_are_followed_from_the_file_that_makes_them() {
    let folder = tempfile::tempdir().unwrap();
    save_block(folder.path().join("parts/Block.STP"));
    save_assembly(
        folder.path().join("units/unit.stp"),
        r"..\\parts\\block.stp",
    );
    let step = Step::new();
    let (top, unit) = (
        step.part("whole", &[]),
        stub(&step, "top", "units/unit.stp"),
    );
    step.place(top, unit, step.at(ORIGIN));
    step.store_centroid(
        step.place(top, unit, step.frame(ORIGIN, Z, [0.6, 0.8, 0.0])),
        [-4.4, 10.8, 15.0],
    );
    step.store_volume(top.shape, 12000.0);
    step.store_box(top.shape, [-15.4, 0.0, 0.0], [11.0, 20.8, 30.0]);
    step.hang(
        unit.definition,
        "assembly validation property",
        "",
        &[step.count("number of children", 1)],
    );
    let path = save(&step, folder.path().join("whole.stp"));
    assert_all_pass(&validate(&path, &[]), 4);

    let report = stepwright::measure(&Document::open(&path).unwrap());
    assert_close(
        subject(&report, "whole")
            .substance
            .as_ref()
            .unwrap()
            .mass
            .unwrap(),
        0.012,
    );
}

#[test]
fn the_name_may_be_in_an_identification_of_an_attached_document() {
    let folder = tempfile::tempdir().unwrap();
    save_block(folder.path().join("parts/block.stp"));
    let step = Step::new();
    let part = step.part("block", &[]);
    let document = add!(
        step,
        "DOCUMENT_FILE('D-17','','',{},'',$)",
        add!(step, "DOCUMENT_TYPE('')")
    );
    let (role, source) = (
        add!(step, "IDENTIFICATION_ROLE('',$)"),
        add!(step, "EXTERNAL_SOURCE(IDENTIFIER('parts'))"),
    );
    add!(
        step,
        "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('block.stp',{role},{source},({document}))"
    );
    add!(
        step,
        "APPLIED_DOCUMENT_REFERENCE({document},'',({}))",
        part.definition
    );
    let (right, wrong) = (
        step.store_volume(part.shape, 6000.0),
        step.store_volume(part.shape, 6100.0),
    );
    let report = validate(&save(&step, folder.path().join("top.stp")), &[]);
    assert_verdict(&report, right, Status::Pass, "");
    assert_verdict(&report, wrong, Status::Fail, "");
}

#[test]
fn a_missing_or_unreadable_file_spoils_only_what_needs_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("cut.stp"), "ISO-10303-21;\nHEADER;").unwrap();
    for (file, words) in [
        ("gone.stp", "'gone.stp', which is missing"),
        ("cut.stp", "'cut.stp', which cannot be read"),
    ] {
        let step = Step::new();
        let (top, here) = (step.part("top", &[]), step.block("here"));
        step.place(top, here, step.at(ORIGIN));
        step.place(top, stub(&step, "there", file), step.at(X));
        let (whole, local) = (
            step.store_volume(top.shape, 6000.0),
            step.store_volume(here.shape, 6000.0),
        );
        let children = step.hang(
            top.definition,
            "assembly validation property",
            "",
            &[step.count("number of children", 2)],
        );
        let report = validate(&save(&step, folder.path().join("top.stp")), &[]);
        assert_verdict(&report, whole, Status::Unchecked, words);
        assert_verdict(&report, local, Status::Pass, "");
        assert_verdict(&report, children, Status::Pass, "");
    }
}

#[test]
fn nothing_outside_the_folder_is_read_unless_allowed() {
    let folder = tempfile::tempdir().unwrap();
    let (inside, outside) = (
        folder.path().join("inside"),
        folder.path().canonicalize().unwrap().join("outside"),
    );
    save_block(outside.join("block.stp"));
    fs::create_dir(&inside).unwrap();
    let mut ways = vec![
        "../outside/block.stp".to_owned(),
        outside
            .join("block.stp")
            .display()
            .to_string()
            .replace('\\', "/"),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&outside, inside.join("link")).unwrap();
        ways.push("link/block.stp".to_owned());
    }
    for way in ways {
        let (path, volume) = save_assembly(inside.join("top.stp"), &way);
        assert_verdict(
            &validate(&path, &[]),
            volume,
            Status::Unchecked,
            "outside the input's folder",
        );
        assert_verdict(&validate(&path, &[&outside]), volume, Status::Pass, "");
    }
}

#[test]
fn a_path_on_the_senders_machine_finds_the_file_beside() {
    let folder = tempfile::tempdir().unwrap();
    save_block(folder.path().join("block.stp"));
    let (path, _) = save_assembly(folder.path().join("top.stp"), r"C:\\work\\block.stp");
    assert_all_pass(&validate(&path, &[]), 1);
}

#[test]
fn cycles_and_long_chains_end_with_a_message() {
    let folder = tempfile::tempdir().unwrap();
    let file = |number: usize| folder.path().join(format!("{number}.stp"));
    let chain: Vec<_> = (0..17)
        .map(|number| save_assembly(file(number), &format!("{}.stp", number + 1)))
        .collect();
    save_block(file(17));
    assert_verdict(&validate(&chain[1].0, &[]), chain[1].1, Status::Pass, "");
    assert_verdict(
        &validate(&chain[0].0, &[]),
        chain[0].1,
        Status::Unchecked,
        "more than 16 files deep",
    );

    save_assembly(file(2), "0.stp");
    assert_verdict(
        &validate(&chain[0].0, &[]),
        chain[0].1,
        Status::Unchecked,
        "cycle",
    );
}

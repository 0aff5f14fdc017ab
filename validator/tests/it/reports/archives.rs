//! Folders, lists and streams in; one report out.

use std::process::{Command, Stdio};

use super::{Desk, Run, block};

const ARCHIVE: [&str; 4] = [
    "in/a good.stp=pass",
    "in/b/bad.STEP=fail",
    "in/b/junk.stp=error",
    "in/c.p21=unchecked",
];
const SUMMARY: &str = "4 files: 1 unreadable, 1 failed, 1 unchecked, 1 passed\n";

#[test]
fn a_folder_is_reported_in_order_however_it_is_run() {
    let desk = Desk::with_archive();
    for limits in ["-j 1", "-j 4", "-j 4 --in-flight 1"] {
        let run = desk.run(&format!("validate in --format json {limits}"));
        assert_eq!(
            (run.status, run.outcomes()),
            (2, ARCHIVE.map(String::from).to_vec())
        );
        assert!(run.err.ends_with(SUMMARY), "{}", run.err);
    }
    let text = desk.run("validate in").out;
    assert!(
        text.ends_with(SUMMARY) && text.contains("ERROR in"),
        "{text}"
    );
}

#[test]
fn lists_are_read_as_tools_write_them() {
    let desk = Desk::with_archive();
    let lines = "in/c.p21\r\n\r\nin/a good.stp\r\ngone.stp";
    let utf16 = format!("\u{feff}{lines}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for list in [
        lines.into(),
        format!("\u{feff}{lines}").into_bytes(),
        utf16,
        lines.replace("\r\n", "\0").into_bytes(),
    ] {
        let run = desk.run_with("validate --files-from - --format json", &list);
        assert_eq!(run.outcomes(), [ARCHIVE[3], ARCHIVE[0], "gone.stp=error"]);
    }
    assert_eq!(desk.run("validate --files-from gone.txt").status, 2);
    assert_eq!(desk.run("validate - --files-from -").status, 2);
}

#[test]
fn a_dash_is_standard_input() {
    let run = Desk::new().run_with(
        "validate - --format json",
        block("block", Some(6000.0)).as_bytes(),
    );
    assert_eq!((run.status, run.outcomes()), (0, vec!["-=pass".to_owned()]));
}

#[test]
fn finding_nothing_is_no_pass() {
    let desk = Desk::new();
    desk.save("empty/readme.txt", "");
    desk.save("good.stp", block("block", Some(6000.0)));
    for arguments in [
        "validate empty",
        "validate empty good.stp",
        "validate --files-from -",
    ] {
        let run = desk.run(arguments);
        assert!(
            run.status == 3 && run.err.contains("no STEP files"),
            "{arguments}"
        );
    }
}

#[cfg(unix)]
#[test]
fn links_are_followed_without_looping_and_a_broken_one_is_reported() {
    let desk = Desk::new();
    desk.save("store/good.stp", block("block", Some(6000.0)));
    desk.save("in/readme.txt", "");
    for (target, link) in [("store", "in/a"), ("in", "in/loop"), ("unmounted", "in/z")] {
        std::os::unix::fs::symlink(desk.path(target), desk.path(link)).unwrap();
    }
    assert_eq!(
        desk.run("validate in --format json").outcomes(),
        ["in/a/good.stp=pass", "in/z=error"]
    );
}

#[test]
fn a_report_replaces_neither_an_input_nor_a_step_file() {
    let desk = Desk::with_archive();
    desk.save("model", block("block", None));
    for (arguments, spared) in [
        ("-o in/c.p21 in/b", "in/c.p21"),
        ("-o ./model model", "model"),
    ] {
        assert_eq!(desk.run(&format!("validate {arguments}")).status, 2);
        assert_eq!(desk.read(spared), block("block", None));
    }
}

#[test]
fn colour_follows_the_environment_and_stays_out_of_files() {
    let desk = Desk::with_archive();
    let run = |arguments, variables: &[&str]| {
        Run::of(
            desk.command(arguments)
                .envs(variables.iter().map(|name| (name, "1"))),
            b"",
        )
        .out
    };
    assert!(!run("validate in", &[]).contains('\x1b'));
    assert!(run("validate in", &["CLICOLOR_FORCE"]).contains('\x1b'));
    assert!(!run("validate in", &["CLICOLOR_FORCE", "NO_COLOR"]).contains('\x1b'));
    run("validate in -o report.txt", &["CLICOLOR_FORCE"]);
    assert_eq!(desk.read("report.txt"), run("validate in", &[]));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = Desk::with_archive();
    let formats = ["text", "json", "html", "csv", "xlsx", "junit"];
    let commands = formats.map(|format| format!("validate in/c.p21 in/c.p21 --format {format}"));
    for arguments in commands
        .iter()
        .map(String::as_str)
        .chain(["completions bash"])
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk
            .command(arguments)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(2), &b""[..]),
            "{arguments}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let desk = Desk::with_archive();
    for format in ["text", "json", "html", "csv", "xlsx", "junit"] {
        let run = desk.run(&format!("validate in/c.p21 --format {format} -o /dev/full"));
        assert!(
            run.status == 2
                && run
                    .err
                    .starts_with("error: cannot write the report: /dev/full"),
            "{}",
            run.err
        );
    }
}

#[cfg(unix)]
#[test]
fn a_report_that_cannot_be_finished_leaves_the_old_one() {
    let desk = Desk::with_archive();
    desk.save("out/report.html", "old");
    let run = shell(
        &desk,
        "trap '' XFSZ; ulimit -f 1; stepwright validate in/c.p21 -o out/report.html",
    );
    assert_eq!(
        (run.status, desk.read("out/report.html").as_str()),
        (2, "old")
    );
    assert_eq!(std::fs::read_dir(desk.path("out")).unwrap().count(), 1);
}

#[test]
fn completions_know_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let run = Desk::new().run(&format!("completions {shell}"));
        assert!(
            run.status == 0 && run.out.contains("files-from") && run.out.contains("stamp"),
            "{shell}"
        );
    }
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_documented_shards_add_up_to_one_run() {
    let desk = Desk::with_archive();
    let manual = include_str!("../../../../docs/reports.md");
    let sharded = manual
        .lines()
        .find(|line| line.starts_with("parallel "))
        .unwrap();
    desk.save(
        "files.txt",
        "in/a good.stp\nin/b/bad.STEP\nin/b/junk.stp\nin/c.p21\n".repeat(60),
    );
    let run = shell(&desk, sharded);
    let whole = desk.run("validate --files-from files.txt --format json");
    assert_eq!(
        (desk.read("report.jsonl"), whole.json().len()),
        (whole.out, 240),
        "{}",
        run.err
    );
    assert_eq!(desk.read("shards.log").lines().count(), 1 + 3);
}

fn shell(desk: &Desk, script: &str) -> Run {
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_stepwright"))
        .parent()
        .unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    Run::of(
        command
            .args(["-c", script])
            .current_dir(desk.path(""))
            .env("PATH", path)
            .env("HOME", desk.path("")),
        b"",
    )
}

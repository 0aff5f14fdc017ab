//! A closed pipe or a full disk gives no panic and no half-written file.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use super::{MODELS, path};

const BINARY: &str = env!("CARGO_BIN_EXE_stepwright");

/// The exit status and standard error of each command that prints a report.
fn print_to(stdout: impl Fn() -> Stdio) -> Vec<(Option<i32>, String)> {
    let commands = [
        ("validate", 1),
        ("measure", 1),
        ("inspect", 1),
        ("check", 1),
        ("compare", 2),
    ];
    let run = |(name, files)| {
        let mut command = Command::new(BINARY);
        command
            .arg(name)
            .args(MODELS[..files].iter().copied().map(path));
        let output = command.stdout(stdout()).output().unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stderr).unwrap(),
        )
    };
    commands.map(run).into()
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for outcome in print_to(|| std::io::pipe().unwrap().1.into()) {
        assert_eq!(outcome, (Some(2), String::new()));
    }
}

#[test]
fn a_full_standard_output_is_an_error() {
    let full = || {
        File::options()
            .write(true)
            .open("/dev/full")
            .unwrap()
            .into()
    };
    for (status, message) in print_to(full) {
        assert_eq!(status, Some(2), "{message}");
        assert!(message.starts_with("error: cannot write"), "{message}");
    }
}

/// A limit on the size of files makes a write fail half way, as a full disk does.
#[test]
fn a_file_that_cannot_be_finished_stays_as_it_was() {
    let outputs = [
        ("validate", "out.json"),
        ("validate", "out.xlsx"),
        ("stamp", "out.stp"),
    ];
    for (name, file) in outputs {
        let folder = tempfile::tempdir().unwrap();
        let out = folder.path().join(file);
        fs::write(&out, "old").unwrap();
        let mut command = Command::new("sh");
        command.args([
            "-c",
            r#"trap '' XFSZ; ulimit -f 2; exec "$@""#,
            "sh",
            BINARY,
            name,
        ]);
        let output = command
            .arg(path(MODELS[1]))
            .arg("-o")
            .arg(&out)
            .output()
            .unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{message}");
        assert!(message.contains("too large"), "{message}");
        assert_eq!(fs::read_to_string(&out).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

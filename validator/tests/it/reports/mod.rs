//! Runs over many files, and the formats of their reports.

mod archives;
mod browser;
mod formats;
mod schema;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::composite::models::model;
use crate::shapes::step::Step;

/// Names that would do harm if a format took them for anything but text.
const HOSTILE: [&str; 5] = [
    "<script>document.title=\"owned\"</script><img src=x onerror=alert(1)>",
    "=cmd()",
    "a;@SUM(1),\"b\" ]]> &amp;",
    "<r><t>x</r>",
    "\\X\\1B[31m\\X\\0A\\X\\00\\X2\\202EFFFF\\X0\\",
];

/// A folder to run the program in.
pub(crate) struct Desk(tempfile::TempDir);

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Desk {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// `in/` holds a file of each outcome.
    fn with_archive() -> Self {
        let desk = Self::new();
        desk.save("in/a good.stp", block("block", Some(6000.0)));
        desk.save("in/b/bad.STEP", block("block", Some(7000.0)));
        desk.save("in/b/junk.stp", "junk");
        desk.save("in/c.p21", block("block", None));
        desk.save("in/notes.txt", "no STEP file");
        desk.save("in/._c.p21", "left by macOS");
        desk
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn save(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn copy_models(&self, names: &[&str]) {
        for name in names {
            self.save(&format!("{name}.stp"), std::fs::read(model(name)).unwrap());
        }
    }

    /// The arguments are split at blanks.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stepwright"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path());
        for name in ["NO_COLOR", "CLICOLOR_FORCE", "STEPWRIGHT_SCHEMAS"] {
            command.env_remove(name);
        }
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        self.run_with(arguments, b"")
    }

    fn run_with(&self, arguments: &str, input: &[u8]) -> Run {
        Run::of(&mut self.command(arguments), input)
    }
}

impl Run {
    fn of(command: &mut Command, input: &[u8]) -> Self {
        let piped = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = piped
            .spawn()
            .unwrap_or_else(|error| panic!("{command:?}: {error}"));
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    fn json(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// `file=status` for each line of JSON.
    fn outcomes(&self) -> Vec<String> {
        let outcome = |line: &Value| {
            format!(
                "{}={}",
                line["file"].as_str().unwrap(),
                line["status"].as_str().unwrap()
            )
        };
        self.json()
            .iter()
            .map(outcome)
            .map(|text| text.replace('\\', "/"))
            .collect()
    }
}

/// A cuboid of 6000 mm³.
fn block(name: &str, stored_volume: Option<f64>) -> String {
    let step = Step::new();
    let part = step.block(name);
    stored_volume.map(|volume| step.store_volume(part.shape, volume));
    step.text()
}

/// A damaged layup whose part, plies, sequence and material have the hostile names.
fn hostile_layup() -> String {
    let text = std::fs::read_to_string(model("flat-panel-change-angle")).unwrap();
    let names = ["flat panel", "P1", "P2", "Fabric 5HS", "A010"]
        .into_iter()
        .zip(HOSTILE);
    names.fold(text, |text, (name, hostile)| {
        text.replace(&format!("'{name}'"), &format!("'{hostile}'"))
    })
}

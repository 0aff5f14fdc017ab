//! `stepwright-codegen diff`.

use std::path::PathBuf;

use serde_json::{Value, json};
use stepwright_codegen::Schema;
use stepwright_codegen::diff::{Breaks, Change, Difference, Fate, Kind, compare};

use crate::{Outcome, Status, print};

const SECTIONS: [(Kind, &str); 6] = [
    (Kind::Entity, "entities"),
    (Kind::Type, "types"),
    (Kind::Function, "functions"),
    (Kind::Procedure, "procedures"),
    (Kind::Rule, "rules"),
    (Kind::Constant, "constants"),
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The earlier long form
    old: PathBuf,
    /// The later long form
    new: PathBuf,
    /// Lists only what may break existing files or code
    #[arg(long)]
    breaking: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    Json,
}

pub(crate) fn run(arguments: &Arguments) -> Outcome {
    let mut differences = compare(
        &Schema::from_path(&arguments.old)?,
        &Schema::from_path(&arguments.new)?,
    );
    differences.retain(|it| !arguments.breaking || it.breaks.files || it.breaks.code);
    let sections = SECTIONS.map(|(kind, title)| Section {
        title,
        differences: differences.iter().filter(|it| it.kind == kind).collect(),
    });
    let [old, new] = [&arguments.old, &arguments.new].map(|it| it.display().to_string());
    print(&match arguments.format {
        Format::Json => {
            let mut report = json!({ "old": old, "new": new });
            for section in &sections {
                report[section.title] = section.json();
            }
            report.to_string()
        }
        _ if differences.is_empty() && arguments.breaking => "No breaking differences.".to_owned(),
        _ if differences.is_empty() => "No differences.".to_owned(),
        Format::Text => text(&sections),
        Format::Markdown => format!("# `{old}` to `{new}`\n\n{}", markdown(&sections)),
    })?;
    Ok(if differences.is_empty() {
        Status::Good
    } else {
        Status::Negative
    })
}

struct Section<'d> {
    title: &'static str,
    differences: Vec<&'d Difference>,
}

impl Section<'_> {
    fn names(&self, wanted: fn(&Difference) -> bool) -> Vec<&str> {
        let chosen = self.differences.iter().filter(|it| wanted(it));
        chosen.map(|it| it.name.as_str()).collect()
    }

    fn added(&self) -> Vec<&str> {
        self.names(|it| matches!(it.fate, Fate::Added))
    }

    fn removed(&self) -> Vec<&str> {
        self.names(|it| matches!(it.fate, Fate::Removed))
    }

    /// How many were added, removed and changed, and how many break something.
    fn counts(&self) -> [usize; 4] {
        let (added, removed) = (self.added().len(), self.removed().len());
        let breaking = self.names(|it| it.breaks.files || it.breaks.code).len();
        [
            added,
            removed,
            self.differences.len() - added - removed,
            breaking,
        ]
    }

    fn json(&self) -> Value {
        let changed = self.differences.iter().filter_map(|it| match &it.fate {
            Fate::Changed(changes) => Some(json!({
                "name": it.name,
                "changes": changes.iter().map(change_json).collect::<Vec<_>>(),
            })),
            _ => None,
        });
        json!({
            "added": self.added(),
            "removed": self.removed(),
            "changed": changed.collect::<Vec<_>>(),
            "breaks_files": self.names(|it| it.breaks.files),
            "breaks_code": self.names(|it| it.breaks.code),
        })
    }
}

fn change_json(change: &Change) -> Value {
    json!({
        "part": change.part,
        "name": change.name,
        "old": change.old,
        "new": change.new,
        "breaks_files": change.breaks.files,
        "breaks_code": change.breaks.code,
    })
}

fn broken(breaks: Breaks) -> Option<&'static str> {
    match (breaks.files, breaks.code) {
        (true, true) => Some("files and code"),
        (true, false) => Some("files"),
        (false, true) => Some("code"),
        (false, false) => None,
    }
}

fn text(sections: &[Section]) -> String {
    let mark = |breaks| {
        broken(breaks)
            .map(|it| format!("  [breaks {it}]"))
            .unwrap_or_default()
    };
    let (mut summary, mut details) = (String::new(), String::new());
    for section in sections.iter().filter(|it| !it.differences.is_empty()) {
        let (title, [added, removed, changed, breaking]) = (section.title, section.counts());
        summary += &format!(
            "{title}: {added} added, {removed} removed, {changed} changed; {breaking} breaking\n"
        );
        details += &format!("\n{title}\n");
        for Difference {
            name, fate, breaks, ..
        } in &section.differences
        {
            details += &match fate {
                Fate::Added => format!("  + {name}{}\n", mark(*breaks)),
                Fate::Removed => format!("  - {name}{}\n", mark(*breaks)),
                Fate::Changed(changes) => {
                    let lines = changes
                        .iter()
                        .map(|it| format!("      {it}{}\n", mark(it.breaks)));
                    format!("  ~ {name}\n{}", lines.collect::<String>())
                }
            };
        }
    }
    summary + &details
}

fn markdown(sections: &[Section]) -> String {
    let mut summary =
        "| | Added | Removed | Changed | Breaking |\n|---|--:|--:|--:|--:|\n".to_owned();
    let mut details = String::new();
    for section in sections.iter().filter(|it| !it.differences.is_empty()) {
        let (title, [added, removed, changed, breaking]) = (section.title, section.counts());
        summary += &format!("| {title} | {added} | {removed} | {changed} | {breaking} |\n");
        details +=
            &format!("\n## Differences in {title}\n\n| Name | Change | Breaks |\n|---|---|---|\n");
        for Difference {
            name, fate, breaks, ..
        } in &section.differences
        {
            let row = |change: &str, breaks| {
                format!(
                    "| `{name}` | {change} | {} |\n",
                    broken(breaks).unwrap_or_default()
                )
            };
            details += &match fate {
                Fate::Added => row("added", *breaks),
                Fate::Removed => row("removed", *breaks),
                Fate::Changed(changes) => changes
                    .iter()
                    .map(|it| row(&format!("`{it}`").replace('|', "\\|"), it.breaks))
                    .collect(),
            };
        }
    }
    summary + &details
}

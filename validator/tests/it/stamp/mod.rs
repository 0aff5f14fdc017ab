//! `stamp`.

mod command;
mod corpus;
mod forms;
mod stale;

use std::path::Path;

use stepwright::report::{Action, Stamping, Status, Validation};
use stepwright::{Document, StampOptions, ValidateOptions};

use crate::composite::models::model;
use crate::reports::Desk;

struct Stamped {
    report: Stamping,
    text: String,
    validation: Validation,
}

impl Stamped {
    fn of(text: &str) -> Self {
        Self::with(text, &StampOptions::default())
    }

    fn with(text: &str, options: &StampOptions) -> Self {
        let desk = Desk::new();
        desk.save("original.stp", text);
        Self::of_file(&desk.path("original.stp"), &desk.path("copy.stp"), options)
    }

    /// Stamps twice, and holds that the second time changes nothing.
    fn of_file(original: &Path, copy: &Path, options: &StampOptions) -> Self {
        let report = stepwright::stamp(Document::open(original).unwrap(), copy, options).unwrap();
        let bytes = std::fs::read(copy).unwrap();
        let validation = validate(copy);
        stepwright::stamp(Document::open(copy).unwrap(), copy, options).unwrap();
        assert!(
            bytes == std::fs::read(copy).unwrap(),
            "{} changes when stamped again",
            original.display()
        );
        Self {
            report,
            text: String::from_utf8_lossy(&bytes).into_owned(),
            validation,
        }
    }

    #[track_caller]
    fn passing(self) -> Self {
        let others = Vec::from_iter(
            self.validation
                .checks
                .iter()
                .filter(|check| check.status != Status::Pass),
        );
        assert_eq!(
            (self.report.status, self.validation.status),
            (Status::Pass, Status::Pass),
            "{}: {others:#?}",
            self.report.source.file
        );
        self
    }

    /// The properties that were treated so, as `level: name`.
    fn named(&self, action: Action) -> Vec<String> {
        let properties = self
            .report
            .properties
            .iter()
            .filter(|property| property.action == action);
        properties
            .map(|property| format!("{}: {}", property.level, property.property))
            .collect()
    }

    /// The lines of an original that the copy lacks, by their entities.
    fn lost<'a>(&self, original: &'a str) -> Vec<&'a str> {
        let kept = std::collections::HashSet::<_>::from_iter(self.text.lines());
        let lost = original
            .lines()
            .filter(|line| line.starts_with('#') && !kept.contains(line));
        lost.map(|line| line.split(['=', '(']).nth(1).unwrap())
            .collect()
    }
}

fn validate(path: &Path) -> Validation {
    stepwright::validate(&Document::open(path).unwrap(), &ValidateOptions::default())
}

#[test]
fn every_model_validates_after_stamping() {
    let (desk, mut count) = (Desk::new(), 0);
    for entry in std::fs::read_dir(model("dome").parent().unwrap()).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|end| end == "stp") {
            let stamped =
                Stamped::of_file(&path, &desk.path("copy.stp"), &StampOptions::default()).passing();
            let was_damaged = validate(&path).status == Status::Fail;
            assert_eq!(
                stamped
                    .report
                    .properties
                    .iter()
                    .any(|it| it.action >= Action::Replaced),
                was_damaged,
                "{}",
                path.display()
            );
            count += 1;
        }
    }
    assert!(count >= 13);
}

#[test]
fn a_layup_without_properties_gets_all_that_its_sender_would_store() {
    for name in ["barrel-inch", "sandwich", "flat-panel-ap203"] {
        let text = std::fs::read_to_string(model(name)).unwrap();
        let bare = text
            .replace("composite validation property", "other")
            .replace("ITEM_IDENTIFIED_REPRESENTATION_USAGE", "OTHER");
        let stamped = Stamped::of(&bare).passing();
        for check in validate(&model(name)).checks {
            let mut written = stamped.validation.checks.iter();
            assert!(
                written
                    .any(|it| it.subject_id == check.subject_id && it.property == check.property),
                "{name}: {check:?}"
            );
        }
        assert_eq!(stamped.lost(&bare), [""; 0]);
        assert!(
            stamped
                .text
                .contains("=ROW_REPRESENTATION_ITEM('ordered sequences per laminate table',LIST_")
        );
        assert!(
            stamped
                .text
                .contains("---Composite Structure Validation Properties---1.0---")
        );
    }
}

/// Release 0.1.0 stamped this file. Never stamp it anew: archives hold files like it.
#[test]
fn a_file_that_the_first_release_stamped_still_validates() {
    let report = validate(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stamped/0.1.0.stp"));
    assert_eq!((report.status, report.checks.len()), (Status::Pass, 63));
}

//! What the command says about files that it cannot take as they are.

use std::process::Command;

use super::{MODELS, text};

/// The exit status, and all that was printed.
fn validate(content: &[u8], options: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Träger 積層.txt");
    std::fs::write(&path, content).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_stepwright"));
    let output = command
        .arg("validate")
        .arg(path)
        .args(options)
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), printed)
}

fn with_schema(name: &str) -> String {
    let text = text(MODELS[1]);
    let line = text
        .lines()
        .find(|line| line.starts_with("FILE_SCHEMA"))
        .unwrap();
    text.replace(line, &format!("FILE_SCHEMA(('{name}'));"))
}

#[test]
fn a_refusal_names_the_file_and_the_cause() {
    let twice = text(MODELS[1]).replacen("#2=", "#1=", 1);
    for (content, cause) in [
        ("", "empty"),
        ("%PDF-1.7", "PDF"),
        (&twice[..1000], "cut off"),
        (&twice, "#1 is defined twice"),
        (&with_schema("IFC4"), "an IFC building model"),
    ] {
        let (status, printed) = validate(content.as_bytes(), &[]);
        assert_eq!(status, 2, "{printed}");
        assert!(
            printed.contains("Träger 積層.txt") && printed.contains(cause),
            "{printed}"
        );
    }
}

#[test]
fn an_unknown_schema_is_read_once_an_edition_is_named() {
    let content = with_schema("HOUSE_SCHEMA");
    let (status, printed) = validate(content.as_bytes(), &[]);
    assert!(status == 2 && printed.contains("--edition"), "{printed}");
    assert_eq!(validate(content.as_bytes(), &["--edition", "ap203e2"]).0, 0);
}

#[test]
fn raw_text_is_read_in_the_named_encoding() {
    let text = text(MODELS[1]).replace("'P1'", "'слой'");
    let content = encoding_rs::WINDOWS_1251.encode(&text).0;
    let (status, assumed) = validate(&content, &["-v"]);
    assert!(status == 0 && assumed.contains("ñëîé"), "{assumed}");
    assert!(
        assumed.contains("Windows-1252") && assumed.contains("--encoding"),
        "{assumed}"
    );
    let (status, named) = validate(&content, &["-v", "--encoding", "cp1251"]);
    assert!(
        status == 0 && named.contains("слой") && !named.contains("Windows-1252"),
        "{named}"
    );
    assert_eq!(validate(&content, &["--encoding", "runes"]).0, 2);
}

//! Runs fetch.sh against a mirror on loopback. Every run gives `--base`, so none leaves the machine.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Cursor, Write};
use std::net::TcpListener;
use std::path::Path;
use std::process::Command;
use std::{fs, thread};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::official_texts;

const PUBLISHED: [(&str, &str); 7] = [
    ("ap203e2", "part403ts_wg3n2635mim_lf.zip"),
    ("ap209", "ap209_N8334_mim_lf.exp"),
    ("ap214", "AP214E3_2010.zip"),
    ("ap242e1", "ap242_is_mim_lf_v1.36.zip"),
    ("ap242e2", "ap242ed2_mim_lf_v1.101.zip"),
    ("ap242e3", "ap242ed3_mim_lf_v1.152.zip"),
    ("ap242e4", "mim_lf.exp"),
];

#[test]
#[ignore = "needs the official schemas in STEPWRIGHT_TESTDATA"]
fn fetches_every_edition_once() {
    let texts = official_texts();
    let files = PUBLISHED.map(|(edition, file)| match file.ends_with(".zip") {
        true => (file, zipped(&texts[edition])),
        false => (file, texts[edition].clone().into_bytes()),
    });
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path().join("new folder");

    assert_eq!(fetch(&mirror(files), &folder, &[]), (0, String::new()));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), PUBLISHED.len());
    for (edition, text) in &texts {
        assert!(fs::read_to_string(folder.join(format!("{edition}.exp"))).unwrap() == *text);
    }

    let empty_mirror = mirror([]);
    assert_eq!(fetch(&empty_mirror, &folder, &[]).0, 0);
    fs::write(folder.join("ap214.exp"), "damaged").unwrap();
    assert_eq!(fetch(&empty_mirror, &folder, &[]).0, 1);
}

#[test]
fn keeps_nothing_that_is_not_the_expected_text() {
    let base = mirror([
        ("mim_lf.exp", b"SCHEMA other; END_SCHEMA;".to_vec()),
        ("AP214E3_2010.zip", zipped("SCHEMA other; END_SCHEMA;")),
        ("ap242_is_mim_lf_v1.36.zip", b"<html>Moved</html>".to_vec()),
    ]);
    for (edition, status, message) in [
        ("ap242e4", 1, "is not the expected text of ap242e4"),
        ("ap214", 1, "is not the expected text of ap214"),
        ("ap242e1", 1, "is not a zip archive"),
        ("ap242e2", 1, "cannot fetch ap242e2"),
        ("ap242", 2, "unknown edition ap242"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (found, errors) = fetch(&base, folder.path(), &[edition]);
        assert!(
            found == status && errors.contains(message),
            "{edition}: {found} {errors}"
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0, "{edition}");
    }
}

/// The exit status and the standard error.
fn fetch(base: &str, folder: &Path, editions: &[&str]) -> (i32, String) {
    let output = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/fetch.sh"))
        .args(["--base", base])
        .arg(folder)
        .args(editions)
        .env("no_proxy", "127.0.0.1")
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// Serves the files until the tests end, and returns its address.
fn mirror<const N: usize>(files: [(&'static str, Vec<u8>); N]) -> String {
    let files = BTreeMap::from(files);
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let base = format!("http://{}/", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let path = request[0].split(' ').nth(1).unwrap();
            let found = files.get(&path[1..]);
            let (status, body) = found.map_or((404, &[][..]), |body| (200, body));
            write!(
                stream,
                "HTTP/1.0 {status} -\r\nContent-Length: {}\r\n\r\n",
                body.len()
            )
            .unwrap();
            stream.write_all(body).unwrap();
        }
    });
    base
}

fn zipped(text: &str) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("readme.txt", "not a schema"),
        ("long form/schema.EXP", text),
    ] {
        archive.start_file(name, options).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

//! Gzip and zip.

use std::io::{Cursor, Write};

use stepwright_runtime::Store;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::support::{OPENING, SAMPLE, content, file, gzip, read, refusal};

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive
            .start_file(*name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[track_caller]
fn check(bytes: &[u8]) {
    assert_eq!(
        content(&Store::from_bytes(bytes).unwrap()),
        content(&read(SAMPLE))
    );
}

#[test]
fn gzip_in_one_member_or_several_and_padded() {
    let text = file(SAMPLE).into_bytes();
    check(&gzip(&text));
    check(&[gzip(&text[..100]), gzip(&text[100..]), vec![0; 512]].concat());
}

#[test]
fn the_step_file_in_a_zip_archive_is_found_by_its_content() {
    let (text, other) = (file(SAMPLE).into_bytes(), file("").into_bytes());
    check(&zip(&[("part.txt", &text)]));
    check(&zip(&[
        ("__MACOSX/._a.stp", b"\0\x05\x16\x07"),
        ("a.stpZ", &gzip(&text)),
        ("empty", b""),
    ]));
    check(&zip(&[("child.stp", &other), ("ISO-10303.p21", &text)]));
    assert_eq!(
        refusal(zip(&[("a.stp", &text), ("b.stp", &other)])),
        "the zip archive holds 2 STEP files (a.stp, b.stp); unpack it first"
    );
    assert_eq!(refusal(zip(&[])), "the zip archive holds no STEP file");
}

#[test]
fn a_damaged_container_is_refused_even_if_all_the_text_came_out() {
    let mut packed = gzip(file(SAMPLE).as_bytes());
    let len = packed.len();
    assert_eq!(refusal(&packed[..len - 1]), "the gzip file is cut off");
    assert_eq!(refusal(&packed[..len / 2]), "the gzip file is cut off");
    packed[len - 6] ^= 1;
    assert!(refusal(&packed).starts_with("the gzip file is damaged"));

    let archive = zip(&[("a.stp", file(SAMPLE).as_bytes())]);
    assert!(refusal(&archive[..archive.len() - 30]).starts_with("the zip archive is cut off"));
}

#[test]
fn nesting_and_unpacked_size_are_limited() {
    let thrice = gzip(&gzip(&gzip(file(SAMPLE).as_bytes())));
    assert!(refusal(thrice).contains("nested too deeply"));

    let filler = gzip(format!("/*{}*/;", "x".repeat(1 << 20)).as_bytes());
    let inflating = gzip(&[gzip(OPENING.as_bytes()), filler.repeat(2000)].concat());
    assert!(refusal(inflating).starts_with("beyond the limit on unpacked size"));
}

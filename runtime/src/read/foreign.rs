//! Recognises what people mistake for a STEP file, and the dialect that is not supported.

use memchr::memmem;

use super::{ReadError, diagnosis, tokens};
use crate::Store;

/// Whether the text starts as a STEP file does.
pub(super) fn is_step(text: &[u8]) -> bool {
    tokens::after(text, tokens::next_token(text, 0), "ISO-10303-21").is_some()
}

/// Formats that are known by their first bytes.
const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF", "a PDF document"),
    (
        b"version https://git-lfs",
        "a Git LFS pointer; `git lfs pull` fetches the real file",
    ),
    (
        b"/annex/objects/",
        "a git-annex pointer; `git annex get` fetches the real file",
    ),
    (b"V5_CFV2", "a native CATIA V5 document; export it as STEP"),
    (b"SPLMSSTR", "a native NX part; export it as STEP"),
    (b"#UGC:", "a native Creo document; export it as STEP"),
    (
        b"\xD0\xCF\x11\xE0",
        "a native CAD or Office document (OLE); export it as STEP",
    ),
    (b"**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "a Parasolid file"),
    (b"Version 8.", "a JT file"),
    (b"Version 9.", "a JT file"),
    (b"Version 10.", "a JT file"),
    (b"AC10", "a DWG drawing"),
    (b"solid", "an STL mesh"),
    (b"glTF", "a glTF model"),
    (b"\x89PNG", "a PNG image"),
    (b"\xFF\xD8\xFF", "a JPEG image"),
    (b"{\\rtf", "rich text (RTF); save it as plain text"),
    (b"7z\xBC\xAF", "a 7-Zip archive; unpack it first"),
    (b"Rar!", "a RAR archive; unpack it first"),
    (b"BZh", "a bzip2 file; unpack it first"),
    (b"\xFD7zXZ", "an xz file; unpack it first"),
    (b"\x28\xB5\x2F\xFD", "a Zstandard file; unpack it first"),
    (b"\x1F\x8B", "containers nested too deeply; unpack it first"),
    (
        b"PK\x03\x04",
        "containers nested too deeply; unpack it first",
    ),
    (
        b"\0\x05\x16\x07",
        "a macOS resource fork, not the file that it is named after",
    ),
    (b"\xFF\xFE\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text; save it as UTF-8"),
];

/// Says what a text that is not STEP seems to be.
pub(super) fn describe(text: &[u8]) -> String {
    let head = &text[..text.len().min(4096)];
    match kind(head) {
        Some(kind) => format!("it looks like {kind}"),
        None => {
            let line = head
                .split(|&byte| tokens::is_line_end(byte))
                .next()
                .unwrap_or(head);
            format!(
                "it starts with `{}`, not with `ISO-10303-21;`",
                diagnosis::excerpt(line)
            )
        }
    }
}

fn kind(head: &[u8]) -> Option<&'static str> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(start, _)| head.starts_with(start)) {
        return Some(kind);
    }
    let lower = head.to_ascii_lowercase();
    let has = |word: &str| memmem::find(&lower, word.as_bytes()).is_some();
    let is_markup = head.starts_with(b"<");
    Some(match () {
        () if is_markup && has("<html") => "a web page (HTML), perhaps from a failed download",
        () if is_markup && has("ifcxml") => "IFC XML",
        () if is_markup && (has("10303") || has("<uos") || has(":uos")) => {
            "STEP XML (ISO 10303-28 or the AP242 domain model); export it as Part 21 (.stp)"
        }
        () if is_markup => "XML",
        () if head.get(257..262) == Some(b"ustar") => "a tar archive; unpack it first",
        () if has("s      1\n") || has("s      1\r") || has("s0000001") => "an IGES file",
        () if has("schema ") && (has("entity ") || has("type ") || head.starts_with(b"(*")) => {
            "an EXPRESS schema"
        }
        () if head.starts_with(b"{") => "JSON",
        () if head.iter().all(|&byte| byte == 0) => "nothing but zero bytes",
        () if head.contains(&0) => "binary data",
        () => return None,
    })
}

/// Short names of entities that nearly every file has one of. The full table is part of the
/// standard's text, and differs by schema.
const SHORT_NAMES: &[(&str, &str)] = &[
    ("CRTPNT", "CARTESIAN_POINT"),
    ("DRCTN", "DIRECTION"),
    ("APPCNT", "APPLICATION_CONTEXT"),
    ("PRDCT", "PRODUCT"),
    ("PRDDFN", "PRODUCT_DEFINITION"),
    ("PRPDFN", "PROPERTY_DEFINITION"),
    ("RPRCNT", "REPRESENTATION_CONTEXT"),
];

/// Refuses a file with short entity names, in which nothing would be found to check.
pub(super) fn refuse_short_names(store: &Store) -> Result<(), ReadError> {
    for &(short, long) in SHORT_NAMES {
        let has_it = |form: &crate::Form| form.parts().iter().any(|part| part.name() == short);
        if store.forms().iter().any(has_it)
            && let Some(record) = store.records().find(|record| has_it(record.form()))
        {
            return Err(ReadError::ShortNames {
                line: record.line(),
                short,
                long,
            });
        }
    }
    Ok(())
}

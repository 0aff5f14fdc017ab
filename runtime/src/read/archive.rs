//! Finds the STEP file in a zip archive.

use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::source::{BYTE_ORDER_MARK, Consumer, Layer};
use super::{ReadError, foreign};
use crate::limits;

/// The name that edition 3 of Part 21 gives the root file of an archive.
const ROOT: &str = "ISO-10303.p21";

type Archive = ZipArchive<Cursor<Vec<u8>>>;

pub(super) fn open<T>(
    layer: Layer<'_>,
    packed: &mut dyn Read,
    consume: Consumer<'_, T>,
) -> Result<T, ReadError> {
    // The directory is at the end, and the input need not be able to seek.
    let mut bytes = Vec::new();
    packed.read_to_end(&mut bytes)?;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(refusal)?;
    let index = match archive.index_for_name(ROOT) {
        Some(root) => root,
        None if archive.len() == 1 => 0,
        None => only_step_file(layer, &mut archive)?,
    };
    let mut file = archive.by_index(index).map_err(refusal)?;
    layer.allow(file.size())?;
    layer.open_inner("zip", &mut file, consume)
}

fn only_step_file(layer: Layer<'_>, archive: &mut Archive) -> Result<usize, ReadError> {
    if archive.len() > limits::ARCHIVE_FILES {
        return Err(ReadError::Container(format!(
            "beyond the limit of {} files in a zip archive; unpack it first",
            limits::ARCHIVE_FILES
        )));
    }
    let mut found = Vec::new();
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).map_err(refusal)?;
        if holds_step(layer, &mut file)? {
            let name = String::from_utf8_lossy(file.name_raw());
            found.push((index, name.escape_debug().to_string()));
        }
    }
    let content = match found.as_slice() {
        [(index, _)] => return Ok(*index),
        [] => "no STEP file".to_owned(),
        [(_, first), (_, second), rest @ ..] => format!(
            "{} STEP files ({first}, {second}{}); unpack it first",
            found.len(),
            if rest.is_empty() { "" } else { ", ..." }
        ),
    };
    Err(ReadError::Container(format!(
        "the zip archive holds {content}"
    )))
}

/// Whether a member, perhaps gzipped or in UTF-16, starts as a STEP file does.
fn holds_step(layer: Layer<'_>, file: &mut dyn Read) -> Result<bool, ReadError> {
    let mut signature = Vec::new();
    file.take(2).read_to_end(&mut signature)?;
    if signature == b"PK" {
        // Office documents are zip archives too.
        return Ok(false);
    }
    layer.open_inner("zip", &mut signature.chain(file), &mut |text| {
        let mut head = Vec::new();
        text.take(1 << 14).read_to_end(&mut head)?;
        Ok(foreign::is_step(
            head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&head),
        ))
    })
}

fn refusal(error: ZipError) -> ReadError {
    ReadError::Container(match error {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            format!("the zip archive cannot be read ({error}); unpack it first")
        }
        _ => format!("the zip archive is cut off or damaged ({error})"),
    })
}

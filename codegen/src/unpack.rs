//! Schemas packed with gzip or zip.

use std::io::{self, Cursor};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use crate::source::read_limited;

/// Bytes that are not packed come back as they are.
pub(crate) fn unpack(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    match bytes[..] {
        [0x1f, 0x8b, ..] => read_limited(MultiGzDecoder::new(&bytes[..])),
        [b'P', b'K', 3, 4, ..] => only_schema(ZipArchive::new(Cursor::new(bytes))?),
        _ => Ok(bytes),
    }
}

fn only_schema(mut archive: ZipArchive<Cursor<Vec<u8>>>) -> io::Result<Vec<u8>> {
    let mut schemas = Vec::new();
    for index in 0..archive.len() {
        let name = archive.by_index_raw(index)?.name_raw().to_ascii_lowercase();
        if archive.len() == 1 || name.ends_with(b".exp") && !name.starts_with(b"__macosx") {
            schemas.push(index);
        }
    }
    match schemas[..] {
        [only] => read_limited(archive.by_index(only)?),
        _ => Err(io::Error::other(format!(
            "the zip archive holds {} .exp files; unpack it first",
            schemas.len()
        ))),
    }
}

//! One file to read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use sha2::{Digest, Sha256};
use stepwright_runtime::{OpenError, ReadError};

use crate::exit::Error;

/// A file, or standard input if its path is `-`.
pub(crate) struct Input {
    path: PathBuf,
    /// There only if the digest is wanted.
    sha256: Option<OnceLock<String>>,
}

impl Input {
    pub(crate) fn new(path: impl Into<PathBuf>, wants_digest: bool) -> Self {
        Self {
            path: path.into(),
            sha256: wants_digest.then(OnceLock::new),
        }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The digest of the very bytes that were read, in hexadecimal.
    pub(crate) fn sha256(&self) -> Option<&str> {
        self.sha256.as_ref()?.get().map(String::as_str)
    }

    /// Hands the content to `parse`.
    pub(crate) fn read<T>(
        &self,
        parse: impl FnOnce(&mut dyn Read) -> Result<T, OpenError>,
    ) -> Result<T, Error> {
        let mut source = open(&self.path).map_err(|cause| self.unreadable(cause))?;
        let parse = |bytes: &mut dyn Read| {
            parse(bytes).map_err(|cause| Error::Open {
                path: self.path.clone(),
                cause,
            })
        };
        let Some(sha256) = &self.sha256 else {
            return parse(&mut source);
        };
        let mut hashing = Hashing(source, Sha256::new());
        let parsed = parse(&mut hashing)?;
        // The reader stops at the end of the exchange structure, which need not end the file.
        io::copy(&mut hashing, &mut io::sink()).map_err(|cause| self.unreadable(cause))?;
        let digest = hashing.1.finalize();
        sha256.get_or_init(|| digest.iter().map(|byte| format!("{byte:02x}")).collect());
        Ok(parsed)
    }

    pub(crate) fn unreadable(&self, cause: io::Error) -> Error {
        Error::Open {
            path: self.path.clone(),
            cause: ReadError::from(cause).into(),
        }
    }
}

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_standard_stream(path) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    })
}

/// How STEP files are named, each with whether it is packed.
const ENDINGS: [(&str, bool); 10] = [
    (".stp", false),
    (".step", false),
    (".p21", false),
    (".stpz", true),
    (".stepz", true),
    (".stp.gz", true),
    (".step.gz", true),
    (".p21.gz", true),
    (".stp.zip", true),
    (".step.zip", true),
];

fn ending(path: &Path) -> Option<(&'static str, bool)> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    ENDINGS.into_iter().find(|(end, _)| name.ends_with(end))
}

pub(crate) fn is_named_as_step(path: &Path) -> bool {
    ending(path).is_some()
}

/// A guess at the bytes of text in a file. It is unknown for a stream.
pub(crate) fn text_size(path: &Path) -> Option<u64> {
    const PACKING_RATIO: u64 = 8;
    let size = path.metadata().ok().filter(|it| it.is_file())?.len();
    Some(match ending(path) {
        Some((_, false)) => size,
        _ => size.saturating_mul(PACKING_RATIO),
    })
}

/// Whether two paths lead to one existing file.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

struct Hashing(Box<dyn Read>, Sha256);

impl Read for Hashing {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.update(&buffer[..count]);
        Ok(count)
    }
}

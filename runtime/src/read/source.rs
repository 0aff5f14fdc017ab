//! Gets at the text of a file, whatever it is packed in. Only the content is asked, never the name.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::GzDecoder;

use super::{ReadError, archive};
use crate::limits;

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const GZIP: &[u8] = b"\x1F\x8B";

/// Something to do with the text, which is UTF-8 or another extension of ASCII.
pub(super) type Consumer<'a, T> = &'a mut dyn FnMut(&mut dyn Read) -> Result<T, ReadError>;

/// Unpacks and transcodes `file` as it is read by `consume`.
pub(super) fn with_text<T>(file: &mut dyn Read, consume: Consumer<'_, T>) -> Result<T, ReadError> {
    let packed = Cell::new(0);
    let layer = Layer {
        packed: &packed,
        depth: 0,
    };
    layer.open(
        &mut Counted {
            inner: file,
            count: &packed,
        },
        consume,
    )
}

/// How deep inside containers a stream is.
#[derive(Clone, Copy)]
pub(super) struct Layer<'a> {
    /// How much of the outermost file has been read.
    packed: &'a Cell<u64>,
    depth: usize,
}

impl Layer<'_> {
    pub(super) fn open<T>(
        self,
        raw: &mut dyn Read,
        consume: Consumer<'_, T>,
    ) -> Result<T, ReadError> {
        let mut head = Vec::new();
        raw.take(4).read_to_end(&mut head)?;
        let mut stream = Cursor::new(&head).chain(raw);
        let may_unpack = self.depth < limits::CONTAINERS;
        let utf16 = match head[..] {
            [0x1F, 0x8B, ..] if may_unpack => {
                let first = GzDecoder::new(BufReader::with_capacity(1 << 16, stream));
                return self.open_inner("gzip", &mut Members(Some(first)), consume);
            }
            [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6] if may_unpack => {
                return archive::open(self, &mut stream, consume);
            }
            [0xFF, 0xFE, 0, 0] => return consume(&mut stream),
            [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, b'\t'..=b'~', 0] => UTF_16LE,
            [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~'] => UTF_16BE,
            _ => return consume(&mut stream),
        };
        let text = DecodeReaderBytesBuilder::new()
            .encoding(Some(utf16))
            .build(stream);
        consume(&mut BYTE_ORDER_MARK.chain(text))
    }

    /// Opens what a container of the given kind unpacks to.
    pub(super) fn open_inner<T>(
        self,
        kind: &'static str,
        inner: &mut dyn Read,
        consume: Consumer<'_, T>,
    ) -> Result<T, ReadError> {
        let layer = Self {
            depth: self.depth + 1,
            ..self
        };
        layer.open(
            &mut Unpacked {
                inner,
                kind,
                layer,
                count: 0,
            },
            consume,
        )
    }

    /// Refuses a size that no STEP file unpacks to from so few bytes.
    pub(super) fn allow(self, unpacked: u64) -> Result<(), ReadError> {
        let (allowance, ratio) = (limits::UNPACKED_ALLOWANCE, limits::UNPACKED_RATIO);
        if unpacked <= allowance.max(self.packed.get().saturating_mul(ratio)) {
            return Ok(());
        }
        Err(ReadError::Container(format!(
            "beyond the limit on unpacked size: over {} MiB, and over {ratio} times the packed \
             size; if the file is genuine, unpack it first",
            allowance >> 20
        )))
    }
}

struct Counted<'a> {
    inner: &'a mut dyn Read,
    count: &'a Cell<u64>,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.inner.read(buffer)?;
        self.count.set(self.count.get() + len as u64);
        Ok(len)
    }
}

/// The output of a container: held to the size limit, with errors that name the container.
struct Unpacked<'a> {
    inner: &'a mut dyn Read,
    kind: &'static str,
    layer: Layer<'a>,
    count: u64,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.inner.read(buffer).map_err(|error| {
            let state = match error.kind() {
                io::ErrorKind::UnexpectedEof => "cut off".to_owned(),
                io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                    format!("damaged: {error}")
                }
                _ => return error,
            };
            io::Error::other(ReadError::Container(format!(
                "the {} file is {state}",
                self.kind
            )))
        })?;
        self.count += len as u64;
        self.layer.allow(self.count).map_err(io::Error::other)?;
        Ok(len)
    }
}

/// The members of a gzip file, one after another. Unlike flate2's own, it allows padding after them.
struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let len = member.read(buffer)?;
            if len > 0 || buffer.is_empty() {
                return Ok(len);
            }
            let has_more = member.get_mut().fill_buf()?.first() == GZIP.first();
            let rest = self
                .0
                .take()
                .filter(|_| has_more)
                .map(GzDecoder::into_inner);
            self.0 = rest.map(GzDecoder::new);
        }
        Ok(0)
    }
}

//! One value in eight bytes.
//!
//! A stored real is finite, so the bit patterns from negative infinity upward are free. They hold
//! a 4-bit tag and a 48-bit payload.

/// A real, or a tag and its payload.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell(u64);

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Null,
    Derived,
    /// The payload is the number.
    Integer,
    /// The payload is a place among the tape's wide numbers.
    WideInteger,
    /// The payload is a span of the tape's text, as for the next three.
    String,
    Binary,
    Enumeration,
    External,
    /// The payload is the id of an instance that has not been found.
    Id,
    /// As `Id`, among the wide numbers.
    WideId,
    /// The payload is the index of a record.
    Reference,
    /// The payload is a span of cells.
    List,
    /// The payload is the place of two cells: the type's name and the value.
    Typed,
    Real,
}

const BOXED: u64 = f64::NEG_INFINITY.to_bits();
const PAYLOAD_BITS: u32 = 48;
const PAYLOAD: u64 = (1 << PAYLOAD_BITS) - 1;

/// The length in a span that stands for "too long to be held here".
pub(super) const LONG: usize = u16::MAX as usize;

impl Cell {
    pub(crate) const NULL: Self = Self::new(Tag::Null, 0);
    pub(crate) const DERIVED: Self = Self::new(Tag::Derived, 0);
    pub(crate) const EMPTY_STRING: Self = Self::new(Tag::String, 0);

    #[inline]
    pub(super) const fn new(tag: Tag, payload: u64) -> Self {
        Self(BOXED | (tag as u64) << PAYLOAD_BITS | payload & PAYLOAD)
    }

    #[inline]
    pub(super) fn spanning(tag: Tag, start: usize, len: usize) -> Self {
        Self::new(tag, (start as u64) << 16 | len.min(LONG) as u64)
    }

    #[inline]
    pub(crate) fn real(number: f64) -> Option<Self> {
        number.is_finite().then_some(Self(number.to_bits()))
    }

    #[inline]
    pub(super) fn tag(self) -> Tag {
        match (self.0 ^ BOXED) >> PAYLOAD_BITS {
            0 => Tag::Null,
            1 => Tag::Derived,
            2 => Tag::Integer,
            3 => Tag::WideInteger,
            4 => Tag::String,
            5 => Tag::Binary,
            6 => Tag::Enumeration,
            7 => Tag::External,
            8 => Tag::Id,
            9 => Tag::WideId,
            10 => Tag::Reference,
            11 => Tag::List,
            12 => Tag::Typed,
            _ => Tag::Real,
        }
    }

    #[inline]
    pub(super) fn payload(self) -> u64 {
        self.0 & PAYLOAD
    }

    #[inline]
    pub(super) fn signed_payload(self) -> i64 {
        (self.0 << (64 - PAYLOAD_BITS)).cast_signed() >> (64 - PAYLOAD_BITS)
    }

    /// The start and length given to [`Cell::spanning`].
    #[inline]
    pub(super) fn span(self) -> (usize, usize) {
        ((self.payload() >> 16) as usize, usize::from(self.0 as u16))
    }

    #[inline]
    pub(super) fn as_real(self) -> f64 {
        f64::from_bits(self.0)
    }
}

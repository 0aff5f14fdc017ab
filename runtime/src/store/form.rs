//! The distinct shapes of record in a store, so that what depends on entity names is worked out
//! once for each shape and not for each instance.

use rustc_hash::FxHashMap;

/// One shape of record: its entity names, and how many attributes each has.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    parts: Box<[Part]>,
    complex: bool,
}

/// One entity name in a [`Form`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    name: Box<str>,
    arity: usize,
}

impl Form {
    /// The entity names in file order. A broken record has those that could be read, if any.
    #[inline]
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// Whether the record is written as a list of partial entities: `(A(..) B(..))`.
    #[inline]
    pub fn is_complex(&self) -> bool {
        self.complex
    }
}

impl Part {
    /// The entity's name, in upper case.
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of attributes; zero in a broken record.
    #[inline]
    pub fn arity(&self) -> usize {
        self.arity
    }
}

/// Numbers the forms as they are met.
#[derive(Clone, Default)]
pub(crate) struct Forms {
    list: Vec<Form>,
    numbers: FxHashMap<Form, u32>,
    /// Finds a form by the way it was spelt, without allocating.
    spellings: FxHashMap<Box<[u8]>, u32>,
    spelling: Vec<u8>,
    /// The arity and form that each simple entity name last had.
    simple: FxHashMap<Box<[u8]>, (usize, u32)>,
}

impl Forms {
    #[inline]
    pub(crate) fn list(&self) -> &[Form] {
        &self.list
    }

    #[inline]
    pub(crate) fn simple(&mut self, name: &[u8], arity: usize) -> u32 {
        match self.simple.get(name) {
            Some(&(last_arity, number)) if last_arity == arity => number,
            _ => {
                let number = self.number(false, [(name, arity)].into_iter());
                self.simple.insert(name.into(), (arity, number));
                number
            }
        }
    }

    pub(crate) fn number<'a>(
        &mut self,
        complex: bool,
        parts: impl Iterator<Item = (&'a [u8], usize)> + Clone,
    ) -> u32 {
        self.spelling.clear();
        self.spelling.push(complex.into());
        for (name, arity) in parts.clone() {
            self.spelling.extend_from_slice(name);
            self.spelling.push(b'(');
            self.spelling.extend_from_slice(&arity.to_le_bytes());
        }
        if let Some(&number) = self.spellings.get(self.spelling.as_slice()) {
            return number;
        }
        let parts = parts.map(|(name, arity)| Part {
            name: String::from_utf8_lossy(name).to_ascii_uppercase().into(),
            arity,
        });
        let form = Form {
            parts: parts.collect(),
            complex,
        };
        let number = *self.numbers.entry(form).or_insert_with_key(|form| {
            self.list.push(form.clone());
            self.list.len() as u32 - 1
        });
        self.spellings
            .insert(self.spelling.as_slice().into(), number);
        number
    }
}

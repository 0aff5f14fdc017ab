//! A company's own thresholds, in TOML.

use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Deserializer, de};
use toml::Spanned;

use super::{Band, Distance, Share, Thresholds};

const VERSION: i64 = 1;
const LARGEST_FILE: u64 = 1 << 20;

/// Why a thresholds file cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ThresholdsError {
    /// It cannot be read.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// It is not a thresholds file, or a value in it is wrong.
    #[error("line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Invalid {
        /// The line, from 1.
        line: usize,
        /// The character within the line, from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
}

#[derive(Deserialize)]
struct Versioned {
    version: Spanned<i64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    name: Option<String>,
    base: Option<Base>,
    measure: Option<Spanned<Band<Share>>>,
    length: Option<Spanned<Band<Share>>>,
    area: Option<Spanned<Band<Share>>>,
    volume: Option<Spanned<Band<Share>>>,
    point: Option<Spanned<Band<Distance>>>,
    #[serde(rename = "box")]
    bounding_box: Option<Spanned<Band<Distance>>>,
    notional: Option<Spanned<Band<Distance>>>,
    cloud: Option<Spanned<Band<Distance>>>,
    angle: Option<Angle>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Base {
    Industry,
    Interop,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Angle {
    #[serde(deserialize_with = "limit")]
    degrees: f64,
}

/// An infinite limit would pass anything.
pub(super) fn limit<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    Some(f64::deserialize(deserializer)?)
        .filter(|limit| limit.is_finite() && *limit >= 0.0)
        .ok_or_else(|| de::Error::custom("a limit must be a finite number, zero or more"))
}

impl Thresholds {
    /// Reads a TOML file, in UTF-8 or with a byte-order mark.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, ThresholdsError> {
        let mut bytes = Vec::new();
        std::fs::File::open(&path)?
            .take(LARGEST_FILE + 1)
            .read_to_end(&mut bytes)?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(invalid(
                "",
                0,
                "over 1 MiB, which is too large for a thresholds file",
            ));
        }
        let (text, _, is_malformed) = encoding_rs::UTF_8.decode(&bytes);
        if let Some(offset) = text
            .find(char::REPLACEMENT_CHARACTER)
            .filter(|_| is_malformed)
        {
            return Err(invalid(
                &text,
                offset,
                "not UTF-8, which TOML requires; save the file as UTF-8",
            ));
        }
        Self::parse(&text, &path.as_ref().display().to_string())
    }

    /// Reads the text of a TOML file.
    pub fn from_toml(text: &str) -> Result<Self, ThresholdsError> {
        Self::parse(text, "custom")
    }

    fn parse(text: &str, default_name: &str) -> Result<Self, ThresholdsError> {
        // TOML knows neither a lone CR nor the padding that old tools append.
        let text = &text
            .trim_end_matches(['\0', '\x1a'])
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let located = |error: toml::de::Error| {
            invalid(
                text,
                error.span().map_or(0, |span| span.start),
                error.message(),
            )
        };
        let Versioned { version } = toml::from_str(text).map_err(located)?;
        if *version.get_ref() != VERSION {
            let cause =
                format!("version {version} is not supported; this program reads version {VERSION}");
            return Err(invalid(text, version.span().start, &cause));
        }
        let file: File = toml::from_str(text).map_err(located)?;
        let base = match file.base {
            Some(Base::Interop) => Self::interop(),
            Some(Base::Industry) | None => Self::industry(),
        };
        let share = |own: Option<_>, base| {
            let is_wider = |warn: Share, pass: Share| warn.percent >= pass.percent;
            checked(text, own.or(file.measure.clone()), base, is_wider)
        };
        let distance = |own, base| {
            let sizes = [0.0, super::SMALL_SUBJECT, 1e9];
            let is_wider = |warn: Distance, pass: Distance| {
                sizes
                    .iter()
                    .any(|&size| warn.for_size(size) >= pass.for_size(size))
            };
            checked(text, own, base, is_wider)
        };
        Ok(Self {
            name: file.name.unwrap_or_else(|| default_name.to_owned()),
            length: share(file.length, base.length)?,
            area: share(file.area, base.area)?,
            volume: share(file.volume, base.volume)?,
            point: distance(file.point, base.point)?,
            bounding_box: distance(file.bounding_box, base.bounding_box)?,
            notional: distance(file.notional, base.notional)?,
            cloud: distance(file.cloud, base.cloud)?,
            angle: file.angle.map_or(base.angle, |angle| angle.degrees),
        })
    }
}

fn checked<L: Copy>(
    text: &str,
    own: Option<Spanned<Band<L>>>,
    base: Band<L>,
    is_wider: impl Fn(L, L) -> bool,
) -> Result<Band<L>, ThresholdsError> {
    let Some(own) = own else { return Ok(base) };
    let band = *own.get_ref();
    if band.warn.is_some_and(|warn| !is_wider(warn, band.pass)) {
        return Err(invalid(
            text,
            own.span().start,
            "`warn` is narrower than `pass`",
        ));
    }
    Ok(band)
}

fn invalid(text: &str, offset: usize, cause: &str) -> ThresholdsError {
    let before = text.get(..offset).unwrap_or(text);
    ThresholdsError::Invalid {
        line: before.matches('\n').count() + 1,
        column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
        cause: cause.trim().to_owned(),
    }
}

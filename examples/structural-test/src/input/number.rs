//! Numbers with a decimal point or comma, and perhaps digit groups.

/// How one file writes numbers.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    /// The decimal mark, if the file's plain cases all agree on one.
    shown: Option<char>,
    /// The decimal mark that goes with the file's separator.
    usual: char,
}

impl Notation {
    pub(super) fn of<'a>(numbers: impl Iterator<Item = &'a str>, separator: u8) -> Self {
        let mut marks = numbers.filter_map(decimal_mark);
        let shown = marks
            .next()
            .filter(|&first| marks.all(|mark| mark == first));
        Self {
            shown,
            usual: if separator == b';' { ',' } else { '.' },
        }
    }

    pub(super) fn read(self, text: &str) -> Result<f64, &'static str> {
        const NO_NUMBER: &str = "is not a finite number";
        let mark = decimal_mark(text).or(self.shown).unwrap_or(self.usual);
        if decimal_mark(text).or(self.shown).is_none() && text.contains(other(mark)) {
            return Err(
                "may have decimals or thousands; write it with four decimals, or with no mark",
            );
        }
        let text = text.replace('\u{2212}', "-");
        let (whole, fraction) = text.split_once(mark).unwrap_or((&text, ""));
        let groups: Vec<_> = whole
            .split([other(mark), ' ', '\u{a0}', '\u{202f}', '\'', '’'])
            .collect();
        if groups.iter().skip(1).any(|group| group.len() != 3) {
            return Err(NO_NUMBER);
        }
        let point = if fraction.is_empty() { "" } else { "." };
        let number = format!("{}{point}{fraction}", groups.concat()).parse::<f64>();
        number.ok().filter(|it| it.is_finite()).ok_or(NO_NUMBER)
    }
}

/// A whole number, which a spreadsheet may have saved as `12.0` or `12,00`.
pub(super) fn whole(text: &str) -> Option<i64> {
    let (digits, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    digits
        .parse()
        .ok()
        .filter(|_| matches!(fraction, "" | "0" | "00"))
}

/// The decimal mark that the number alone shows. `1,234` and `12` show none.
fn decimal_mark(text: &str) -> Option<char> {
    let place = text.rfind(['.', ','])?;
    let (before, after) = (&text[..place], &text[place + 1..]);
    let mark = text[place..].chars().next()?;
    if before.contains(mark) {
        return Some(other(mark));
    }
    let is_digits = |text: &str| text.bytes().all(|it| it.is_ascii_digit());
    let lead = before.trim_start_matches(['+', '-', '\u{2212}']);
    let may_lead = (1..=3).contains(&lead.len()) && is_digits(lead) && !lead.starts_with('0');
    (!(may_lead && after.len() == 3 && is_digits(after))).then_some(mark)
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_number_is_read_in_the_light_of_the_file() {
        for (separator, file, expected) in [
            (b',', &["-1.5e-3"][..], Some(-0.0015)),
            (b';', &["−1,5E-3"], Some(-0.0015)),
            (b',', &["0,125"], Some(0.125)),
            (b',', &["1.250"], Some(1.25)),
            (b';', &["1,250"], Some(1.25)),
            (b';', &["1.250", "0,5"], Some(1250.)),
            (b';', &["1.250", "0.5"], Some(1.25)),
            (b',', &["1,250", "0.5"], Some(1250.)),
            (b',', &["1,250,000"], Some(1_250_000.)),
            (b';', &["1.250,5"], Some(1250.5)),
            (b';', &["1\u{a0}250,5"], Some(1250.5)),
            (b',', &["1,250"], None),
            (b';', &["1.250", "12"], None),
            (b',', &["1.2.3"], None),
            (b',', &["1 2"], None),
            (b',', &["NaN"], None),
            (b',', &["1e999"], None),
        ] {
            let notation = Notation::of(file.iter().copied(), separator);
            assert_eq!(notation.read(file[0]).ok(), expected, "{file:?}");
        }
    }
}

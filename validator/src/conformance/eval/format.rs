//! The pictures of `FORMAT` (ISO 10303-11, 15.9).

/// `None` if the picture is not valid.
pub(super) fn format(number: f64, is_integer: bool, picture: &str) -> Option<String> {
    match picture {
        "" => symbolic(number, if is_integer { "7I" } else { "10E" }),
        _ if picture.contains('#') => drawn(number, picture),
        _ => symbolic(number, picture),
    }
}

/// `[sign]width[.decimals]type`, where a width that starts with 0 pads with zeros.
fn symbolic(number: f64, picture: &str) -> Option<String> {
    let (size, kind) = picture.split_at_checked(picture.len().checked_sub(1)?)?;
    let size = size.trim_start_matches(['+', '-']);
    let (width, decimals) = match size.split_once('.') {
        Some((width, decimals)) => (width, Some(usize::from(decimals.parse::<u8>().ok()?))),
        None => (size, None),
    };
    let width = usize::from(width.parse::<u8>().ok()?);
    let magnitude = number.abs();
    let digits = match kind {
        "I" => format!("{:.0}", magnitude.round()),
        "F" => format!("{magnitude:.*}", decimals.unwrap_or(2)),
        "E" => {
            let text = format!(
                "{magnitude:.*e}",
                decimals.unwrap_or(width.saturating_sub(7))
            );
            let (mantissa, exponent) = text.split_once('e')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
        _ => return None,
    };
    let sign = match (number < 0.0, picture.starts_with('+')) {
        (true, _) => "-",
        (false, true) => "+",
        (false, false) => " ",
    };
    Some(if size.starts_with('0') {
        format!("{sign}{digits:0>0$}", width.saturating_sub(1))
    } else {
        format!("{:>width$}", format!("{sign}{digits}"))
    })
}

/// `#` for digits, with separators, signs and parentheses where they are to stand.
fn drawn(number: f64, picture: &str) -> Option<String> {
    // Of a comma and a full stop, the later is the decimal mark; a comma alone groups digits.
    let mark = picture
        .rfind('.')
        .map(|stop| stop.max(picture.rfind(',').unwrap_or(0)));
    let (whole_picture, fraction_picture) = picture.split_at(mark.unwrap_or(picture.len()));
    let decimals = u8::try_from(fraction_picture.matches('#').count()).ok()?;
    let digits = format!("{:.*}", usize::from(decimals), number.abs());
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let other = |c| match c {
        '+' if number < 0.0 => '-',
        '-' | '(' | ')' if number >= 0.0 => ' ',
        _ => c,
    };
    let mut whole = whole.chars().rev().peekable();
    let mut places = whole_picture.matches('#').count();
    let mut reversed = Vec::new();
    for c in whole_picture.chars().rev() {
        match c {
            '#' => {
                places -= 1;
                reversed.push(whole.next().unwrap_or(' '));
                // Digits that have no place are never dropped.
                reversed.extend(
                    whole
                        .by_ref()
                        .take(if places == 0 { usize::MAX } else { 0 }),
                );
            }
            ',' | '.' => reversed.push(if whole.peek().is_some() { c } else { ' ' }),
            _ => reversed.push(other(c)),
        }
    }
    let mut fraction = fraction.chars();
    let tail = fraction_picture.chars().map(|c| {
        if c == '#' {
            fraction.next().unwrap_or('0')
        } else {
            other(c)
        }
    });
    Some(reversed.into_iter().rev().chain(tail).collect())
}

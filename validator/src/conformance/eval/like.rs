//! The patterns of `LIKE` (ISO 10303-11, 12.2.5).

/// Follows every way of matching at once, so that no pattern takes exponential time.
pub(super) fn like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    // Whether the pattern so far can match the first n characters.
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut pattern = pattern.chars();
    while let Some(symbol) = pattern.next() {
        reached = match symbol {
            '*' => reached
                .iter()
                .scan(false, |any, &here| {
                    *any |= here;
                    Some(*any)
                })
                .collect(),
            '&' => (0..=text.len())
                .map(|end| end == text.len() && reached.contains(&true))
                .collect(),
            '$' => word(&text, &reached),
            _ => {
                let negated = symbol == '!';
                let symbol = if negated {
                    pattern.next().unwrap_or(symbol)
                } else {
                    symbol
                };
                let escaped = if symbol == '\\' { pattern.next() } else { None };
                let fits = |c: char| {
                    escaped.map_or_else(|| is_of_class(c, symbol), |it| c == it) != negated
                };
                let advanced = text.iter().zip(&reached).map(|(&c, &here)| here && fits(c));
                std::iter::once(false).chain(advanced).collect()
            }
        };
    }
    reached[text.len()]
}

fn is_of_class(c: char, class: char) -> bool {
    match class {
        '@' => c.is_alphabetic(),
        '^' => c.is_uppercase(),
        '#' => c.is_ascii_digit(),
        '?' => true,
        literal => c == literal,
    }
}

/// `$` takes all up to the next space or the end.
fn word(text: &[char], reached: &[bool]) -> Vec<bool> {
    let mut started = false;
    let ends = reached.iter().enumerate().map(|(at, &here)| {
        started |= here;
        text.get(at).is_none_or(|&c| c == ' ') && std::mem::take(&mut started)
    });
    ends.collect()
}

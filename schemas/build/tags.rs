//! Cuts a built-in module down to one edition, by its `--! only` and `--! not` remarks.

use crate::protocols::PROTOCOLS;

/// Blanks the lines that the edition lacks, so that errors keep their line numbers.
pub(crate) fn select_lines(text: &str, edition: &str) -> Result<String, String> {
    let mut kept = String::new();
    let mut paragraph_applies = true;
    for (line, number) in text.lines().zip(1..) {
        let (code, tag) = line
            .split_once("--!")
            .map_or((line, None), |(code, tag)| (code, Some(tag)));
        let applies = tag.map(|tag| applies(tag, edition)).transpose();
        let applies = applies.map_err(|problem| format!("{number}: {problem}"))?;
        match (code.trim().is_empty(), applies) {
            (true, None) => paragraph_applies = true,
            (true, Some(applies)) => paragraph_applies &= applies,
            (false, applies) if paragraph_applies && applies != Some(false) => {
                kept.push_str(code.trim_end())
            }
            (false, _) => {}
        }
        kept.push('\n');
    }
    Ok(kept)
}

fn applies(tag: &str, edition: &str) -> Result<bool, String> {
    let mut words = tag.split_whitespace();
    let wanted = match words.next() {
        Some("only") => true,
        Some("not") => false,
        _ => return Err("a tag starts with `only` or `not`".to_owned()),
    };
    let mut named = false;
    for word in words {
        let editions = editions_named(word);
        if editions.is_empty() {
            return Err(format!("`{word}` is no edition"));
        }
        named |= editions.contains(&edition);
    }
    Ok(named == wanted)
}

/// `ap242e2` is one edition, `ap242` all of that protocol's, `ap242e2+` that one and its later ones.
fn editions_named(word: &str) -> Vec<&'static str> {
    let protocol_of = |name: &'_ str| name.split('e').next().map(str::to_owned);
    let names = PROTOCOLS.iter().map(|protocol| protocol.name);
    match word.strip_suffix('+') {
        Some(first) => {
            let later = names.skip_while(|&name| name != first);
            later
                .filter(|name| protocol_of(name) == protocol_of(first))
                .collect()
        }
        None => names
            .filter(|&name| name == word || protocol_of(name).as_deref() == Some(word))
            .collect(),
    }
}

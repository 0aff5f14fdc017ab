//! Matching the names that the practices fix against what exporters write.

/// Whether two names are the same but for case, blanks and underscores.
pub(crate) fn same(a: &str, b: &str) -> bool {
    folded(a).eq(folded(b))
}

/// Whether the name is [`same`] as any of the candidates.
pub(crate) fn among(name: &str, candidates: &[&str]) -> bool {
    candidates.iter().any(|candidate| same(name, candidate))
}

/// The name in lower case, without blanks and underscores.
pub(crate) fn fold(name: &str) -> String {
    folded(name).collect()
}

/// The first candidate that is not blank, trimmed.
pub(crate) fn first_given<'a>(candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    candidates
        .into_iter()
        .map(str::trim)
        .find(|name| !name.is_empty())
}

fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars()
        .filter(|&c| c != '_' && !c.is_whitespace())
        .map(|c| c.to_ascii_lowercase())
}

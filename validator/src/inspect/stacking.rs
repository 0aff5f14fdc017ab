//! Stacking notation.

use crate::report::Layer;

/// Writes layers, first to last, as in `[45/0₂/(90,-45)/C]s`. Plies that lie side by side in one
/// layer stand in parentheses, and `s` says that the mirror image follows.
pub(super) fn notation<'a>(layers: impl Iterator<Item = &'a [Layer]>) -> String {
    let mut words: Vec<_> = layers
        .filter(|members| !members.is_empty())
        .map(word)
        .collect();
    let is_symmetric =
        words.len() > 2 && words.len() % 2 == 0 && words.iter().eq(words.iter().rev());
    if is_symmetric {
        words.truncate(words.len() / 2);
    }
    let runs: Vec<_> = words
        .chunk_by(PartialEq::eq)
        .map(|run| format!("{}{}", run[0], repeats(run.len())))
        .collect();
    format!(
        "[{}]{}",
        runs.join("/"),
        if is_symmetric { "s" } else { "" }
    )
}

fn word(members: &[Layer]) -> String {
    let mut symbols: Vec<_> = members.iter().map(symbol).collect();
    symbols.sort_unstable();
    symbols.dedup();
    match &symbols[..] {
        [only] => only.clone(),
        _ => format!("({})", symbols.join(",")),
    }
}

fn symbol(layer: &Layer) -> String {
    match (layer.kind, layer.angle) {
        ("core", _) => "C".to_owned(),
        ("laminate" | "part", _) => format!("{{{}}}", layer.name),
        (_, Some(angle)) => angle.to_string(),
        (_, None) => "?".to_owned(),
    }
}

fn repeats(count: usize) -> String {
    let subscript = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    if count > 1 {
        count.to_string().chars().filter_map(subscript).collect()
    } else {
        String::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(layers: &[&[f64]]) -> String {
        let ply = |&angle: &f64| Layer {
            kind: "ply",
            angle: Some(angle),
            ..Layer::default()
        };
        let layers: Vec<Vec<_>> = layers
            .iter()
            .map(|angles| angles.iter().map(ply).collect())
            .collect();
        notation(layers.iter().map(Vec::as_slice))
    }

    #[test]
    fn runs_and_mirror_images_are_folded() {
        assert_eq!(
            written(&[&[45.0], &[0.0], &[0.0], &[90.0, -45.0]]),
            "[45/0₂/(-45,90)]"
        );
        assert_eq!(written(&[&[45.0], &[22.5], &[22.5], &[45.0]]), "[45/22.5]s");
        assert_eq!(written(&[&[45.0], &[0.0], &[45.0]]), "[45/0/45]");
        assert_eq!(written(&[&[0.0][..]; 13]), "[0₁₃]");
    }
}

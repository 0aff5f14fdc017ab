//! Which rules to check, and how much each may cost.

use super::Checker;

/// What to check.
///
/// A pattern is a rule's name (`direction.wr1`), or the entity, type or global rule that it
/// belongs to (`direction`), in any case. `*` stands for any run of characters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Patterns of the rules to check. With none, all are checked.
    pub only: Vec<String>,
    /// Patterns of rules to leave out.
    pub skip: Vec<String>,
    /// The steps that one rule may take on one instance.
    pub steps: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            only: Vec::new(),
            skip: Vec::new(),
            steps: 20_000_000,
        }
    }
}

impl Options {
    pub(super) fn chooses(&self, rule: &str) -> bool {
        let any = |patterns: &[String]| patterns.iter().any(|it| names(it, rule));
        (self.only.is_empty() || any(&self.only)) && !any(&self.skip)
    }

    /// A pass means less if rules were left out, so the report says so.
    pub(super) fn selection(&self, checker: &Checker) -> Option<String> {
        let left_out = checker.rules().filter(|it| !self.chooses(it)).count();
        (left_out > 0).then(|| {
            format!(
                "{left_out} of {} rules were left out as asked",
                checker.rules().count()
            )
        })
    }

    /// A mistyped name would otherwise check nothing and find nothing. One list of rules to skip
    /// can serve several editions, so those need not exist.
    pub(super) fn unmatched(&self, checker: &Checker) -> Option<&str> {
        self.only
            .iter()
            .map(String::as_str)
            .find(|pattern| !checker.rules().any(|rule| names(pattern, rule)))
    }
}

fn names(pattern: &str, rule: &str) -> bool {
    let pattern = pattern.trim().to_ascii_lowercase();
    glob(&pattern, rule)
        || rule
            .split_once('.')
            .is_some_and(|(owner, _)| glob(&pattern, owner))
}

fn glob(pattern: &str, name: &str) -> bool {
    let Some((head, last)) = pattern.rsplit_once('*') else {
        return pattern == name;
    };
    let mut pieces = head.split('*');
    let rest = pieces.next().and_then(|first| name.strip_prefix(first));
    let rest =
        rest.and_then(|rest| pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1)));
    rest.is_some_and(|rest| rest.ends_with(last))
}

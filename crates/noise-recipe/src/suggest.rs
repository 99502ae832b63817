//! Messages for mistyped names.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The valid name that is fewest edits from `given`, if it is near enough to be what was meant.
pub fn nearest<'a>(given: &str, valid: &[&'a str]) -> Option<&'a str> {
    let given: String = given.chars().take(64).flat_map(char::to_lowercase).collect();
    let edits = |name: &str| edits_between(&given, &name.to_lowercase());
    let is_near = |name: &&str| {
        3 * edits(name) <= name.len().max(given.len()) + 1
            || (given.len() > 2
                && name.len() > 2
                && (name.contains(&given) || given.contains(name)))
    };
    valid.iter().copied().filter(is_near).min_by_key(|name| edits(name))
}

/// Says that `given` is no known `kind` of thing, and offers the nearest name or else all of them.
pub fn unknown(kind: &str, given: &str, valid: &[&str]) -> String {
    let shown = shown(given);
    match nearest(given, valid) {
        Some(name) => format!("unknown {kind} `{shown}`; did you mean `{name}`?"),
        None if valid.is_empty() => format!("unknown {kind} `{shown}`; there are none to give"),
        None => format!("unknown {kind} `{shown}`; expected one of: {}", valid.join(", ")),
    }
}

/// Looks a word up in any letter case.
pub fn choose<T: Clone>(kind: &str, word: &str, table: &[(&str, T)]) -> Result<T, String> {
    let found = table.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    let names = || table.iter().map(|(name, _)| *name).collect::<Vec<_>>();
    found.map(|(_, value)| value.clone()).ok_or_else(|| unknown(kind, word, &names()))
}

/// A user's text, made short and safe to print.
pub(crate) fn shown(text: &str) -> String {
    text.chars().take(64).flat_map(char::escape_debug).collect()
}

/// The letters to add, drop, change or swap with a neighbour. The usual crate for it needs `std`.
pub fn edits_between(a: &str, b: &str) -> usize {
    let (a, b): (Vec<char>, Vec<char>) = (a.chars().collect(), b.chars().collect());
    let mut rows: Vec<Vec<usize>> = (0..=a.len()).map(|i| (i..=i + b.len()).collect()).collect();
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        let mut least = (rows[i][j] + usize::from(a[i] != b[j]))
            .min(rows[i][j + 1] + 1)
            .min(rows[i + 1][j] + 1);
        if i > 0 && j > 0 && [a[i], a[i - 1]] == [b[j - 1], b[j]] {
            least = least.min(rows[i - 1][j - 1] + 1);
        }
        rows[i + 1][j + 1] = least;
    }
    rows[a.len()][b.len()]
}

//! Messages for mistyped names.

/// The valid name that is fewest edits from `given`, if it is near enough to be what was meant.
pub(crate) fn nearest<'a>(given: &str, valid: &[&'a str]) -> Option<&'a str> {
    let given: String = given.chars().take(64).flat_map(char::to_lowercase).collect();
    let edits = |name: &str| strsim::osa_distance(&given, &name.to_lowercase());
    let is_near = |name: &&str| {
        3 * edits(name) <= name.len().max(given.len()) + 1
            || (given.len() > 2
                && name.len() > 2
                && (name.contains(&given) || given.contains(name)))
    };
    valid.iter().copied().filter(is_near).min_by_key(|name| edits(name))
}

/// Says that `given` is no known `kind` of thing, and offers the nearest name or else all of them.
pub(crate) fn unknown(kind: &str, given: &str, valid: &[&str]) -> String {
    let shown: String = given.chars().take(64).flat_map(char::escape_debug).collect();
    match nearest(given, valid) {
        Some(name) => format!("unknown {kind} `{shown}`; did you mean `{name}`?"),
        None if valid.is_empty() => format!("unknown {kind} `{shown}`; there are none to give"),
        None => format!("unknown {kind} `{shown}`; expected one of: {}", valid.join(", ")),
    }
}

/// Looks a word up in any letter case.
pub(crate) fn choose<T: Clone>(kind: &str, word: &str, table: &[(&str, T)]) -> Result<T, String> {
    let found = table.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    let names = || table.iter().map(|(name, _)| *name).collect::<Vec<_>>();
    found.map(|(_, value)| value.clone()).ok_or_else(|| unknown(kind, word, &names()))
}

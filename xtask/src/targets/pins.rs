//! The guard on the table of pinned hashes.

use anyhow::{Result, ensure};

/// Refuses a new table unless the pins that it changes or drops are just those `named`.
pub(super) fn check_changes(old: &str, new: &str, named: &[String]) -> Result<()> {
    let lost = old.lines().filter(|&line| !new.lines().any(|kept| kept == line));
    let lost: Vec<&str> = lost.filter_map(|line| line.splitn(3, ' ').nth(2)).collect();
    let unnamed: Vec<_> = lost.iter().filter(|&case| !named.iter().any(|it| it == case)).collect();
    ensure!(
        unnamed.is_empty(),
        "these pins would change or go: {unnamed:?}. If their results were wrong, name each after \
         --pin, and list them in CHANGELOG.md"
    );
    let idle: Vec<_> = named.iter().filter(|case| !lost.contains(&case.as_str())).collect();
    ensure!(idle.is_empty(), "these are no pins that change: {idle:?}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::check_changes;

    #[test]
    fn a_pin_changes_only_when_it_is_named() {
        let (old, named) = ("1 2 sin\n3 4 fbm 2-D\n", ["fbm 2-D".to_owned()]);
        assert!(check_changes(old, "5 6 new\n3 4 fbm 2-D\n1 2 sin\n", &[]).is_ok());
        for new in ["1 2 sin\n3 9 fbm 2-D\n", "1 2 sin\n"] {
            assert!(check_changes(old, new, &[]).unwrap_err().to_string().contains("fbm 2-D"));
            assert!(check_changes(old, new, &named).is_ok());
        }
        assert!(check_changes(old, "9 2 sin\n", &named).is_err());
        assert!(check_changes(old, old, &named).is_err());
    }
}

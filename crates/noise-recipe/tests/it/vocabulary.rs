//! The vocabulary, beside the library's methods.

use std::collections::BTreeSet;

use noise_recipe::internals::LINKS;

/// The names of the functions that have a doc comment.
fn documented(source: &str) -> impl Iterator<Item = &str> {
    let lines: Vec<&str> =
        source.lines().map(str::trim).filter(|line| !line.starts_with("#[")).collect();
    let names = (1..lines.len()).filter_map(move |index| {
        lines[index].strip_prefix("fn ").filter(|_| lines[index - 1].starts_with("///"))
    });
    names.filter_map(|rest| rest.split(['(', '<', '[']).next())
}

#[test]
fn every_method_of_compose_has_a_row() {
    let sources = [
        include_str!("../../../fractal-combinators/src/compose.rs"),
        include_str!("../../../fractal-combinators/src/compose/table.rs"),
    ];
    let methods: BTreeSet<&str> = sources.into_iter().flat_map(documented).collect();
    let rows: BTreeSet<&str> = LINKS.iter().map(|link| link.name).collect();
    let of_rust_alone = [&"at_spacing", &"into_source", &"zip_many", &"zip_with"];
    assert_eq!(Vec::from_iter(methods.symmetric_difference(&rows)), of_rust_alone);
}

//! The pinned hashes on this machine. `cargo xtask targets` runs them on the others.

#[test]
fn every_simd_level_gives_the_pinned_bits() {
    match same_bits::check() {
        Ok(report) => print!("{report}"),
        Err(report) => panic!("{report}To pin new cases: cargo xtask targets --pin"),
    }
}

#[test]
fn a_changed_missing_or_stale_pin_is_a_fault() {
    let results = same_bits::compute();
    let table = results.table();
    let (first, rest) = table.split_once('\n').unwrap();

    let changed = results.faults(&format!("0000000000000000{}\n{rest}", &first[16..]));
    assert_eq!(changed.len(), 2, "{changed:?}");
    assert!(changed[0].starts_with("sin: f32 by point gives"));
    assert!(changed[1].starts_with("sin: f32 by batch gives"));
    assert_eq!(results.faults(rest), ["sin: has no pin"]);
    assert_eq!(results.faults(&format!("{table}1 2 gone\n")), ["1 2 gone: this pin has no case"]);
}

//! The random words behind one run of normals, which are the start of a ChaCha8 stream.

cfg_select! {
    // These have no lanes, and little stack.
    any(target_os = "none", target_os = "espidf") => {
        mod in_turn;

        pub(crate) use self::in_turn::Rows;
    }
    _ => {
        mod chacha;
        #[cfg(test)]
        mod in_turn;
        mod on_lanes;

        pub(crate) use self::on_lanes::Rows;
    }
}

/// The words in a row.
pub(crate) const ROW: usize = 64;

#[test]
fn lanes_give_the_words_of_rand_chacha_from_any_row_at_every_level() {
    for level in noise_math::Level::available() {
        let (mut ours, mut reference) = (on_lanes::Rows::new(), in_turn::Rows::new());
        for (count, first_block) in
            [2, 3].into_iter().flat_map(|count| (0..4).map(move |block| (count, block)))
        {
            let key = core::array::from_fn(|byte| (byte * 37 + first_block * 101 + count) as u8);
            ours.start(key);
            reference.start(key);
            for first in (first_block..4).map(|block| block * count) {
                level.force(|| assert_eq!(ours.get(first, count), reference.get(first, count)));
            }
        }
    }
}

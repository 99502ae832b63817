/// Repeats a block for each index below a constant of at most 4, so that arrays of vectors
/// stay in registers at any level of optimisation. Every copy takes time to compile.
#[doc(hidden)]
#[macro_export]
macro_rules! __unrolled {
    ($index:ident < 3 => $body:block) => {
        $crate::lanes::unrolled!($index, $body, 0 1 2)
    };
    ($index:ident < $count:ident - 1 => $body:block) => {
        $crate::lanes::unrolled!($index, $body, $count, 0 (0 | 1) 1 (0 | 1 | 2) 2 (0 | 1 | 2 | 3))
    };
    ($index:ident < $count:tt => $body:block) => {
        $crate::lanes::unrolled!($index, $body, $count, 0 (0) 1 (0 | 1) 2 (0 | 1 | 2) 3 (0 | 1 | 2 | 3))
    };
    ($index:ident < $count:expr => $body:block) => {
        $crate::lanes::unrolled!($index < { const { $count } } => $body)
    };
    // A match on a constant leaves out its dead arms, and costs less to check than a `const` block.
    ($index:ident, $body:block, $count:tt, $($value:literal ($too_few:pat))*) => {{$(
        #[allow(clippy::manual_range_patterns, reason = "a range would be a comparison")]
        #[allow(clippy::blocks_in_conditions, unused_braces, reason = "a count may be any expression")]
        match $count {
            $too_few => {}
            _ => $crate::lanes::unrolled!($index, $body, $value),
        }
    )*}};
    ($index:ident, $body:block, $($value:literal)*) => {{$(
        #[allow(non_upper_case_globals, reason = "it stands for a loop's variable")]
        #[allow(unconditional_panic, clippy::out_of_bounds_indexing, reason = "indices beyond the count are never reached")]
        #[allow(clippy::absurd_extreme_comparisons, reason = "the index is not always 0")]
        {
            const $index: usize = $value;
            $body
        }
    )*}};
}

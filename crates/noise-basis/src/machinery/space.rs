//! Scratch space on the stack.

/// Values that begin on a cache line.
#[derive(Debug)]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
pub struct Aligned<A>(pub A);

/// Binds a slice of `$len` blanks, from the first of three arrays that has room.
///
/// Safe code must clear space before using it, so a small job should not pay for a large array.
/// On a small stack there is only the last.
#[doc(hidden)]
#[macro_export]
macro_rules! stack_slice {
    ($name:ident = [$blank:expr; $len:expr] within $small:expr, $medium:expr, $large:expr) => {
        let (len, blank) = ($len, $blank);
        let (mut small, mut medium, mut large);
        let $name: &mut [_] = if const { !$crate::machinery::SMALL_STACK } && len <= $small {
            small = $crate::machinery::Aligned([blank; $small]);
            &mut small.0[..len]
        } else if const { !$crate::machinery::SMALL_STACK } && len <= $medium {
            medium = $crate::machinery::Aligned([blank; $medium]);
            &mut medium.0[..len]
        } else {
            large = $crate::machinery::Aligned([blank; $large]);
            &mut large.0[..len]
        };
    };
}

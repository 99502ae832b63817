//! Room on the stack, since a caller's thread may have as little as musl's 128 KiB.

/// Enough to fill from the deepest recipe, each link of which may keep its scratch space there.
pub(crate) const DEEP: usize = 4 << 20;
/// Enough for one point, or to read or write a recipe.
pub(crate) const SHALLOW: usize = 512 << 10;

/// Does `work` with so many bytes free, on another stack if need be.
pub(crate) fn with_stack<V>(bytes: usize, work: impl FnOnce() -> V) -> V {
    stacker::maybe_grow(bytes, 2 * bytes, work)
}

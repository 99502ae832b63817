/// Has this crate compile some instances of generic functions, which must be `#[inline(never)]`.
///
/// The compiler reuses a dependency's copy of such a function. So a program waits for it only once,
/// and it is as optimised as the dependency, however the program itself is built. The linker drops
/// those that are not called. Targets with a small stack are built for size, and are left alone.
///
/// Only a function that other crates can reach has its callees exported, so `$name` must be public.
#[doc(hidden)]
#[macro_export]
macro_rules! precompile {
    ($name:ident: $($function:expr),* $(,)?) => {
        /// Names the functions that are compiled in this crate. Calling it does nothing useful.
        #[doc(hidden)]
        #[inline(never)]
        pub fn $name(see: &mut dyn FnMut(*const ())) {
            if const { !$crate::machinery::SMALL_STACK } {
                $(see($function as *const ());)*
            }
        }
    };
}

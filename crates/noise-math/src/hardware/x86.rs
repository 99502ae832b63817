//! The levels of x86: their features, entry points and detection.

#[cfg(target_arch = "x86")]
pub(super) use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
pub(super) use core::arch::x86_64 as arch;

use crate::Level;

/// One list of features gives a level's entry points and its test, so the two cannot differ.
macro_rules! level {
    ($entry:ident, $present:ident: $($feature:tt)*) => {
        entry_points!($entry: $($feature)*);

        #[cfg(feature = "std")]
        fn $present() -> bool {
            $(std::is_x86_feature_detected!($feature))&&*
        }

        #[cfg(not(feature = "std"))]
        const fn $present() -> bool {
            cfg!(all($(target_feature = $feature),*))
        }
    };
}

level!(with_sse42, has_sse42: "sse4.2");
level!(with_avx2, has_avx2: "avx2" "fma" "bmi1" "bmi2");
level!(with_avx512, has_avx512: "avx2" "fma" "bmi1" "bmi2" "avx512f" "avx512dq" "avx512vl" "avx512bw");

cfg_select! {
    feature = "std" => {
        use core::cell::Cell;

        pub(super) const MAY_HAVE_AVX2: bool = true;
        pub(super) const MAY_HAVE_AVX512: bool = true;

        std::thread_local! {
            static CURRENT: Cell<Option<Level>> = const { Cell::new(None) };
        }

        #[inline]
        pub(crate) fn current() -> Level {
            #[cold]
            fn first_use() -> Level {
                CURRENT.set(Some(widest()));
                widest()
            }
            CURRENT.get().unwrap_or_else(first_use)
        }

        pub(crate) fn supports(level: Level) -> bool {
            level <= widest()
        }

        pub(crate) fn force<R>(level: Level, work: impl FnOnce() -> R) -> R {
            struct Restore(Option<Level>);
            impl Drop for Restore {
                fn drop(&mut self) {
                    CURRENT.set(self.0);
                }
            }
            let _restore = Restore(CURRENT.replace(Some(level.min(widest()))));
            work()
        }
    }
    _ => {
        pub(super) const MAY_HAVE_AVX2: bool = has_avx2();
        pub(super) const MAY_HAVE_AVX512: bool = has_avx512();

        #[inline]
        pub(crate) fn current() -> Level {
            widest()
        }

        pub(crate) fn supports(level: Level) -> bool {
            level == widest()
        }

        pub(crate) fn force<R>(_level: Level, work: impl FnOnce() -> R) -> R {
            work()
        }
    }
}

#[inline]
fn widest() -> Level {
    if has_avx512() {
        Level::Avx512
    } else if has_avx2() {
        Level::Avx2
    } else if has_sse42() {
        Level::Sse42
    } else {
        Level::Baseline
    }
}

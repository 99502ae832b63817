//! The processor's vector instructions. This file holds all of the project's `unsafe` library code.
//!
//! One rule makes it sound. A vector type is private to this module, and is handed to a job only
//! where its instruction set is known to be present: from the compiler's target, or by detection.
//! So code that can name such a type may run its instructions.
//!
//! The files beside this one list the instructions of each type. Those work on registers alone,
//! and belong to the type's own instruction set.
#![allow(unsafe_code, reason = "vector instructions cannot be reached from generic safe code")]

use crate::lanes::{Job, One, Simd};

/// Reads one register type as another. The compiler checks that their sizes agree.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! cast {
    ($register:expr) => {
        core::mem::transmute($register)
    };
}

/// Methods of `Simd` from a list of instructions, with operands cast to what each one takes.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! instructions {
    ($($name:ident($($operand:ident $(: $type:ty)?),*) $(-> $result:ty)? = $value:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "a few need no instruction")]
        #[allow(clippy::missing_transmute_annotations, clippy::useless_transmute)]
        fn $name($($operand: or_register!($($type)?)),*) -> or_register!($($result)?) {
            // SAFETY: the instruction set is present, by this module's rule. No pointer is
            // involved, and every bit pattern is a valid register, so `cast!` cannot go wrong.
            unsafe { $value }
        }
    )*};
}

#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! or_register {
    () => {
        Self::Floats
    };
    ($type:ty) => {
        $type
    };
}

/// Defines a vector type.
///
/// `$add`, `$up` and `$down` add and shift the whole bits of lanes, which may be wider than a word.
/// `$whole` is a type whose words fill the register, and so can mask those bits.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! vector {
    (
        $name:ident: [$real:ident; $len:literal] in $register:ty, mask $mask:ty, picks $picks:literal,
        entry $entry:ident, short $short:ty,
        words in $words:ty, bits $bits:ident as $whole:ty, by $add:path, $up:path, $down:path;
        $($methods:tt)*
    ) => {
        #[derive(Clone, Copy)]
        pub(super) enum $name {}

        impl $crate::lanes::Simd for $name {
            type Real = $real;
            type Part = Self;
            type Short = $short;
            type Floats = $register;
            type Words = $words;
            type Mask = $mask;
            const LEN: usize = $len;
            const PICKS: bool = $picks;

            #[inline(always)]
            #[allow(unused_unsafe, reason = "a baseline needs no feature")]
            fn apart<R>(work: impl FnOnce() -> R) -> R {
                // SAFETY: the entry point's features are this type's, present by this module's rule.
                unsafe { $entry::apart(work) }
            }

            #[inline(always)]
            #[allow(unused_unsafe, reason = "a baseline needs no feature")]
            fn aside<R>(work: impl FnOnce() -> R) -> R {
                // SAFETY: as for `apart`.
                unsafe { $entry::aside(work) }
            }

            #[cfg(not(for_size))]
            #[inline(always)]
            #[allow(unused_unsafe, reason = "a baseline needs no feature")]
            fn unit<R>(work: impl FnOnce() -> R) -> R {
                // SAFETY: as for `apart`.
                unsafe { $entry::unit(work) }
            }

            #[inline(always)]
            fn load(from: &[$real]) -> $register {
                let values: [$real; $len] = *from.first_chunk().expect("a value for each lane");
                // SAFETY: the sizes agree, and every bit pattern is a valid register.
                unsafe { core::mem::transmute::<[$real; $len], $register>(values) }
            }

            #[inline(always)]
            fn store(a: $register, to: &mut [$real]) {
                // SAFETY: the sizes agree, and every bit pattern is a valid float.
                let values = unsafe { core::mem::transmute::<$register, [$real; $len]>(a) };
                *to.first_chunk_mut().expect("room for each lane") = values;
            }

            instructions! {
                part(a, _index: usize) = a;
                neg(a) = bitwise!($whole, xor(a, Self::splat(-0.0)));
                abs(a) = bitwise!($whole, and(a, Self::splat($real::from_bits($bits::MAX >> 1))));
                copysign(a, b) = {
                    let sign: $register = bitwise!($whole, and(b, Self::splat(-0.0)));
                    bitwise!($whole, or(Self::abs(a), sign))
                };
                mantissa(a) = {
                    const LOWEST: $real = core::$real::consts::FRAC_1_SQRT_2;
                    let gap = $real::from_bits((1.0 as $real).to_bits() - LOWEST.to_bits());
                    let fraction = $real::from_bits($real::MIN_POSITIVE.to_bits() - 1);
                    let moved = $add(cast!(a), cast!(Self::splat(gap)));
                    let kept: $register = bitwise!($whole, and(moved, Self::splat(fraction)));
                    cast!($add(cast!(kept), cast!(Self::splat(LOWEST))))
                };
                exponent(a) = {
                    const LOWEST: $real = core::$real::consts::FRAC_1_SQRT_2;
                    let gap = $real::from_bits((1.0 as $real).to_bits() - LOWEST.to_bits());
                    let field = $down($add(cast!(a), cast!(Self::splat(gap))));
                    let biased = bitwise!($whole, or(field, Self::splat(1.0 / $real::EPSILON)));
                    Self::sub(biased, Self::splat(1.0 / $real::EPSILON + ($real::MAX_EXP - 1) as $real))
                };
                power_of_two(a) = {
                    let bias = 1.0 / $real::EPSILON + ($real::MAX_EXP - 1) as $real;
                    cast!($up(cast!(Self::add(a, Self::splat(bias)))))
                };
            }
            $($methods)*
        }
    };
}

/// An operation on words, applied to all the bits of two registers.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! bitwise {
    ($whole:ty, $name:ident($a:expr, $b:expr)) => {
        cast!(<$whole>::$name(cast!($a), cast!($b)))
    };
}

/// For words that share the register of the floats. Beside an `f64`, one fills the low half of a lane.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! words_in_lanes {
    () => {
        instructions! {
            to_words(a) = a;
            from_words(a) = a;
            select_words(mask: Self::Mask, a, b) = Self::select(mask, a, b);
        }
    };
}

/// Operations that take two registers to one by a single instruction.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! binary {
    ($($name:ident: $instruction:path),* $(,)?) => {
        instructions! { $($name(a, b) = cast!($instruction(cast!(a), cast!(b)));)* }
    };
}

/// The operations on masks that are registers of all ones or all zeros in each lane.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! masks_in_registers {
    () => {
        instructions! {
            splat_mask(value: bool) = Self::splat_word(if value { !0 } else { 0 });
            both(a, b) = Self::and(a, b);
            either(a, b) = Self::or(a, b);
            not(a) = Self::xor(a, Self::splat_word(!0));
        }
    };
}

/// `pick` by way of memory, where no instruction does it.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! pick_from_memory {
    ($real:ident; $len:literal) => {
        #[inline(always)]
        fn pick(table: Self::Floats, places: Self::Words) -> Self::Floats {
            let (mut values, mut picked) = ([0.0; $len], [0.0; $len]);
            Self::store(table, &mut values);
            Self::store(places, &mut picked);
            for place in &mut picked {
                *place = values[$real::to_bits(*place) as usize % $len];
            }
            Self::load(&picked)
        }
    };
}

/// Makes the caller align its stack frame. The compiler decides that before it knows what it will
/// spill, and a wide register that is spilt across a cache line or a page is slow to come back.
#[inline(always)]
fn align_frame() {
    #[repr(align(32))]
    struct Aligned(u8);
    let mut place = Aligned(0);
    // SAFETY: the place is a live local. Only a volatile write keeps it on the stack.
    unsafe { (&raw mut place.0).write_volatile(0) }
}

/// A module of entry points for code that needs these features beyond the compiler's target.
macro_rules! entry_points {
    ($name:ident: $($feature:tt)*) => {
        #[allow(dead_code, reason = "some targets have no vectors")]
        pub(super) mod $name {
            $(#[target_feature(enable = $feature)])*
            #[inline(never)]
            pub(in crate::hardware) fn apart<R>(work: impl FnOnce() -> R) -> R {
                // Only AVX2 and AVX-512 list several features, and only their registers need this.
                if const { <[&str]>::len(&[$($feature),*]) > 1 } {
                    crate::hardware::align_frame();
                }
                work()
            }

            // The compiler heeds `inline(never)` on such a function only at a call from one with its features.
            $(#[target_feature(enable = $feature)])*
            #[inline]
            pub(in crate::hardware) fn aside<R>(work: impl FnOnce() -> R) -> R {
                apart(work)
            }

            $(#[target_feature(enable = $feature)])*
            #[inline]
            pub(in crate::hardware) fn unit<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
        }
    };
}

entry_points!(baseline:);

cfg_select! {
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2") => {
        mod avx2;
        mod avx512;
        mod sse2;
        mod x86;

        pub(crate) use self::x86::{current, force, supports};
        use crate::Level;

        const WIDEST: usize = 16;

        #[inline(always)]
        pub(crate) fn vectorize<R>(work: impl FnOnce() -> R) -> R {
            match current() {
                _ if !cfg!(feature = "std") => work(),
                Level::Avx512 => avx512::Singles::apart(work),
                Level::Avx2 => avx2::Singles::apart(work),
                _ => baseline::apart(work),
            }
        }

        macro_rules! on_vectors {
            ($job:ident, $real:ident, $vector:ident) => {{
                let level = if const { J::DISPATCHES } { current() } else { Level::Baseline };
                if const { J::AVX512 && x86::MAY_HAVE_AVX512 } && level == Level::Avx512 {
                    enter::<avx512::$vector, J>($job)
                } else if const { x86::MAY_HAVE_AVX2 } && level >= Level::Avx2 {
                    enter::<avx2::$vector, J>($job)
                } else if const { J::SSE2 } {
                    enter::<sse2::$vector, J>($job)
                } else {
                    enter::<One<$real>, J>($job)
                }
            }};
        }

        #[inline(always)]
        pub(crate) fn prefetch(place: *const i8) {
            // SAFETY: SSE is in the compiler's target, and a prefetch of any address is only a hint.
            unsafe { x86::arch::_mm_prefetch::<{ x86::arch::_MM_HINT_T1 }>(place) }
        }
    }
    _ => {
        mod fixed;

        pub(crate) use self::fixed::{current, force, prefetch, supports, vectorize};

        cfg_select! {
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => {
                mod neon;
                use self::neon::{Doubles, Singles};
            }
            all(target_arch = "wasm32", target_feature = "simd128") => {
                mod wasm;
                use self::wasm::{Doubles, Singles};
            }
            _ => {
                type Singles = One<f32>;
                type Doubles = One<f64>;
            }
        }

        const WIDEST: usize = Singles::LEN;

        macro_rules! on_vectors {
            ($job:ident, $real:ident, $vector:ident) => {{
                enter::<$vector, J>($job)
            }};
        }
    }
}

/// Unoptimised code gives every intermediate vector its own place on the stack, over a megabyte in
/// all. So it takes one lane at a time, which is also much quicker to compile.
pub(crate) const MOST_LANES: usize = if cfg!(unoptimised) { 1 } else { WIDEST };

macro_rules! run {
    ($name:ident, $real:ident, $vector:ident) => {
        /// With one lane there is no entry point, so a caller's constants can fold away.
        #[inline(always)]
        pub(crate) fn $name<J: Job<$real>>(job: J) -> J::Output {
            if const { MOST_LANES == 1 } {
                job.run::<One<$real>>()
            } else {
                on_vectors!(job, $real, $vector)
            }
        }
    };
}

run!(run_f32, f32, Singles);
run!(run_f64, f64, Doubles);

#[inline(always)]
fn enter<S: Simd<Part = S>, J: Job<S::Real>>(job: J) -> J::Output {
    if const { J::COMPUTES } {
        S::apart(
            #[inline(always)]
            move || job.run::<S>(),
        )
    } else {
        job.run::<S>()
    }
}

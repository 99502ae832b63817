//! Each operation on each of this machine's vectors, against plain scalar code.

use noise_math::lanes::{self, Job, Lanes, Pair, Simd, Table, Words};
use noise_math::{Level, Real, derive_seed};

/// Values at which instruction sets tend to differ, and then some of every size.
fn values<T: Real>() -> Vec<T> {
    let awkward = [
        0.0,
        0.5,
        1.5,
        2.5,
        0.499_999_97,
        8_388_607.5,
        8_388_609.0,
        3e9,
        1e-40,
        5e15,
        f64::INFINITY,
    ];
    let random = (0..42).map(|index| {
        let bits = derive_seed(derive_seed(1, index), 0);
        (bits as i32 as f64) * 2.0_f64.powi((bits >> 58) as i32 - 60)
    });
    awkward.into_iter().flat_map(|value| [value, -value]).chain(random).map(T::from_f64).collect()
}

struct Check<'a, T>(&'a [T], &'a [T]);

impl<T: Real> Job<T> for Check<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        check::<S>(self.0, self.1);
        check::<Pair<S>>(self.0, self.1);
    }
}

#[inline(never)]
fn assert_floats<T: Real>(name: &str, found: &[T], given: [&[T]; 2], wanted: fn(T, T) -> T) {
    for (lane, &found) in found.iter().enumerate() {
        let [a, b] = given.map(|values| values[lane]);
        let wanted = wanted(a, b);
        let same = found.to_f64().to_bits() == wanted.to_f64().to_bits();
        let (level, both_nan) =
            (Level::current(), found.to_f64().is_nan() && wanted.to_f64().is_nan());
        assert!(same || both_nan, "{name}({a:?}, {b:?}) is {found:?} on {level:?}, not {wanted:?}");
    }
}

fn word<T: Real>(value: T) -> u32 {
    if T::IS_DOUBLE { value.to_f64().to_bits() as u32 } else { (value.to_f64() as f32).to_bits() }
}

const ENTRIES: [f32; 8] = [0.1, -0.2, 0.3, 0.0, 5.5, 6e9, -7.0, 0.8];

fn entry(place: u32, negative: u32) -> u32 {
    ENTRIES[place as usize % 8].to_bits() ^ negative << 31
}

/// A word as two halves that either float holds exactly.
#[inline(always)]
fn halves<S: Simd>(words: Words<S>) -> [Lanes<S>; 2] {
    [(words >> 16).signed(), (words & 0xFFFF).signed()]
}

#[inline(always)]
fn check<S: Simd>(firsts: &[S::Real], seconds: &[S::Real]) {
    for (firsts, seconds) in firsts.chunks_exact(S::LEN).zip(seconds.chunks_exact(S::LEN)) {
        let (a, b) = (Lanes::<S>::load(firsts), Lanes::<S>::load(seconds));
        macro_rules! floats {
            ($($found:expr => $wanted:expr;)*) => {$(
                assert_floats(stringify!($found), &$found.to_array()[..S::LEN], [firsts, seconds], $wanted);
            )*};
        }
        macro_rules! words {
            ($($found:expr => $wanted:expr;)*) => {$(floats! {
                halves($found)[0] => |a, b| S::Real::from_i32(($wanted(word(a), word(b)) >> 16) as i32);
                halves($found)[1] => |a, b| S::Real::from_i32(($wanted(word(a), word(b)) & 0xFFFF_u32) as i32);
            })*};
        }
        let (u, v) = (a.to_words(), b.to_words());
        floats! {
            (a + b) => |a, b| a + b;
            (a - b) => |a, b| a - b;
            (a * b) => |a, b| a * b;
            (a / b) => |a, b| a / b;
            (-a) => |a, _| -a;
            a.abs() => |a, _| S::Real::from_f64(a.to_f64().abs());
            a.sqrt() => |a, _| S::Real::from_f64(a.to_f64().sqrt());
            a.round() => |a, _| S::Real::from_f64(a.to_f64().round_ties_even());
            (a.nearest() + Lanes::number(0.0)) => |a, _| S::Real::from_f64(a.to_f64().round_ties_even() + 0.0);
            a.copysign(b) => |a, b| S::Real::from_f64(a.to_f64().copysign(b.to_f64()));
            a.lesser(b) => |a, b| if a < b { a } else { b };
            a.greater(b) => |a, b| if a > b { a } else { b };
            a.abs().lesser_size(b.abs()) => |a, b| if a.abs() < b.abs() { a.abs() } else { b.abs() };
            a.add_exact_product(b, Lanes::number(-2.0)) => |a, b| a - (b + b);
            (a.lt(b) | a.eq(b)).select(a, b) => |a, b| if a <= b { a } else { b };
            (a.le(b) & !a.eq(b)).select(a, b) => |a, b| if a < b { a } else { b };
            u.signed() => |a, _| S::Real::from_i32(word(a) as i32);
            u.lt(v).select(a, b) => |a, b| if word(a) < word(b) { a } else { b };
        }
        words! {
            u + v => u32::wrapping_add;
            u - v => u32::wrapping_sub;
            u * v => u32::wrapping_mul;
            u.swap_halves() => |u: u32, _| u.rotate_left(16);
            u << 7 => |u, _| u << 7;
            (u * v) >> 15 => |u: u32, v| u.wrapping_mul(v) >> 15;
            u.xor_or(v, 0x0F01) => |u, v| (u ^ v) | 0x0F01_u32;
            u.xor_and(v, !0x0F01) => |u, v| (u ^ v) & !0x0F01_u32;
            u.look_up(&const { Table::new(ENTRIES, 0) }) => |u, _| entry(u, 0);
            u.look_up(&const { Table::new(ENTRIES, 8) }) => |u, _| entry(u, u >> 3);
            u.look_up(&const { Table::new(ENTRIES, 16) }) => |u, _| entry(u, u >> 4);
            u.look_up(&const { Table::new(ENTRIES, 24) }) => |u, _| entry(u, u >> 3 ^ u >> 4);
        }
        let (bits, picked) = (a.lt(b).bits(), Lanes::pick(a.part(0), v).to_array());
        for lane in 0..S::LEN {
            assert_eq!(bits >> lane & 1 == 1, firsts[lane] < seconds[lane]);
            assert!(picked[lane] == firsts[word(seconds[lane]) as usize % S::Part::LEN]);
        }
    }
}

#[test]
fn every_vector_rounds_as_a_scalar_does() {
    fn in_float<T: Real>() {
        let (firsts, mut seconds) = (values::<T>(), values::<T>());
        for _ in 0..seconds.len() {
            for level in Level::available() {
                level.force(|| lanes::run(Check(&firsts, &seconds)));
            }
            seconds.rotate_left(1);
        }
    }
    in_float::<f32>();
    in_float::<f64>();
}

//! The hash of the refined bases, and their gradients.
//!
//! No two lines of an axis have the same hash, and a point joins its lines by xor. So two rows differ
//! by a constant that is not 0, and they are unrelated because [`Strong::scramble`] hides every such
//! difference. A product of the lines, as the weak hash takes, cannot: some pairs have a small ratio.

use noise_math::lanes::{Lanes, Simd, Table, Words, unit, unrolled};

use super::{Hash, PER_SIGNED};
use crate::routes::formula::OctaveLanes;

#[derive(Clone, Copy)]
pub(crate) enum Strong {}

/// Unit vectors: eight in one orthant, and their mirror images.
///
/// In the plane there are 32, evenly spaced. Beyond it they were found by minimising the spherical
/// harmonics of low degree, together with the harmonics 4 and 8 of their shadows on each axis plane.
/// None of the 32 in 3-D is another's opposite, which would add no new line of contours.
const PLANE: [Table; 2] = [
    Table::new([0.995185, 0.95694, 0.881921, 0.77301, 0.634393, 0.471397, 0.290285, 0.098017], 8),
    Table::new([0.098017, 0.290285, 0.471397, 0.634393, 0.77301, 0.881921, 0.95694, 0.995185], 16),
];
#[rustfmt::skip]
const SPACE: [Table; 3] = [
    Table::new([0.956756, 0.749735, 0.729809, 0.619997, 0.314989, 0.267149, 0.221675, 0.218252], 8),
    Table::new([0.202545, 0.635625, 0.141664, 0.548221, 0.934371, 0.187305, 0.530747, 0.845521], 16),
    Table::new([0.208791, 0.18406, 0.668813, -0.561299, -0.166532, 0.945277, -0.818027, 0.4873], 24),
];
/// In 4-D so few would show. Five more bits pick z, w and the length that is left for a vector of
/// the plane, which makes 1024.
#[rustfmt::skip]
const BEYOND: [Table; 3] = [
    Table::new([0.109371, 0.300819, 0.472339, 0.324375, 0.649426, 0.082965, 0.587697, 0.891918], 8),
    Table::new([0.356356, 0.248949, 0.048421, 0.590317, 0.336997, 0.86978, 0.720084, 0.267228], 16),
    Table::new([0.927927, 0.920615, 0.880086, 0.739126, 0.681674, 0.486416, 0.368906, 0.36479], 0),
];

impl Strong {
    /// Those of Wellons's hash prospector. They differ, so that a shift on two axes cannot cancel.
    pub(crate) const MULTIPLIERS: [u32; 4] = [0x735A_2D97, 0x7FEB_352D, 0x846C_A68B, 0x21F0_AAAD];

    /// [`line`](Hash::line), given each lane's multiplier.
    #[inline(always)]
    pub(crate) fn line_by<S: Simd>(multipliers: Words<S>, bits: Words<S>) -> Words<S> {
        (bits ^ (bits >> 15)) * multipliers
    }

    /// The xor of a point's lines.
    #[inline(always)]
    pub(crate) fn joined<S: Simd, const D: usize>(
        octave: &OctaveLanes<'_, S, D>,
        lines: [Words<S>; 4],
    ) -> Words<S> {
        unit!(S, {
            // With one key, all seeds would give shifted copies of one line.
            let mut joined = if const { D == 1 } { octave.keys[1] } else { lines[D - 1] };
            unrolled!(back < D.saturating_sub(2) => { joined = joined ^ lines[D - 2 - back]; });
            joined ^ lines[0]
        })
    }

    /// A word times a mix of itself. Any change to the word moves the product by a multiple of one of
    /// the two, which differs from point to point.
    #[inline(always)]
    pub(crate) fn scramble<S: Simd>(joined: Words<S>) -> Words<S> {
        unit!(S, { joined * (joined * 0x2C92_77B5).swap_halves() })
    }

    /// Where a hash's gradient lies in the tables.
    #[inline(always)]
    pub(crate) fn place<S: Simd>(hash: Words<S>) -> Words<S> {
        hash >> 27
    }

    /// The gradient at a place, of which only the low five bits count. In 4-D it gives the plane's vector.
    #[inline(always)]
    pub(crate) fn gradient_at<S: Simd, const D: usize>(place: Words<S>) -> [Lanes<S>; 4] {
        let (tables, mut parts): (&[Table], _) =
            (const { if D == 3 { &SPACE } else { &PLANE } }, [Lanes::number(0.0); 4]);
        unrolled!(axis < if D == 3 { 3 } else { 2 } => { parts[axis] = place.look_up(&tables[axis]).as_f32(); });
        parts
    }
}

impl Hash for Strong {
    const IS_STRONG: bool = true;
    const LONGEST: [f32; 4] = [1.0; 4];

    #[inline(always)]
    fn line<S: Simd>(axis: usize, bits: Words<S>) -> Words<S> {
        Self::line_by(Words::splat(Self::MULTIPLIERS[axis]), bits)
    }

    #[inline(always)]
    fn point<S: Simd, const D: usize>(
        octave: &OctaveLanes<'_, S, D>,
        lines: [Words<S>; 4],
    ) -> Words<S> {
        Self::scramble(Self::joined(octave, lines))
    }

    #[inline(always)]
    fn gradient<S: Simd, const D: usize>(hash: Words<S>) -> [Lanes<S>; 4] {
        unit!(S, {
            if const { D == 1 } {
                return [hash.signed() * Lanes::number(PER_SIGNED); 4];
            }
            let mut parts = Self::gradient_at::<S, D>(Self::place(hash));
            if const { D > 3 } {
                let (place, tables) = (hash >> 22, const { &BEYOND });
                let (z, w) =
                    (place.look_up(&tables[0]).as_f32(), place.look_up(&tables[1]).as_f32());
                let rest = place.look_up(&tables[2]).as_f32();
                parts = [parts[0] * rest, parts[1] * rest, z, w];
            }
            parts
        })
    }
}

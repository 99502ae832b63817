//! How far away cells and their feature points lie.
//!
//! Lengths are in units of jitter / 2³², so that a hash is a displacement with no scaling.

use noise_math::Real;
use noise_math::lanes::{Lanes, Mask, Simd, Words, unit, unrolled};

use super::{Norm, Worley, WorleyOutput};
use crate::bases::hash::{Hop, PER_SIGNED, single};
use crate::routes::formula::OctaveLanes;

/// The settings of Worley noise in one float.
#[derive(Clone, Copy)]
pub(crate) struct Cells<T> {
    pub(super) norm: Norm,
    pub(super) output: WorleyOutput,
    jittered: bool,
    exponent: T,
    /// The length of a unit in cells, and its reciprocal.
    pub(super) unit: T,
    pub(super) units_per_cell: T,
}

impl<T: Real> Cells<T> {
    pub(crate) const BLANK: Self = Self {
        norm: Norm::Euclidean,
        output: WorleyOutput::F1,
        jittered: false,
        exponent: T::ZERO,
        unit: T::ZERO,
        units_per_cell: T::ZERO,
    };

    #[inline(always)]
    pub(super) fn new(worley: &Worley) -> Self {
        let (jitter, exponent): (T, T) = (worley.jitter.get(), worley.exponent.get());
        // Less would be lost to rounding, and squared lengths would overflow.
        let jittered = jitter > T::EPSILON * T::from_f32(0.125);
        let unit = if jittered { jitter * T::from_f64(0.5 * PER_SIGNED) } else { T::ONE };
        let Worley { norm, output, .. } = *worley;
        // An edge needs the exponent 2, which may have been given as Minkowski's.
        let norm = if matches!(output, WorleyOutput::Edge) { Norm::Euclidean } else { norm };
        Self { norm, output, jittered, exponent, unit, units_per_cell: T::ONE / unit }
    }

    #[inline(always)]
    pub(crate) fn parts(&self) -> ([u8; 3], [T; 3]) {
        let choices = [self.norm as u8, self.output as u8, self.jittered.into()];
        (choices, [self.exponent, self.unit, self.units_per_cell])
    }

    /// The inverse of [`parts`](Self::parts).
    #[inline(always)]
    pub(crate) fn from_parts([norm, output, jittered]: [u8; 3], numbers: [T; 3]) -> Self {
        let norm = match norm {
            0 => Norm::Euclidean,
            1 => Norm::Manhattan,
            2 => Norm::Chebyshev,
            _ => Norm::Minkowski,
        };
        let output = match output {
            0 => WorleyOutput::F1,
            1 => WorleyOutput::F2,
            2 => WorleyOutput::F2MinusF1,
            3 => WorleyOutput::Cell,
            4 => WorleyOutput::F3,
            _ => WorleyOutput::Edge,
        };
        let [exponent, unit, units_per_cell] = numbers;
        Self { norm, output, jittered: jittered != 0, exponent, unit, units_per_cell }
    }

    /// Whether the value is a distance to the nearest two.
    #[inline(always)]
    fn is_distance(&self) -> bool {
        matches!(self.output, WorleyOutput::F1 | WorleyOutput::F2 | WorleyOutput::F2MinusF1)
    }

    /// Whether it is a Euclidean one, which has paths of its own.
    #[inline(always)]
    pub(super) fn is_euclidean_distance(&self) -> bool {
        matches!(self.norm, Norm::Euclidean) && self.is_distance()
    }

    /// Whether it is one by the norm of Manhattan or Chebyshev.
    #[inline(always)]
    pub(super) fn is_boxy_distance(&self) -> bool {
        matches!(self.norm, Norm::Manhattan | Norm::Chebyshev) && self.is_distance()
    }

    #[inline(always)]
    pub(super) fn needs_second(&self) -> bool {
        matches!(self.output, WorleyOutput::F2 | WorleyOutput::F2MinusF1)
    }
}

/// An octave of Worley noise without its hash, so what uses this is compiled once for both.
#[derive(Clone, Copy)]
pub(super) struct Geometry<'a, S: Simd, const D: usize> {
    pub(super) cells: Cells<S::Real>,
    pub(super) octave: OctaveLanes<'a, S, D>,
}

/// Where points lie on one axis.
#[derive(Clone, Copy)]
pub(super) struct Place<S: Simd> {
    /// The nearest lattice line, and the way from there to the point, in cells.
    pub(super) corner: Lanes<S>,
    pub(super) beyond: Lanes<S>,
}

impl<S: Simd> Place<S> {
    #[inline(always)]
    pub(super) fn is_before_corner(&self) -> Mask<S> {
        self.beyond.lt(Lanes::number(0.0))
    }

    /// The offset to what lies so many cells from the corner.
    #[inline(always)]
    pub(super) fn way_to(&self, cells: Lanes<S>, units_per_cell: S::Real) -> Lanes<S> {
        unit!(S, { (cells - self.beyond) * Lanes::splat(units_per_cell) })
    }

    /// The number of the cell that holds the point.
    #[inline(always)]
    pub(super) fn cell(&self) -> Lanes<S> {
        self.is_before_corner().select(self.corner - Lanes::number(1.0), self.corner)
    }
}

/// A cell on one axis.
#[derive(Clone, Copy)]
pub(super) struct Neighbour<S: Simd> {
    pub(super) line: Words<S>,
    /// The offset from the point to the cell's centre.
    pub(super) centre: Lanes<S>,
}

/// The two least keys so far.
pub(super) type Least<S> = [Lanes<S>; 2];

/// Takes in a key. The second least is kept only if it is wanted.
#[inline(always)]
pub(super) fn keep<S: Simd>(least: &mut Least<S>, key: Lanes<S>, second: bool) {
    unit!(S, {
        if second {
            least[1] = key.greater(least[0]).lesser_size(least[1]);
        }
        least[0] = key.lesser_size(least[0]);
    })
}

impl<T: Real, S: Simd<Real = T>, const D: usize> Geometry<'_, S, D> {
    #[inline(always)]
    pub(super) fn place(&self, axis: usize, coordinate: Lanes<S>) -> Place<S> {
        unit!(S, {
            let x = coordinate * self.octave.frequency[axis];
            let corner = x.nearest();
            Place { corner, beyond: x - corner }
        })
    }

    /// The hop that is `before` for points before their corner, and otherwise `after`.
    #[inline(always)]
    pub(super) fn hop(&self, axis: usize, place: &Place<S>, [before, after]: [i32; 2]) -> Hop<S> {
        unit!(S, {
            Hop::select(
                place.is_before_corner(),
                self.octave.hop(axis, before),
                self.octave.hop(axis, after),
            )
        })
    }

    /// The hash, or 0 when there is no jitter.
    #[inline(always)]
    pub(super) fn jittered(&self, hash: Words<S>) -> Words<S> {
        hash & if self.cells.jittered { u32::MAX } else { 0 }
    }

    /// The most that a feature point strays from its cell's centre, on one axis.
    #[inline(always)]
    fn stray(&self) -> T {
        if self.cells.jittered { T::from_f64(1.0 / PER_SIGNED) } else { T::ZERO }
    }

    /// The feature point of the cell with this [`jittered`](Self::jittered) hash, from the cell's centre.
    #[inline(always)]
    pub(super) fn displacement(mut hash: Words<S>) -> [Lanes<S>; D] {
        // Successive states of a congruential generator, whose multiplier spreads them evenly in up
        // to eight dimensions (Steele and Vigna, 2022).
        const MULTIPLIER: u32 = 0x93D7_65DD;
        let mut displacement = [hash.signed(); D];
        unrolled!(axis < D - 1 => {
            hash = hash * MULTIPLIER;
            displacement[axis + 1] = hash.signed();
        });
        displacement
    }

    /// Where the feature lies that has this hash, and this offset from a point.
    ///
    /// It is rebuilt from its cell's number, so that every point of the cell finds the same bits.
    #[inline(always)]
    pub(super) fn position(
        &self,
        mut point: [Lanes<S>; D],
        (offset, hash): ([Lanes<S>; D], Words<S>),
    ) -> [Lanes<S>; D] {
        let (moved, unit) =
            (Self::displacement(self.jittered(hash)), Lanes::splat(self.cells.unit));
        unrolled!(axis < D => {
            let (place, half) = (self.place(axis, point[axis]), Lanes::number(0.5));
            let hop = (place.beyond + (offset[axis] - moved[axis]) * unit - half).nearest();
            point[axis] = self.position_in(axis, place.corner + hop, moved[axis]);
        });
        point
    }

    /// The same on one axis, from the number of its cell and its displacement.
    #[inline(always)]
    pub(super) fn position_in(&self, axis: usize, cell: Lanes<S>, moved: Lanes<S>) -> Lanes<S> {
        (cell + (Lanes::number(0.5) + moved * Lanes::splat(self.cells.unit)))
            / self.octave.frequency[axis]
    }

    /// A number that rises with the length of `offset`, and is cheaper to find. NaN in gives NaN.
    #[inline(always)]
    pub(super) fn key(&self, offset: [Lanes<S>; D]) -> Lanes<S> {
        if matches!(self.cells.norm, Norm::Euclidean) {
            return squares(offset);
        }
        let (sum, mut largest) = (sizes(offset), offset[0].abs());
        unrolled!(axis < D - 1 => { largest = offset[axis + 1].abs().greater(largest); });
        match self.cells.norm {
            Norm::Minkowski => {
                // Dividing by the largest keeps high powers from underflowing. The sum is then at least 1.
                let (divisor, mut shares) =
                    (largest.greater(Lanes::splat(T::MIN_POSITIVE)), offset);
                unrolled!(axis < D => { shares[axis] = offset[axis].abs() / divisor; });
                raise(&mut shares, self.cells.exponent);
                let mut powers = [shares[0]];
                unrolled!(axis < D - 1 => { powers[0] = powers[0] + shares[axis + 1]; });
                raise(&mut powers, T::ONE / self.cells.exponent);
                largest * powers[0]
            }
            // The sum keeps a NaN that comparisons would drop.
            Norm::Chebyshev => largest + sum * Lanes::number(0.0),
            _ => sum,
        }
    }

    /// The least key of any offset that reaches `gap` on some axis.
    #[inline(always)]
    pub(super) fn least_key(&self, gap: Lanes<S>) -> Lanes<S> {
        if matches!(self.cells.norm, Norm::Euclidean) { gap * gap } else { gap }
    }

    /// The least key of any feature in a cell, from one axis.
    #[inline(always)]
    pub(super) fn least_key_in(&self, cell: &Neighbour<S>) -> Lanes<S> {
        unit!(S, {
            self.least_key(
                (cell.centre.abs() - Lanes::splat(self.stray())).greater(Lanes::number(0.0)),
            )
        })
    }

    /// The least key of any feature in a cell of this rank or a later one, on one axis.
    ///
    /// Cells are ranked by nearness: the two that meet at the corner, then one further on the
    /// point's side, one further on the other, and so on.
    #[inline(always)]
    pub(super) fn least_key_from(&self, rank: usize, place: &Place<S>) -> Lanes<S> {
        unit!(S, {
            let units = self.cells.units_per_cell;
            // A little short, so that rounding cannot hide a cell.
            let reach = (T::from_i32(rank as i32 / 2) + T::from_f32(0.499)) * units - self.stray();
            let toward = Lanes::splat(if rank.is_multiple_of(2) { units } else { -units });
            self.least_key(Lanes::splat(reach) - place.beyond.abs() * toward)
        })
    }

    #[inline(always)]
    pub(super) fn length(&self, key: Lanes<S>) -> Lanes<S> {
        if matches!(self.cells.norm, Norm::Euclidean) { key.sqrt() } else { key }
    }

    /// The factor that takes a length to the output.
    #[inline(always)]
    pub(super) fn scale(&self) -> Lanes<S> {
        self.octave.height * Lanes::splat(self.cells.unit)
    }

    /// The output, which must be a distance, in cells and times the amplitude.
    #[inline(always)]
    pub(super) fn distance(&self, least: Least<S>) -> Lanes<S> {
        self.distance_as(least, self.cells.needs_second())
    }

    /// As [`distance`](Self::distance), given whether it needs the second key.
    #[inline(always)]
    pub(super) fn distance_as(&self, least: Least<S>, second: bool) -> Lanes<S> {
        unit!(S, {
            let scale = self.scale();
            let farther = self.length(if second { least[1] } else { least[0] }) * scale;
            if second && matches!(self.cells.output, WorleyOutput::F2MinusF1) {
                farther - self.length(least[0]) * scale
            } else {
                farther
            }
        })
    }

    /// The gradient of the distance to the point at `offset`; 0 on the point itself.
    #[inline(always)]
    pub(super) fn gradient(&self, key: Lanes<S>, offset: [Lanes<S>; D]) -> [Lanes<S>; D] {
        let (length, zero, one) = (self.length(key), single::<S>(0.0), single::<S>(1.0));
        let mut shares = offset;
        unrolled!(axis < D => {
            shares[axis] = offset[axis].abs() / length.greater(Lanes::splat(T::MIN_POSITIVE));
        });
        let (mut rates, mut unclaimed) = (shares, Mask::splat(true));
        match self.cells.norm {
            Norm::Euclidean => {}
            Norm::Manhattan => rates = [one; D],
            Norm::Chebyshev => {
                for axis in 0..D {
                    let longest = offset[axis].abs().eq(length) & unclaimed;
                    (rates[axis], unclaimed) = (longest.select(one, zero), unclaimed & !longest);
                }
            }
            Norm::Minkowski => raise(&mut rates, self.cells.exponent - T::ONE),
        }
        unrolled!(axis < D => {
            let rate = shares[axis].eq(zero).select(zero, rates[axis]);
            rates[axis] = -rate.copysign(offset[axis]) * (self.octave.height * self.octave.frequency[axis]);
        });
        rates
    }
}

/// The Euclidean key.
#[inline(always)]
pub(super) fn squares<S: Simd, const D: usize>(offset: [Lanes<S>; D]) -> Lanes<S> {
    unit!(S, {
        let mut sum = offset[0] * offset[0];
        unrolled!(axis < D - 1 => { sum = sum + offset[axis + 1] * offset[axis + 1]; });
        sum
    })
}

/// The key of Manhattan.
#[inline(always)]
pub(super) fn sizes<S: Simd, const D: usize>(offset: [Lanes<S>; D]) -> Lanes<S> {
    unit!(S, {
        let mut sum = offset[0].abs();
        unrolled!(axis < D - 1 => { sum = sum + offset[axis + 1].abs(); });
        sum
    })
}

/// Raises values to a power. It is long, so it is compiled once for every dimension and use.
#[inline(always)]
fn raise<S: Simd>(values: &mut [Lanes<S>], exponent: S::Real) {
    S::aside(
        #[inline(always)]
        || {
            for value in values {
                *value = value.powf(Lanes::splat(exponent));
            }
        },
    );
}

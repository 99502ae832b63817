//! What a search keeps of the cells that it has seen.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words, unrolled};

use super::geometry::{Geometry, Least, sizes, squares};
use super::{Norm, WorleyOutput};
use crate::bases::hash::{PER_SIGNED, remix};

/// The offset to a feature, and its hash.
pub(super) type Candidate<S, const D: usize> = ([Lanes<S>; D], Words<S>);

/// The two nearest features. Of two at the same distance, that with the lesser hash is the nearer.
pub(super) struct Found<S: Simd, const D: usize> {
    keys: Least<S>,
    hashes: [Words<S>; 2],
    offsets: [[Lanes<S>; D]; 2],
    /// Whether the second is wanted, and whether more than the keys is.
    second: bool,
    features: bool,
    aim: Aim<S, D>,
}

/// What a search looks for. The last two follow a first search.
#[derive(Clone, Copy)]
enum Aim<S: Simd, const D: usize> {
    Nearest,
    /// Also the third least key, which is this so far.
    Third(Lanes<S>),
    /// The nearest whose key is at least this.
    From(Lanes<S>),
    /// The nearest edge of the cell whose feature lies at this offset and distance. A key is then
    /// the distance to an edge, and an offset the way across it from feature to feature.
    Edge([Lanes<S>; D], Lanes<S>),
}

impl<S: Simd, const D: usize> Found<S, D> {
    /// `poison` is 0, or NaN where the point is not finite.
    #[inline(always)]
    pub(super) fn new(geometry: &Geometry<'_, S, D>, poison: Lanes<S>, features: bool) -> Self {
        let (output, far) = (geometry.cells.output, Lanes::splat(S::Real::INFINITY) + poison);
        let third = matches!(output, WorleyOutput::F3);
        Self {
            keys: [far; 2],
            hashes: [Words::splat(0); 2],
            offsets: [[Lanes::number(0.0); D]; 2],
            second: third || geometry.cells.needs_second(),
            features: (features && !third)
                || matches!(output, WorleyOutput::Cell | WorleyOutput::Edge),
            aim: if third { Aim::Third(far) } else { Aim::Nearest },
        }
    }

    /// Whether the output needs another search, for which this is then made ready.
    #[inline(always)]
    pub(super) fn looks_again(&mut self, geometry: &Geometry<'_, S, D>, gradient: bool) -> bool {
        self.aim = match self.aim {
            Aim::Third(key) if gradient => Aim::From(key),
            Aim::Nearest if matches!(geometry.cells.output, WorleyOutput::Edge) => {
                Aim::Edge(self.offsets[0], self.keys[0].sqrt())
            }
            _ => return false,
        };
        self.keys[0] = Lanes::splat(S::Real::INFINITY) + self.poison();
        (self.second, self.features) = (false, gradient);
        true
    }

    /// Considers many features in a function of its own. Inlined, its state would be carried through
    /// all the loops of a search, which is slow both to compile and to run.
    #[inline(always)]
    pub(super) fn consider_all(&mut self, geometry: &Geometry<'_, S, D>, all: &[Candidate<S, D>]) {
        S::aside(
            #[inline(always)]
            move || {
                // As one array, two scalars would be packed into an integer at every step.
                let [mut first, mut second] = self.keys;
                let keys_suffice = matches!(self.aim, Aim::Nearest) && !self.features;
                match geometry.cells.norm {
                    Norm::Euclidean if keys_suffice => {
                        for (offset, _) in all {
                            lower(&mut first, &mut second, squares(*offset));
                        }
                    }
                    Norm::Manhattan if keys_suffice => {
                        for (offset, _) in all {
                            lower(&mut first, &mut second, sizes(*offset));
                        }
                    }
                    _ => {
                        for &(offset, hash) in all {
                            self.consider(geometry.key(offset), hash, offset);
                        }
                        return;
                    }
                }
                self.keys = [first, second];
            },
        );
    }

    #[inline(always)]
    pub(super) fn consider(
        &mut self,
        mut key: Lanes<S>,
        hash: Words<S>,
        mut offset: [Lanes<S>; D],
    ) {
        let (zero, far) = (Lanes::number(0.0), Lanes::splat(S::Real::INFINITY));
        match &mut self.aim {
            Aim::Nearest => {}
            Aim::Third(third) => *third = key.greater(self.keys[1]).lesser(*third),
            Aim::From(least) => key = key.lt(*least).select(far, key),
            Aim::Edge(own, _) => {
                // The edge passes through the point midway between the two features.
                let mut along = zero;
                unrolled!(axis < D => {
                    let middle = (offset[axis] + own[axis]) * Lanes::number(0.5);
                    offset[axis] = offset[axis] - own[axis];
                    along = along + middle * offset[axis];
                });
                let apart = squares(offset).sqrt();
                key = apart.eq(zero).select(far, (along / apart).greater(zero));
            }
        }
        if self.features {
            let first = key.lt(self.keys[0]) | (key.eq(self.keys[0]) & hash.lt(self.hashes[0]));
            if self.second {
                let second =
                    key.lt(self.keys[1]) | (key.eq(self.keys[1]) & hash.lt(self.hashes[1]));
                self.hashes[1] =
                    first.select_words(self.hashes[0], second.select_words(hash, self.hashes[1]));
                unrolled!(axis < D => {
                    let held = second.select(offset[axis], self.offsets[1][axis]);
                    self.offsets[1][axis] = first.select(self.offsets[0][axis], held);
                });
            }
            self.hashes[0] = first.select_words(hash, self.hashes[0]);
            unrolled!(axis < D => { self.offsets[0][axis] = first.select(offset[axis], self.offsets[0][axis]); });
        }
        let [first, second] = &mut self.keys;
        if self.second {
            lower(first, second, key);
        } else {
            *first = key.lesser(*first);
        }
    }

    /// No feature with a larger key matters.
    #[inline(always)]
    pub(super) fn horizon(&self) -> Lanes<S> {
        match self.aim {
            Aim::Third(key) => key,
            Aim::Edge(_, nearest) => {
                // An edge is at least half the difference of the two distances away. The rest is for rounding.
                let reach = nearest + self.keys[0] + self.keys[0];
                reach * reach * Lanes::number(1.001)
            }
            _ if self.second => self.keys[1],
            _ => self.keys[0],
        }
    }

    /// The offset and the hash of the nearest feature.
    #[inline(always)]
    pub(super) fn nearest(&self) -> Candidate<S, D> {
        (self.offsets[0], self.hashes[0])
    }

    /// 0, or NaN where the point is not finite.
    #[inline(always)]
    fn poison(&self) -> Lanes<S> {
        self.keys[0] * Lanes::number(0.0)
    }

    #[inline(always)]
    pub(super) fn value(&self, geometry: &Geometry<'_, S, D>) -> Lanes<S> {
        match self.aim {
            Aim::Third(key) => geometry.length(key) * geometry.scale(),
            Aim::Edge(..) => self.keys[0] * geometry.scale(),
            _ if matches!(geometry.cells.output, WorleyOutput::Cell) => {
                let scale = geometry.octave.height * Lanes::number(PER_SIGNED);
                remix(self.hashes[0], 0x297A_2D39).signed() * scale + self.poison()
            }
            _ => geometry.distance(self.keys),
        }
    }

    #[inline(always)]
    pub(super) fn gradient(&self, geometry: &Geometry<'_, S, D>) -> [Lanes<S>; D] {
        let mut slopes = [[Lanes::number(0.0); D]; 2];
        let (mut keys, offsets) = (self.keys, self.offsets);
        if matches!(self.aim, Aim::Edge(..)) {
            keys[0] = squares(offsets[0]);
        }
        let wanted = match geometry.cells.output {
            WorleyOutput::F1 | WorleyOutput::F3 | WorleyOutput::Edge => 0..1,
            WorleyOutput::F2 => 1..2,
            WorleyOutput::F2MinusF1 => 0..2,
            WorleyOutput::Cell => 0..0,
        };
        for place in wanted.clone() {
            slopes[place] = geometry.gradient(keys[place], offsets[place]);
        }
        let mut gradient = slopes[wanted.start];
        unrolled!(axis < D => {
            if wanted.len() == 2 {
                gradient[axis] = slopes[1][axis] - slopes[0][axis];
            }
            gradient[axis] = gradient[axis] + self.poison();
        });
        gradient
    }
}

/// Takes in a key. The held keys come last, so that a NaN stays.
#[inline(always)]
fn lower<S: Simd>(first: &mut Lanes<S>, second: &mut Lanes<S>, key: Lanes<S>) {
    *second = key.greater(*first).lesser(*second);
    *first = key.lesser(*first);
}

#[cfg(feature = "_record")]
impl<S: Simd, const D: usize> Found<S, D> {
    /// All that [`consider`](Self::consider) can change.
    pub(super) fn state(&self) -> alloc::vec::Vec<Lanes<S>> {
        let third = if let Aim::Third(third) = self.aim { third } else { self.keys[0] };
        [&[third], &self.keys[..], &self.hashes.map(Words::carried), self.offsets.as_flattened()]
            .concat()
    }

    pub(super) fn set_state(&mut self, state: &[Lanes<S>]) {
        if let Aim::Third(third) = &mut self.aim {
            *third = state[0];
        }
        (self.keys, self.hashes) =
            ([state[1], state[2]], [state[3].to_words(), state[4].to_words()]);
        self.offsets.as_flattened_mut().copy_from_slice(&state[5..]);
    }
}

//! A model's correlation at many distances, on vectors.

use noise_math::lanes::{self, Job, Lanes, Pair, Simd, one};

use super::matern::Pieces;
use super::shape::Shape;

/// A function of the squared distance.
#[derive(Clone)]
pub(super) enum Kernel {
    Closed(ClosedForm),
    Fitted(Pieces),
}

#[derive(Clone, Copy)]
pub(super) enum ClosedForm {
    Gaussian,
    Spherical,
    /// With ν = ½, 3/2 or 5/2, it is (1 + a·r + b·r²)·exp(−r), where r = √(2ν)·h.
    Matern {
        twice_nu: f64,
        a: f64,
        b: f64,
    },
}

impl Kernel {
    /// A spectrum has none.
    pub(super) fn of(shape: &Shape) -> Option<Self> {
        let matern = |twice_nu, a, b| Self::Closed(ClosedForm::Matern { twice_nu, a, b });
        Some(match *shape {
            Shape::Gaussian => Self::Closed(ClosedForm::Gaussian),
            Shape::Spherical => Self::Closed(ClosedForm::Spherical),
            Shape::Matern(0.5) => matern(1.0, 0.0, 0.0),
            Shape::Matern(1.5) => matern(3.0, 1.0, 0.0),
            Shape::Matern(2.5) => matern(5.0, 1.0, 1.0 / 3.0),
            Shape::Matern(nu) => Self::Fitted(Pieces::new(nu)),
            Shape::Own(_) => return None,
        })
    }

    /// For one distance, which would not repay the fitting of a piece.
    pub(super) fn at(&self, square: f64) -> f64 {
        match self {
            Self::Closed(form) => form.at(form.argument(one(square))).get(),
            Self::Fitted(pieces) => pieces.matern.at(square),
        }
    }

    /// Makes [`add`](Self::add) quick for these squares. It changes no result.
    pub(super) fn prepare(&mut self, squares: &[f64]) {
        if let Self::Fitted(pieces) = self {
            squares.iter().for_each(|&square| pieces.prepare(square));
        }
    }

    /// Adds `weight` times the correlation at each square to its sum.
    pub(super) fn add(&self, squares: &[f64], weight: f64, sums: &mut [f64]) {
        lanes::run(Add { kernel: self, squares, weight, sums });
    }
}

impl ClosedForm {
    /// What the form is a function of: h, or the exponent.
    #[inline(always)]
    fn argument<S: Simd<Real = f64>>(self, square: Lanes<S>) -> Lanes<S> {
        match self {
            Self::Gaussian => Lanes::number(0.5) * square,
            Self::Spherical => square.sqrt(),
            Self::Matern { twice_nu, .. } => (Lanes::number(twice_nu) * square).sqrt(),
        }
    }

    #[inline(always)]
    fn at<S: Simd<Real = f64>>(self, argument: Lanes<S>) -> Lanes<S> {
        // Nothing is left at such an exponent, and beyond it subnormal numbers would be slow.
        let (faded, unit) = (Lanes::number(600.0), Lanes::number(1.0));
        let factor = match self {
            Self::Spherical => {
                let h = unit.lesser(argument);
                return (unit - h) * (unit - h) * (unit + Lanes::number(0.5) * h);
            }
            Self::Gaussian => unit,
            Self::Matern { a, b, .. } => {
                unit + argument * (Lanes::number(a) + argument * Lanes::number(b))
            }
        };
        faded.lt(argument).select(Lanes::number(0.0), factor * decay(faded.lesser(argument)))
    }
}

/// exp(−x) within 2 ε, for x from 0 to 600. Unlike the general function it guards no range, and its terms overlap.
#[inline(always)]
fn decay<S: Simd<Real = f64>>(x: Lanes<S>) -> Lanes<S> {
    /// Taylor's series of (exp(t) − 1)/t, with its later terms folded in by Chebyshev's polynomials.
    const SERIES: [f64; 11] = [
        1.0,
        0.5000000000000006,
        0.1666666666666668,
        0.04166666666657308,
        0.00833333333331959,
        0.0013888888932511072,
        0.00019841269890071613,
        2.4801504318888373e-05,
        2.7557240892615944e-06,
        2.7626368812298976e-07,
        2.511004713541124e-08,
    ];
    let halvings = (x * Lanes::number(-core::f64::consts::LOG2_E)).round();
    let t = halvings * Lanes::number(-0.6931471803691238)
        - x
        - halvings * Lanes::number(1.9082149292705877e-10);
    let mut pairs = [Lanes::number(SERIES[10]); 6];
    for pair in 0..5 {
        pairs[pair] = Lanes::number(SERIES[2 * pair]) + t * Lanes::number(SERIES[2 * pair + 1]);
    }
    let second = t * t;
    let fourth = second * second;
    let high = (pairs[2] + second * pairs[3]) + fourth * (pairs[4] + second * pairs[5]);
    (Lanes::number(1.0) + t * ((pairs[0] + second * pairs[1]) + fourth * high))
        * halvings.power_of_two()
}

struct Add<'a> {
    kernel: &'a Kernel,
    squares: &'a [f64],
    weight: f64,
    sums: &'a mut [f64],
}

impl Job<f64> for Add<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = f64, Part = S>>(self) {
        let Self { kernel, squares, weight, sums } = self;
        match *kernel {
            Kernel::Fitted(ref pieces) if const { S::PICKS } => {
                pieces.add::<Pair<S>>(squares, weight, sums)
            }
            Kernel::Fitted(ref pieces) => pieces.add::<S>(squares, weight, sums),
            Kernel::Closed(form) => {
                let (width, weight) = (Pair::<S>::LEN, Lanes::<Pair<S>>::splat(weight));
                let mut runs = squares.chunks(width);
                // A root is slow, so each is begun one run ahead.
                let mut next = form.argument(Lanes::load_some(runs.next().unwrap_or(&[0.0])));
                for sums in sums.chunks_mut(width) {
                    let argument = next;
                    if let Some(squares) = runs.next() {
                        next = form.argument(Lanes::load_some(squares));
                    }
                    (Lanes::load_some(sums) + weight * form.at(argument)).store_some(sums);
                }
            }
        }
    }
}

#[test]
fn the_decay_is_within_its_stated_error() {
    for x in (0..=60_000).map(|step| f64::from(step) / 100.0) {
        assert!((decay(one(x)).get() / libm::exp(-x) - 1.0).abs() <= 2.0 * f64::EPSILON, "{x}");
    }
}

use noise_math::Real;

use super::worley::Cells;
use crate::Fade;

/// The settings of any basis, in one float. A formula reads only its own.
///
/// They share a type so that a prepared chain can hold them without knowing the basis.
#[derive(Clone, Copy)]
pub(crate) struct Options<T> {
    pub(super) fade: Fade,
    pub(super) cells: Cells<T>,
}

impl<T: Real> Options<T> {
    pub(super) const NONE: Self = Self { fade: Fade::Linear, cells: Cells::BLANK };
}

use noise_core::machinery::engine::Settings;
use noise_math::Real;

use super::worley::Cells;
use crate::Fade;

/// The settings of any basis, in one float. A formula reads only its own.
#[derive(Clone, Copy)]
pub(crate) struct Options<T> {
    pub(super) fade: Fade,
    pub(super) cells: Cells<T>,
}

impl<T: Real> Options<T> {
    pub(super) const NONE: Self = Self { fade: Fade::Linear, cells: Cells::BLANK };

    /// The form in which a prepared chain holds them, without knowing the basis.
    #[inline(always)]
    pub(crate) fn settings(&self) -> Settings<T> {
        let ([norm, output, jittered], numbers) = self.cells.parts();
        Settings { choices: [self.fade as u8, norm, output, jittered], numbers }
    }
}

impl<T: Real> From<&Settings<T>> for Options<T> {
    #[inline(always)]
    fn from(&Settings { choices: [fade, cells @ ..], numbers }: &Settings<T>) -> Self {
        let fade = match fade {
            0 => Fade::Linear,
            1 => Fade::Cubic,
            _ => Fade::Quintic,
        };
        Self { fade, cells: Cells::from_parts(cells, numbers) }
    }
}

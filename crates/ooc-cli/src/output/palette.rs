use colorous::Gradient;

use crate::suggest;

/// A map from levels between 0 and 1 to colours.
#[derive(Clone, Debug, Default)]
pub(super) enum Palette {
    #[default]
    Grey,
    Scientific(Gradient),
}

const NAMED: &[(&str, Palette)] = &[
    ("grey", Palette::Grey),
    ("gray", Palette::Grey),
    ("viridis", Palette::Scientific(colorous::VIRIDIS)),
    ("magma", Palette::Scientific(colorous::MAGMA)),
];

impl Palette {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        suggest::choose("palette", text, NAMED)
    }

    /// Red, green and blue, from 0 to 1.
    pub(super) fn colour(&self, level: f64) -> [f64; 3] {
        match self {
            Self::Grey => [level; 3],
            Self::Scientific(gradient) => {
                gradient.eval_continuous(level).into_array().map(|part| f64::from(part) / 255.0)
            }
        }
    }
}

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Recipe;
use crate::suggest::shown;

/// The value of a setting, made by `into` from a number, a flag, a word, a list or a [`Recipe`].
///
/// Where a noise is wanted, a number stands for a constant, and a word for a basis or a preset.
#[derive(Clone, Debug)]
pub struct Argument(pub(crate) Data);

/// What a caller gives or a file holds, before it is known what it means.
#[derive(Clone, Debug)]
pub(crate) enum Data {
    Flag(bool),
    Whole(i128),
    Number(f64),
    Text(String),
    List(Vec<Data>),
    #[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only files hold tables"))]
    Table(Vec<(String, Data)>),
    Noise(Recipe),
}

impl Data {
    /// For a message.
    pub(crate) fn described(&self) -> String {
        match self {
            Self::Flag(flag) => format!("{flag}"),
            Self::Whole(number) => format!("{number}"),
            Self::Number(number) => format!("{number:?}"),
            Self::Text(text) => format!("\"{}\"", shown(text)),
            Self::List(items) => format!("a list of {}", items.len()),
            Self::Table(_) => "a table".into(),
            Self::Noise(_) => "a recipe".into(),
        }
    }
}

macro_rules! conversions {
    ($($($type:ty),* => $variant:ident;)*) => {$($(
        impl From<$type> for Argument {
            fn from(value: $type) -> Self {
                Self(Data::$variant(value.into()))
            }
        }
    )*)*};
}

conversions! {
    bool => Flag;
    i32, u32, i64, u64 => Whole;
    f32, f64 => Number;
    &str, String => Text;
    Recipe => Noise;
}

impl From<&Recipe> for Argument {
    fn from(recipe: &Recipe) -> Self {
        recipe.clone().into()
    }
}

impl<V: Into<Argument>> From<Vec<V>> for Argument {
    fn from(items: Vec<V>) -> Self {
        Self(Data::List(items.into_iter().map(|item| item.into().0).collect()))
    }
}

impl<V: Into<Argument>, const N: usize> From<[V; N]> for Argument {
    fn from(items: [V; N]) -> Self {
        Vec::from(items).into()
    }
}

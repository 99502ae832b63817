//! A chain of noises as data: to store, to build at run time, and to turn into Rust or a shader.
//!
//! ```
//! use noise_recipe::Recipe;
//! use noise_recipe::chains::prelude::*;
//!
//! let hills = Recipe::new("simplex", [])?.then("fbm", [("octaves", 6.into())])?;
//! let land = hills.then("warp", [("by", "perlin".into()), ("strength", 0.3.into())])?;
//!
//! let noise = land.build::<f32, 2>()?;
//! let written = Simplex.fbm().octaves(6).warp(Perlin, 0.3);
//! assert_eq!(noise.sample(7, [0.3, 1.2]), written.sample(7, [0.3, 1.2]));
//! # Ok::<(), noise_recipe::Error>(())
//! ```
//!
//! The names of bases, links and settings are those of [`Compose`](chains::Compose) and of `ooc render`.
//! `docs/recipes.md` lists them, with the stored format and its limits. A recipe may also have named
//! [parameters](Recipe::parameter) and several [outputs](Recipe::build_outputs).
//!
//! # Features
//! - `std` (default): run-time SIMD detection on x86. It never changes a result. `alloc` is always needed.
//! - `precompiled` (default): this crate compiles `build` for 2-D and 3-D, so that an edit to a program does not.
//! - `serde`: `Serialize` and `Deserialize`, for JSON, RON, TOML and any other format that describes itself.
//! - `json`: `Recipe::from_json` and `to_json`, which keep every digit and lay the text out for editing.
//! - `shader`: `Recipe::shader`, for WGSL, GLSL and HLSL. It needs `std`.
#![no_std]

extern crate alloc;

mod animation;
mod argument;
mod build;
mod code;
mod comments;
mod cost;
mod error;
mod file;
mod maps;
mod numbering;
mod output;
mod parameter;
mod parts;
#[cfg(feature = "precompiled")]
#[doc(hidden)]
pub mod precompiled;
mod presets;
mod ranges;
mod read;
mod recipe;
mod settings;
#[cfg(feature = "shader")]
mod shader;
#[cfg(feature = "serde")]
mod stored;
mod suggest;
mod vocabulary;

pub use argument::Argument;
pub use build::{BoxedVector, Outputs, WithCircular};
pub use error::Error;
/// The crate whose noises a recipe builds. Its prelude has the traits that sample them.
pub use fractal_combinators as chains;
pub use output::Output;
pub use parameter::Parameter;
pub use recipe::Recipe;
#[cfg(feature = "shader")]
pub use shader::Shader;

/// For this project's own programs. No promise covers it.
#[doc(hidden)]
pub mod internals {
    pub use crate::build::{
        Builder, Bulk, Grids, Reliance, Shareable, build, build_outputs, channels, checked,
        component,
    };
    pub use crate::cost::MAX_TOTAL_OCTAVES;
    pub use crate::presets::PRESETS;
    pub use crate::recipe::Node;
    pub use crate::settings::{Held, RIVALS, Settings};
    #[cfg(feature = "shader")]
    pub use crate::shader::record;
    pub use crate::vocabulary::*;

    pub mod suggest {
        pub use crate::suggest::{choose, edits_between, nearest, unknown};
    }
}

#[cfg(all(doctest, feature = "json", feature = "shader"))]
#[doc = include_str!("../../../docs/recipes.md")]
struct Manual;

//! All that the explorer computes. The page in `page/` only draws it and handles input.

mod chain;
mod code;
mod editor;
#[cfg(target_family = "wasm")]
mod exports;
mod scene;
mod settings;
mod spectrum;
mod view;

pub use editor::{Frame, Picture, farthest_shift, vocabulary};
pub use scene::Scene;
pub use settings::Settings;
pub use spectrum::Measurement;

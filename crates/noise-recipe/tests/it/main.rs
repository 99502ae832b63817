//! Recipes beside the chains that they stand for.

mod code;
mod comments;
mod limits;
mod migration;
mod outputs;
mod parameters;
mod random;
mod shaders;
mod sharing;
mod stored;
mod vocabulary;

use noise_recipe::Recipe;

/// A chain in JSON, without the table around it.
fn chain(steps: &str) -> Result<Recipe, noise_recipe::Error> {
    Recipe::from_json(&format!(r#"{{"version": 2, "chain": [{steps}]}}"#))
}

/// Scattered points near the origin, the same every time.
fn points<const D: usize>(count: usize) -> Vec<[f32; D]> {
    let strides = [0.819_172_5, 0.671_043_6, 0.549_700_5, 0.414_213_57];
    let point = |index: usize| {
        std::array::from_fn(|axis| 6.0 * (index as f32 * strides[axis] + 0.3).fract() - 3.0)
    };
    (0..count).map(point).collect()
}

//! Six textures to start from. Each is just Perlin fBm, so every setting can still be changed.
//!
//! They are drawn for pixels [`STEP`] apart. `plain()` puts one on [`Plain`] Perlin noise.
//!
//! ```
//! use fractal_combinators::prelude::*;
//!
//! let mut sky = vec![0.0_f32; 320 * 200];
//! presets::clouds().fill(7, &Grid::new([320, 200]).step(presets::STEP), &mut sky)?;
//! # Ok::<(), fractal_combinators::Error>(())
//! ```

use noise_basis::{Perlin, Plain};

use crate::links::{Relayered, Scale};
use crate::{Compose, Fbm};

/// The distance between pixels that the presets are drawn for.
pub const STEP: f32 = 0.01;

/// Soft and broad: frequency 0.5, 6 octaves, lacunarity 2, gain 0.5.
pub fn clouds() -> Fbm<Perlin> {
    Perlin.fbm().frequency(0.5).octaves(6)
}

/// Rolling hills: frequency 1, 4 octaves, lacunarity 2.2, gain 0.45.
pub fn terrain() -> Fbm<Perlin> {
    Perlin.fbm().lacunarity(2.2).gain(0.45)
}

/// Mottled stone: frequency 2, 3 octaves, lacunarity 2, gain 0.65.
pub fn marble() -> Fbm<Perlin> {
    Perlin.fbm().frequency(2).octaves(3).gain(0.65)
}

/// Streaks along y: frequency 10 in x and 1 in y, 2 octaves, lacunarity 2, gain 0.5.
pub fn wood_grain() -> Fbm<Relayered<Perlin, Scale>> {
    Perlin.scale_axes([10.0]).fbm().octaves(2)
}

/// Small, even waves: frequency 5, 2 octaves, lacunarity 3, gain 0.3.
pub fn water_ripples() -> Fbm<Perlin> {
    Perlin.fbm().frequency(5).octaves(2).lacunarity(3).gain(0.3)
}

/// Broad with fine wisps: frequency 0.3, 8 octaves, lacunarity 2, gain 0.6.
pub fn smoke() -> Fbm<Perlin> {
    Perlin.fbm().frequency(0.3).octaves(8).gain(0.6)
}

impl Fbm<Perlin> {
    /// The same fBm of [`Plain`] Perlin noise.
    pub fn plain(self) -> Fbm<Plain<Perlin>> {
        self.with_source(Perlin.plain())
    }
}

impl Fbm<Relayered<Perlin, Scale>> {
    /// The same fBm of [`Plain`] Perlin noise.
    pub fn plain(self) -> Fbm<Relayered<Plain<Perlin>, Scale>> {
        self.with_source(Relayered { source: Perlin.plain(), change: self.source.change })
    }
}

//! A stream as it is stored. Every float is the bits of an `f64`.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::{Checked, count, finite, positive};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Source, Stream, Table};
use crate::ColouredNoise;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Checkpoint {
    /// It comes first, so that a later format is refused for its version, and not for its fields.
    #[serde(deserialize_with = "known_version")]
    version: u32,
    /// The bits in a sample: 32 or 64.
    float: usize,
    seed: u64,
    dt: u64,
    position: u64,
    source: SavedSource,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
enum SavedSource {
    Coloured {
        sigma: u64,
        alpha: u64,
        tau: u64,
        f_min: u64,
        full_band: bool,
        /// How many the generator has given.
        words: u64,
        stores: Vec<u64>,
    },
    Tabulated {
        frequencies: Vec<u64>,
        densities: Vec<u64>,
        segment: usize,
    },
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the checkpoint has version {other}, but this release reads version {VERSION}"
        ))),
    }
}

impl<T: Real> Serialize for Stream<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bits = |value: T| value.to_f64().to_bits();
        let source = match &self.source {
            Source::Coloured(channel, rng) => {
                let (parameters, full_band) = channel.noise().parameters();
                let [sigma, alpha, tau, f_min] = parameters.map(bits);
                let stores = channel.stores().iter().copied().map(bits).collect();
                let words = rng.get_word_pos() as u64;
                SavedSource::Coloured { sigma, alpha, tau, f_min, full_band, words, stores }
            }
            Source::Tabulated(Table(rows), segments) => {
                let [frequencies, densities] =
                    [0, 1].map(|column| rows.iter().map(|row| row[column].to_bits()).collect());
                SavedSource::Tabulated { frequencies, densities, segment: segments.length() }
            }
        };
        let (float, dt) = (8 * size_of::<T>(), self.dt.to_bits());
        Checkpoint { version: VERSION, float, seed: self.seed, dt, position: self.position, source }
            .serialize(serializer)
    }
}

impl<'de, T: Real> Deserialize<'de> for Stream<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Checkpoint::deserialize(deserializer)?.resume().map_err(D::Error::custom)
    }
}

impl Checkpoint {
    fn resume<T: Real>(self) -> Checked<Stream<T>> {
        let Self { float, seed, dt, position, source, .. } = self;
        let allowed =
            if T::IS_DOUBLE { "64 for a stream of f64" } else { "32 for a stream of f32" };
        count("the checkpoint's float", float, float == 8 * size_of::<T>(), allowed)?;
        let number = |bits: u64| T::from_f64(f64::from_bits(bits));
        let stream = match source {
            SavedSource::Coloured { sigma, alpha, tau, f_min, full_band, words, stores } => {
                let noise = ColouredNoise::new(number(sigma), number(alpha))?.at_rest();
                let noise = noise.tau(number(tau))?.f_min(number(f_min))?;
                let noise = if full_band { noise } else { noise.narrow_band() };
                let mut stream = Stream::coloured(noise, number(dt), seed)?;
                if let Source::Coloured(channel, rng) = &mut stream.source {
                    rng.set_word_pos(words.into());
                    let fits = stores.len() == channel.stores().len();
                    count(
                        "the number of stores",
                        stores.len(),
                        fits,
                        "one for each stage of the filter",
                    )?;
                    for (store, value) in
                        channel.stores_mut().iter_mut().zip(stores.into_iter().map(number))
                    {
                        *store = finite("a store", value)?;
                    }
                }
                stream
            }
            SavedSource::Tabulated { frequencies, densities, segment } => {
                let [frequencies, densities]: [Vec<f64>; 2] = [frequencies, densities]
                    .map(|column| column.into_iter().map(f64::from_bits).collect());
                let dt = positive("dt", f64::from_bits(dt))?;
                Stream::of_table(Table::new(&frequencies, &densities)?, segment, dt, seed)?
            }
        };
        Ok(Stream { position, ..stream })
    }
}

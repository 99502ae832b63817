//! Pink audio with no allocator. All but `main` uses only `core`, and runs on a microcontroller.

use stochastic::rand_core::{Rng, SeedableRng};
use stochastic::{ChaCha8Rng, ColouredChannel, ColouredNoise, ParameterError};

const SAMPLE_RATE: f32 = 48_000.0;

/// A source of 16-bit samples, on any generator: a hardware one will do.
struct PinkSource<R> {
    channel: ColouredChannel<f32>,
    rng: R,
}

impl<R: Rng> PinkSource<R> {
    fn new(mut rng: R) -> Result<Self, ParameterError> {
        let (alpha, level) = (1.0, 0.1);
        let mut channel =
            ColouredNoise::audio(alpha, level, SAMPLE_RATE)?.channel(1.0 / SAMPLE_RATE)?;
        // Otherwise the first interrupt would do this, and run long.
        channel.settle(&mut rng);
        Ok(Self { channel, rng })
    }

    /// Refills a buffer, as an interrupt from the converter would.
    fn refill(&mut self, buffer: &mut [i16]) {
        buffer.fill_with(|| (self.channel.sample(&mut self.rng) * f32::from(i16::MAX)) as i16);
    }
}

fn main() -> Result<(), ParameterError> {
    let mut source = PinkSource::new(ChaCha8Rng::seed_from_u64(7))?;
    let mut buffer = [0; 24];
    source.refill(&mut buffer);
    println!("{buffer:?}");
    println!("The channel takes {} bytes.", size_of_val(&source.channel));
    Ok(())
}

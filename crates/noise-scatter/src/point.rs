use noise_math::derive_seed;

/// One point of a [`Scatter`](crate::Scatter).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point<T, const D: usize> {
    pub(crate) position: [T; D],
    pub(crate) id: u64,
}

impl<T: Copy, const D: usize> Point<T, D> {
    /// Its coordinates, x first.
    pub const fn position(&self) -> [T; D] {
        self.position
    }

    /// 64 random bits that name it, whichever box or float it was asked in.
    ///
    /// They say nothing of its place, or of whether thinning keeps it. Use them as a key in a saved game, as a
    /// seed, or modulo a number of kinds. Two points share an id with a chance of 2⁻⁶⁴.
    pub const fn id(&self) -> u64 {
        self.id
    }

    /// A number from 0 up to 1, such as for its size or its angle. Each `index` gives an independent one.
    pub const fn draw(&self, index: u32) -> f64 {
        fraction(random_bits(self.id, index as u64))
    }

    /// [Thinning](crate::Scatter::thin) keeps it where the density is above this, which is uniform from 0 up to 1.
    ///
    /// Compare with it to thin by something that is no noise, such as a painted map.
    pub const fn threshold(&self) -> f64 {
        fraction(random_bits(self.id, u64::MAX))
    }
}

/// The `index`-th word of a key's stream.
pub(crate) const fn random_bits(key: u64, index: u64) -> u64 {
    derive_seed(derive_seed(key, index), 0)
}

const fn fraction(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

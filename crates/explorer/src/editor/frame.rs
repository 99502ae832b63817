//! Where a recipe is looked at, and its form as the keys and values of a URL.

const AXES: [&str; 4] = ["x", "y", "z", "w"];

/// A seed, and a square in the plane of x and y. It is always valid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub(super) seed: u64,
    pub(super) dimensions: usize,
    pub(super) span: f64,
    pub(super) origin: [f64; 4],
}

/// What a URL means where it is silent.
impl Default for Frame {
    fn default() -> Self {
        Self { seed: 0, dimensions: 2, span: 4.0, origin: [0.0; 4] }
    }
}

impl Frame {
    /// Samples along a side of the large picture.
    pub const SIDE: usize = 512;

    /// Changes one setting, or returns `None` and changes nothing if the key or the value is bad.
    pub fn set(&mut self, key: &str, value: &str) -> Option<()> {
        let number = || value.trim().parse::<f64>().ok().filter(|number| number.abs() <= 1e9);
        match key {
            "seed" => self.seed = value.trim().parse().ok()?,
            "dimensions" => self.dimensions = value.parse().ok().filter(|n| (2..=4).contains(n))?,
            "span" => self.span = number().filter(|&span| span >= 1e-9)?,
            _ => self.origin[AXES.iter().position(|&axis| axis == key)?] = number()?,
        }
        Some(())
    }

    /// Every setting, as a URL's query.
    pub fn query(&self) -> String {
        let Self { seed, dimensions, span, origin: [x, y, z, w] } = self;
        format!("seed={seed}&dimensions={dimensions}&span={span}&x={x}&y={y}&z={z}&w={w}")
    }
}

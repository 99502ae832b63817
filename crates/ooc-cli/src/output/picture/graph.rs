//! A line of values as a graph.

/// The rows of pixels in a graph.
pub(super) const HEIGHT: usize = 256;

/// The row on which each value of a frame lies, a byte for each.
pub(super) struct Graph {
    rows: Vec<u8>,
    length: usize,
    channels: usize,
}

impl Graph {
    pub(super) fn new(width: usize, channels: usize) -> Self {
        Self { rows: Vec::with_capacity(width * channels), length: width * channels, channels }
    }

    /// Takes in levels from 0 to 1 until the frame is full, and returns the rest.
    pub(super) fn take<'a>(&mut self, levels: &'a [f64]) -> &'a [f64] {
        let (now, later) = levels.split_at(levels.len().min(self.length - self.rows.len()));
        self.rows
            .extend(now.iter().map(|level| ((1.0 - level) * (HEIGHT - 1) as f64).round() as u8));
        later
    }

    pub(super) fn width(&self) -> usize {
        self.length / self.channels
    }

    pub(super) fn is_full(&self) -> bool {
        self.rows.len() == self.length
    }

    pub(super) fn clear(&mut self) {
        self.rows.clear();
    }

    /// Writes 255 for each value whose line, from the sample before, crosses this row, and otherwise 0.
    pub(super) fn draw(&self, row: u8, marks: &mut Vec<u8>) {
        let mark =
            |(&a, &b): (&u8, &u8)| u8::from(a.min(b) <= row && row <= a.max(b)).wrapping_neg();
        let (first, later) = self.rows.split_at(self.channels);
        marks.clear();
        marks.extend(first.iter().zip(first).map(mark));
        marks.extend(later.iter().zip(&self.rows).map(mark));
    }
}

//! The options of `ooc spectrum`.

use std::path::PathBuf;

use super::values;

const READING: &str = "\
A picture's levels are scaled to 0 to 255, but floats, signed numbers and 32-bit numbers stay as
they are. A pixel is refused if it is NaN, fully transparent, or marked as no data by GDAL's tag.
Without that tag, a tile or strip that is left out is zeros.

A TIFF is refused for a palette; CMYK; `FillOrder` 2; white as zero, except in greys of up to 16
bits; a channel beyond colour and alpha, together with LZW or a predictor; or a predictor without
LZW or Deflate.

A table is read if exactly one way of reading it fits every row:
  - Text is UTF-8, UTF-16 or Windows-1252, with any line endings.
  - Cells may be quoted. `--separator` names what parts them: `tab`, `semicolon`, `bar`, `comma`,
    `space` or `none`.
  - Numbers may group their thousands, but have no unit such as `%`. `--decimal` names their mark,
    `point` or `comma`. Fortran's `1.5D+02` is read. A grid's `NODATA_value` is refused, as is a
    last row that looks like a total.
  - Titles are rows of words above the numbers, even `n/a` in a lone column, and settings such as
    `Sample rate,1000`. A title row with a cell for every column gives names. `--skip N` takes the
    first N lines as titles too.
  - Comments start with `#` or `%`. Among the data no capital may follow that mark, so `#N/A` is an
    error. Comments, blank rows and columns of text are skipped. Where no times show whether a
    sample is missing there, the rows are joined with a warning.
  - Times are dates or times of day in any column, such as `2024-03-09 14:05`, `20240309` or
    `3/9/24`, in whichever order of day and month is even. So are numbers of which nine steps in ten
    go the same way, unless they are irregular and another column is even. Months and hours may
    start again. They do not set `--step`, and only `--column` measures them. Each step must be
    within 55% of the usual one, unless you give `--ignore-times`. In a plane only the first column
    can be times, and only if the columns have names.

  Where a comma or a space could part cells or belong to a number, a last title row that names each
  cell decides. Otherwise a reading that finds only times is dropped, and `12,5` is one number under
  titles with no comma, or beside a number such as `-0,5`. A column in which every number is like
  `1.234` has three decimals, unless semicolons part the cells.";

#[derive(Debug, clap::Args)]
#[command(after_long_help = READING)]
pub(crate) struct Args {
    /// A 1-D or 2-D .npy array, a CSV table, WAV sound, or a PNG, JPEG or TIFF picture
    #[arg(value_name = "FILE")]
    pub(crate) file: PathBuf,
    /// Draw the spectrum here
    #[arg(short, long, value_name = "PLOT.svg")]
    pub(crate) output: Option<PathBuf>,
    /// The distance between samples, which sets the unit of frequency [default: 1, or a sound's]
    #[arg(long, value_parser = values::positive, allow_hyphen_values = true)]
    pub(crate) step: Option<f64>,
    /// One column of a table or array, by its title or counted from 0; or one channel of a sound or picture
    #[arg(long, visible_alias = "channel", value_name = "NAME|N")]
    pub(crate) column: Option<String>,
    /// Take each row as a path of its own, as `ooc process --paths` writes them, and not as part of a plane
    #[arg(long, conflicts_with = "column")]
    pub(crate) paths: bool,
    /// What parts a table's cells, where its rows leave that open
    #[arg(long, value_name = "MARK", ignore_case = true)]
    pub(crate) separator: Option<Separator>,
    /// Take the first N lines of a table as titles, even if they hold numbers
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    #[arg(value_parser = |text: &str| values::integer::<usize>(text, 0..=u32::MAX.into()))]
    pub(crate) skip: usize,
    /// Take a table's rows as evenly spaced, whatever a column of times says
    #[arg(long)]
    pub(crate) ignore_times: bool,
    /// A table's decimal mark, where its numbers leave that open
    #[arg(long, value_name = "MARK", ignore_case = true)]
    pub(crate) decimal: Option<Decimal>,
    /// The frequencies to fit [default: 4 cycles per segment to a quarter of the sample rate]
    #[arg(long, value_name = "LOW,HIGH", value_parser = values::interval)]
    #[arg(allow_hyphen_values = true)]
    pub(crate) band: Option<[f64; 2]>,
    /// Samples per segment; more reach lower frequencies, fewer give a steadier estimate
    #[arg(long, value_name = "N")]
    #[arg(value_parser = |text: &str| values::integer::<usize>(text, 0..=u32::MAX.into()))]
    pub(crate) segment: Option<usize>,
    /// A two-sided density to draw instead of the fit: a Lua expression in f, such as '0.01/f^2'
    #[arg(long, value_name = "EXPR", requires = "output", allow_hyphen_values = true)]
    pub(crate) stated: Option<String>,
    /// A slope to draw instead of the fit, at the fit's level
    #[arg(long, value_name = "S", requires = "output", conflicts_with = "stated")]
    #[arg(value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) stated_slope: Option<f64>,
}

/// The mark before a number's fraction. The other one may group its thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Decimal {
    Point,
    Comma,
}

/// What parts a table's cells. The later it stands here, the likelier it is to stand inside a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub(crate) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Space,
    None,
}

impl Separator {
    pub(crate) const ALL: [Self; 6] =
        [Self::Tab, Self::Semicolon, Self::Bar, Self::Comma, Self::Space, Self::None];

    /// For `None`, a byte that text does not have.
    pub(crate) fn byte(self) -> u8 {
        b"\t;|, \0"[self as usize]
    }

    /// The option that chooses it.
    pub(crate) fn flag(self) -> String {
        format!("--separator {self:?}").to_lowercase()
    }
}

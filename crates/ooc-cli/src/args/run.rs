//! The options of `ooc run`.

use std::path::PathBuf;

use super::{PictureArgs, values};

const MOST_STEPS: i128 = 1_000_000_000;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A Lua 5.4 script
    pub(crate) script: PathBuf,
    /// The seed of a context that sets no base_seed [default: from the system]
    #[arg(long, value_name = "N", value_parser = values::seed)]
    pub(crate) seed: Option<u64>,
    /// Step the context that the script returns [default with -o: 1, unless the script has stepped]
    #[arg(long, value_name = "N", value_parser = steps)]
    pub(crate) steps: Option<u64>,
    /// Then save a field of that context as .npy, .csv or .png
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The field to save, counted from 0
    #[arg(long, value_name = "INDEX", default_value_t = 0, requires = "output")]
    #[arg(value_parser = |text: &str| values::integer::<u64>(text, 0..=u64::MAX.into()))]
    pub(crate) field: u64,
    #[command(flatten)]
    pub(crate) picture: PictureArgs,
}

fn steps(text: &str) -> Result<u64, String> {
    // A fraction such as 10/0.01 will do if it comes out whole.
    let quotient = values::number(text).ok().filter(|_| text.contains('/'));
    values::integer(&quotient.map_or(text.into(), |count| count.to_string()), 0..=MOST_STEPS)
}

//! The command line: its options, their help, and the parsers of their values.

pub(crate) mod export;
pub(crate) mod field;
mod palette;
mod picture;
pub(crate) mod process;
mod recipe;
pub(crate) mod render;
pub(crate) mod run;
pub(crate) mod spectrum;
pub(crate) mod turbulence;
pub(crate) mod values;

pub(crate) use self::picture::PictureArgs;
pub(crate) use self::recipe::RecipeArgs;

/// Fast, reproducible noise with stated spectra.
#[derive(Debug, clap::Parser)]
#[command(name = "ooc", version)]
pub(crate) enum Command {
    /// Sample a noise on a grid, as a picture, an animation or an array
    Render(render::Args),
    /// Write a chain as a recipe, as Rust or as a shader
    Export(export::Args),
    /// Make blurred-noise turbulence, as G'MIC's command of that name does
    Turbulence(turbulence::Args),
    /// Draw a Gaussian random field from a covariance model or a spectrum
    Field(field::Args),
    /// Draw paths of a random process, such as pink noise or fractional Brownian motion
    Process(process::Args),
    /// Run a Lua script of noise operators
    Run(run::Args),
    /// Measure the spectral slope of an array, a table, a sound or a picture, and plot its spectrum
    Spectrum(spectrum::Args),
}

/// Reads the command line. One that is refused ends the process, with status 2.
pub(crate) fn parse() -> Command {
    let mut command = clap::Parser::parse();
    if let Command::Render(render::Args { file, output, recipe, .. })
    | Command::Export(export::Args { file, output, recipe, .. }) = &mut command
    {
        let refuse = |cause: String| {
            clap::Error::raw(clap::error::ErrorKind::InvalidValue, cause + "\n").exit()
        };
        *output = recipe.settle(file.take()).unwrap_or_else(refuse);
    }
    command
}

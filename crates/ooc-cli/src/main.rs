//! The `ooc` command: renders noise, draws random fields and processes, runs Lua scripts of noise operators, and measures spectra.

mod arguments;
mod bands;
mod chain;
mod console;
mod export;
mod field;
mod input;
mod interrupt;
mod lua;
mod output;
mod process;
mod render;
mod resources;
mod run;
mod spectrum;
mod turbulence;

use std::process::ExitCode;

use clap::Parser;
use noise_recipe::internals::suggest;

/// Fast, reproducible noise with stated spectra.
#[derive(Debug, Parser)]
#[command(name = "ooc", version)]
enum Command {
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

fn main() -> ExitCode {
    // A command line that clap refuses ends here, with status 2.
    let command = Command::parse();
    let outcome = interrupt::watch().and_then(|()| match command {
        Command::Render(args) => render::execute(args),
        Command::Export(args) => export::execute(args),
        Command::Turbulence(args) => turbulence::execute(args),
        Command::Field(args) => field::execute(args),
        Command::Process(args) => process::execute(args),
        Command::Run(args) => run::execute(args),
        Command::Spectrum(args) => spectrum::execute(args),
    });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console::note(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}

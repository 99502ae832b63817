//! The `ooc` command: renders noise, draws random fields and processes, runs Lua scripts of noise operators, and measures spectra.

// On Windows, mlua raises an error into Lua by unwinding, so a misspelt name would be a crash.
// Unwinding also removes unfinished files after a panic.
#[cfg(panic = "abort")]
compile_error!("ooc must be built with panic = \"unwind\"");

mod bands;
mod chain;
mod export;
mod field;
mod input;
mod interrupt;
mod output;
mod process;
mod render;
mod resources;
mod run;
mod spectrum;
mod turbulence;

use std::process::ExitCode;

use noise_recipe::internals::suggest;
use ooc_front::args::Command;
use ooc_front::{console, lua};

fn main() -> ExitCode {
    let command = ooc_front::args::parse();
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

//! The `ooc` command: renders noise, draws random fields and processes, runs Lua scripts of noise operators, and measures spectra.

// On Windows, mlua raises an error into Lua by unwinding, so a misspelt name would be a crash.
// Unwinding also removes unfinished files after a panic.
#[cfg(panic = "abort")]
compile_error!("ooc must be built with panic = \"unwind\"");

mod args;
mod bands;
mod chain;
mod console;
mod export;
mod expression;
mod field;
mod input;
mod interrupt;
mod lookalike;
mod lua;
mod output;
mod plot;
mod process;
mod render;
mod resources;
mod run;
mod script;
mod spectrum;
mod turbulence;

use std::process::ExitCode;

use noise_recipe::internals::suggest;

use crate::args::Command;

fn main() -> ExitCode {
    let command = args::parse();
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

//! orthodu shows what fills a disk, as a nested treemap in the terminal.
//!
//! The library offers its [`layout`]s, which work on any weighted tree.

#![warn(missing_docs)]

mod cli;
mod describe;
mod duplicates;
mod ext4;
mod failure;
#[cfg(any(fuzzing, test))]
#[doc(hidden)]
pub mod fuzz;
mod graphics;
pub mod layout;
mod load;

mod map;
mod missing;
mod progress;
mod query;
mod remove;
mod report;
mod scan;
#[cfg(test)]
mod seeded;
mod snapshot;
mod style;
mod suggest;
mod system;
mod text;
mod threads;
mod trash;
mod tree;
mod ui;
mod widgets;

use std::process::ExitCode;

use failure::Failure;

/// The program. It is public for the binary's sake only, and is not part of the API.
#[doc(hidden)]
pub fn main() -> ExitCode {
    run().unwrap_or_else(Failure::exit)
}

fn run() -> Result<ExitCode, Failure> {
    let Some(settings) = cli::read_settings()? else {
        return Ok(ExitCode::SUCCESS);
    };
    system::macos::refuse_downloads();
    match &settings.report {
        Some(report) => report::run(report, &settings),
        None => ui::run(settings),
    }
}

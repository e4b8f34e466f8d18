//! orthodu shows what fills a disk, as a nested treemap in the terminal.
//!
//! The library offers its [`layout`]s, which work on any weighted tree.

#![warn(missing_docs)]

mod cli;
mod duplicates;
mod failure;
pub mod layout;
mod load;
mod look;
mod map;
mod missing;
mod query;
mod remove;
mod report;
mod scan;
mod screen;
#[cfg(test)]
mod seeded;
mod snapshot;
mod stop;
mod system;
mod text;
mod trash;
mod tree;
mod ui;

use std::process::ExitCode;

/// The program. It is public for the binary's sake only, and is not part of the API.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let outcome = cli::Settings::from_command_line().and_then(|settings| match &settings {
        None => Ok(ExitCode::SUCCESS),
        Some(
            settings @ cli::Settings {
                report: Some(report),
                ..
            },
        ) => report::run(report, settings),
        Some(settings) => ui::run(settings),
    });
    outcome.unwrap_or_else(|failure| failure.exit())
}

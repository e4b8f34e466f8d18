//! Why there is no result, and the exit statuses.

use std::{
    fmt::Display,
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
};

use crate::{
    scan, snapshot,
    text::{cause, escape_path},
};

/// Something could not be read, so a report lacks it.
pub const INCOMPLETE: u8 = 1;
pub const NO_RESULT: u8 = 2;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Scan(#[from] scan::Error),
    #[error(transparent)]
    Snapshot(#[from] snapshot::Error),
    #[error("cannot read {}: {}", escape_path(.0), cause(.1))]
    Read(PathBuf, io::Error),
    #[error("cannot tell what is missing in {}: {}", escape_path(.0), cause(.1))]
    Missing(PathBuf, io::Error),
    #[error("cannot write the output: {}", cause(.0))]
    Output(io::Error),
    #[error("cannot write {}: {}", escape_path(.0), cause(.1))]
    Write(PathBuf, io::Error),
    #[error("cannot use the terminal: {}", cause(.0))]
    Terminal(io::Error),
}

impl Failure {
    /// Reports the failure. A reader that has closed the pipe, as `head` does, is no failure.
    pub fn exit(self) -> ExitCode {
        if matches!(&self, Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        warn(self);
        NO_RESULT.into()
    }
}

/// Unlike `eprintln`, this does not panic when stderr is gone.
pub fn warn(message: impl Display) {
    _ = writeln!(io::stderr(), "orthodu: {message}");
}

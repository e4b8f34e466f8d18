//! Tests of the real binary, on the command line and in a pseudo-terminal.
#![allow(clippy::unwrap_used)]

mod architecture;
mod around;
mod asking;
mod comparing;
mod config;
mod counting;
mod direct;
mod duplicates;
mod file_systems;
mod freeing;
mod habits;
mod input;
mod manual;
mod missing;
mod physical;
mod pixels;
mod queries;
mod rebuildable;
mod refreshing;
mod removing;
mod reports;
mod safety;
mod snapshots;
mod support;
mod terminal;
mod trash;

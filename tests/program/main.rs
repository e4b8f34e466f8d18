//! Tests of the real binary, on the command line and in a pseudo-terminal.
#![allow(clippy::unwrap_used)]
#![cfg_attr(
    not(linux_side),
    allow(dead_code, reason = "some support is only for Linux")
)]

mod architecture;
mod around;
mod asking;
mod bare;
mod comparing;
mod compat;
mod config;
mod counting;
#[cfg(linux_side)]
mod direct;
mod duplicates;
mod file_systems;
#[cfg(linux_side)]
mod freeing;
mod input;
mod manual;
#[cfg(linux_side)]
mod missing;
#[cfg(linux_side)]
mod physical;
mod pixels;
#[cfg(not(linux_side))]
mod posix;
mod queries;
mod rebuildable;
mod refreshing;
mod removing;
mod reports;
mod safety;
mod snapshots;
mod support;
mod terminal;
#[cfg(linux_side)]
mod trash;

//! Each feature keeps its own state. It reads the context, returns requests, and uses no other
//! feature.

pub mod above;
pub mod advice;
pub mod comparison;
pub mod details;
mod duplicates;
mod errors;
pub mod filter;
mod find;
pub mod header;
pub mod help;
mod largest;
pub mod map;
pub mod marks;
pub mod missing;
pub mod outline;
pub mod outside;
mod rebuildable;
pub mod refresh;
pub mod removal;
pub mod save;
pub mod sorting;
pub mod trash;
pub mod view;
pub mod watch;

use super::panel::Tab;

/// The tabs that follow the outline, in the order of the strip.
pub fn tabs() -> Vec<Box<dyn Tab>> {
    vec![
        Box::<largest::Largest>::default(),
        Box::<rebuildable::Rebuildables>::default(),
        Box::<duplicates::Duplicates>::default(),
        Box::<marks::Marked>::default(),
        Box::<trash::Trash>::default(),
        Box::<find::Find>::default(),
        Box::<errors::Errors>::default(),
        Box::<missing::Causes>::default(),
    ]
}

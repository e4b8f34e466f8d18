//! From the remove key to the work in the background, and what that did. Every removal of entries
//! goes through one plan, so no way of choosing them passes by a guard.

mod conditions;
mod frees;
pub mod outcome;
mod plan;
mod question;
mod quit;
mod targets;
mod warnings;
mod wording;

#[cfg(test)]
pub use question::Question;
pub use question::{ask_to_empty, ask_to_remove};
pub use quit::Quit;

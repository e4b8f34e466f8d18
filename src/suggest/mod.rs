//! What may go: rebuildable directories and spare copies, each with a verdict.
//!
//! Something is safe only on positive evidence for all of it. A doubt from any rule wins over a
//! good sign from another, and what cannot be checked is a doubt too.

mod activators;
mod age;
mod companions;
mod copies;
mod folder;
mod git;
mod host;
mod install;
mod judge;
mod links;
mod loose;
mod parts;
mod place;
mod read;
mod rebuildable;
mod recipe;
mod records;
mod requirements;
mod rules;
mod series;
mod signs;
#[cfg(test)]
mod tests;
mod verdict;

pub use copies::{JudgedSet, judge_copies};
pub use host::{Host, Source};
pub use parts::{Doubted, judge_parts};
pub use rebuildable::{Rebuildable, judge_dirs, rebuildable};
pub use verdict::{Doubt, Verdict};

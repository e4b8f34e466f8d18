//! ncdu's JSON export, which gdu and orthodu write too.

mod read;
mod reasons;
mod scanner;
mod write;

pub use read::Reader;
#[cfg(test)]
pub use reasons::REASONS;
pub use write::{Compression, export};

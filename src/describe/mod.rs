//! The words for entries, changes and missing space, which the interface and the reports share.

pub mod advice;
pub mod change;
pub mod facts;
pub mod missing;

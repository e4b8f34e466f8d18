//! The used space that the scan did not find: its size, its tile, and the tab of its causes.

mod causes;
mod gauge;
pub mod tile;

pub use causes::Causes;
pub use gauge::Gauge;

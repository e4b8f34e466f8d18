//! Reads the directories and inodes of an ext4 file system from its device, and never writes.
//!
//! All that is read is input: it may be damaged, or be changing. Whatever cannot be vouched for is
//! an error, and the caller asks the kernel instead. The layout is that of the kernel's "ext4 Data
//! Structures and Algorithms".

mod block_map;
mod bytes;
mod cache;

mod device;
mod dir;
#[cfg(any(fuzzing, test))]
mod explore;
mod geometry;
mod inode;
mod tables;
#[cfg(test)]
mod tests;

#[cfg(any(fuzzing, test))]
pub use explore::count_names;
pub use geometry::Geometry;
pub use inode::InodeFigures;
pub use tables::{Buffers, OpenDir, Tables};

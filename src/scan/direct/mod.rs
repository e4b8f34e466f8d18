//! Lists directories from the tables of ext4, without a system call for each file.
//!
//! The choice is made for each directory and each file. The kernel is asked about a PATH itself,
//! about mount points and the directories that hold them, about all that changed lately, and about
//! whatever fails a check.

mod device;
mod lister;
mod sample;
mod source;

pub use device::could_read_directly;
pub use lister::Lister;
pub use source::Ext4Sources;

//! What a scan counts, and how it reads.

use super::exclude::Patterns;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub one_file_system: bool,
    pub count_links: bool,
    pub dereference: bool,
    /// Whether a PATH that is a symlink stands for its target.
    pub follow_paths: bool,
    pub exclude: Patterns,
    pub exclude_caches: bool,
    pub include_kernfs: bool,
    /// Count shared blocks once, and compressed ones as they are stored.
    pub physical: bool,
    /// Read the tables of ext4 where that can be done.
    pub direct: bool,
    /// `None` starts with the cores, and adds threads while they wait for the disk.
    pub threads: Option<usize>,
}

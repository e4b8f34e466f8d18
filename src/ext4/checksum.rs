//! The checksums of the feature `metadata_csum`.

/// A CRC-32C so far. Each structure's starts from that of the file system, or of its inode.
#[derive(Clone, Copy, Debug)]
pub struct Checksum(pub u32);

impl Checksum {
    pub const START: Checksum = Checksum(u32::MAX);

    /// ext4 leaves out the inversions before and after, which the usual form has.
    #[inline]
    pub fn with(self, bytes: &[u8]) -> Checksum {
        Checksum(!crc32c::crc32c_append(!self.0, bytes))
    }
}

//! Where a file's data lies on the device.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extent {
    /// Where it starts in the file.
    pub offset: u64,
    /// Where it starts on the device. It is 0 for data that is inline or not yet written.
    pub address: u64,
    /// In the file. It is less on the device if the extent is packed.
    pub length: u64,
    /// A reflinked copy or a snapshot refers to it too.
    pub is_shared: bool,
    /// It is compressed, or lies inline among the file system's own records.
    pub is_packed: bool,
}

impl Extent {
    /// Whether its data lies among the file system's own records, where it cannot be shared.
    pub fn is_inline(&self) -> bool {
        self.is_packed && self.address == 0
    }

    /// Where it lies on the device. At its full length a compressed extent would overlap the next
    /// one. So compressed extents get made-up addresses, spread out and above all real addresses.
    pub fn bytes(&self) -> Range<u64> {
        /// A compressed extent holds at most so many times the block that it starts in.
        const MOST_COMPRESSION: u64 = 32;
        let start = if self.is_packed {
            1 << 63 | self.address.wrapping_mul(MOST_COMPRESSION)
        } else {
            self.address
        };
        start..start.saturating_add(self.length)
    }
}

/// Where a file's data is stored, compressed or not.
pub enum Stored {
    Own(u64),
    /// Another file may refer to it too. It stays whole for as long as any part is in use.
    Shared(Range<u64>),
}

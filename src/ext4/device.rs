//! Where a file system's bytes come from.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom},
    ops::Range,
    os::unix::fs::FileExt,
};

use crate::system::prefetch;

/// The kernel takes no more than its read-ahead limit from one piece of advice, and this is the
/// usual limit.
const MOST_ADVISED: u64 = 128 << 10;

pub trait Device: Send + Sync {
    fn length(&self) -> io::Result<u64>;

    fn read(&self, buffer: &mut [u8], offset: u64) -> io::Result<()>;

    /// Starts to fetch bytes that will soon be read.
    fn prefetch(&self, _bytes: Range<u64>) {}
}

/// It is read through the page cache, where the kernel keeps the current state of the tables.
impl Device for File {
    fn length(&self) -> io::Result<u64> {
        (&*self).seek(SeekFrom::End(0))
    }

    fn read(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        self.read_exact_at(buffer, offset)
    }

    fn prefetch(&self, bytes: Range<u64>) {
        for start in bytes.clone().step_by(MOST_ADVISED as usize) {
            prefetch(self, start, MOST_ADVISED.min(bytes.end - start));
        }
    }
}

#[cfg(any(fuzzing, test))]
impl Device for Vec<u8> {
    fn length(&self) -> io::Result<u64> {
        Ok(self.len() as u64)
    }

    fn read(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        io::Read::read_exact(&mut self.get(offset as usize..).unwrap_or_default(), buffer)
    }
}

//! Reads the small text files that flags name.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use crate::text::decode;

/// Far more than any list of patterns, and stops a wrong file or a device from filling the memory.
const MOST_BYTES: u64 = 1 << 20;

/// `-` is stdin.
pub fn read(path: &Path) -> io::Result<String> {
    let file: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    let mut bytes = Vec::new();
    if file.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 > MOST_BYTES {
        return Err(io::Error::other("it is larger than the limit of 1 MiB"));
    }
    decode(&bytes).map_err(io::Error::other)
}

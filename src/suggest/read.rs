//! Reads the small files that hold evidence.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use rustix::fs::{Mode, OFlags};

/// Well over the index of the largest repositories.
const LONGEST: u64 = 256 << 20;

/// It is empty if there is no such file.
pub fn read_if_there(path: &Path) -> io::Result<Vec<u8>> {
    // Opening a pipe or a device can block, or do things.
    match path.metadata() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        Ok(found) if !found.is_file() || found.len() > LONGEST => {
            return Err(io::ErrorKind::InvalidData.into());
        }
        _ => {}
    }
    let flags = OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
    let mut file = File::from(rustix::fs::open(path, flags, Mode::empty())?);
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

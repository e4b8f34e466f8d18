//! Which programs have which files open or mapped, from `/proc`.

use std::{collections::HashMap, fs, io, path::Path};

use super::{Program, loop_devices, visit_processes};
use crate::{stop::Stop, text::as_path, tree::Inode};

#[derive(Default)]
pub struct OpenFiles {
    holders: HashMap<Inode, Vec<Program>>,
    /// There may be programs that could not be looked at: those of other users, or outside the
    /// container.
    pub is_partial: bool,
}

impl OpenFiles {
    pub fn read(stop: &Stop) -> OpenFiles {
        let mut open = OpenFiles::default();
        open.is_partial = visit_processes(stop, |program, dir| open.add_process(program, dir));
        open.add_loop_devices();
        open
    }

    pub fn holders(&self, inode: Inode) -> &[Program] {
        self.holders.get(&inode).map_or(&[], Vec::as_slice)
    }

    fn add_loop_devices(&mut self) {
        for device in loop_devices() {
            if let Some(inode) = regular_file(as_path(&device.image)) {
                self.holders.entry(inode).or_default().push(device.holder);
            }
        }
    }

    fn add_process(&mut self, program: &Program, process: &Path) -> io::Result<()> {
        let mut inodes = mapped_files(process)?;
        // What this program has open itself, it closes in time.
        if program.pid != Some(std::process::id()) {
            for descriptor in fs::read_dir(process.join("fd"))?.flatten() {
                inodes.extend(regular_file(&descriptor.path()));
            }
        }
        for inode in inodes {
            let holders = self.holders.entry(inode).or_default();
            if holders.last() != Some(program) {
                holders.push(program.clone());
            }
        }
        Ok(())
    }
}

/// The program itself, its libraries, and files that it mapped and closed.
fn mapped_files(process: &Path) -> io::Result<Vec<Inode>> {
    let maps = fs::read(process.join("maps"))?;
    let mut files: Vec<_> = maps
        .split(|&byte| byte == b'\n')
        .filter_map(parse_mapping)
        .collect();
    files.dedup();
    // On btrfs and overlays the device in `maps` is not the one that `stat` gives, so the path is
    // looked up. It starts at the root of the process if that is in a container.
    let roots = [process.join("root"), "/".into()];
    let look_up = |(number, path): (u64, &Path)| {
        let mut found = roots
            .iter()
            .filter_map(|root| regular_file(&root.join(path)));
        found.find(|inode| inode.ino == number)
    };
    Ok(files.into_iter().filter_map(look_up).collect())
}

/// The inode number, and the path without its first slash.
fn parse_mapping(line: &[u8]) -> Option<(u64, &Path)> {
    let slash = memchr::memchr(b'/', line)?;
    let number = str::from_utf8(&line[..slash]).ok()?.split(' ').nth(4)?;
    Some((number.parse().ok()?, as_path(&line[slash + 1..])))
}

/// It takes what the kernel remembers, so that a file on a server that does not answer holds
/// nothing up.
#[cfg(target_os = "linux")]
fn regular_file(path: &Path) -> Option<Inode> {
    use rustix::fs::{AtFlags, CWD, FileType, StatxFlags, makedev, statx};

    let wanted = StatxFlags::TYPE | StatxFlags::INO;
    let found = statx(CWD, path, AtFlags::STATX_DONT_SYNC, wanted).ok()?;
    let inode = Inode {
        dev: makedev(found.stx_dev_major, found.stx_dev_minor),
        ino: found.stx_ino,
    };
    let is_file = FileType::from_raw_mode(found.stx_mode.into()).is_file();
    is_file.then_some(inode)
}

#[cfg(not(target_os = "linux"))]
fn regular_file(_: &Path) -> Option<Inode> {
    None
}

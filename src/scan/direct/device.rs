//! Finds the device under a directory, and tells whether its tables can be trusted.

use std::{
    ffi::OsString,
    fs::{self, File},
    io,
    os::unix::fs::{FileTypeExt, MetadataExt},
    path::{Path, PathBuf},
};

use rustix::fs::{Access, access};

use crate::{
    system::{Mount, Mounts, stop_read_ahead, sync},
    text::{cause, escape_path},
};

/// With `lazytime`, times reach the tables hours late. With `nouid32`, the kernel shows other
/// owners than the tables hold.
const UNSAFE_OPTIONS: [&str; 2] = ["lazytime", "nouid32"];
/// Data that was written longer ago than this is taken to be on the disk. The kernel's default is
/// 35 seconds.
const SHORTEST_DELAY: i64 = 600;
/// In bytes.
const LARGEST_BACKLOG: u64 = 256 << 20;

/// Whether `--direct` would have a device to read for this path. It opens none.
pub fn could_read_directly(path: &Path) -> bool {
    let mounts = Mounts::read();
    let device = trusted_mount_of(path, &mounts).and_then(|mount| device_path(mount, path));
    device.is_ok_and(|device| access(&device, Access::READ_OK).is_ok())
}

/// The mount that a directory lies on, if its tables hold what the kernel would show.
pub fn trusted_mount_of<'a>(dir: &Path, mounts: &'a Mounts) -> io::Result<&'a Mount> {
    let mount = mounts
        .of_dir(dir)
        .ok_or_else(|| io::Error::other("its mount is not listed in this namespace"))?;
    // The driver of ext4 serves ext3 too. With the driver of ext2, a read of the device would miss
    // recent changes to directories.
    if mount.kind != "ext4" && mount.kind != "ext3" {
        return Err(io::Error::other(format!(
            "it is on {}, not ext4",
            mount.kind
        )));
    }
    let mut all_mounts = mounts.within(Path::new("/"));
    if all_mounts.any(|other| other.is_idmapped && other.device == mount.device) {
        return Err(io::Error::other("it has a mount that shows other owners"));
    }
    let listed = options_with_defaults(mount);
    let mut options = mount
        .options
        .iter()
        .map(String::as_str)
        .chain(listed.lines());
    match options.find(|option| UNSAFE_OPTIONS.contains(option)) {
        Some(option) => Err(io::Error::other(format!("it is mounted with {option}"))),
        None => Ok(mount),
    }
}

/// A mount's options, one on each line, with the superblock's defaults that the list of mounts
/// lacks. Where a container hides `/proc/fs/ext4`, the text is empty and those defaults go unseen.
fn options_with_defaults(mount: &Mount) -> String {
    let facts = Path::new("/proc/fs/ext4").join(kernel_name(mount));
    fs::read_to_string(facts.join("options")).unwrap_or_default()
}

/// Opens the device of a directory's mount, for reading only.
pub fn open(mount: &Mount, dir: &Path) -> io::Result<File> {
    let path = device_path(mount, dir)?;
    let device = File::open(&path).map_err(|error| unreadable(&path, &error))?;
    // The reader says itself what to fetch ahead.
    stop_read_ahead(&device);
    Ok(device)
}

/// An error that names the path.
pub fn unreadable(path: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!(
        "cannot read {}: {}",
        escape_path(path),
        cause(error)
    ))
}

/// Finds the block device that `dir` lies on.
fn device_path(mount: &Mount, dir: &Path) -> io::Result<PathBuf> {
    let number = fs::metadata(dir)?.dev();
    let is_the_device = |path: &PathBuf| {
        fs::metadata(path)
            .is_ok_and(|found| found.file_type().is_block_device() && found.rdev() == number)
    };
    // The source of a mount can be a name that does not exist here, such as `/dev/root`.
    let paths = [
        mount.source.clone(),
        Path::new("/dev").join(kernel_name(mount)),
    ];
    let found = paths.into_iter().find(is_the_device);
    found.ok_or_else(|| io::Error::other("its device is not in /dev"))
}

/// Such as `sda1`. It is empty if it is unknown.
fn kernel_name(mount: &Mount) -> OsString {
    let link = fs::read_link(format!("/sys/dev/block/{}", mount.device)).unwrap_or_default();
    link.file_name().unwrap_or_default().to_owned()
}

/// Makes the kernel write the data that has no blocks yet. The tables lack that data, and on a slow
/// disk it may be of any age. It is an error if there is so much that writing would take long.
pub fn write_backlog(mount: &Mount, dir: &Path, block_size: u64) -> io::Result<()> {
    let facts = Path::new("/sys/fs/ext4").join(kernel_name(mount));
    let blocks = fs::read_to_string(facts.join("delayed_allocation_blocks"));
    match blocks.ok().and_then(|text| text.trim().parse::<u64>().ok()) {
        Some(0) => {}
        Some(blocks) if blocks > LARGEST_BACKLOG / block_size => {
            return Err(io::Error::other("much data is waiting to be written to it"));
        }
        _ => sync(File::open(dir)?),
    }
    Ok(())
}

/// For how many seconds after a write the tables may lack its size.
pub fn writeback_delay() -> io::Result<i64> {
    let seconds = |name: &str| {
        let hundredths = fs::read_to_string(format!("/proc/sys/vm/{name}")).ok()?;
        hundredths
            .trim()
            .parse::<u32>()
            .ok()
            .map(|hundredths| i64::from(hundredths.div_ceil(100)))
    };
    let interval = seconds("dirty_writeback_centisecs");
    if interval == Some(0) {
        return Err(io::Error::other(
            "the kernel's periodic writeback is turned off",
        ));
    }
    let longest = seconds("dirty_expire_centisecs").unwrap_or(0) + interval.unwrap_or(0);
    Ok(SHORTEST_DELAY.max(2 * longest))
}

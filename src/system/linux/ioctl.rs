//! The requests to file systems that no crate wraps, hence the `unsafe`. Their layouts are those of
//! `linux/btrfs.h` and `linux/fs.h`.

use std::{
    io,
    ops::RangeInclusive,
    os::fd::{AsFd, AsRawFd},
};

use rustix::ioctl::{
    Opcode, Updater, ioctl,
    opcode::{read, read_write},
};

const GROUP: u8 = 0x94;
// The numbers of the requests in that group.
const TREE_SEARCH: u8 = 17;
const DEDUPE_RANGE: u8 = 54;
const GET_SUBVOL_INFO: u8 = 60;

/// `btrfs_ioctl_search_args`.
#[repr(C)]
pub struct Search {
    tree: u64,
    objects: [u64; 2],
    offsets: [u64; 2],
    transactions: [u64; 2],
    kinds: [u32; 2],
    /// How many items are wanted, and afterwards how many were found.
    pub count: u32,
    unused: [u32; 9],
    /// The rest of the kernel's structure of 4096 bytes.
    pub items: [u8; 3992],
}

/// `btrfs_ioctl_get_subvol_info_args`.
#[repr(C)]
pub struct Subvolume {
    pub id: u64,
    name_and_place: [u8; 280],
    pub flags: u64,
    uuid: [u8; 16],
    pub uuid_of_original: [u8; 16],
    rest: [u8; 176],
}

/// `file_dedupe_range` with one `file_dedupe_range_info`.
#[repr(C)]
#[derive(Default)]
struct Dedupe {
    offset: u64,
    length: u64,
    targets: u16,
    reserved: [u16; 3],
    target: i64,
    target_offset: u64,
    shared: u64,
    status: i32,
    also_reserved: u32,
}

/// Finds the items of one object and kind in a tree of btrfs, as many as fit. Only the superuser may
/// ask. Tree 0 is the subvolume of the file.
pub fn search(
    file: impl AsFd,
    tree: u64,
    object: u64,
    kind: u32,
    offsets: RangeInclusive<u64>,
) -> io::Result<Search> {
    let search = Search {
        tree,
        objects: [object; 2],
        offsets: [*offsets.start(), *offsets.end()],
        transactions: [0, u64::MAX],
        kinds: [kind; 2],
        count: u32::MAX,
        unused: [0; 9],
        items: [0; 3992],
    };
    request::<{ read_write::<Search>(GROUP, TREE_SEARCH) }, _>(file, search)
}

pub fn subvolume(file: impl AsFd) -> io::Result<Subvolume> {
    let empty = Subvolume {
        id: 0,
        name_and_place: [0; 280],
        flags: 0,
        uuid: [0; 16],
        uuid_of_original: [0; 16],
        rest: [0; 176],
    };
    request::<{ read::<Subvolume>(GROUP, GET_SUBVOL_INFO) }, _>(file, empty)
}

/// Lets `target` refer to the blocks of `source` in a range, if the kernel finds the same bytes in
/// both. The inner result is about the target: how many bytes are shared, or `None` if they differ.
pub fn dedupe(
    source: impl AsFd,
    target: impl AsFd,
    offset: u64,
    length: u64,
) -> io::Result<io::Result<Option<u64>>> {
    let dedupe = Dedupe {
        offset,
        length,
        targets: 1,
        target: target.as_fd().as_raw_fd().into(),
        target_offset: offset,
        ..Dedupe::default()
    };
    // The opcode has the size without the targets.
    let done = request::<{ read_write::<[u64; 3]>(GROUP, DEDUPE_RANGE) }, _>(source, dedupe)?;
    Ok(match done.status {
        ..0 => Err(io::Error::from_raw_os_error(-done.status)),
        0 => Ok(Some(done.shared)),
        1.. => Ok(None),
    })
}

#[allow(unsafe_code, reason = "these requests have no safe wrapper")]
fn request<const OPCODE: Opcode, Argument>(
    file: impl AsFd,
    mut argument: Argument,
) -> io::Result<Argument> {
    // SAFETY: Each caller gives the structure that belongs to its opcode. It holds no pointers, and
    // any bytes are valid in it.
    unsafe { ioctl(file, Updater::<OPCODE, Argument>::new(&mut argument)) }?;
    Ok(argument)
}

//! Lists one directory from the tables.

use std::{io, sync::Arc};

use walkdir::cursor::Dir;

use super::source::{Ext4Source, Ext4Sources};
use crate::{
    ext4::{self, Buffers, OpenDir},
    scan::{
        admit::is_plain,
        exclude::CACHE_TAG,
        handles::{Parent, Route},
        job::{Arrival, DirJob},
        list::ListingBuilder,
        shared::Scan,
    },
    system::Metadata,
    tree::{Head, Inode, Kind, Packer},
};

/// For one thread.
pub struct Lister<'a> {
    scan: &'a Scan,
    sources: &'a Ext4Sources,
    buffers: Buffers,
}

impl<'a> Lister<'a> {
    pub fn new(scan: &'a Scan, sources: &'a Ext4Sources) -> Lister<'a> {
        Lister {
            scan,
            sources,
            buffers: Buffers::default(),
        }
    }

    /// Packs a directory's entries, and returns the jobs for its subdirectories. `None` if the
    /// kernel has to list it.
    pub fn list(
        &mut self,
        route: &Route,
        arrival: Arrival,
        packer: &mut Packer,
    ) -> Option<Vec<DirJob>> {
        // A PATH has no parent. It is left to the kernel, and so is the target of a symlink.
        let parent = route.parent.as_ref().filter(|_| !route.follow)?;
        let source = self.sources.on(parent.inode.dev)?;
        let Arrival::Listed(ino) = arrival else {
            return None;
        };
        // 0 stands for an unknown inode.
        let number = u32::try_from(ino).ok().filter(|&number| number != 0)?;
        if !source.claim(parent.inode.ino, number) {
            return None;
        }
        let dir = source.tables.open_dir(number, &mut self.buffers).ok()?;
        let head = Head {
            birth: Head::birth_from(dir.born),
            ..metadata(source, number, &dir.inode).as_head()
        };
        if !is_plain(self.scan, route, &head) {
            return None;
        }
        packer.start(head);
        let own = Parent::new(route.clone(), head.inode);
        pack(self.scan, source, dir, &own, packer).ok()
    }
}

/// Packs the entries of `dir`, and asks the kernel about those that the tables cannot answer for.
/// Returns the jobs for the subdirectories. After an error the kernel has to list all of `dir`.
fn pack(
    scan: &Scan,
    source: &Ext4Source,
    dir: OpenDir,
    own: &Arc<Parent>,
    packer: &mut Packer,
) -> io::Result<Vec<DirJob>> {
    let mut listing = ListingBuilder::new(scan, own, packer);
    let mut for_kernel = Vec::new();
    dir.list(|name, ino| {
        // Only the kernel can read whether a cache tag is valid, so it lists this directory.
        if scan.options.exclude_caches && name == CACHE_TAG.as_bytes() {
            return Err(io::ErrorKind::Unsupported.into());
        }
        match source.tables.inode(ino) {
            Ok(inode) if inode.kind == Kind::Dir => listing.add_subdir(name, ino.into(), false),
            Ok(inode) if inode.kind != Kind::Symlink || !scan.options.dereference => {
                if !listing.exclude(name, inode.kind) {
                    listing.add_file(name, &metadata(source, ino, &inode), None);
                }
            }
            // This is a symlink to follow, or an inode that is not settled, not in use or damaged.
            _ => for_kernel.push((name.to_vec(), ino)),
        }
        Ok(())
    })?;
    if !for_kernel.is_empty() {
        let dir = open_in_kernel(scan, own)?;
        for (name, ino) in for_kernel {
            let found = Metadata::quick(&dir, &*name)?;
            if found.kind == Kind::Dir || !listing.exclude(&name, found.kind) {
                listing.add_found(&dir, &name, found.kind, ino.into(), Ok(found));
            }
        }
    }
    Ok(listing.subdirs)
}

fn open_in_kernel(scan: &Scan, own: &Parent) -> io::Result<Dir> {
    let above = scan.handles.parent_of(&own.route)?;
    let dir = own.route.open(above.as_deref())?;
    if Metadata::of(&dir)?.inode != own.inode {
        return Err(io::ErrorKind::NotFound.into());
    }
    Ok(dir)
}

/// Fills in only what a tree keeps.
#[inline]
fn metadata(source: &Ext4Source, ino: u32, inode: &ext4::InodeFigures) -> Metadata {
    Metadata {
        kind: inode.kind,
        inode: Inode {
            dev: source.dev,
            ino: ino.into(),
        },
        links: inode.links.into(),
        owner: inode.owner,
        mode: if inode.is_executable { 0o111 } else { 0 },
        disk: inode.disk,
        length: inode.length,
        modified: (inode.modified, 0),
        ..Metadata::default()
    }
}

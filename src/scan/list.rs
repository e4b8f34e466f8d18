//! Makes the listing of one directory, from names that the kernel or the tables of ext4 give.

use std::{cell::OnceCell, io, os::fd::AsFd, sync::Arc};

use walkdir::cursor::Dir;

use super::{
    handles::Parent,
    job::DirJob,
    physical::{Blocks, Volume},
    shared::Scan,
};
use crate::{
    system::{Metadata, open_file, open_following},
    tree::{Kind, Leaf, Note, Packer, Sharing, push_name},
};

pub struct ListingBuilder<'a> {
    scan: &'a Scan,
    dir: &'a Arc<Parent>,
    packer: &'a mut Packer,
    /// The directory's path, if there are patterns to match against it.
    path: Option<Vec<u8>>,
    /// For `--physical`.
    volume: OnceCell<Option<Arc<Volume>>>,
    /// In the order in which they are packed.
    pub subdirs: Vec<DirJob>,
}

impl<'a> ListingBuilder<'a> {
    pub fn new(scan: &'a Scan, dir: &'a Arc<Parent>, packer: &'a mut Packer) -> ListingBuilder<'a> {
        let path = (!scan.options.exclude.is_empty()).then(|| dir.route.path());
        ListingBuilder {
            scan,
            dir,
            packer,
            path,
            volume: OnceCell::new(),
            subdirs: Vec::new(),
        }
    }

    /// All else about a directory is left to its own job, so that a dead mount holds up nothing
    /// else.
    pub fn add_subdir(&mut self, name: &[u8], ino: u64, follow: bool) {
        self.packer.dir(name);
        self.subdirs
            .push(DirJob::subdir(self.dir, name, ino, follow));
    }

    /// Adds an entry that is no directory as left out, if a pattern matches it. Tells whether one
    /// does.
    pub fn exclude(&mut self, name: &[u8], kind: Kind) -> bool {
        let Some(path) = &mut self.path else {
            return false;
        };
        let dir_length = path.len();
        push_name(path, name);
        let is_dir = false;
        let matches = self.scan.options.exclude.matches(path, is_dir);
        path.truncate(dir_length);
        if matches {
            self.add_noted(name, kind, Note::Excluded);
        }
        matches
    }

    #[inline]
    pub fn add_file(&mut self, name: &[u8], file: &Metadata, blocks: Option<Blocks>) {
        if self.scan.options.one_file_system && file.inode.dev != self.dir.inode.dev {
            return self.add_noted(name, file.kind, Note::OtherFs);
        }
        self.scan.pack(self.packer, name, file, blocks);
    }

    /// Adds a file that the kernel has told of.
    #[inline]
    fn add_file_in(&mut self, dir: &Dir, name: &[u8], file: &Metadata) {
        let blocks = self
            .scan
            .options
            .physical
            .then(|| self.measure(dir, name, file));
        self.add_file(name, file, blocks.flatten());
    }

    /// A file's blocks for `--physical`. `None` leaves the usual figure.
    fn measure(&self, dir: &Dir, name: &[u8], file: &Metadata) -> Option<Blocks> {
        let (volumes, dev) = (&self.scan.volumes, self.dir.inode.dev);
        let open = || {
            if self.scan.options.dereference {
                open_following(dir, name)
            } else {
                open_file(dir, name)
            }
        };
        if file.inode.dev != dev {
            return volumes.measure_apart(file, open);
        }
        let volume = self.volume.get_or_init(|| volumes.at(dev, dir.as_fd()));
        volumes.measure(volume.as_ref()?, dir.as_fd(), file, open)
    }

    /// Adds an entry that is no directory as an earlier scan has found it.
    pub fn add_leaf(&mut self, name: &[u8], mut leaf: Leaf, sharing: Option<(Sharing, u64)>) {
        let (sharing, carried) = sharing.unwrap_or_default();
        // The new tree adds the file's part of the shared blocks anew, so the old part comes off.
        leaf.stat.disk -= carried;
        if !self.exclude(name, leaf.kind) {
            self.packer.sharing_leaf(name, leaf, &sharing);
        }
    }

    /// Adds an entry that was listed as of this kind, with what the kernel has said of it since.
    #[inline]
    pub fn add_found(
        &mut self,
        dir: &Dir,
        name: &[u8],
        kind: Kind,
        ino: u64,
        found: io::Result<Metadata>,
    ) {
        match found {
            Ok(found) if found.kind == Kind::Dir => self.add_subdir(name, ino, false),
            Ok(link) if link.kind == Kind::Symlink && self.scan.options.dereference => {
                self.add_target(dir, name, ino, &link, Metadata::quick_following(dir, name));
            }
            Ok(file) => self.add_file_in(dir, name, &file),
            Err(error) => self.add_noted(name, kind, Note::of_listed(&error)),
        }
    }

    /// Adds what a symlink leads to, under the symlink's name.
    fn add_target(
        &mut self,
        dir: &Dir,
        name: &[u8],
        ino: u64,
        link: &Metadata,
        target: io::Result<Metadata>,
    ) {
        match target {
            Ok(target) if target.kind == Kind::Dir => self.add_subdir(name, ino, true),
            Ok(target) => self.add_file_in(dir, name, &target),
            // A link that leads nowhere counts as itself. It is no error if it merely dangles.
            Err(error) => {
                let note = Note::of_listed(&error);
                let is_dangling = note == Note::Vanished;
                let note = (!is_dangling).then_some(note);
                self.packer.leaf(
                    name,
                    Leaf {
                        note,
                        ..self.scan.leaf(link)
                    },
                );
            }
        }
    }

    /// Adds an entry that has a note and no figures. One that has vanished is not added.
    fn add_noted(&mut self, name: &[u8], kind: Kind, note: Note) {
        if note != Note::Vanished {
            self.packer.leaf(
                name,
                Leaf {
                    kind,
                    note: Some(note),
                    ..Leaf::default()
                },
            );
        }
    }
}

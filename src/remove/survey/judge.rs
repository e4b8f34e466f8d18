//! Decides what becomes of the space of an entry whose last name goes.

use std::{os::fd::AsFd, path::PathBuf};

use walkdir::cursor::Dir;

use super::{Fate, Survey, shared::SharedExtents};
use crate::{
    system::{
        FileSystem, Layer, Metadata, Mount, OpenFiles, Overlay, compressed_size, extents,
        is_open_elsewhere, open_file, sync,
    },
    tree::Kind,
};

/// For one mount.
pub struct SpaceJudge<'a> {
    open_files: &'a OpenFiles,
    kind: FileSystem,
    overlay: Option<Overlay>,
    shared: SharedExtents,
}

impl<'a> SpaceJudge<'a> {
    /// The directory is any on that mount.
    pub fn new(dir: &Dir, mount: Option<&Mount>, open_files: &'a OpenFiles) -> SpaceJudge<'a> {
        let kind = FileSystem::of(dir).unwrap_or(FileSystem::Other);
        // Data that is not yet written has no extents, and may yet be compressed.
        if kind == FileSystem::Btrfs {
            sync(dir);
        }
        SpaceJudge {
            open_files,
            kind,
            overlay: mount
                .filter(|_| kind == FileSystem::Overlay)
                .map(Overlay::new),
            shared: SharedExtents::default(),
        }
    }

    /// Adds the entry's space to the survey, under its fate. `path` gives its canonical path.
    pub fn add(
        &mut self,
        dir: &Dir,
        name: &[u8],
        entry: &Metadata,
        path: impl FnOnce() -> PathBuf,
        survey: &mut Survey,
    ) {
        if entry.disk == 0 {
            return;
        }
        let layer = self
            .overlay
            .as_ref()
            .map(|overlay| overlay.layer(&path(), entry));
        // On an overlay, only the space in the upper layer can be freed.
        let disk = match layer {
            None => entry.disk,
            Some(Layer::Upper(disk)) => disk.min(entry.disk),
            Some(Layer::Lower) => 0,
            Some(Layer::Unknown) => return survey.add_space(Fate::UnknownLayer, entry.disk),
        };
        survey.add_space(Fate::LowerLayer, entry.disk - disk);
        let holders = self.open_files.holders(entry.inode);
        if disk == 0 || entry.kind != Kind::File {
            survey.add_space(Fate::Freed, disk);
        } else if !holders.is_empty() {
            survey.add_space(Fate::Open, disk);
            for program in holders {
                *survey.holders.entry(program.clone()).or_default() += disk;
            }
        } else {
            self.add_file(dir, name, disk, survey);
        }
    }

    pub fn finish(self, survey: &mut Survey) {
        let totals = self.shared.totals();
        survey.add_space(Fate::Shared, totals.met_once);
        survey.add_space(Fate::SharedInside, totals.met_again);
    }

    /// Finds out what deleting frees of a file that no program in sight has open.
    fn add_file(&mut self, dir: &Dir, name: &[u8], disk: u64, survey: &mut Survey) {
        let mut fate = Fate::Freed;
        // Programs that `/proc` hides are found by asking for a lease on the file. An unknown file
        // system may be a network, where the answer depends on the server.
        let has_hidden_programs = self.open_files.is_partial;
        if has_hidden_programs && self.kind != FileSystem::Other {
            match open_file(dir, name).and_then(is_open_elsewhere) {
                Ok(false) => {}
                Ok(true) => return survey.add_space(Fate::OpenUnseen, disk),
                Err(_) => fate = Fate::PerhapsOpen,
            }
        }
        if !self.kind.may_share() {
            return survey.add_space(fate, disk);
        }
        let found = open_file(dir, name).and_then(|file| Ok((extents(&file)?, file)));
        let Ok((extents, file)) = found else {
            return survey.add_space(Fate::UnknownSharing, disk);
        };
        // Only root learns this size, and only of a file that shares nothing.
        if let Some(stored) = compressed_size(file.as_fd(), &extents) {
            return survey.add_space(fate, stored.min(disk));
        }
        // `finish` adds the shared extents, once all the files that have them are known.
        let mut own = disk;
        for extent in extents {
            // A packed extent is compressed or inline. Its length on the device is not told, so the
            // figure for the whole file is only an upper bound.
            if extent.is_packed {
                fate = Fate::Packed;
            } else if extent.is_shared {
                self.shared.add(extent.address, extent.length);
                own = own.saturating_sub(extent.length);
            }
        }
        survey.add_space(fate, own);
    }
}

//! Where a report goes. A file changes only once the whole report has been made.

use std::{
    fs::{self, File, Metadata, Permissions},
    io::{self, BufWriter, Seek, Write},
    iter::successors,
    os::unix::fs::{MetadataExt, PermissionsExt, fchown},
    path::{Path, PathBuf},
};

use rustix::{
    fs::{Access, access},
    io::Errno,
};
use tempfile::{NamedTempFile, SpooledTempFile};

use crate::{failure::Failure, system::reserve};

/// As many symlinks as Linux follows.
const MOST_LINKS: usize = 40;
/// A draft that cannot lie beside its file stays in memory up to this size.
const LARGEST_IN_MEMORY: usize = 256 << 20;

pub struct Output {
    /// As it was typed. `None` is stdout.
    path: Option<PathBuf>,
    may_replace: bool,
}

pub type Writer<'a> = BufWriter<&'a mut dyn Write>;

/// How a file is written.
enum Strategy {
    /// A draft beside it is renamed to this path.
    Rename(NamedTempFile, PathBuf),
    /// Its directory takes no new file, so a draft that lies elsewhere is copied into it.
    Copy,
    /// It is a device or a pipe.
    Stream,
}

impl Output {
    /// Fails now, and not after the scan, if the file cannot be written.
    pub fn new(path: Option<&Path>) -> Result<Output, Failure> {
        let path = path.filter(|&path| path != Path::new("-"));
        let output = Output {
            path: path.map(Path::to_owned),
            may_replace: true,
        };
        if let Some(path) = path {
            strategy_for(path).map_err(|error| output.failure(error))?;
        }
        Ok(output)
    }

    /// It fails with `AlreadyExists`, now or later, rather than replace anything.
    pub fn of_new_file(path: &Path) -> Result<Output, Failure> {
        let output = Output {
            path: Some(path.to_owned()),
            may_replace: false,
        };
        match fs::symlink_metadata(path) {
            Ok(_) => Err(output.failure(Errno::EXIST.into())),
            Err(_) => Ok(output),
        }
    }

    pub fn write(&self, report: impl FnOnce(&mut Writer) -> io::Result<()>) -> Result<(), Failure> {
        let write = |out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(1 << 16, out);
            report(&mut out)?;
            out.flush()
        };
        let written = match &self.path {
            Some(path) if self.may_replace => write_file(path, write),
            Some(path) => write_new_file(path, write),
            None => write(&mut io::stdout().lock()),
        };
        written.map_err(|error| self.failure(error))
    }

    fn failure(&self, error: io::Error) -> Failure {
        match &self.path {
            Some(path) if error.kind() != io::ErrorKind::BrokenPipe => {
                Failure::Write(path.clone(), error)
            }
            _ => Failure::Output(error),
        }
    }
}

fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    match strategy_for(path)? {
        Strategy::Stream => write(&mut File::options().write(true).open(path)?),
        Strategy::Copy => {
            let mut draft = SpooledTempFile::new(LARGEST_IN_MEMORY);
            write(&mut draft)?;
            copy_into(path, &mut draft)
        }
        Strategy::Rename(mut draft, target) => {
            write(draft.as_file_mut())?;
            draft.as_file().sync_all()?;
            match draft.persist(target) {
                Ok(_) => Ok(()),
                Err(mut refused) if forbids_only_renaming(&refused.error) => {
                    copy_into(path, &mut refused.file)
                }
                Err(refused) => Err(refused.error),
            }
        }
    }
}

/// Nothing can be renamed over a mount point, or over another user's file in a sticky directory.
fn forbids_only_renaming(error: &io::Error) -> bool {
    matches!(Errno::from_io_error(error), Some(Errno::BUSY | Errno::PERM))
}

fn write_new_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut draft = draft_beside(path, None)?;
    write(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist_noclobber(path)?;
    Ok(())
}

/// Overwrites an existing file with the draft. The draft's position must be at its end, since that
/// position is taken as its length.
fn copy_into(path: &Path, draft: &mut (impl io::Read + Seek)) -> io::Result<()> {
    let length = draft.stream_position()?;
    draft.rewind()?;
    let mut file = File::options().write(true).open(path)?;
    // Reserving the space first keeps a full disk from ruining the old content. Other errors are
    // ignored, since not every file system can reserve space.
    if let Err(error @ (Errno::NOSPC | Errno::DQUOT)) = reserve(&file, length) {
        return Err(error.into());
    }
    io::copy(draft, &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}

/// Chooses how to write the file at `path`, and creates the draft if it is to be renamed.
fn strategy_for(path: &Path) -> io::Result<Strategy> {
    let old = match fs::metadata(path) {
        Ok(old) if old.is_dir() => return Err(Errno::ISDIR.into()),
        Ok(old) if !old.is_file() => return Ok(Strategy::Stream),
        Ok(old) => {
            // Renaming would replace even a file that is protected from writing.
            access(path, Access::WRITE_OK)?;
            Some(old)
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    // A symlink stays, and its target is replaced.
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let target = successors(Some(path.to_owned()), follow)
        .take(MOST_LINKS)
        .last()
        .unwrap_or_default();
    let dir_refuses_new_file = |error: &io::Error| {
        matches!(
            error.kind(),
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem
        )
    };
    match draft_beside(&target, old.as_ref()) {
        Ok(draft) => Ok(Strategy::Rename(draft, target)),
        Err(error) if old.is_some() && dir_refuses_new_file(&error) => Ok(Strategy::Copy),
        Err(error) => Err(error),
    }
}

/// A temporary file in the target's directory, with the owner and permissions of the `old` file.
fn draft_beside(target: &Path, old: Option<&Metadata>) -> io::Result<NamedTempFile> {
    let create = |path: &Path| {
        File::options()
            .read(true)
            .write(true)
            .create_new(true)
            .open(path)
    };
    let dir = target.parent().unwrap_or(target);
    let draft = tempfile::Builder::new()
        .prefix(".orthodu-")
        .make_in(dir, create)?;
    if let Some(old) = old {
        // Only root can give a file away, and it is no loss if that fails.
        _ = fchown(draft.as_file(), Some(old.uid()), Some(old.gid()));
        draft
            .as_file()
            .set_permissions(Permissions::from_mode(old.mode() & 0o777))?;
    }
    Ok(draft)
}

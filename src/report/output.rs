//! Where a report goes. A file is replaced only once the whole report is on disk.

use std::{
    fs::{self, File, Permissions},
    io::{self, BufWriter, Write},
    os::unix::fs::{MetadataExt, PermissionsExt, fchown},
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use crate::failure::Failure;

/// As many symlinks as Linux follows.
const MOST_LINKS: usize = 40;

pub struct Output {
    /// As it was typed. `None` is stdout.
    path: Option<PathBuf>,
}

pub type Writer<'a> = BufWriter<&'a mut dyn Write>;

impl Output {
    /// Fails now, and not after the scan, if the file cannot be written.
    pub fn new(path: Option<&Path>) -> Result<Output, Failure> {
        let output = Output {
            path: path
                .filter(|&path| path != Path::new("-"))
                .map(Path::to_owned),
        };
        output
            .path
            .as_deref()
            .map(draft_for)
            .transpose()
            .map_err(|error| output.failure(error))?;
        Ok(output)
    }

    pub fn write(&self, report: impl FnOnce(&mut Writer) -> io::Result<()>) -> Result<(), Failure> {
        let write = |out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(1 << 16, out);
            report(&mut out).and_then(|()| out.flush())
        };
        let Some(path) = &self.path else {
            return write(&mut io::stdout().lock()).map_err(Failure::Output);
        };
        let written = draft_for(path).and_then(|draft| match draft {
            Some((mut draft, target)) => {
                write(draft.as_file_mut())?;
                draft.as_file().sync_all()?;
                draft.persist(target).map(drop).map_err(|error| error.error)
            }
            None => write(&mut File::options().write(true).open(path)?),
        });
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

/// A temporary file, and the path to rename it to. `None` for a device or pipe, which is written in place.
fn draft_for(path: &Path) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let old = match fs::metadata(path) {
        Ok(old) if old.is_dir() => return Err(rustix::io::Errno::ISDIR.into()),
        Ok(old) if !old.is_file() => return Ok(None),
        // Renaming would replace even a file that is protected from writing.
        Ok(old) => rustix::fs::access(path, rustix::fs::Access::WRITE_OK).map(|()| Some(old))?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    // A symlink stays, and its target is replaced.
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let target = std::iter::successors(Some(path.to_owned()), follow)
        .take(MOST_LINKS)
        .last()
        .unwrap_or_default();
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let draft = tempfile::Builder::new()
        .prefix(".orthodu-")
        .make_in(target.parent().unwrap_or(&target), create)?;
    if let Some(old) = old {
        // Only root can give a file away, and it is no loss if that fails.
        _ = fchown(draft.as_file(), Some(old.uid()), Some(old.gid()));
        draft
            .as_file()
            .set_permissions(Permissions::from_mode(old.mode() & 0o777))?;
    }
    Ok(Some((draft, target)))
}

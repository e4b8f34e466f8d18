//! Where a scan starts: at the PATHs, or at one directory of a tree that is scanned again.

use std::{
    io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    sync::Arc,
};

use rustix::fs::CWD;
use walkdir::cursor::Dir;

use super::{
    Options,
    handles::{Parent, Route},
    job::DirJob,
    shared::Scan,
};
use crate::{
    system::{Metadata, has_mounts_below, open_following, retry},
    text::{as_path, cause, escape_path},
    tree::{Batch, DirId, Head, Inode, Kind, Leaf, Note, Packer, Ticket, Tree},
};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {}: {}", escape_path(.0), cause(.1))]
    Path(PathBuf, io::Error),
    #[error("cannot start a thread: {}", cause(.0))]
    Thread(io::Error),
}

pub enum Origin {
    /// It is an error if none of them can be read.
    Paths(Vec<PathBuf>),
    /// The same PATHs once more. One that cannot be read any longer says so in the tree.
    PathsAgain(Vec<PathBuf>),
    Dir(Context),
}

/// What a scan of one directory must know of the rest of its tree, to count as the scan of the
/// whole did.
pub struct Context {
    /// The directories from the PATH down to its parent, each with its inode.
    ancestors: Vec<(Vec<u8>, Inode)>,
    name: Vec<u8>,
    /// The directories that are counted elsewhere.
    claimed: Vec<Head>,
    /// The files among the PATHs.
    named_files: Vec<Inode>,
    /// A tree of something below, which need not be read again.
    known: Option<Arc<Tree>>,
}

impl Context {
    /// For a new scan of `dir`.
    pub fn new(tree: &Tree, dir: DirId, options: &Options) -> Context {
        let above = tree
            .ancestors(dir)
            .skip(1)
            .filter(|&above| above != DirId::TOP);
        let mut ancestors: Vec<_> = above
            .map(|above| (tree.dir_name(above).to_vec(), tree.head(above).inode))
            .collect();
        ancestors.reverse();
        Context {
            claimed: counted_elsewhere(tree, dir, options),
            ancestors,
            name: tree.dir_name(dir).to_vec(),
            named_files: tree
                .unfiltered_entries(DirId::TOP)
                .filter_map(|path| Some(path.link?.inode))
                .collect(),
            known: None,
        }
    }

    /// For a new PATH that holds all of a tree.
    pub fn above(path: &Path, tree: &Arc<Tree>, options: &Options) -> Context {
        Context {
            ancestors: Vec::new(),
            name: path.as_os_str().as_bytes().to_vec(),
            claimed: Vec::new(),
            named_files: Vec::new(),
            // A tree does not tell which of its directories were reached through a symlink.
            known: (!options.dereference).then(|| tree.clone()),
        }
    }
}

/// The directories that a new scan of `dir` could reach, and must not count a second time.
fn counted_elsewhere(tree: &Tree, dir: DirId, options: &Options) -> Vec<Head> {
    // Only a symlink, another PATH or a bind mount leads to a directory twice.
    let has_several_paths = tree.root() == DirId::TOP;
    if !options.dereference && !has_several_paths && !tree.has_repeats() {
        return Vec::new();
    }
    // With `-l`, each PATH counts on its own.
    let within = if options.count_links {
        let up_to_its_path = tree.ancestors(dir).filter(|&above| above != DirId::TOP);
        up_to_its_path.last().unwrap_or(DirId::TOP)
    } else {
        DirId::TOP
    };
    if within == dir {
        return Vec::new();
    }
    tree.dirs_counted_outside(dir, within)
}

/// A scan that is ready to run.
pub(super) struct Start {
    pub scan: Scan,
    /// The jobs for the PATHs, with the tickets from 1 up.
    pub roots: Vec<DirJob>,
    /// The path of each root.
    pub dirs: Vec<PathBuf>,
    /// The listing of the PATHs, unless the tree has that already.
    pub batch: Batch,
    pub known: Option<Arc<Tree>>,
}

impl Origin {
    pub(super) fn prepare(self, options: &Options) -> Result<Start, Error> {
        let (paths, needs_readable_path) = match self {
            Origin::Paths(paths) => (paths, true),
            Origin::PathsAgain(paths) => (paths, false),
            Origin::Dir(context) => return Ok(at_dir(context, options)),
        };
        let found: Vec<_> = paths.iter().map(|path| look_at(path, options)).collect();
        if needs_readable_path {
            check_that_one_can_be_read(&paths, options)?;
        }
        Ok(at_paths(&paths, found, options))
    }
}

/// A symlink that cannot be followed stands for itself.
fn look_at(path: &Path, options: &Options) -> io::Result<Metadata> {
    let follows = options.follow_paths || options.dereference;
    if follows && let Ok(target) = Metadata::quick_following(CWD, path) {
        return Ok(target);
    }
    Metadata::quick(CWD, path)
}

/// The error is that of the first PATH.
fn check_that_one_can_be_read(paths: &[PathBuf], options: &Options) -> Result<(), Error> {
    let check = |path: &Path| {
        if look_at(path, options)?.kind == Kind::Dir {
            retry(|| Dir::open(path))?;
        }
        Ok(())
    };
    let mut first_error = None;
    for path in paths {
        match check(path) {
            Ok(()) => return Ok(()),
            Err(error) => first_error.get_or_insert(Error::Path(path.clone(), error)),
        };
    }
    first_error.map_or(Ok(()), Err)
}

/// The state that the threads share in a scan of these PATHs. `found` has the metadata of each.
fn scan_for(paths: &[PathBuf], found: &[io::Result<Metadata>], options: &Options) -> Scan {
    let has_several = paths.len() > 1;
    // A file that is named as a PATH may be met again in another PATH. Only `-l` counts it twice.
    let tracks_named_files = has_several && !options.count_links;
    let named_files = found
        .iter()
        .flatten()
        .filter(|metadata| tracks_named_files && metadata.kind != Kind::Dir)
        .map(|file| file.inode);
    let may_repeat =
        options.dereference || has_several || paths.iter().any(|path| may_have_mounts_below(path));
    Scan::new(options, may_repeat, named_files.collect())
}

fn may_have_mounts_below(path: &Path) -> bool {
    has_mounts_below(path).unwrap_or(true)
}

/// Lists the PATHs as the entries of the top, and makes a job for each directory among them.
fn at_paths(paths: &[PathBuf], found: Vec<io::Result<Metadata>>, options: &Options) -> Start {
    let scan = scan_for(paths, &found, options);
    let noted = |note| Leaf {
        note: Some(note),
        ..Leaf::default()
    };
    let mut packer = Packer::default();
    let mut roots = Vec::new();
    let mut dirs = Vec::new();
    for (path, found) in paths.iter().zip(found) {
        let name = path.as_os_str().as_bytes();
        match found {
            Err(error) => packer.leaf(name, noted(Note::from_error(&error))),
            Ok(Metadata {
                kind: Kind::Dir, ..
            }) => {
                packer.dir(name);
                let route = Route {
                    parent: None,
                    name: name.into(),
                    follow: true,
                };
                dirs.push(path.clone());
                roots.push(DirJob::in_turn(roots.len() as Ticket + 1, route));
            }
            Ok(_) if options.exclude.matches(name, false) => {
                packer.leaf(name, noted(Note::Excluded))
            }
            Ok(file) => {
                let open = || open_following(rustix::fs::CWD, name);
                let blocks = options
                    .physical
                    .then(|| scan.volumes.measure_apart(&file, open));
                scan.pack(&mut packer, name, &file, blocks.flatten());
            }
        }
    }
    let mut batch = Batch::default();
    let (top_ticket, note, parts_to_come) = (0, None, 0);
    batch.push(top_ticket, &mut packer, note, parts_to_come);
    Start {
        scan,
        roots,
        dirs,
        batch,
        known: None,
    }
}

/// The directory is reached name by name, as in the first scan, so its path may be of any length.
fn at_dir(context: Context, options: &Options) -> Start {
    let route_to = |parent: Option<_>, name: Vec<u8>| Route {
        // A PATH, which has no parent, may always be a symlink.
        follow: parent.is_none() || options.dereference,
        parent,
        name: name.into(),
    };
    let mut parent = None;
    for (name, inode) in context.ancestors {
        parent = Some(Parent::new(route_to(parent, name), inode));
    }
    let route = route_to(parent, context.name);
    let may_repeat = !context.claimed.is_empty()
        || options.dereference
        || may_have_mounts_below(as_path(&route.path()));
    let scan = Scan::new(
        options,
        may_repeat,
        context.named_files.into_iter().collect(),
    );
    for head in &context.claimed {
        scan.with_visits(head, |visits| visits.enter(head));
    }
    Start {
        scan,
        dirs: vec![as_path(&route.path()).to_owned()],
        roots: vec![DirJob::in_turn(1, route)],
        batch: Batch::default(),
        known: context.known,
    }
}

//! Walks the targets as a deletion would, and counts instead.

use std::{
    collections::{HashMap, HashSet},
    io,
    path::{Path, PathBuf},
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use rustix::{
    fs::{Access, AtFlags, accessat},
    process::geteuid,
};
use walkdir::cursor::Dir;

use super::{Count, Survey, Verdict, judge::SpaceJudge};
use crate::{
    remove::{
        Error, Target,
        walk::{Visit, Walk, mount_point},
        way::Opener,
    },
    stop::Stop,
    system::{Mount, Mounts, OpenFiles, Status, can_unlock},
    text::as_path,
    tree::{Inode, Kind},
};

const STICKY: u32 = 0o1000;

pub struct Surveyor<'a> {
    mounts: &'a Mounts,
    open_files: &'a OpenFiles,
    progress: &'a AtomicU64,
    stop: &'a Stop,
    opener: Opener,
    /// Of the last target. A million marked files may share it.
    parent: Option<Rc<TargetParent<'a>>>,
    /// By mount point.
    judges: HashMap<Option<&'a Path>, SpaceJudge<'a>>,
    /// The hard-linked files that still have a name which was not met, or may not be deleted.
    linked: HashMap<Inode, LinkedFile>,
    survey: Survey,
}

struct LinkedFile {
    disk: u64,
    links_left: u64,
}

/// The directory that holds a target.
struct TargetParent<'a> {
    dir: Arc<Dir>,
    real_path: PathBuf,
    deletable: Deletable,
    mount: Option<&'a Mount>,
    mounts_inside: Vec<&'a Mount>,
}

impl TargetParent<'_> {
    fn real_path_of(&self, walk: &Walk<Entered>, name: &[u8]) -> PathBuf {
        self.real_path.join(as_path(&walk.path_of(name)))
    }

    /// A file can be a mount point too, which nothing but the list of mounts tells.
    fn mount_points_in(&self, target: &Target) -> HashSet<&Path> {
        let points = self.mounts_inside.iter().map(|mount| &*mount.point);
        let real_path = target.real_path();
        points
            .filter(|point| point.starts_with(&real_path))
            .collect()
    }
}

/// A directory that the walk is in.
struct Entered {
    status: Status,
    /// The user may delete it, once it is empty.
    goes: bool,
    deletable: Deletable,
    obstacles_before: u64,
}

/// Which entries of a directory the user may delete.
#[derive(Clone, Copy)]
enum Deletable {
    All,
    /// The directory is sticky.
    Own,
    None,
}

impl<'a> Surveyor<'a> {
    pub fn new(
        mounts: &'a Mounts,
        open_files: &'a OpenFiles,
        progress: &'a AtomicU64,
        stop: &'a Stop,
    ) -> Surveyor<'a> {
        Surveyor {
            mounts,
            open_files,
            progress,
            stop,
            opener: Opener::default(),
            parent: None,
            judges: HashMap::new(),
            linked: HashMap::new(),
            survey: Survey::default(),
        }
    }

    /// Tells what it found in the target.
    pub fn add(&mut self, target: &Target) -> Count {
        self.survey.sizes.push(None);
        let mut found = Count::default();
        let walked = target
            .find(&mut self.opener)
            .and_then(|parent| self.walk(parent, target, &mut found));
        if let Err(cause) = walked {
            let path = target.path.clone();
            self.survey.staying.push(Error { path, cause });
        }
        self.survey.items += found.items;
        found
    }

    pub fn finish(mut self) -> Survey {
        for file in self.linked.into_values() {
            self.survey.add_space(Verdict::Linked, file.disk);
        }
        for judge in self.judges.into_values() {
            judge.finish(&mut self.survey);
        }
        self.survey
    }

    /// `dir` is the directory that holds the target.
    fn parent_of(&mut self, target: &Target, dir: Arc<Dir>) -> io::Result<Rc<TargetParent<'a>>> {
        if let Some(last) = &self.parent
            && Arc::ptr_eq(&last.dir, &dir)
        {
            return Ok(last.clone());
        }
        let mut real_path = target.real_path();
        real_path.pop();
        let parent = Rc::new(TargetParent {
            deletable: deletable(&dir, &Status::of(&dir)?),
            mount: self.mounts.holding(&real_path),
            mounts_inside: self.mounts.within(&real_path).collect(),
            dir,
            real_path,
        });
        self.parent = Some(parent.clone());
        Ok(parent)
    }

    fn walk(&mut self, dir: Arc<Dir>, target: &Target, found: &mut Count) -> io::Result<()> {
        let parent = self.parent_of(target, dir)?;
        let points = parent.mount_points_in(target);
        let mut walk = Walk::<Entered>::new(parent.dir.clone(), target.name());
        while let Some(visit) = walk.next()?.filter(|_| !self.stop.is_requested()) {
            let name = match visit {
                Visit::Entry(name) => name,
                Visit::Left(name, dir) => {
                    if dir.goes && dir.obstacles_before == self.obstacles() {
                        self.judge(&parent, &walk, &name, &dir.status);
                    }
                    continue;
                }
            };
            if !points.is_empty() && points.contains(&*parent.real_path_of(&walk, &name)) {
                self.add_staying(target, &walk.path_of(&name), mount_point());
                continue;
            }
            let Ok(entry) = Status::at(walk.dir(), &name) else {
                continue;
            };
            found.add(entry.disk);
            self.progress.fetch_add(1, Relaxed);
            let goes = self.count(
                &entry,
                walk.notes().map_or(parent.deletable, |dir| dir.deletable),
            );
            if entry.kind == Kind::Dir {
                self.enter(&mut walk, name, entry, goes, target);
            } else if goes {
                self.judge(&parent, &walk, &name, &entry);
            }
        }
        Ok(())
    }

    /// How many things have been met that keep their directory from going.
    fn obstacles(&self) -> u64 {
        self.survey.forbidden + self.survey.staying.len() as u64
    }

    fn judge(
        &mut self,
        parent: &TargetParent<'a>,
        walk: &Walk<Entered>,
        name: &[u8],
        entry: &Status,
    ) {
        let judge = self
            .judges
            .entry(parent.mount.map(|mount| mount.point.as_path()))
            .or_insert_with(|| SpaceJudge::new(walk.dir(), parent.mount, self.open_files));
        let path = || parent.real_path_of(walk, name);
        judge.add(walk.dir(), name, entry, path, &mut self.survey);
    }

    /// Tells whether this is the last name of the entry, and goes.
    fn count(&mut self, entry: &Status, deletable: Deletable) -> bool {
        let survey = &mut self.survey;
        let is_linked = entry.links > 1 && entry.kind != Kind::Dir;
        let is_new = !self.linked.contains_key(&entry.inode);
        if is_new {
            survey.apparent = survey.apparent.saturating_add(entry.length);
        }
        // A target that is itself a further link has the size of its file all the same.
        if let Some(size) = survey
            .sizes
            .last_mut()
            .filter(|size| is_new || size.is_none())
        {
            *size = Some(size.unwrap_or(0).saturating_add(entry.disk));
        }
        let may_go = match deletable {
            Deletable::All => true,
            Deletable::Own => entry.owner == geteuid().as_raw(),
            Deletable::None => false,
        };
        if !may_go {
            survey.forbidden += 1;
            survey.add_space(Verdict::Forbidden, entry.disk);
            return false;
        }
        if !is_linked {
            return true;
        }
        let file = self.linked.entry(entry.inode).or_insert(LinkedFile {
            disk: entry.disk,
            links_left: entry.links,
        });
        file.links_left -= 1;
        file.links_left == 0 && self.linked.remove(&entry.inode).is_some()
    }

    fn enter(
        &mut self,
        walk: &mut Walk<Entered>,
        name: Vec<u8>,
        status: Status,
        goes: bool,
        target: &Target,
    ) {
        match walk.open(&name) {
            Ok(opened) => {
                let entered = Entered {
                    status,
                    goes,
                    deletable: if can_unlock(&status) {
                        Deletable::All
                    } else {
                        deletable(&opened.dir, &status)
                    },
                    obstacles_before: self.obstacles(),
                };
                walk.enter(name, opened, entered);
            }
            Err(error) => {
                if can_unlock(&status) && error.kind() == io::ErrorKind::PermissionDenied {
                    self.survey.locked_dirs += 1;
                } else {
                    self.add_staying(target, &walk.path_of(&name), error);
                }
            }
        }
    }

    fn add_staying(&mut self, target: &Target, inner: &[u8], cause: io::Error) {
        let path = target.path_to(inner);
        self.survey.staying.push(Error { path, cause });
    }
}

fn deletable(dir: &Dir, status: &Status) -> Deletable {
    let user = geteuid();
    if accessat(
        dir,
        ".",
        Access::WRITE_OK | Access::EXEC_OK,
        AtFlags::EACCESS,
    )
    .is_err()
    {
        Deletable::None
    } else if status.mode & STICKY != 0 && status.owner != user.as_raw() && !user.is_root() {
        Deletable::Own
    } else {
        Deletable::All
    }
}

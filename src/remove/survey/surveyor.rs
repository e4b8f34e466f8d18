//! Walks the targets as a deletion would, and counts instead.

use std::{
    collections::{HashMap, HashSet},
    io,
    mem::take,
    path::{Path, PathBuf},
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::SystemTime,
};

use rustix::{
    fs::{Access, AtFlags, accessat},
    io::Errno,
    process::geteuid,
};
use walkdir::cursor::Dir;

use super::{
    Fate, Scanned, Survey,
    judge::SpaceJudge,
    scanned::{Key, Knowledge},
};
use crate::{
    remove::{
        Error, Target,
        scanned_path::Opener,
        walk::{Visit, Walk, mount_point},
    },
    system::{Metadata, Mount, Mounts, OpenFiles, can_unlock, is_pinned},
    text::as_path,
    threads::Stop,
    tree::{Inode, Kind},
};

/// So many of the entries that the scan did not find are named.
const MOST_NAMED: usize = 3;
/// As a name for `is_pinned`, this stands for the directory itself.
const ITSELF: &[u8] = b"";

/// On an overlay of btrfs, two directories can have the same inode number.
type DirIdentity = (Inode, Option<SystemTime>);

pub struct Surveyor<'a> {
    mounts: &'a Mounts,
    open_files: &'a OpenFiles,
    scanned: &'a Scanned,
    progress: &'a AtomicU64,
    stop: &'a Stop,
    opener: Opener,
    /// The parent of the last target. A million marked files may share it.
    parent: Option<Rc<TargetParent<'a>>>,
    /// By mount point.
    judges: HashMap<Option<&'a Path>, SpaceJudge<'a>>,
    /// The hard-linked files that still have a name which was not met, or may not be deleted.
    linked: HashMap<Inode, LinkedFile>,
    /// With `-l`, a symlink or a bind mount can show one directory under several PATHs. These are
    /// the directories that were walked, and the names of the targets in each other one.
    walked: HashSet<DirIdentity>,
    targets_in: HashMap<DirIdentity, HashSet<Vec<u8>>>,
    /// The space of the entries that the scan found too.
    scanned_disk: u64,
    survey: Survey,
}

struct LinkedFile {
    disk: u64,
    remaining_links: u64,
}

/// The directory that holds a target.
struct TargetParent<'a> {
    dir: Arc<Dir>,
    identity: DirIdentity,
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
    metadata: Metadata,
    /// The user may delete it, once it is empty.
    goes: bool,
    deletable: Deletable,
    /// If there are more when the walk leaves it, something in it stays, and so does it.
    obstacles_before: u64,
    key: Key,
    knowledge: Knowledge,
}

/// Which entries of a directory the user may delete.
#[derive(Clone, Copy)]
enum Deletable {
    All,
    /// The directory is sticky.
    Own,
    None,
    /// None, since the file system or the snapshot is read-only.
    ReadOnly,
}

impl<'a> Surveyor<'a> {
    pub fn new(
        mounts: &'a Mounts,
        open_files: &'a OpenFiles,
        scanned: &'a Scanned,
        progress: &'a AtomicU64,
        stop: &'a Stop,
    ) -> Surveyor<'a> {
        Surveyor {
            mounts,
            open_files,
            scanned,
            progress,
            stop,
            opener: Opener::default(),
            parent: None,
            judges: HashMap::new(),
            linked: HashMap::new(),
            walked: HashSet::new(),
            targets_in: HashMap::new(),
            scanned_disk: 0,
            survey: Survey::default(),
        }
    }

    pub fn add(&mut self, target: &Target) {
        self.survey.sizes.push(None);
        let walked = target
            .find(&mut self.opener)
            .and_then(|parent| self.walk(parent, target));
        if let Err(cause) = walked {
            let path = target.path.clone();
            self.survey.staying.push(Error { path, cause });
        }
    }

    pub fn finish(mut self) -> Survey {
        for file in self.linked.into_values() {
            self.survey.add_space(Fate::Linked, file.disk);
        }
        for judge in self.judges.into_values() {
            judge.finish(&mut self.survey);
        }
        if self.scanned.is_of_tree() {
            self.survey.growth = self.scanned_disk.saturating_sub(self.scanned.disk);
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
        let metadata = Metadata::of(&dir)?;
        let parent = Rc::new(TargetParent {
            identity: (metadata.inode, metadata.born),
            deletable: deletable(&dir, &metadata),
            mount: self.mounts.holding(&real_path),
            mounts_inside: self.mounts.within(&real_path).collect(),
            dir,
            real_path,
        });
        self.parent = Some(parent.clone());
        Ok(parent)
    }

    /// Counts the target and all that is in it. `dir` is the directory that holds the target.
    fn walk(&mut self, dir: Arc<Dir>, target: &Target) -> io::Result<()> {
        let parent = self.parent_of(target, dir)?;
        let names = self.targets_in.entry(parent.identity).or_default();
        // A target counts once, also if it is named twice or lies in an earlier target.
        let is_repeated = !names.insert(target.name().to_vec());
        if is_repeated || self.walked.contains(&parent.identity) {
            return Ok(());
        }
        let mount_points = parent.mount_points_in(target);
        let mut walk = Walk::<Entered>::new(parent.dir.clone(), target.name());
        while let Some(visit) = walk.next()?.filter(|_| !self.stop.is_requested()) {
            let name = match visit {
                Visit::Entry(name) => name,
                Visit::Exit(name, dir) => {
                    let is_emptied = dir.obstacles_before == self.obstacles();
                    if dir.goes && is_emptied {
                        self.judge(&parent, &walk, &name, &dir.metadata);
                    }
                    continue;
                }
            };
            if !mount_points.is_empty()
                && mount_points.contains(&*parent.real_path_of(&walk, &name))
            {
                self.add_staying(target, &walk.path_of(&name), mount_point());
                continue;
            }
            let is_earlier_target = walk.notes().is_some_and(|dir| {
                let names = self
                    .targets_in
                    .get(&(dir.metadata.inode, dir.metadata.born));
                names.is_some_and(|names| names.contains(&name))
            });
            if !is_earlier_target && let Ok(entry) = Metadata::at(walk.dir(), &name) {
                self.visit(&parent, &mut walk, name, entry, target);
            }
        }
        Ok(())
    }

    /// Counts one entry. A file's space is judged now, and a directory's when the walk leaves it.
    fn visit(
        &mut self,
        parent: &TargetParent<'a>,
        walk: &mut Walk<Entered>,
        name: Vec<u8>,
        entry: Metadata,
        target: &Target,
    ) {
        self.survey.items += 1;
        self.progress.fetch_add(1, Relaxed);
        let (key, knowledge) = self.compare_with_scan(walk, &name, &entry, target);
        let deletable = if is_pinned(walk.dir(), &name) {
            Deletable::None
        } else {
            walk.notes().map_or(parent.deletable, |dir| dir.deletable)
        };
        self.add_to_sizes(&entry);
        let goes = self.count_name(&entry, deletable);
        if entry.kind == Kind::Dir {
            let entered = Entered {
                metadata: entry,
                goes,
                // `enter` sets this once the directory is open.
                deletable: Deletable::None,
                obstacles_before: self.obstacles(),
                key,
                knowledge,
            };
            self.enter(walk, name, entered, target);
        } else if goes {
            self.judge(parent, walk, &name, &entry);
        }
    }

    /// Finds out whether the scan counted the entry, and adds its size to the matching sum.
    fn compare_with_scan(
        &mut self,
        walk: &mut Walk<Entered>,
        name: &[u8],
        entry: &Metadata,
        target: &Target,
    ) -> (Key, Knowledge) {
        let survey = &mut self.survey;
        let (key, knowledge) = match walk.notes().map(|dir| (dir.key, dir.knowledge)) {
            // The key of a target is its index, and `add` has just pushed its size.
            None => (survey.sizes.len() as Key - 1, Knowledge::Counted),
            Some((above, Knowledge::Counted)) => {
                let key = self.scanned.key(above, name);
                let knowledge = self.scanned.knowledge_of(key);
                if knowledge == Knowledge::New && survey.new_paths.len() < MOST_NAMED {
                    survey.new_paths.push(target.path_to(&walk.path_of(name)));
                }
                (key, knowledge)
            }
            // All that lies in a new or left-out directory is new or left out too.
            Some(inherited) => inherited,
        };
        match knowledge {
            Knowledge::Counted => {
                let size = self.scanned.size(entry.stat());
                self.scanned_disk = self.scanned_disk.saturating_add(size);
            }
            Knowledge::LeftOut => survey.left_out.add(entry.disk),
            Knowledge::New => survey.new.add(entry.disk),
        }
        (key, knowledge)
    }

    /// How many things have been met that keep their directory from going.
    fn obstacles(&self) -> u64 {
        self.survey.forbidden + self.survey.staying.len() as u64
    }

    /// Has the judge of the entry's mount decide what becomes of the entry's space.
    fn judge(
        &mut self,
        parent: &TargetParent<'a>,
        walk: &Walk<Entered>,
        name: &[u8],
        entry: &Metadata,
    ) {
        let judge = self
            .judges
            .entry(parent.mount.map(|mount| mount.point.as_path()))
            .or_insert_with(|| SpaceJudge::new(walk.dir(), parent.mount, self.open_files));
        let path = || parent.real_path_of(walk, name);
        judge.add(walk.dir(), name, entry, path, &mut self.survey);
    }

    /// Adds the entry to the apparent size, and to the size of the current target.
    fn add_to_sizes(&mut self, entry: &Metadata) {
        let survey = &mut self.survey;
        let is_first_name = !self.linked.contains_key(&entry.inode);
        if is_first_name {
            survey.apparent = survey.apparent.saturating_add(entry.length);
        }
        // A target that is itself a further link has the size of its file all the same.
        if let Some(size) = survey
            .sizes
            .last_mut()
            .filter(|size| is_first_name || size.is_none())
        {
            *size = Some(size.unwrap_or(0).saturating_add(entry.disk));
        }
    }

    /// Counts one name of the entry. Tells whether this name may go and is the entry's last.
    fn count_name(&mut self, entry: &Metadata, deletable: Deletable) -> bool {
        let survey = &mut self.survey;
        let is_linked = entry.links > 1 && entry.kind != Kind::Dir;
        let may_go = match deletable {
            Deletable::All => true,
            Deletable::Own => entry.owner == geteuid().as_raw(),
            Deletable::None | Deletable::ReadOnly => false,
        };
        // An entry with no other link gets a record that lasts only for this call.
        let mut only_name = LinkedFile {
            disk: entry.disk,
            remaining_links: 1,
        };
        let file = if is_linked {
            self.linked.entry(entry.inode).or_insert(LinkedFile {
                remaining_links: entry.links,
                ..only_name
            })
        } else {
            &mut only_name
        };
        if !may_go {
            survey.is_read_only |= matches!(deletable, Deletable::ReadOnly);
            survey.forbidden += 1;
            // The file's space counts here, so its other names must not count it again.
            survey.add_space(Fate::Forbidden, take(&mut file.disk));
            return false;
        }
        file.remaining_links -= 1;
        let is_last_name = file.remaining_links == 0;
        if is_last_name && is_linked {
            self.linked.remove(&entry.inode);
        }
        is_last_name
    }

    fn enter(
        &mut self,
        walk: &mut Walk<Entered>,
        name: Vec<u8>,
        mut entered: Entered,
        target: &Target,
    ) {
        let metadata = entered.metadata;
        match walk.open(&name) {
            Ok(opened) => {
                // A deletion unlocks the user's own directory, so its mode is no obstacle.
                entered.deletable = if can_unlock(&metadata) && !is_pinned(&opened.dir, ITSELF) {
                    Deletable::All
                } else {
                    deletable(&opened.dir, &metadata)
                };
                self.walked.insert((metadata.inode, metadata.born));
                walk.enter(name, opened, entered);
            }
            Err(error) => {
                if can_unlock(&metadata) && error.kind() == io::ErrorKind::PermissionDenied {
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

fn deletable(dir: &Dir, metadata: &Metadata) -> Deletable {
    let user = geteuid();
    let access = Access::WRITE_OK | Access::EXEC_OK;
    let allowed = accessat(dir, ".", access, AtFlags::EACCESS);
    if allowed == Err(Errno::ROFS) {
        Deletable::ReadOnly
    } else if allowed.is_err() || is_pinned(dir, ITSELF) {
        Deletable::None
    } else if metadata.is_sticky() && metadata.owner != user.as_raw() && !user.is_root() {
        Deletable::Own
    } else {
        Deletable::All
    }
}

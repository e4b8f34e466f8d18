//! What a directory is a part of, judged on its real path from `/` down.

use std::{
    fs, io,
    os::unix::ffi::OsStringExt,
    path::{Path, PathBuf},
    rc::Rc,
};

use hashbrown::HashMap;

use super::{
    Doubt, Host, Source,
    folder::{Folder, last_name},
    loose::{is_among, is_named_as_copy, is_named_as_scrap},
    rules::{Origin, Rules, has_name_of_trash, is_usual_home},
    signs::{REPOSITORIES, Signs, is_named_as_part},
};
use crate::{
    system::{LONGEST_PATH, Mounts, TEMPORARY_DIRS},
    text::as_path,
    tree::{DirId, Kind},
};

/// The directories in the root of a system that belong to it, and not to a user.
#[rustfmt::skip]
const SYSTEM_DIRS: &[&str] = &[
    "bin", "boot", "dev", "etc", "gnu", "lib", "lib32", "lib64", "nix", "opt", "proc", "run",
    "sbin", "snap", "srv", "sys", "usr", "var",
];
/// Places that lie in the system's directories, but hold homes and disks.
const NOT_OF_SYSTEM: &[&str] = &["/run/media", "/usr/home", "/var/home", "/var/mnt"];
const PROGRAMS_IN_HOME: &[&str] = &["Applications", "Games", "opt", "Programs", "srv"];

const USUAL_NAMES: &[&str] = &[
    "Desktop",
    "Documents",
    "Music",
    "Photos",
    "Pictures",
    "Videos",
];

/// What the directories from `/` down to one directory tell of the files in it.
#[derive(Clone, Default)]
pub struct Place {
    pub path: PathBuf,
    /// The innermost work tree that holds it.
    pub checkout: Option<Rc<Checkout>>,
    /// Why nothing at all in it is safe.
    pub veto: Option<Doubt>,
    /// The name of the outermost hidden directory on the way.
    pub hidden: Option<Vec<u8>>,
    /// Any other sign that its files belong to a program or a project.
    pub tie: Option<Doubt>,
    /// A rule has recognised a directory on the way as a cache or as output, with no doubt. A name
    /// such as `cache` is not enough for that.
    pub is_made_again: bool,
    pub is_in_trash: bool,
    pub is_in_downloads: bool,
    /// It lies in `Documents`, `Pictures` or their like, where people keep things for good.
    pub is_in_collection: bool,
    pub is_temporary: bool,
    /// A directory on the way is named as a copy or a backup.
    pub is_in_copy: bool,
    role: Role,
}

pub struct Checkout {
    pub top: PathBuf,
    pub is_git: bool,
    /// A repository of dotfiles holds the projects in a home only by chance.
    pub is_home: bool,
}

/// What a directory is in itself. Unlike the rest of a place, this does not pass to those below it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Role {
    /// What else it holds tells whose files these are.
    #[default]
    Other,
    /// Such as `Documents` or the top of a disk. Files of all kinds lie there for no common reason.
    Mixed,
    /// Such as `/tmp`. Not even a hidden directory in it says anything of the other entries.
    Common,
    Home,
    RootOfSystem,
    Trash,
}

/// Each directory is judged once.
pub struct Places<'a> {
    host: &'a Host,
    rules: &'a Rules<'a>,
    mounts: &'a Mounts,
    known: HashMap<DirId, Rc<Place>>,
}

impl<'a> Places<'a> {
    pub fn new(host: &'a Host, rules: &'a Rules<'a>, mounts: &'a Mounts) -> Places<'a> {
        Places {
            host,
            rules,
            mounts,
            known: HashMap::new(),
        }
    }

    /// A place builds on that of its parent, so the unknown ones above are worked out first.
    pub fn of(&mut self, folder: Folder) -> Rc<Place> {
        let mut unknown = Vec::new();
        let mut next = Some(folder);
        while let Some(folder) = next.filter(|folder| !self.known.contains_key(&folder.dir)) {
            unknown.push(folder);
            next = folder.parent();
        }
        for folder in unknown.into_iter().rev() {
            let place = self.enter_scanned(folder);
            self.known.insert(folder.dir, Rc::new(place));
        }
        self.known[&folder.dir].clone()
    }

    /// The place of the directory that holds this one, scanned or not.
    pub fn around(&mut self, folder: Folder) -> Rc<Place> {
        match folder.parent() {
            Some(parent) => self.of(parent),
            None => Rc::new(self.above(&folder.real_path())),
        }
    }

    /// The place of the directory that holds a PATH. The directories on the way are listed from the
    /// disk.
    pub fn above(&self, path: &Path) -> Place {
        let mut dirs: Vec<&Path> = path.ancestors().skip(1).collect();
        let mut place = Place::default();
        while let Some(dir) = dirs.pop() {
            let signs = match self.host.source {
                Source::Snapshot => Ok(Signs::default()),
                Source::Scan | Source::Dereferenced => signs_on_disk(dir),
            };
            if signs.is_err() {
                place.veto = Some(Doubt::Unchecked("unreadable"));
            }
            place = self.enter(&place, dir.to_owned(), &signs.unwrap_or_default());
        }
        place
    }

    /// The place of a directory of the tree, including what the rules recognise it as.
    fn enter_scanned(&mut self, folder: Folder) -> Place {
        let above = self.around(folder);
        if above.path.as_os_str().len() > LONGEST_PATH {
            return Place {
                veto: Some(Doubt::Unchecked("too deep")),
                ..Place::clone(&above)
            };
        }
        let path = match folder.parent() {
            Some(_) => above.path.join(as_path(folder.name)),
            None => folder.real_path(),
        };
        let mut place = self.enter(&above, path, &folder.signs());
        let Some(found) = self.rules.recognise(folder) else {
            return place;
        };
        match found.origin {
            Origin::Trash => return place,
            Origin::Project(_) | Origin::Unknown => place.tie_to(Doubt::InOutput),
            _ => place.tie_to(Doubt::InCache),
        }
        place.is_made_again |= found.doubt.is_none();
        place
    }

    /// The place of the directory at `path`: that of its parent, plus its own name and signs.
    fn enter(&self, above: &Place, path: PathBuf, signs: &Signs) -> Place {
        let mut place = Place {
            role: self.role(above, &path, signs),
            path,
            ..above.clone()
        };
        if signs.has_repository {
            place.checkout = Some(Rc::new(Checkout {
                top: place.path.clone(),
                is_git: signs.has_git,
                is_home: place.role == Role::Home,
            }));
        }
        // The user's own home inherits no doubt from the directories above it.
        if place.role == Role::Home && self.host.home.as_ref() == Some(&place.path) {
            return Place {
                path: place.path,
                checkout: place.checkout,
                role: Role::Home,
                ..Place::default()
            };
        }
        place.note_veto_of_name(above);
        place.note_name();
        place.note_signs(signs);
        place.is_in_downloads |= self.is_downloads(&place.path);
        place.is_in_collection |=
            self.is_usual(above, &place.path) && !place.path.ends_with("Desktop");
        place.is_temporary |= is_listed(&place.path, TEMPORARY_DIRS);
        if self.host.cache_dirs.contains(&place.path) {
            place.tie_to(Doubt::InCache);
        }
        place
    }

    fn role(&self, above: &Place, path: &Path, signs: &Signs) -> Role {
        let is_home = self.host.home.as_deref() == Some(path) || is_usual_home(path);
        let is_top_of_disk = self.mounts.holding(path).is_some_and(|mount| {
            // A bind mount shows only a part of a disk. On btrfs, any mount counts as a disk.
            mount.point == path && (mount.root == Path::new("/") || mount.kind == "btrfs")
        });
        if path == Path::new("/") || signs.is_root_of_system() {
            Role::RootOfSystem
        } else if is_home || signs.is_home() {
            Role::Home
        } else if has_name_of_trash(path) && signs.has_parts_of_trash() {
            Role::Trash
        } else if is_listed(path, TEMPORARY_DIRS) || above.role == Role::Trash {
            Role::Common
        } else if self.is_usual(above, path) || is_top_of_disk || self.is_downloads(path) {
            Role::Mixed
        } else {
            Role::Other
        }
    }

    /// Whether it is the desktop, or a directory such as `Documents` or `Pictures`.
    fn is_usual(&self, above: &Place, path: &Path) -> bool {
        self.host.usual_dirs.iter().any(|dir| dir == path)
            || matches!(above.role, Role::Home | Role::Mixed)
                && is_among(last_name(path), USUAL_NAMES)
    }

    fn is_downloads(&self, path: &Path) -> bool {
        self.host.downloads.as_deref() == Some(path) || is_among(last_name(path), &["Downloads"])
    }
}

impl Place {
    /// Whether files of all kinds lie directly in it, for no common reason.
    pub fn holds_anything(&self) -> bool {
        self.role != Role::Other
    }

    /// Sets the veto if the directory's name calls for one, or lifts it.
    fn note_veto_of_name(&mut self, above: &Place) {
        let path = &self.path;
        let name = last_name(path);
        if above.role == Role::RootOfSystem && is_among(name, SYSTEM_DIRS) {
            self.veto = Some(Doubt::System);
        } else if is_listed(path, NOT_OF_SYSTEM) || is_listed(path, TEMPORARY_DIRS) {
            // These hold the files of users, even where they lie in a directory of the system.
            self.veto = None;
            self.tie = None;
        } else if is_among(name, &REPOSITORIES) {
            self.veto = Some(Doubt::InHistory);
        } else if holds_installed_programs(path, above) {
            self.veto.get_or_insert(Doubt::Installed);
        }
    }

    /// Notes all else that the directory's name tells.
    fn note_name(&mut self) {
        let path = self.path.clone();
        let name = last_name(&path);
        if self.role == Role::Trash {
            // A trash is usually hidden, which says nothing of the files in it.
            self.is_in_trash = true;
            self.hidden = None;
            self.tie = None;
        } else if name.starts_with(b".") {
            self.hidden.get_or_insert_with(|| name.to_vec());
        } else if is_named_as_cache(name) {
            self.tie_to(Doubt::InCache);
        } else if self.role == Role::Other && is_named_as_part(name) {
            self.tie_to(Doubt::In(name.to_vec()));
        }
        self.is_temporary |= is_named_as_scrap(name);
        self.is_in_copy |= is_named_as_copy(name);
    }

    fn note_signs(&mut self, signs: &Signs) {
        if signs.is_environment {
            self.veto.get_or_insert(Doubt::InEnvironment);
        } else if signs.is_database {
            self.veto = Some(Doubt::InDatabase);
        } else if signs.is_layer_of_image() {
            self.veto.get_or_insert(Doubt::Installed);
        } else if signs.is_maildir() {
            self.tie_to(Doubt::InMail);
        } else if signs.has_tag {
            self.tie_to(Doubt::InCache);
        }
        // An entry that shows a program or a project, which may need the other files here.
        let telling_entry = match self.role {
            Role::Other => signs.stranger.as_ref().or(signs.manager.as_ref()),
            Role::Mixed => signs.manager.as_ref(),
            Role::Common | Role::Home | Role::RootOfSystem | Role::Trash => None,
        };
        if let Some(name) = telling_entry {
            self.tie.get_or_insert_with(|| Doubt::Near(name.clone()));
        }
    }

    /// A tie from a directory further up stays, unless it is the weak `Doubt::Near`.
    fn tie_to(&mut self, doubt: Doubt) {
        if matches!(self.tie, None | Some(Doubt::Near(_))) {
            self.tie = Some(doubt);
        }
    }
}

fn holds_installed_programs(path: &Path, above: &Place) -> bool {
    let name = last_name(path);
    is_among(name, &["node_modules", "site-packages"])
        || above.role == Role::Home && is_among(name, PROGRAMS_IN_HOME)
        || path.ends_with("resources/app")
}

fn signs_on_disk(dir: &Path) -> io::Result<Signs> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(dir)? {
        let entry = entry?;
        let kind = match entry.file_type() {
            Ok(found) if found.is_dir() => Kind::Dir,
            Ok(found) if found.is_symlink() => Kind::Symlink,
            _ => Kind::File,
        };
        entries.push((entry.file_name().into_vec(), kind));
    }
    let entries = entries.iter().map(|(name, kind)| (name.as_slice(), *kind));
    Ok(Signs::of(entries))
}

fn is_listed(path: &Path, paths: &[&str]) -> bool {
    paths.iter().any(|listed| path.as_os_str() == *listed)
}

fn is_named_as_cache(name: &[u8]) -> bool {
    let name = name.to_ascii_lowercase();
    name.ends_with(b"cache") || name.ends_with(b"caches")
}

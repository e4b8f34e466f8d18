//! The one place that decides what is safe. Each check returns the first doubt that it has.

use std::{io, path::Path, rc::Rc};

use super::{
    Doubt, Host,
    companions::is_only_backup,
    folder::{Folder, Folders},
    git::Git,
    install::InstallTimes,
    loose::{
        has_serial_number, is_among, is_archive, is_found_by_name, is_log, is_loose_kind,
        is_named_as_volume, is_scrap_kind, split_extension, uncompressed,
    },
    place::{Checkout, Place, Places},
    recipe::{Recipe, check_packages},
    records::check_environment,
    rules::{Match, Origin, Rules},
    signs::{DATABASES, REPOSITORIES},
    verdict::doubt_if,
};
use crate::{
    system::Mounts,
    text::as_path,
    threads::Stop,
    tree::{Entry, Measure, Node, Tree},
};

const MODEL_EXTENSIONS: &[&str] = &["ckpt", "gguf", "h5", "onnx", "pt", "pth", "safetensors"];
/// Packages ship smaller ones for their tests, and Python has tiny `.pth` files of its own.
const SMALLEST_MODEL: u64 = 16 << 20;
const DISK_EXTENSIONS: &[&str] = &["qcow2", "vdi", "vhd", "vhdx", "vmdk"];
/// A tag may only mean that a directory is not to be backed up.
const PRIVATE_EXTENSIONS: &[&str] = &["img", "kdbx", "key", "pem"];
/// Many packages bring these along.
const SHIPPED_DATABASES: &[&str] = &["proj.db", "Thumbs.db"];
/// Besides `log` itself.
const EXTENSIONS_OF_LOGS: &[&str] = &["bz2", "gz", "txt", "xz", "zst"];
/// What databases call their journals, and the directories of those.
#[rustfmt::skip]
const NAMES_OF_JOURNALS: &[&str] = &[
    "buffer", "commitlog", "current", "journal", "ledgers", "onlinelog", "raft", "redo", "schema",
    "tlog", "txlog", "wal",
];
/// The system expects these to be cleared out. Elsewhere in `/var/cache` lie keys and recordings.
#[rustfmt::skip]
const SYSTEM_SCRAP: &[&str] = &[
    "/var/cache/apk", "/var/cache/apt", "/var/cache/dnf", "/var/cache/fontconfig", "/var/cache/man",
    "/var/cache/pacman", "/var/cache/yum", "/var/cache/zypp", "/var/crash", "/var/log",
];

pub struct Judge<'a> {
    pub folders: &'a Folders<'a>,
    pub rules: &'a Rules<'a>,
    pub host: &'a Host,
    pub stop: &'a Stop,
    mounts: &'a Mounts,
    pub places: Places<'a>,
    git: Git,
}

impl<'a> Judge<'a> {
    /// Lends a judge to some work.
    pub fn with<T>(tree: &Tree, host: &Host, stop: &Stop, work: impl FnOnce(&mut Judge) -> T) -> T {
        let folders = &Folders::new(tree, host);
        let rules = &Rules::new(folders, host);
        let mounts = &host
            .source
            .check()
            .map_or(Mounts::default(), |()| Mounts::around(tree));
        work(&mut Judge {
            folders,
            rules,
            host,
            stop,
            mounts,
            places: Places::new(host, rules, mounts),
            git: Git::new(host.git_excludes.clone()),
        })
    }

    /// All that is asked of a rebuildable directory, except that no symlink leads into it.
    pub fn check_dir(&mut self, folder: Folder, found: &Match) -> Result<(), Doubt> {
        let place = self.places.around(folder);
        check_place_of_dir(&place, found.origin)?;
        found.doubt.clone().map_or(Ok(()), Err)?;
        self.check_contents(folder, found.origin)?;
        self.check_source()?;

        let path = folder.real_path();
        doubt_if(
            self.mounts.within(&path).next().is_some(),
            Doubt::HoldsMount,
        )?;
        let mut program_dirs = self.host.program_dirs.iter();
        doubt_if(
            program_dirs.any(|dir| dir.starts_with(&path)),
            Doubt::RunFrom,
        )?;
        if let Origin::Project(recipe) = found.origin {
            self.check_project(folder, &place, recipe)?;
        }
        match place.checkout.as_deref() {
            Some(checkout) if checkout.is_git => self.check_ignored(folder, &path, checkout),
            _ => Ok(()),
        }
    }

    /// Checks that a file is the user's own and that no program needs it, and returns its place.
    /// `is_download` tells that its name shows it to be a download, whatever its kind.
    pub fn check_loose(&mut self, file: &Entry, is_download: bool) -> Result<Rc<Place>, Doubt> {
        let place = self.place_of_file(file.node);
        place.veto.clone().map_or(Ok(()), Err)?;
        doubt_if(place.checkout.is_some(), Doubt::InRepository)?;
        place.hidden.clone().map(Doubt::In).map_or(Ok(()), Err)?;
        let tie = place.tie.clone().map_or(Ok(()), Err);
        // A file of an unknown kind causes a `Near` doubt in its own directory, which may name the
        // file itself as the reason. So a `Near` doubt waits until the kind has been checked.
        if !matches!(tie, Err(Doubt::Near(_))) {
            tie.clone()?;
        }

        // The name of a file that was given as a PATH is that whole path.
        let name = file.name.rsplit(|&byte| byte == b'/').next();
        let name = name.unwrap_or_default();
        let stands_alone = is_loose_kind(name) || is_download && place.is_in_downloads;
        doubt_if(!stands_alone || is_found_by_name(name), Doubt::NotLoose)?;
        tie?;
        let owner = self.folders.tree.stat(file.node).owner;
        doubt_if(owner != Some(self.host.user_id), Doubt::OtherOwner)?;
        self.check_source()?;
        Ok(place)
    }

    /// For a file that is to go as one of many. This looks only for signs that something needs it.
    pub fn check_part(&mut self, file: Node) -> Result<(), Doubt> {
        let place = self.place_of_file(file);
        let name = self.folders.tree.name(file);
        let is_disk = is_among(split_extension(name).1, DISK_EXTENSIONS);
        doubt_if(is_disk, Doubt::VirtualDisk)?;
        if is_meant_to_be_cleared(&place) {
            return Ok(());
        }
        place.veto.clone().map_or(Ok(()), Err)?;
        doubt_if(place.tie == Some(Doubt::InMail), Doubt::InMail)?;
        if let Some(hidden) = place.hidden.clone().filter(|name| name != b".cache") {
            return Err(Doubt::In(hidden));
        }
        let Some(checkout) = place.checkout.as_deref() else {
            return Ok(());
        };
        // In a work tree, a file may go only if git's rules can be read and ignore it.
        let rules = checkout
            .is_git
            .then(|| self.git.rules_in(&checkout.top, &place.path).ok());
        let path = place.path.join(as_path(name));
        let is_ignored = rules
            .flatten()
            .is_some_and(|rules| rules.ignore(&path, false));
        doubt_if(!is_ignored, Doubt::InRepository)
    }

    /// Checks a file that a filter has picked. It must be a log, scrap or a loose file.
    /// `companion` names a program's file beside it that starts with the same word.
    /// A log may be the journal of that file, and an archive may belong with it.
    pub fn check_picked(&mut self, file: Node, companion: Option<&[u8]>) -> Result<(), Doubt> {
        let place = self.place_of_file(file);
        let name = self.folders.tree.name(file);
        if place.is_made_again || is_meant_to_be_cleared(&place) {
            return Ok(());
        }
        if is_log(name) {
            return check_log(&place, name, companion);
        }
        if is_scrap_kind(name) {
            return doubt_if(is_only_backup(self.folders.tree, file), Doubt::NoOriginal);
        }
        doubt_if(place.tie == Some(Doubt::InCache), Doubt::UnknownProgram)?;
        if is_archive(name) {
            doubt_if(is_named_as_volume(name), Doubt::InSeries)?;
            companion.map_or(Ok(()), |name| Err(Doubt::Near(name.to_vec())))?;
        }
        let is_among_logs = place.path.iter().any(|dir| dir == "logs" || dir == "log");
        let may_be_log = is_among(split_extension(name).1, EXTENSIONS_OF_LOGS);
        doubt_if(is_among_logs && !may_be_log, Doubt::NoLog)?;
        let is_download = place.is_in_downloads && place.tie.is_none();
        doubt_if(
            !is_loose_kind(uncompressed(name)) && !is_download,
            Doubt::NotLoose,
        )?;
        place.tie.clone().map_or(Ok(()), Err)
    }

    fn place_of_file(&mut self, file: Node) -> Rc<Place> {
        let tree = self.folders.tree;
        match self.folders.of_dir(file.parent) {
            Some(parent) => self.places.of(parent),
            None => {
                let path = self.host.source.resolve(as_path(tree.name(file)));
                Rc::new(self.places.above(&path))
            }
        }
    }

    /// A symlink that leads to something may lie anywhere in the scan, so the scan must have ended.
    fn check_source(&self) -> Result<(), Doubt> {
        self.host.source.check()?;
        doubt_if(self.host.is_unknown_system, Doubt::Unchecked("not Linux"))?;
        doubt_if(
            !self.folders.tree.is_finished(),
            Doubt::Unchecked("scanning"),
        )
    }

    /// Checks each entry at any depth, and that a project's output was not edited after an install.
    fn check_contents(&self, folder: Folder, origin: Origin) -> Result<(), Doubt> {
        let tree = self.folders.tree;
        // The doubt of the first name is reported, so that the same tree gives the same doubt.
        let mut first: Option<(Vec<u8>, Doubt)> = None;
        let mut times = InstallTimes::default();
        tree.walk_unfiltered(folder.dir, self.stop, |entry| {
            times.note(folder.dir, tree, entry);
            let Err(doubt) = check_entry(entry, origin) else {
                return true;
            };
            let so_far = first.as_ref();
            if so_far.is_none_or(|(name, _)| entry.name < &name[..]) {
                first = Some((entry.name.to_vec(), doubt));
            }
            // The walk does not enter a doubtful directory.
            false
        });
        first.map_or(Ok(()), |(_, doubt)| Err(doubt))?;
        match times.edited_file() {
            Some(name) if matches!(origin, Origin::Project(_)) => Err(Doubt::Edited(name.to_vec())),
            _ => Ok(()),
        }
    }

    /// Checks that the project beside `output` is in a repository and can make `output` again.
    fn check_project(
        &mut self,
        output: Folder,
        place: &Place,
        recipe: Recipe,
    ) -> Result<(), Doubt> {
        let checkout = place.checkout.as_deref().filter(|found| !found.is_home);
        let checkout = checkout.ok_or(Doubt::NoCheckout)?;
        let manifest = output
            .parent()
            .and_then(|project| project.file(recipe.manifest));
        let manifest = place.path.join(as_path(manifest.ok_or(Doubt::NoProject)?));
        // A project that git ignores only happens to lie in the work tree.
        if checkout.is_git {
            let rules = self.git.rules_in(&checkout.top, &place.path);
            doubt_if(
                rules.map_err(unread_git)?.ignore(&manifest, false),
                Doubt::NoCheckout,
            )?;
        }
        let locks = recipe.find_locks(&place.path, &checkout.top)?;
        if output.is_named("node_modules") {
            check_packages(output, &locks)?;
        } else if output.has_entry("pyvenv.cfg") {
            check_environment(output)?;
        }
        Ok(())
    }

    /// Checks that git tracks nothing in the directory, and ignores each of its entries.
    fn check_ignored(
        &mut self,
        folder: Folder,
        path: &Path,
        checkout: &Checkout,
    ) -> Result<(), Doubt> {
        let top = &checkout.top;
        let is_tracked = self.git.tracks_files_in(top, path);
        doubt_if(is_tracked.map_err(unread_git)?, Doubt::Tracked)?;
        // An environment is not ignored itself, but has a `.gitignore` for all that is in it.
        let rules = self.git.rules_in(top, path).map_err(unread_git)?;
        for entry in folder.entries() {
            let inner = path.join(as_path(entry.name));
            doubt_if(
                !rules.ignore(&inner, entry.dir.is_some()),
                Doubt::NotIgnored,
            )?;
        }
        Ok(())
    }
}

fn is_meant_to_be_cleared(place: &Place) -> bool {
    place.is_in_trash || SYSTEM_SCRAP.iter().any(|dir| place.path.starts_with(dir))
}

/// Databases name their journals as if they were logs for people.
fn check_log(place: &Place, name: &[u8], companion: Option<&[u8]>) -> Result<(), Doubt> {
    let dir = place.path.file_name().unwrap_or_default();
    let is_among_journals = is_among(dir.as_encoded_bytes(), NAMES_OF_JOURNALS);
    doubt_if(is_among_journals, Doubt::InDatabase)?;
    let is_journal = is_among(split_extension(name).0, NAMES_OF_JOURNALS);
    doubt_if(is_journal || has_serial_number(name), Doubt::Journal)?;
    companion.map_or(Ok(()), |name| Err(Doubt::Near(name.to_vec())))
}

fn check_place_of_dir(place: &Place, origin: Origin) -> Result<(), Doubt> {
    doubt_if(place.is_in_trash || origin == Origin::Trash, Doubt::Trash)?;
    place.veto.clone().map_or(Ok(()), Err)?;
    // Below a hidden directory, what looks like build output is taken for an installed program.
    match (&place.hidden, origin) {
        (Some(_), Origin::Project(_) | Origin::Unknown) => Err(Doubt::Installed),
        (Some(name), Origin::Tag) => Err(Doubt::In(name.clone())),
        _ => Ok(()),
    }
}

/// For an entry at any depth of a rebuildable directory.
fn check_entry(entry: &Entry, origin: Origin) -> Result<(), Doubt> {
    let name = entry.name;
    doubt_if(entry.note.is_some(), Doubt::Unchecked("not all scanned"))?;
    if origin != Origin::Clones {
        let is_bare = entry.dir.is_some() && name.ends_with(b".git");
        let is_repository = name.starts_with(b".") && is_among(name, &REPOSITORIES);
        doubt_if(is_bare || is_repository, Doubt::HoldsRepository)?;
    }
    let extension = || split_extension(name).1;
    let is_model = match entry.dir {
        // Hugging Face's hub names the directory of a model so.
        Some(_) => name.starts_with(b"models--"),
        None => {
            let length = entry
                .as_leaf()
                .map_or(0, |file| file.stat.size(Measure::Apparent));
            length >= SMALLEST_MODEL && is_among(extension(), MODEL_EXTENSIONS)
        }
    };
    doubt_if(is_model, Doubt::Models)?;
    // `mvn install` writes this file for a library that was built here.
    doubt_if(name == b"maven-metadata-local.xml", Doubt::OwnInstalls)?;
    // Some programs keep their user's data beside their own code.
    let is_database = is_among(extension(), DATABASES) && !is_among(name, SHIPPED_DATABASES);
    if is_database && entry.dir.is_none() && matches!(origin, Origin::Project(_)) {
        return Err(Doubt::AlsoHolds(name.to_vec()));
    }
    if origin == Origin::Tag {
        let is_work = is_loose_kind(name)
            || is_among(extension(), DISK_EXTENSIONS)
            || is_among(extension(), PRIVATE_EXTENSIONS);
        let marks_environment = name == b"pyvenv.cfg";
        if is_work && entry.dir.is_none() || marks_environment {
            return Err(Doubt::AlsoHolds(name.to_vec()));
        }
    }
    Ok(())
}

fn unread_git(_: io::Error) -> Doubt {
    Doubt::Unchecked("git's files")
}

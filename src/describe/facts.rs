//! Entries in words.

use std::{
    env,
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::{self, Path, PathBuf},
};

use crate::{
    query::Query,
    scan::Options,
    style::Look,
    suggest::{Doubt, Rebuildable},
    system::macos,
    text::{age, as_path, plural},
    trash::Item,
    tree::{DirId, Entry, Kind, Measure, Node, Note, Tree, push_name},
};

/// A PATH as the screen shows it: absolute, with `~` for the home directory.
pub fn with_tilde(typed: &[u8]) -> Vec<u8> {
    let typed = as_path(typed);
    // Collecting the components drops a slash at the end, here and below.
    let absolute: PathBuf = path::absolute(typed)
        .unwrap_or_else(|_| typed.into())
        .components()
        .collect();
    // A home of `/` would put a `~` before every path, so it is passed over.
    let home = env::home_dir().filter(|home| home.parent().is_some());
    match home.and_then(|home| absolute.strip_prefix(home).ok()) {
        Some(rest) => Path::new("~")
            .join(rest)
            .components()
            .collect::<PathBuf>()
            .into_os_string()
            .into_vec(),
        None => absolute.into_os_string().into_vec(),
    }
}

/// An entry's path for the screen.
pub fn path(tree: &Tree, look: &Look, node: Node) -> String {
    let lineage = tree.lineage(node);
    let root = tree.name(lineage[0]);
    let is_relative_in_snapshot = look.is_of_snapshot && !root.starts_with(b"/");
    // The directory that a snapshot's relative PATH started from is unknown, so it stays as it is.
    let mut path = if is_relative_in_snapshot {
        root.to_vec()
    } else {
        with_tilde(root)
    };
    lineage[1..]
        .iter()
        .for_each(|&node| push_name(&mut path, tree.name(node)));
    look.charset.escape(&path)
}

/// A path of this machine, for the screen.
pub fn of_path(look: &Look, path: &Path) -> String {
    look.charset
        .escape(&with_tilde(path.as_os_str().as_bytes()))
}

/// Where an item of the trash came from.
pub fn trashed(look: &Look, item: &Item) -> String {
    let slash = if item.is_dir { "/" } else { "" };
    of_path(look, &item.path()) + slash
}

/// The directories between `base` and an entry below it.
pub fn dirs_between(tree: &Tree, look: &Look, base: DirId, node: Node) -> String {
    let between = tree
        .ancestors(node.parent)
        .take_while(|&dir| dir != base && dir != DirId::TOP);
    between
        .map(|dir| look.name(&tree.dir_entry(dir)))
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .collect()
}

/// The path of a directory. The top is named by its PATHs.
pub fn title(tree: &Tree, look: &Look, dir: DirId) -> String {
    if dir != DirId::TOP {
        return path(tree, look, tree.dir_entry(dir).node);
    }
    tree.unfiltered_entries(dir)
        .map(|entry| path(tree, look, entry.node))
        .collect::<Vec<_>>()
        .join(", ")
}

/// Such as "5.0 GiB on disk · 1,200 items".
pub fn total(look: &Look, entry: &Entry, measure: Measure) -> String {
    let size = look.size(entry, measure);
    let separator = look.charset.separator();
    match measure {
        Measure::Disk => format!("{size} on disk{separator}{}", items(look, entry)),
        Measure::Apparent => format!("{size} apparent{separator}{}", items(look, entry)),
        Measure::Items => format!(
            "{}{separator}{} on disk",
            inodes(look, entry),
            look.size(entry, Measure::Disk)
        ),
    }
}

/// The settings that change what is counted, which may have come from the config file.
pub fn counting(options: &Options, tree: &Tree) -> Vec<String> {
    let excludes = plural(options.exclude.len() as u64, "exclude", "excludes");
    let settings = [
        (options.one_file_system, "-x"),
        (options.count_links, "-l"),
        (options.dereference, "-L"),
        (!options.exclude.is_empty(), &excludes),
        (options.exclude_caches, "no caches"),
        (options.include_kernfs, "kernfs"),
        (tree.recorded().is_physical, "physical"),
    ];
    let set = settings.into_iter().filter(|(is_set, _)| *is_set);
    set.map(|(_, name)| name.to_owned()).collect()
}

pub fn filter(look: &Look, query: &Query) -> String {
    format!("only {}", look.charset.escape(query.text.as_bytes()))
}

pub fn items(look: &Look, entry: &Entry) -> String {
    plural(look.items(entry), "item", "items")
}

/// An entry's size when items are measured. For sizes to add up, a directory must count itself.
pub fn inodes(look: &Look, entry: &Entry) -> String {
    if look.is_for_report {
        items(look, entry)
    } else {
        plural(entry.items(), "inode", "inodes")
    }
}

pub fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::File => "file",
        Kind::Dir => "directory",
        Kind::Symlink => "symlink",
        Kind::Special => "pipe, socket or device",
    }
}

/// What a reader of the entry's size should know.
pub fn remark(entry: &Entry) -> Option<String> {
    Some(match entry.note {
        Some(note) => macos::explain(note).map_or_else(|| note.to_string(), str::to_owned),
        None if entry.is_hidden => "hidden by the filter".into(),
        None if entry.incomplete => "partly unreadable".into(),
        None if entry.is_spare_link() && entry.is_hard_link() => {
            "hard link, counted elsewhere".into()
        }
        None if entry.is_spare_link() => "counted elsewhere".into(),
        None if entry.is_hard_link() => "hard link".into(),
        None if entry.kind == Kind::Symlink => "symlink".into(),
        None => return None,
    })
}

/// Such as "project 3 months old", for a rebuildable directory.
pub fn age_of(row: &Rebuildable) -> Option<String> {
    let subject = if row.has_project {
        "project"
    } else {
        "contents"
    };
    match age(row.changed?).as_str() {
        "future" => Some(format!("{subject} in the future")),
        age => Some(format!("{subject} {age} old")),
    }
}

/// Why to look first, such as "no lock file".
pub fn doubt(look: &Look, doubt: &Doubt) -> String {
    match doubt {
        Doubt::Linked(link) => Doubt::Linked(with_tilde(link)).in_words(look.charset),
        _ => doubt.in_words(look.charset),
    }
}

/// What to say in place of a map, if the directory has no entries or stands for a single file.
pub fn statement(tree: &Tree, look: &Look, dir: DirId) -> Option<String> {
    let is_file_given_as_path = |entry: &Entry| dir == DirId::TOP && entry.dir.is_none();
    if let Some(file) = tree.only_entry(dir).filter(is_file_given_as_path) {
        let length = look.size(&file, Measure::Apparent);
        let disk = look.size(&file, Measure::Disk);
        return Some(format!(
            "This is a {}: {length} long, {disk} on disk.",
            kind(file.kind)
        ));
    }
    if tree.entries(dir).next().is_some() {
        return None;
    }
    let entry = tree.dir_entry(dir);
    Some(match entry.note {
        Some(note) if note.is_error() => format!("This directory cannot be read: {note}."),
        Some(Note::Unlisted) => "The snapshot has only the totals of this directory.".to_owned(),
        Some(note) => format!("This directory was left out: {note}."),
        None if entry.pending => "Reading...".to_owned(),
        None if tree.filter().is_some() => "No file here matches the filter.".to_owned(),
        None => "This directory is empty.".to_owned(),
    })
}

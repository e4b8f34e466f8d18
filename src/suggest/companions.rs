//! Files that belong together by their names, such as `a.cr2` and its edits in `a.cr2.xmp`.

use hashbrown::HashMap;

use super::loose::{is_among, is_log, is_loose_kind, is_scrap_kind, split_extension};
use crate::tree::{DirId, Node, Tree};

const LIVE_STILLS: &[&str] = &["HEIC", "JPG", "heic", "jpg"];
const LIVE_VIDEOS: &[&str] = &["MOV", "mov"];

/// The name of a file with the same stem that goes with this one, though it is of a kind that people
/// collect: the lyrics of a song, or the other half of a Live Photo.
pub fn partner_of(tree: &Tree, file: Node) -> Option<&[u8]> {
    let (stem, extension) = split_extension(tree.name(file));
    let other_half: &[&str] = if is_among(extension, LIVE_VIDEOS) {
        LIVE_STILLS
    } else if is_among(extension, LIVE_STILLS) {
        LIVE_VIDEOS
    } else {
        &[]
    };
    // Lyrics are kept in a `.txt` file.
    other_half.iter().chain(&["txt"]).find_map(|extension| {
        let partner = tree.child(file.parent, &[stem, b".", extension.as_bytes()].concat())?;
        (partner.node != file).then_some(partner.name)
    })
}

/// Whether it is named as an earlier version, though no later one lies beside it.
pub fn is_only_backup(tree: &Tree, file: Node) -> bool {
    let name = tree.name(file);
    let (stem, extension) = split_extension(name);
    let is_backup = is_among(extension, &["bak", "old", "orig"]);
    let original = name.strip_suffix(b"~").or(is_backup.then_some(stem));
    original.is_some_and(|original| tree.child(file.parent, original).is_none())
}

/// Each directory is looked through once.
pub struct Companions<'a> {
    tree: &'a Tree,
    /// What two names must have in common.
    key: fn(&[u8]) -> &[u8],
    /// For each key in a directory, the name of a file that only a program reads.
    by_dir: HashMap<DirId, HashMap<&'a [u8], &'a [u8]>>,
}

impl<'a> Companions<'a> {
    /// For names that are equal up to their first dot.
    pub fn by_stem(tree: &'a Tree) -> Companions<'a> {
        Companions::new(tree, |mut name| {
            // Strip extensions until none is left.
            while let (stem, [_, ..]) = split_extension(name) {
                name = stem;
            }
            name
        })
    }

    /// For names that start with the same letters, as `db-1.log` and `db.data` do.
    pub fn by_first_word(tree: &'a Tree) -> Companions<'a> {
        Companions::new(tree, |name| {
            let mut words = name.split(|byte| !byte.is_ascii_alphabetic());
            words.next().unwrap_or_default()
        })
    }

    fn new(tree: &'a Tree, key: fn(&[u8]) -> &[u8]) -> Companions<'a> {
        Companions {
            tree,
            key,
            by_dir: HashMap::new(),
        }
    }

    /// The name of another file beside this one that has the same key, and that is of a kind that
    /// only a program reads.
    pub fn of(&mut self, file: Node) -> Option<&'a [u8]> {
        let Companions { tree, key, .. } = *self;
        let in_dir = self.by_dir.entry(file.parent).or_insert_with(|| {
            let entries = tree.unfiltered_entries(file.parent);
            let names = entries
                .filter(|entry| entry.dir.is_none())
                .map(|entry| entry.name);
            let is_known = |name| is_log(name) || is_loose_kind(name) || is_scrap_kind(name);
            let others = names.filter(|name| !is_known(name) && !name.starts_with(b"."));
            others.map(|name| (key(name), name)).collect()
        });
        let name = tree.name(file);
        in_dir
            .get(key(name))
            .copied()
            .filter(|other| *other != name)
    }
}

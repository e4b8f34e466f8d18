//! Sorting entries into a few classes, by file type or by age.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::{
    stop::Stop,
    tree::{DirId, Entry, Measure, Node, PerDir, Tree},
};

/// The last class of each kind is for what fits no other.
const TYPES: [(&str, &str); 7] = [
    (
        "code",
        "c cc cpp css go h hpp html java js jsx map md mjs php py rb rs sh toml ts tsx txt vim xml yaml yml",
    ),
    (
        "images",
        "avif bmp cr2 dng gif heic ico jpeg jpg nef png psd raw svg tif tiff webp xcf",
    ),
    (
        "archives",
        "7z bz2 crate deb dmg gz img iso jar pack qcow2 rar rpm tar tgz vdi vmdk whl xz zip zst",
    ),
    (
        "media",
        "aac avi flac m4a m4v mkv mov mp3 mp4 mpg ogg opus wav webm wmv",
    ),
    (
        "data",
        "csv dat db doc docx epub json log mo odt parquet pdf ppt pptx sql sqlite tsv xls xlsx",
    ),
    (
        "binaries",
        "a bin class dll dylib exe ko lib node o obj pyc rlib rmeta so wasm",
    ),
    ("other", ""),
];
const AGES: [&str; 6] = [
    "older", "<3 years", "<1 year", "<1 month", "<1 week", "unknown",
];
const AGE_LIMITS_IN_DAYS: [i64; 4] = [3 * 365, 365, 30, 7];

static BY_EXTENSION: LazyLock<HashMap<u64, usize>> = LazyLock::new(|| {
    let of_class = |class: usize| {
        TYPES[class]
            .1
            .split_whitespace()
            .map(move |extension| (key(extension.as_bytes()), class))
    };
    (0..TYPES.len()).flat_map(of_class).collect()
});

/// A figure for each class. Those past the last class are 0.
pub type ByClass = [u64; TYPES.len()];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Classes {
    Type,
    Age { now: i64 },
}

impl Classes {
    pub fn names(self) -> Vec<&'static str> {
        if self == Classes::Type {
            TYPES.map(|(name, _)| name).into()
        } else {
            AGES.into()
        }
    }

    fn of_file(self, file: &Entry) -> usize {
        match (self, file.newest()) {
            (Classes::Type, _) => type_of(file.name),
            (Classes::Age { .. }, None) => AGES.len() - 1,
            (Classes::Age { now }, Some(time)) => {
                let is_younger = |&&days: &&i64| now.saturating_sub(time) < days * 86_400;
                AGE_LIMITS_IN_DAYS.iter().filter(is_younger).count()
            }
        }
    }
}

/// How much of each directory is in files of each class. One pass over the tree serves every map of it.
pub struct ClassTotals {
    pub classes: Classes,
    measure: Measure,
    dirs: PerDir<ByClass>,
}

impl ClassTotals {
    pub fn new(tree: &Tree, classes: Classes, measure: Measure, stop: &Stop) -> ClassTotals {
        let mut dirs = PerDir::new(tree, ByClass::default());
        let mut parents_first = Vec::new();
        tree.walk_until(DirId::TOP, stop, |entry| {
            match entry.dir {
                Some(dir) => parents_first.push((dir, entry.node.parent)),
                None => add_file(
                    &mut dirs[entry.node.parent],
                    classes.of_file(entry),
                    entry.size(measure),
                ),
            }
            true
        });
        for (dir, parent) in parents_first.into_iter().rev() {
            let inside = dirs[dir];
            add_all(&mut dirs[parent], inside);
        }
        ClassTotals {
            classes,
            measure,
            dirs,
        }
    }

    pub fn of(&self, tree: &Tree, nodes: impl Iterator<Item = Node>) -> ByClass {
        let mut totals = ByClass::default();
        for entry in nodes.map(|node| tree.entry(node)) {
            match entry.dir {
                // A scan may have found it since.
                Some(dir) => add_all(&mut totals, self.dirs.get(dir).copied().unwrap_or_default()),
                None => add_file(
                    &mut totals,
                    self.classes.of_file(&entry),
                    entry.size(self.measure),
                ),
            }
        }
        totals
    }
}

fn add_file(totals: &mut ByClass, class: usize, size: u64) {
    totals[class] = totals[class].saturating_add(size);
}

fn add_all(totals: &mut ByClass, more: ByClass) {
    for (class, size) in more.into_iter().enumerate() {
        add_file(totals, class, size);
    }
}

/// By the last extension that is no number, as in `libz.so.1.3` and `syslog.log.2`.
fn type_of(name: &[u8]) -> usize {
    let start = name
        .iter()
        .position(|&byte| byte == b'.')
        .map_or(name.len(), |dot| dot + 1);
    let extension = name[start..]
        .rsplit(|&byte| byte == b'.')
        .find(|part| !part.iter().all(u8::is_ascii_digit));
    extension
        .filter(|extension| extension.len() <= 8)
        .and_then(|extension| BY_EXTENSION.get(&key(extension)))
        .copied()
        .unwrap_or(TYPES.len() - 1)
}

fn key(extension: &[u8]) -> u64 {
    extension.iter().fold(0, |key, byte| {
        key << 8 | u64::from(byte.to_ascii_lowercase())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::fixture::{node, tree};

    #[test]
    fn classes_have_their_totals() {
        let tree = tree("d/a.MKV=100 d/libz.so.1.3=10 d/mkv=1");
        let totals = |classes| {
            ClassTotals::new(&tree, classes, Measure::Disk, &Stop::default())
                .of(&tree, [node(&tree, "d")].into_iter())
        };
        assert_eq!(totals(Classes::Type), [0, 0, 0, 100, 0, 10, 1]);
        assert_eq!(
            totals(Classes::Age {
                now: 1_700_000_000 + 40 * 86_400
            }),
            [0, 0, 111, 0, 0, 0, 0]
        );
    }
}

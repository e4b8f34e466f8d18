//! Sorting entries into a few classes, by file type or by age.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::tree::{Entry, Measure, Node, Totals, Tree};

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

    /// How much of these entries is in files of each class.
    pub fn totals(
        self,
        tree: &Tree,
        nodes: impl Iterator<Item = Node>,
        measure: Measure,
    ) -> Vec<u64> {
        let mut totals = vec![0_u64; self.names().len()];
        let mut add = |entry: &Entry| {
            if entry.dir.is_none() {
                let total = &mut totals[if self == Classes::Type {
                    type_of(entry.name)
                } else {
                    self.age_of(&entry.totals)
                }];
                *total = total.saturating_add(entry.size(measure));
            }
            true
        };
        for entry in nodes.map(|node| tree.entry(node)) {
            add(&entry);
            entry
                .dir
                .into_iter()
                .for_each(|dir| tree.walk(dir, &mut add));
        }
        totals
    }

    /// The class that takes the most of these entries.
    pub fn largest(
        self,
        tree: &Tree,
        nodes: impl Iterator<Item = Node>,
        measure: Measure,
    ) -> usize {
        let totals = self.totals(tree, nodes, measure);
        (0..totals.len())
            .max_by_key(|&class| totals[class])
            .unwrap_or(0)
    }

    fn age_of(self, totals: &Totals) -> usize {
        let (Classes::Age { now }, Some(time)) = (self, totals.newest()) else {
            return AGES.len() - 1;
        };
        AGE_LIMITS_IN_DAYS
            .iter()
            .filter(|&&days| now.saturating_sub(time) < days * 86_400)
            .count()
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
        let dir = || [node(&tree, "d")].into_iter();
        assert_eq!(
            Classes::Type.totals(&tree, dir(), Measure::Disk),
            [0, 0, 0, 100, 0, 10, 1]
        );
        assert_eq!(
            AGES[Classes::Age {
                now: 1_700_000_000 + 40 * 86_400
            }
            .largest(&tree, dir(), Measure::Disk)],
            "<1 year"
        );
    }
}

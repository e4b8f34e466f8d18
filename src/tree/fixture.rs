//! Trees for tests, written as text.

use std::collections::{BTreeMap, VecDeque};

use proptest::prelude::*;

use super::{Batch, DirId, Head, Inode, Intake, Leaf, Link, Node, Packer, Stat, Tree};

/// The tree of a PATH named `root`, from words such as `dir/file=100`, `empty/` and `link=100@7`
/// (inode 7).
pub fn tree(text: &str) -> Tree {
    fill([listings(text)])
}

pub fn fill(batches: impl IntoIterator<Item = Batch>) -> Tree {
    let mut tree = Tree::default();
    let mut intake = Intake::default();
    batches
        .into_iter()
        .for_each(|batch| intake.add(&mut tree, &batch));
    tree
}

/// The listings of [`tree`], breadth first.
pub fn listings(text: &str) -> Batch {
    pack("root", text, |_| 1_700_000_000)
}

/// Listings under another PATH and without times, so that a screen of them never changes.
pub fn undated_listings(root: &str, text: &str) -> Batch {
    pack(root, text, |_| 0)
}

/// Like [`tree`], with the time of each file worked out from its size.
pub fn dated_tree(text: &str, mtime: fn(u64) -> i64) -> Tree {
    fill([pack("root", text, mtime)])
}

fn pack(root: &str, text: &str, mtime: fn(u64) -> i64) -> Batch {
    let mut queue = VecDeque::from([text.split(' ').collect::<Vec<_>>()]);
    let mut batch = Batch::default();
    let mut packer = Packer::default();
    packer.dir(root.as_bytes());
    batch.push(0, &mut packer, None, 0);
    while let Some(words) = queue.pop_front() {
        packer.start(Head::default());
        let mut subdirs = BTreeMap::<_, Vec<_>>::new();
        for word in words.into_iter().filter(|word| !word.is_empty()) {
            match word.split_once('/') {
                Some((dir, rest)) => subdirs.entry(dir).or_default().push(rest),
                None => {
                    let (name, figures) = word.rsplit_once('=').unwrap();
                    packer.leaf(name.as_bytes(), leaf(figures, mtime));
                }
            }
        }
        for (name, words) in subdirs {
            packer.dir(name.as_bytes());
            queue.push_back(words);
        }
        batch.push(batch.listings.len() as u32, &mut packer, None, 0);
    }
    batch
}

fn leaf(figures: &str, mtime: fn(u64) -> i64) -> Leaf {
    let mut numbers = figures
        .split('@')
        .map(|number| number.parse::<u64>().unwrap());
    let size = numbers.next().unwrap();
    let link = numbers.next().map(|ino| Link {
        inode: Inode { dev: 0, ino },
        count: 2,
    });
    Leaf {
        stat: Stat {
            disk: size,
            length: size,
            mtime: Some(mtime(size)).filter(|&time| time != 0),
            owner: None,
        },
        link,
        ..Leaf::default()
    }
}

/// The entry at a path below `root`.
pub fn node(tree: &Tree, path: &str) -> Node {
    let root = tree.dir_entry(tree.root());
    let child = |dir: Option<DirId>, name: &str| {
        tree.entries(dir?)
            .find(|entry| entry.name == name.as_bytes())
    };
    path.split('/')
        .fold(root, |entry, name| child(entry.dir, name).unwrap())
        .node
}

/// Text for [`tree`]: up to six levels, with sizes that span many orders of magnitude.
pub fn random_text() -> impl Strategy<Value = String> {
    let any_size = (0u32..24, 0u64..9).prop_map(|(scale, size)| size << scale);
    let size = prop_oneof![4 => any_size, 1 => Just(4096)];
    let file = (prop::collection::vec(0..3u8, 0..6), size);
    prop::collection::vec(file, 0..150).prop_map(|files| {
        let word = |(index, (dirs, size)): (usize, (Vec<u8>, u64))| {
            format!(
                "{}file-{index}.bin={size}",
                dirs.iter()
                    .map(|dir| format!("d{dir}/"))
                    .collect::<String>()
            )
        };
        files
            .into_iter()
            .enumerate()
            .map(word)
            .collect::<Vec<_>>()
            .join(" ")
    })
}

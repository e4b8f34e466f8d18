use std::{
    collections::{BTreeMap, BTreeSet},
    fs::{self, File, FileTimes},
    os::unix::fs::{FileExt, MetadataExt, symlink},
    path::Path,
    time::{Duration, UNIX_EPOCH},
};

use proptest::prelude::*;
use rustix::fs::{CWD, Mode, mkfifoat};
use tempfile::{TempDir, tempdir};

use super::{
    Candidates, DuplicateSets, FileCopy, ReadProgress, Set,
    content::{BLOCK, ContentReader, PIECE},
    open::{FileOpener, LeftOut},
    storage::Storage,
};
use crate::{
    scan,
    seeded::seeded,
    system::{Extent, FileSystem},
    text::as_path,
    threads::Stop,
    tree::{DirId, fixture},
};

/// A directory in which each of these paths holds the same few bytes.
fn copies(paths: &str) -> TempDir {
    let dir = tempdir().unwrap();
    for path in paths.split(' ') {
        let path = dir.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, "same").unwrap();
        set_times(&path, 1000);
    }
    dir
}

fn set_times(path: &Path, seconds: u64) {
    let time = UNIX_EPOCH + Duration::from_secs(seconds);
    let times = FileTimes::new().set_accessed(time).set_modified(time);
    File::open(path).unwrap().set_times(times).unwrap();
}

fn candidates(dir: &Path) -> Candidates {
    let tree = scan::whole_tree(dir.to_owned(), &scan::Options::default());
    Candidates::below(&tree, DirId::TOP, &Stop::default())
}

fn compare(candidates: Candidates) -> DuplicateSets {
    let progress = ReadProgress::default();
    let found = candidates.compare(&progress, &Stop::default());
    assert_eq!(progress.read(), progress.to_read());
    assert!(found.unreadable.is_empty(), "{found:?}");
    found
}

/// The last name of each copy's first path.
fn names(set: &Set) -> Vec<String> {
    let name = |copy: &FileCopy| {
        let name = as_path(&copy.paths[0]).file_name().unwrap();
        name.to_string_lossy().into_owned()
    };
    set.copies.iter().map(name).collect()
}

#[test]
fn a_candidate_shares_its_length_with_another_inode_below_the_directory() {
    let tree = fixture::tree(
        "in/a=5 in/sub/b=5 in/c=6 out=6 in/d=7@1 in/e=7@1 in/f=8@2 in/g=8@2 in/h=8 in/i=0 in/j=0",
    );
    let dir = tree.child(tree.root(), b"in").unwrap().dir.unwrap();
    let candidates = Candidates::below(&tree, dir, &Stop::default());
    let path = |file| String::from_utf8(candidates.path(file)).unwrap();
    let mut paths: Vec<_> = candidates.files.iter().map(path).collect();
    paths.sort();
    let expected = ["a", "f", "g", "h", "sub/b"].map(|path| format!("root/in/{path}"));
    assert_eq!(paths, expected);
}

#[test]
fn the_copy_best_kept_comes_first() {
    let dir = copies("in/.Trash-0/trashed in/.cache/cached in/b in/a in/old in/linked");
    let inside = dir.path().join("in");
    set_times(&inside.join(".cache/cached"), 1);
    set_times(&inside.join("old"), 2);
    fs::hard_link(inside.join("linked"), dir.path().join("outside")).unwrap();
    let found = compare(candidates(&inside));
    let expected = ["linked", "old", "a", "b", "cached", "trashed"];
    assert_eq!(names(&found.sets[0]), expected);
}

#[test]
fn what_is_wasted_follows_the_names_and_copies_that_are_left() {
    let dir = copies("a b c d");
    fs::hard_link(dir.path().join("b"), dir.path().join("b2")).unwrap();
    let mut set = compare(candidates(dir.path())).sets.remove(0);
    for copy in &mut set.copies {
        copy.metadata.disk = 10;
    }
    assert_eq!(set.wasted(), 30);
    set.copies[1].paths.pop();
    assert_eq!(set.wasted(), 20);
    set.copies[1].deleted_links += 1;
    assert_eq!(set.wasted(), 30);
    set.copies.remove(0);
    assert_eq!(set.wasted(), 20);
    set.copies.clear();
    assert_eq!(set.wasted(), 0);
}

#[test]
fn reflinks_waste_their_space_once_and_not_at_all_if_one_of_them_stays() {
    let dir = copies("a b");
    let mut metadata = compare(candidates(dir.path())).sets[0].copies[0].metadata;
    metadata.disk = 10;
    let copy = |place: u64| {
        let extent = Extent {
            offset: 0,
            address: 100 * place,
            length: 10,
            is_shared: true,
            is_packed: false,
        };
        let storage = Storage {
            own: None,
            volume: 1,
            shared: vec![extent],
            compressed: None,
        };
        FileCopy::new(vec![Vec::new()], metadata, storage)
    };
    let mut set = Set {
        copies: [1, 2, 1, 2, 3].map(copy).into(),
    };
    let shares: Vec<_> = set.shares_with_earlier().collect();
    assert_eq!(shares, [false, false, true, true, false]);
    assert_eq!(set.wasted(), 20);
    set.copies[3].metadata.links = 2;
    assert_eq!(set.wasted(), 10);
    set.copies[4].storage.shared[0].address = 104;
    assert_eq!(set.wasted(), 4);
}

#[test]
fn what_took_the_place_of_a_file_is_left_out() {
    let dir = copies("a b pipe symlink directory gone longer");
    let candidates = candidates(dir.path());
    let path = |name| dir.path().join(name);
    for name in ["pipe", "symlink", "directory", "gone"] {
        fs::remove_file(path(name)).unwrap();
    }
    mkfifoat(CWD, path("pipe"), Mode::RWXU).unwrap();
    symlink("a", path("symlink")).unwrap();
    fs::create_dir(path("directory")).unwrap();
    fs::write(path("longer"), "same and more").unwrap();
    let found = compare(candidates);
    assert_eq!(names(&found.sets[0]), ["a", "b"]);
    assert_eq!(found.sets[0].copies[0].paths.len(), 1);
}

#[test]
fn a_change_to_an_open_file_is_noticed() {
    let dir = copies("a b");
    let candidates = candidates(dir.path());
    let file = &candidates.files[0];
    let opened = FileOpener::new(&candidates).open(file).unwrap();
    assert!(opened.check_unchanged().is_ok());
    fs::write(as_path(&candidates.path(file)), "else").unwrap();
    assert!(matches!(opened.check_unchanged(), Err(LeftOut::Changed)));
}

#[test]
fn reading_ends_within_a_file_and_a_stopped_comparison_reads_nothing() {
    let dir = tempdir().unwrap();
    for name in ["a", "b"] {
        fs::write(dir.path().join(name), vec![1; 4 * BLOCK as usize]).unwrap();
    }
    let candidates = candidates(dir.path());
    let opened = FileOpener::new(&candidates)
        .open(&candidates.files[0])
        .unwrap();
    let stop_later = |offset| match offset {
        BLOCK => Err(LeftOut::Stopped),
        _ => Ok(()),
    };
    let digest = ContentReader::new().digest(&opened, FileSystem::Plain, stop_later);
    assert!(matches!(digest, Err(LeftOut::Stopped)));

    let stop = Stop::default();
    stop.request();
    let progress = ReadProgress::default();
    assert!(candidates.compare(&progress, &stop).sets.is_empty());
    assert_eq!(progress.read(), 0);
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn reading_leaves_the_time_of_access_alone() {
    let dir = copies("a b");
    assert_eq!(compare(candidates(dir.path())).sets.len(), 1);
    assert_eq!(fs::metadata(dir.path().join("a")).unwrap().atime(), 1000);
}

/// Lengths at and beside the boundaries of samples and blocks.
fn length() -> impl Strategy<Value = u64> {
    let boundaries = vec![2, PIECE, 2 * PIECE, BLOCK, 2 * BLOCK, 5 * BLOCK];
    (prop::sample::select(boundaries), 0..3_u64).prop_map(|(boundary, step)| boundary + step - 1)
}

/// The places where a file may differ from the others of its length by one byte. Some lie beyond
/// its end.
fn places(length: u64) -> [u64; 12] {
    [
        0,
        PIECE - 1,
        PIECE,
        BLOCK - 1,
        BLOCK,
        2 * BLOCK,
        3 * BLOCK,
        length / 2,
        length.saturating_sub(PIECE + 1),
        length.saturating_sub(PIECE),
        length - 1,
        length,
    ]
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn the_sets_are_those_of_comparing_every_byte(
        lengths in [length(), length()],
        filler in 0..2_u8,
        files in prop::collection::vec((0..2_usize, 0..12_usize, any::<bool>()), 2..32),
    ) {
        let dir = tempdir().unwrap();
        let mut by_content = BTreeMap::<_, BTreeSet<String>>::new();
        for (index, (which, place, is_sparse)) in files.into_iter().enumerate() {
            let length = lengths[which];
            let place = places(length)[place];
            let path = dir.path().join(index.to_string());
            let file = File::create(&path).unwrap();
            file.set_len(length).unwrap();
            if filler != 0 || !is_sparse {
                file.write_all_at(&vec![filler; length as usize], 0)
                    .unwrap();
            }
            if place < length {
                file.write_all_at(&[7], place).unwrap();
            }
            by_content
                .entry(fs::read(path).unwrap())
                .or_default()
                .insert(index.to_string());
        }
        let expected: BTreeSet<_> = by_content
            .into_values()
            .filter(|set| set.len() > 1)
            .collect();

        let found = compare(candidates(dir.path()));
        let sets: BTreeSet<_> = found
            .sets
            .iter()
            .map(|set| BTreeSet::from_iter(names(set)))
            .collect();
        prop_assert_eq!(sets, expected);
        prop_assert!(found.sets.is_sorted_by(|a, b| a.wasted() >= b.wasted()));
    }
}

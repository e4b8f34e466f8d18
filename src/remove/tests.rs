//! What the parts of a removal count, and where they stop. The tests of the whole program cover
//! mounts and other users.

use std::{
    fs::{self, File},
    os::unix::fs::{MetadataExt, symlink},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use tempfile::TempDir;
use walkdir::cursor::Dir;

use super::{
    delete::{Deleted, Deleter},
    scanned_path::Opener,
    *,
};
use crate::{
    scan::{self, Options, Pattern, Patterns},
    system::OpenFiles,
    trash::{Trasher, Trashes},
    tree::{Node, fixture::node},
};

/// The PATH lies one level down, so that a test can tell if anything beside it goes.
struct TestDir(TempDir);

impl TestDir {
    /// From words such as `dir/file`, which gets some data, and `link=dir/file`.
    fn new(words: &str) -> TestDir {
        let test_dir = TestDir(tempfile::tempdir().unwrap());
        for word in words.split_whitespace() {
            let (name, original) = word.split_once('=').unwrap_or((word, ""));
            let path = test_dir.path(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            if original.is_empty() {
                fs::write(path, [b'x'; 5000]).unwrap();
            } else {
                fs::hard_link(test_dir.path(original), path).unwrap();
            }
        }
        test_dir
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("tree").join(name)
    }

    /// The space of these entries themselves, without what is in them.
    fn blocks_of(&self, names: &str) -> u64 {
        let blocks = |name| fs::symlink_metadata(self.path(name)).unwrap().blocks();
        512 * names.split(' ').map(blocks).sum::<u64>()
    }

    /// As they are when the dialog opens.
    fn targets(&self, names: &str, options: &Options) -> Vec<Target> {
        let tree = scan::whole_tree(self.0.path().join("tree"), options);
        let nodes: Vec<Node> = names.split(' ').map(|name| node(&tree, name)).collect();
        let mut targets = Target::of_nodes(&tree, &nodes, &nodes.iter().copied().collect());
        Target::look_at(&mut targets, &Stop::default());
        targets
    }

    fn survey(&self, names: &str) -> Survey {
        let targets = self.targets(names, &Options::default());
        Survey::take(
            &targets,
            &Scanned::default(),
            &AtomicU64::default(),
            &Stop::default(),
        )
    }

    fn delete(&self, name: &str, tally: &Tally) -> Deleted {
        let target = &self.targets(name, &Options::default())[0];
        let parent = target.find(&mut Opener::default()).unwrap();
        Deleter::new(tally, &OpenFiles::default()).delete(parent, target)
    }
}

#[test]
fn an_unscanned_entry_is_measured_with_each_file_once() {
    let test_dir = TestDir::new("dir/a dir/sub/b dir/sub/link=dir/a beside");
    let size = size_on_disk(&test_dir.path("dir"), &Stop::default());
    assert_eq!(
        size,
        Some(test_dir.blocks_of("dir dir/a dir/sub dir/sub/b"))
    );
}

#[test]
fn a_survey_promises_directories_symlinks_and_the_last_links_of_files() {
    let test_dir = TestDir::new("dir/a dir/sub/twin=dir/a dir/shared outside=dir/shared");
    symlink("x".repeat(500), test_dir.path("dir/symlink")).unwrap();
    let survey = test_dir.survey("dir");
    let going = test_dir.blocks_of("dir dir/a dir/sub dir/symlink");
    let linked = test_dir.blocks_of("outside");
    assert_eq!(survey.most(), going);
    assert_eq!(survey.space_with(Fate::PerhapsOpen), 0);
    assert_eq!(survey.space_with(Fate::Linked), linked);
    assert_eq!(survey.on_disk(), going + linked);
    assert_eq!(survey.sizes, [Some(going + linked)]);
    assert!(!survey.space.values().any(|&bytes| bytes == 0));
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_survey_adds_up_what_each_program_holds() {
    let test_dir = TestDir::new("dir/in dir/out dir/closed");
    let out = File::options().append(true).open(test_dir.path("dir/out"));
    let mut program = Command::new("cat")
        .stdin(Stdio::piped())
        .stdout(out.unwrap())
        .stderr(File::open(test_dir.path("dir/in")).unwrap())
        .spawn()
        .unwrap();
    let survey = test_dir.survey("dir");
    program.wait().unwrap();
    let mut holders = survey.holders.iter();
    let held = holders.find(|(holder, _)| holder.pid == Some(program.id()));
    assert_eq!(*held.unwrap().1, test_dir.blocks_of("dir/in dir/out"));
}

#[test]
fn deleting_releases_a_linked_file_only_with_its_last_link() {
    let test_dir = TestDir::new("dir/a dir/sub/twin=dir/a dir/shared outside=dir/shared");
    let dirs = test_dir.blocks_of("dir dir/sub");
    let file = test_dir.blocks_of("dir/a");
    let released = test_dir.delete("dir", &Tally::default()).released;
    assert_eq!(released.of_dirs, dirs);
    assert_eq!(released.of_files, file);
    assert!(test_dir.path("outside").exists());
}

#[test]
fn helpers_count_each_item_and_each_linked_file_once() {
    let pair = |number| format!("dir/{number}/a dir/{}/b=dir/{number}/a ", number + 100);
    let test_dir = TestDir::new(&String::from_iter((0..100).map(pair)));
    let dirs = test_dir.blocks_of("dir") + 200 * test_dir.blocks_of("dir/0");
    let files = 100 * test_dir.blocks_of("dir/0/a");
    let tally = Tally::default();
    let deleted = test_dir.delete("dir", &tally);
    assert_eq!(deleted.released.of_dirs, dirs);
    assert_eq!(deleted.released.of_files, files);
    assert_eq!(tally.items.load(Relaxed), 401);
}

#[test]
fn an_entry_whose_whole_path_is_unknown_stays_out_of_the_trash() {
    let dir = TestDir::new("file");
    let trashes = Trashes::new(Some(&dir.path("Trash")));
    let parent = Dir::open(dir.path("")).unwrap();
    let refused = Trasher::new(&trashes).put(&parent, Path::new("relative/file"));
    assert!(refused.is_err_and(|error| error.to_string().contains("whole path")));
    assert!(dir.path("file").exists());
}

#[test]
fn a_stop_leaves_the_rest_without_an_error() {
    let test_dir = TestDir::new("dir/a dir/b dir/c dir/d dir/e");
    let tally = Tally {
        stop_after: Some(2),
        ..Tally::default()
    };
    let deleted = test_dir.delete("dir", &tally);
    assert!(deleted.is_cut_short && deleted.errors.is_empty());
    assert_eq!(fs::read_dir(test_dir.path("dir")).unwrap().count(), 3);
}

#[test]
fn a_directory_that_the_scan_left_out_is_known_from_the_dialog_on() {
    let test_dir = TestDir::new("cache/old");
    let pattern = Pattern::new("cache".into(), false);
    let options = Options {
        exclude: Patterns::new(vec![pattern]).unwrap(),
        ..Options::default()
    };
    let targets = test_dir.targets("cache", &options);
    // The new one is likely to get the same inode. The clock for times of birth ticks slowly.
    let born = || fs::metadata(test_dir.path("cache")).unwrap().created().ok();
    let first_born = born();
    loop {
        fs::remove_dir_all(test_dir.path("cache")).unwrap();
        fs::create_dir(test_dir.path("cache")).unwrap();
        if first_born.is_none() || born() != first_born {
            break;
        }
    }
    fs::write(test_dir.path("cache/precious"), "").unwrap();
    let outcome = delete(&targets, &Trashes::new(None), &Tally::default());
    assert!(outcome.errors[0].cause.to_string().contains("was replaced"));
    assert!(test_dir.path("cache/precious").exists());
}

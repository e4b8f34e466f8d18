//! Journeys of keys over real files, with the scans and the removals running as they do in the
//! program.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use proptest::prelude::*;
use tempfile::TempDir;

use super::User;
use crate::{
    cli::Settings,
    load::{self, Source},
    seeded::seeded,
    tree::{DirId, Measure, Tree, fixture::random_text},
    ui::events::Message,
};

/// Holds `tree` and, beside it, the trash.
struct Disk(TempDir);

impl Disk {
    /// From words such as `dir/file=100`. Every fourth file is a hard link to the one before.
    fn new(text: &str) -> Disk {
        let disk = Disk(tempfile::tempdir().unwrap());
        fs::create_dir(disk.path("")).unwrap();
        disk.add(text);
        disk
    }

    fn add(&self, text: &str) {
        let mut last = None;
        let files = text
            .split_whitespace()
            .take(50)
            .filter_map(|word| word.split_once('='));
        for (index, (name, size)) in files.enumerate() {
            let path = self.path(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            match last.replace(path.clone()).filter(|_| index % 4 == 0) {
                Some(original) => fs::hard_link(original, path).unwrap(),
                None => File::create(path)
                    .unwrap()
                    .set_len(size.parse().unwrap())
                    .unwrap(),
            }
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("tree").join(name).components().collect()
    }

    /// `tree` in the flags stands for its path.
    fn flags(&self, flags: &str) -> String {
        format!(
            "-A {}",
            flags.replace("tree", &self.path("").display().to_string())
        )
    }

    fn files(&self) -> BTreeSet<PathBuf> {
        let mut found = BTreeSet::new();
        let mut dirs = vec![self.path("")];
        while let Some(dir) = dirs.pop() {
            let paths: Vec<_> = fs::read_dir(dir)
                .unwrap()
                .map(|entry| entry.unwrap().path())
                .collect();
            dirs.extend(paths.iter().filter(|path| path.is_dir()).cloned());
            found.extend(paths);
        }
        found
    }

    fn open(&self, flags: &str, old: Option<Tree>) -> User {
        let mut user = User::new(&self.flags(flags), old);
        user.app.cx.settings.trash = Some(self.0.path().join("trash"));
        user.app.cx.settings.highest_path = Some(self.path(""));
        user.app
            .cx
            .model
            .load(Source::of(&user.app.cx.settings.clone()))
            .unwrap();
        user
    }

    fn scanned(&self, flags: &str) -> User {
        let mut user = self.open(flags, None);
        user.wait(usize::MAX);
        user
    }
}

impl User {
    /// Takes in what the background sends, one listing at a time, until so many have come or it
    /// has no more to say.
    pub(super) fn wait(&mut self, messages: usize) -> &mut User {
        for _ in 0..messages {
            if !self.app.cx.model.is_busy() {
                break;
            }
            while self.backlog.is_empty() {
                self.wait_for_event();
            }
            let mut message = self.backlog.pop_front().unwrap();
            if let Message::Loaded(number, Ok(progress)) = &mut message
                && progress.batch.listings.len() > 1
            {
                let mut rest = progress.clone();
                rest.batch.listings = progress.batch.listings.split_off(1);
                self.backlog.push_front(Message::Loaded(*number, Ok(rest)));
                progress.done = false;
            }
            self.app.cx.model.receive(message).unwrap();
            self.update();
        }
        self
    }

    fn totals(&mut self) -> BTreeSet<(String, u64, u64)> {
        totals_of(self.wait(usize::MAX).app.cx.model.current())
    }

    /// Ends the rest between two rounds of watching, and waits for the second.
    fn next_round(&mut self) -> &mut User {
        self.app.watch.end_rest();
        self.update();
        self
    }

    /// Confirms a delete that stops by itself after so many items.
    fn delete_only(&mut self, items: u64) -> &mut User {
        self.app.cx.model.stop_next_removal_after(items);
        self.press("y")
    }
}

/// Every path with its apparent size and items.
fn totals_of(tree: &Tree) -> BTreeSet<(String, u64, u64)> {
    let mut totals = BTreeSet::new();
    tree.walk(DirId::TOP, |entry| {
        let path = String::from_utf8(tree.path(entry.node)).unwrap();
        totals.insert((path, entry.size(Measure::Apparent), entry.items()))
    });
    totals
}

#[test]
fn watching_keeps_the_place_the_selection_and_the_marks() {
    let disk = Disk::new("logs/a=9000 logs/b=50 other=700");
    let mut user = disk.scanned("tree");
    user.press("Enter Tab Space w");
    assert!(user.screen().contains("No file grew"), "{}", user.screen());
    user.press("Esc");
    for size in [60, 900] {
        disk.add(&format!("logs/b={size} logs/new=70000"));
        assert_eq!(user.next_round().selected(), "b");
        assert!(
            user.screen().contains(&format!("+{} B grew", size - 50)),
            "{}",
            user.screen()
        );
    }
    assert_eq!(Path::new(&user.place()), disk.path("logs"));
    let marked = disk.path("logs/b").display().to_string();
    assert_eq!(user.press("w d").offered().unwrap(), [marked]);
    assert_eq!(user.totals(), disk.scanned("tree").totals());
}

#[test]
fn watching_names_the_growing_files_and_a_rate_falls_when_the_writer_stops() {
    let disk = Disk::new("deep/down/app.log=1 other=700");
    let mut user = disk.scanned("tree");
    user.press("w");
    let mut rate_after = |seconds: u64, size: u64| {
        disk.add(&format!("deep/down/app.log={}", size + 1));
        user.app.watch.let_time_pass(Duration::from_secs(seconds));
        let screen = user.next_round().screen();
        let row = screen
            .lines()
            .find(|line| line.starts_with('▸') && line.contains("deep/down/app.log"));
        row.expect(&screen)
            .trim_end()
            .rsplit("  ")
            .next()
            .unwrap()
            .to_owned()
    };
    // The rounds are so far apart that the time which they really take changes no figure.
    assert_eq!(rate_after(9000, 90_000), "+10 B/s");
    assert_eq!(rate_after(9000, 270_000), "+20 B/s");
    assert_eq!(rate_after(9000, 270_000), "0 B/s");
}

#[test]
fn several_paths_can_be_watched() {
    let disk = Disk::new("a/x=10 b/y=10");
    let mut user = disk.scanned("--watch tree/a tree/b");
    disk.add("b/y=510");
    assert_eq!(
        user.next_round().selected(),
        disk.path("b/y").display().to_string()
    );
    assert!(user.screen().contains("+500 B grew"), "{}", user.screen());
}

#[test]
fn a_delete_that_is_stopped_leaves_the_rest_and_the_right_totals() {
    let disk = Disk::new("a/1=5 a/2=5 a/3=5 b/4=1");
    let mut user = disk.scanned("tree");
    user.press("A d").delete_only(2).wait(usize::MAX);
    assert!(
        user.screen().contains("Stopped after deleting 2 items"),
        "{}",
        user.screen()
    );
    assert_eq!(disk.files().len(), 4);
    assert_eq!(user.totals(), disk.scanned("tree").totals());
}

#[test]
fn esc_stops_a_delete_and_q_asks_and_then_says_what_is_left() {
    let disk = Disk::new("a/1=5 a/2=5 a/3=5 b/4=1");
    let is_stopped = |user: &User| {
        user.app
            .cx
            .model
            .removal()
            .unwrap()
            .tally
            .stop
            .is_requested()
    };
    assert!(is_stopped(disk.scanned("tree").press("Tab d y Esc")));

    let disk = Disk::new("a/1=5 a/2=5 a/3=5 b/4=1 c=9000");
    let mut user = disk.scanned("tree");
    // The removal's message is held back, so it counts as running.
    assert!(
        user.press("A d")
            .delete_only(2)
            .press("q")
            .screen()
            .contains("still deleting")
    );
    assert!(!user.press("Enter q y").app.has_quit());
    assert!(is_stopped(&user));
    user.wait(usize::MAX);
    assert!(user.app.has_quit());
    // How far it came before the stop is a race, but each entry must be told as it is.
    for name in ["a", "b", "c"] {
        let path = disk.path(name);
        let line = user
            .app
            .last_words
            .iter()
            .find(|line| line.ends_with(&format!(": {}", path.display())));
        assert_eq!(line.unwrap().starts_with("left"), path.exists());
    }
}

#[test]
fn a_refresh_counts_as_a_fresh_scan_does() {
    let check = |flags: &str, keys: &str, before: &dyn Fn(&Disk), change: &dyn Fn(&Disk)| {
        let disk = Disk::new("a/big=9000 a/b/x=50 z=700 y/small=3");
        before(&disk);
        let mut user = disk.scanned(flags);
        change(&disk);
        assert_eq!(
            user.press(keys).totals(),
            disk.scanned(flags).totals(),
            "{flags} {keys}"
        );
    };
    let nothing = |_: &Disk| {};
    check(
        "-L tree",
        "Enter r",
        &|disk| symlink("..", disk.path("a/up")).unwrap(),
        &nothing,
    );
    check("-L tree", "Enter r", &nothing, &|disk| {
        symlink("../y", disk.path("a/to-y")).unwrap()
    });
    check("tree/z tree", "Enter r", &nothing, &nothing);
    check("tree/y tree", "Enter r", &nothing, &nothing);
    check("tree", "Enter r", &nothing, &|disk| {
        fs::hard_link(disk.path("z"), disk.path("a/z")).unwrap()
    });
    check("--exclude tree/a/b tree", "Enter r", &nothing, &nothing);
    check("tree", "Enter r", &nothing, &|disk| {
        fs::remove_dir_all(disk.path("a")).unwrap();
        disk.add("a=5");
    });
}

#[test]
fn a_nested_selection_is_scanned_again_on_its_own() {
    let disk = Disk::new("a/big=9000 a/b/x=8000 z=700");
    let mut user = disk.scanned("tree");
    disk.add("a/b/new=1 unseen=1");
    assert_eq!(user.press("j Tab r").wait(usize::MAX).selected(), "a/b/");
    let has = |name: &str| {
        user.app
            .cx
            .tree()
            .descend(
                user.app.cx.tree().dir_entry(user.app.cx.tree().root()),
                name.split('/').map(str::as_bytes),
            )
            .1
    };
    assert!(has("a/b/new") && !has("unseen"));
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn the_user_stays_when_the_first_trash_makes_the_root_be_scanned_again() {
    let disk = Disk::new("dir/last=9000 other=5");
    let mut user = disk.scanned("tree");
    user.app.cx.settings.trash = Some(disk.path(".local/share/Trash"));
    user.press("Enter d t").wait(usize::MAX);
    assert!(disk.path(".local/share/Trash/files/last").exists());
    assert_eq!(Path::new(&user.place()), disk.path("dir"));
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn a_new_directory_is_trashed_while_it_is_scanned_for_a_comparison() {
    let disk = Disk::new("old=5");
    let settings = Settings::for_test(&disk.flags("tree"));
    let old = load::current_tree(&settings).unwrap().0;
    disk.add(
        &(0..40)
            .map(|index| format!("new/{index}/file=900 "))
            .collect::<String>(),
    );
    let mut user = disk.open("--compare OLD tree", Some(old));
    assert_eq!(user.wait(8).selected(), "new/");
    assert!(!user.app.cx.tree().is_finished());
    user.press("d t");
    assert_eq!(user.totals(), disk.scanned("tree").totals());
    assert_eq!(disk.files(), BTreeSet::from([disk.path("old")]));
}

#[test]
fn going_above_path_scans_only_what_is_new_and_keeps_the_marks() {
    let disk = Disk::new("a/b/deep/marked=900 a/b/deep/other=80 a/b/x=5 a/side=70 a/link=0 top=1");
    let mut user = disk.scanned("tree/a/b");
    disk.add("a/b/deep/unseen=1");
    assert!(
        user.press("T Space Esc Esc")
            .screen()
            .contains("Backspace goes on up")
    );
    assert_eq!(user.press("u").wait(usize::MAX).selected(), "b/");
    assert_eq!(Path::new(&user.place()), disk.path("a"));
    let marked = disk.path("a/b/deep/marked").display().to_string();
    assert_eq!(user.press("d").offered().unwrap(), [marked]);
    let totals = user.press("n").totals();
    // Where the system does not list its mounts, all is scanned again.
    if crate::system::IS_LINUX {
        fs::remove_file(disk.path("a/b/deep/unseen")).unwrap();
    }
    assert_eq!(totals, disk.scanned("tree/a").totals());
}

#[test]
fn a_key_that_is_held_down_stops_at_path() {
    let disk = Disk::new("a/b/x=900 a/b/y=80 a/side=70 top=1");
    let mut user = disk.scanned("tree/a");
    user.press("Enter u");
    for _ in 0..5 {
        // However slow the test is, the key repeats at once.
        user.app.last_up_key = user
            .app
            .last_up_key
            .map(|_| Instant::now() + Duration::from_secs(60));
        assert!(user.press("u").screen().contains("This is the top"));
    }
    assert_eq!(Path::new(&user.place()), disk.path("a"));
}

#[test]
fn duplicates_that_were_marked_below_still_need_a_copy_that_stays() {
    let disk = Disk::new("a/keep=1");
    for name in ["a/1.jpg", "a/2.jpg"] {
        fs::write(disk.path(name), "photo".repeat(2000)).unwrap();
    }
    let mut user = disk.scanned("tree/a/.");
    user.press("D Space j Space Esc u").wait(usize::MAX);
    assert!(user.press("d").screen().contains("No copy would remain"));
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn undo_selects_what_came_back() {
    let disk = Disk::new("a=900 b=80");
    let mut user = disk.scanned("tree");
    assert_eq!(user.press("d t").wait(usize::MAX).selected(), "b");
    assert_eq!(user.press("U").wait(usize::MAX).selected(), "a");
}

#[test]
fn a_refresh_says_what_has_changed() {
    let disk = Disk::new("a=900 b=80");
    let mut user = disk.scanned("tree");
    let mut after_refresh = || user.press("r").wait(usize::MAX).screen();
    assert!(after_refresh().contains("Scanned again: the totals have not changed"));
    disk.add("c=20");
    assert!(after_refresh().contains("Scanned again: +20 B, and 1 item more"));
}

const STEPS: &str = "i,j,j,l,k,Tab,Tab,End,Enter,Enter,u,a,s,n,c,v,g,g,T,R,D,D A,/ 1 Tab,f s,f k,\
    Space,Space,A,M,r,r,r,d,d n,d y,d y,d t,d t,d stop,d stop,y,m,w,round,round,F Ctrl-U 1 Enter,\
    F Ctrl-U ! 1 Enter,F Ctrl-U d 1 / Enter,F Ctrl-U s i z e > 4 k Enter,F Ctrl-U Enter,\
    u,u,Esc u u,>,>,<,X,X d y,X A d y,d t X A d y Esc";

/// Whether a file matches one of the filters in `STEPS`, worked out from the disk.
fn matches(filter: &str, path: &Path) -> bool {
    let name = path.file_name().unwrap().to_str().unwrap();
    let lies_in = |dir: &str| path.parent().unwrap().iter().any(|above| above == dir);
    let is_file = !path.is_dir();
    match filter {
        "1" => is_file && name.contains('1'),
        "!1" => is_file && !name.contains('1'),
        "d1/" => is_file && lies_in("d1"),
        "size>4k" => is_file && fs::metadata(path).is_ok_and(|found| found.len() > 4096),
        // A step that met a dialog or a query has typed something else.
        _ => is_file,
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn only_confirmed_entries_go_and_the_totals_stay_right(
        text in random_text(),
        older in prop::option::weighted(0.3, 0..50usize),
        start in any::<prop::sample::Index>(),
        has_trash_inside in any::<bool>(),
        steps in prop::collection::vec(
            (prop::sample::select(Vec::from_iter(STEPS.split(','))), 0..12usize),
            30,
        ),
    ) {
        let words: Vec<&str> = text.split_whitespace().take(50).collect();
        let (old_words, new_words) = words.split_at(older.unwrap_or(0).min(words.len()));
        let disk = Disk::new(&old_words.join(" "));
        let settings = Settings::for_test(&disk.flags("tree"));
        let old = older.map(|_| load::current_tree(&settings).unwrap().0);
        disk.add(&new_words.join(" "));
        let dirs = disk.files().into_iter().filter(|path| path.is_dir() && older.is_none());
        let start = start.get(&Vec::from_iter(dirs.chain([disk.path("")]))).clone();
        let below = start.strip_prefix(disk.path("")).unwrap();
        let flags = match older {
            Some(_) => "--compare OLD tree".to_owned(),
            None => format!("tree/{}", below.display()),
        };
        let mut user = disk.open(&flags, old);
        let trash = start.join("Trash");
        if has_trash_inside {
            user.app.cx.settings.trash = Some(trash.clone());
        }
        let mut must_stay = disk.files();
        let mut must_go = BTreeSet::new();
        for (keys, messages) in steps {
            user.wait(messages);
            for key in keys.split(' ') {
                let confirms = ["y", "stop"].contains(&key) || key == "t" && crate::system::IS_LINUX;
                let offered = user.offered().filter(|_| confirms);
                for path in offered.iter().flatten() {
                    if let Some(filter) =
                        user.app.cx.model.filter().filter(|_| Path::new(path).exists())
                    {
                        prop_assert!(
                            matches(&filter.text, Path::new(path)),
                            "{path} under {filter:?}"
                        );
                    }
                    must_stay.retain(|stays| !stays.starts_with(path));
                    // A trash is made again, and cannot go into itself.
                    let is_near_trash = trash.starts_with(path) || Path::new(path).starts_with(&trash);
                    if key != "stop" && !(has_trash_inside && is_near_trash) {
                        must_go.insert(PathBuf::from(path));
                    }
                }
                if key == "stop" && offered.is_some() {
                    user.delete_only(messages as u64 / 3);
                } else if key == "round" {
                    user.next_round();
                } else if ["u", "Esc"].contains(&key) && user.app.cx.model.removal().is_some() {
                    // That would stop the removal, at a moment that nobody knows.
                } else if key != "stop" {
                    user.app.last_up_key = None;
                    user.press(key);
                }
            }
            if user.app.map.letters().is_some() {
                user.press("Esc");
            }
        }
        let totals = user.totals();
        let filter = user.app.cx.model.filter().cloned();
        let paths = user.app.cx.model.paths.typed.clone();
        prop_assert!(paths[0].starts_with(disk.path("")));
        let left = disk.files();
        prop_assert!(left.is_superset(&must_stay) && left.is_disjoint(&must_go));
        let fresh = totals_of(
            &load::current_tree(&Settings { filter, paths, ..settings })
                .unwrap()
                .0,
        );
        prop_assert_eq!(
            Vec::from_iter(totals.difference(&fresh)),
            Vec::from_iter(fresh.difference(&totals))
        );
    }
}

//! Random journeys of keys over real files, with the scan and the removals running as they do in the program.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    path::{Path, PathBuf},
    sync::Arc,
};

use proptest::prelude::*;

use super::{
    events::Event,
    state::{Dialog, Page, Removal},
    tests::User,
};
use crate::{
    remove::{self, Method, Plan, Tally, Target},
    seeded::seeded,
    tree::{DirId, Progress, fixture::random_text},
};

fn make(root: &Path, text: &str) {
    let mut last = None;
    for (index, (name, size)) in text
        .split_whitespace()
        .take(50)
        .filter_map(|word| word.split_once('='))
        .enumerate()
    {
        let path = root.join(name);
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

fn on_disk(root: &Path) -> BTreeSet<PathBuf> {
    let (mut found, mut dirs) = (BTreeSet::new(), vec![root.to_owned()]);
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

impl User {
    fn scanning(root: &Path) -> User {
        let mut user = User::new(&format!("-A {}", root.display()));
        user.app.scan_all().unwrap();
        user
    }

    /// Takes in what the background reports, one listing at a time, until so many have come or it has no more to say.
    fn wait(&mut self, mut listings: usize) {
        while listings > 0 && (!self.app.tree.is_finished() || self.app.removal.is_some()) {
            match self
                .backlog
                .pop_front()
                .unwrap_or_else(|| self.events.recv().unwrap())
            {
                Event::Scan(scan, mut progress) => {
                    if progress.batch.listings.len() > 1 {
                        let mut rest = Progress {
                            batch: progress.batch.clone(),
                            ..progress
                        };
                        rest.batch.listings = progress.batch.listings.split_off(1);
                        self.backlog.push_front(Event::Scan(scan, rest));
                        progress.done = false;
                    }
                    self.app.take_in(scan, progress);
                }
                Event::Removed(outcome) => self.app.finish_removal(outcome),
                _ => {}
            }
            listings -= 1;
        }
        self.app.catch_up();
    }

    /// Every path with its apparent size and items.
    fn totals(&mut self) -> BTreeSet<(Vec<u8>, u64, u64)> {
        self.wait(usize::MAX);
        let (tree, mut totals) = (&self.app.tree, BTreeSet::new());
        tree.walk(DirId::TOP, |entry| {
            totals.insert((
                tree.path(entry.node),
                entry.totals.apparent,
                entry.totals.items,
            ))
        });
        totals
    }
}

#[test]
fn a_delete_that_is_stopped_leaves_the_rest_and_the_right_totals() {
    let root = tempfile::tempdir().unwrap();
    make(root.path(), "a/1=5 a/2=5 b/3=1");
    let mut user = User::scanning(root.path());
    user.wait(usize::MAX);
    // The work runs here, after the key, since a thread could be done before it.
    let plan = Plan::new(&user.app.tree, &user.app.listed().into_iter().collect());
    let targets: Vec<_> = plan
        .nodes
        .iter()
        .map(|&node| Target::new(&user.app.tree, node))
        .collect();
    let (tally, before) = (Arc::new(Tally::default()), on_disk(root.path()));
    user.app.removal = Some(Removal {
        method: Method::Delete,
        tally: tally.clone(),
        plan,
    });
    user.press("Esc")
        .app
        .finish_removal(remove::run(&targets, Method::Delete, None, &tally));
    assert!(user.screen().contains("Stopped"));
    assert_eq!(
        (on_disk(root.path()), user.totals()),
        (before, User::scanning(root.path()).totals())
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn only_confirmed_entries_go_and_the_totals_stay_right(
        text in random_text(),
        steps in prop::collection::vec((
            prop::sample::select("i,j,l,Tab,Tab,End,Enter,Enter,u,a,s,c,v,T,R,/ 1 Tab,Space,Space,A,M,r,r,d,d n,d y,d y,y".split(',').collect::<Vec<_>>()),
            0..12usize,
        ), 30),
    ) {
        let root = tempfile::tempdir().unwrap();
        make(root.path(), &text);
        let (mut user, mut expected) = (User::scanning(root.path()), on_disk(root.path()));
        for (keys, listings) in steps {
            user.wait(listings);
            for key in keys.split(' ') {
                if let ("y", Some(Dialog { page: Page::Remove(plan), .. })) = (key, &user.app.dialog) {
                    let listed = plan.nodes.iter().map(|&node| String::from_utf8(user.app.tree.path(node)).unwrap());
                    listed.for_each(|listed| expected.retain(|path| !path.starts_with(&listed)));
                }
                // Going up would stop a removal halfway, and leave it open what should be gone.
                if key != "u" || user.app.removal.is_none() {
                    user.press(key);
                }
            }
        }
        let totals = user.totals();
        prop_assert_eq!(on_disk(root.path()), expected);
        prop_assert_eq!(totals, User::scanning(root.path()).totals());
    }
}

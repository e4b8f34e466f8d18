//! `A` and a delete in the lists of suggestions, over homes that mix safe and unsafe places at
//! random.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
};

use proptest::{prelude::*, sample::Index};

use super::User;
use crate::{load::Source, seeded::seeded};

/// What lies in a place, and the part of that which may go. `PHOTO` is one of a few photos.
struct Layout {
    files: &'static str,
    may_go: &'static str,
}

const fn layout(files: &'static str, may_go: &'static str) -> Layout {
    Layout { files, may_go }
}

const RUST: &str = "Cargo.toml Cargo.lock .gitignore target/debug/deps/a.rlib target/tmp/PHOTO";
const NODE: &str = "package.json package-lock.json .gitignore node_modules/a/PHOTO";

/// `RUST` and `NODE` stand for their files.
const LAYOUTS: [Layout; 18] = [
    layout("RUST .git/HEAD docs/PHOTO", "target"),
    layout("RUST .git/HEAD target/deploy/key.json", ""),
    layout("RUST", ""),
    layout("NODE .git/HEAD", "node_modules"),
    layout("NODE .git/HEAD node_modules/a/.git/HEAD", ""),
    layout("NODE", ""),
    layout(
        ".git/HEAD .gitignore requirements.txt venv/pyvenv.cfg venv/bin/PHOTO",
        "venv",
    ),
    layout("pyvenv.cfg CACHEDIR.TAG bin/python main.py PHOTO", ""),
    layout("pyvenv.cfg CACHEDIR.TAG uv-receipt.toml bin/tool", ""),
    layout(".git/HEAD CACHEDIR.TAG src/main.c", ""),
    layout("_cacache/content-v2/PHOTO _cacache/index-v5/a", "_cacache"),
    layout("game.x86_64 art/PHOTO", ""),
    layout("cur/PHOTO new/1", ""),
    layout("PHOTO", "PHOTO"),
    layout("PHOTO", "PHOTO"),
    layout("PHOTO", "PHOTO"),
    layout("day/PHOTO .DS_Store", "day/PHOTO"),
    layout("day/PHOTO Thumbs.db", "day/PHOTO"),
];

/// Where such a place lies, and whether build output and loose files there may go.
const PARENTS: [(&str, bool); 7] = [
    ("", true),
    ("", true),
    ("Documents", true),
    ("Downloads", true),
    (".local/share", false),
    ("editor/resources/app", false),
    (".cache/rclone", false),
];

const FILTERS: [&str; 8] = [
    "",
    "",
    "",
    "size>1",
    "!1/",
    "!Downloads/",
    "*.jpg",
    "age<1d",
];

/// The text of each file, and whether each symlink works.
fn contents(home: &Path) -> BTreeMap<PathBuf, String> {
    let mut found = BTreeMap::new();
    let mut dirs = vec![home.to_owned()];
    while let Some(dir) = dirs.pop() {
        for path in fs::read_dir(dir)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if path.is_symlink() {
                found.insert(path.clone(), format!("link works: {}", path.exists()));
            } else if path.is_dir() {
                dirs.push(path);
            } else {
                found.insert(path.clone(), fs::read_to_string(path).unwrap());
            }
        }
    }
    found
}

fn write(path: &Path, photo: usize) {
    let text = match path.file_name().unwrap().to_str().unwrap() {
        ".gitignore" => "target\nnode_modules\nvenv\n".to_owned(),
        "package-lock.json" => "node_modules/a".to_owned(),
        "CACHEDIR.TAG" => "Signature: 8a477f597d28d172789f06886806bc55".to_owned(),
        "a.jpg" => format!("photo {photo}").repeat(1000),
        // These are duplicates too, and each is needed where it is.
        name => name.repeat(1000),
    };
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn only_safe_rows_go_and_no_content_or_symlink_is_lost(
        places in prop::collection::vec((0..LAYOUTS.len(), 0..PARENTS.len(), 0..3usize), 4..14),
        links in prop::collection::vec((any::<Index>(), any::<Index>(), 0..3usize), 0..4),
        rounds in prop::collection::vec(
            (prop::sample::select(&["R", "D"][..]), 0..FILTERS.len()),
            2..4,
        ),
    ) {
        let dir = tempfile::Builder::new().prefix("home").tempdir().unwrap();
        let home = dir.path().canonicalize().unwrap();
        let mut may_go = Vec::new();
        for (number, (layout, parent, photo)) in places.into_iter().enumerate() {
            let (layout, (parent, is_open)) = (&LAYOUTS[layout], PARENTS[parent]);
            let place = home.join(parent).join(number.to_string());
            let files = layout.files.replace("RUST", RUST).replace("NODE", NODE);
            for file in files.replace("PHOTO", "a.jpg").split(' ') {
                write(&place.join(file), photo);
            }
            let is_cache = layout.may_go == "_cacache" && parent == ".local/share";
            if !layout.may_go.is_empty() && (is_open || is_cache) {
                may_go.push(place.join(layout.may_go.replace("PHOTO", "a.jpg")));
            }
        }
        let files = Vec::from_iter(contents(&home).into_keys());
        for (number, (from, to, levels_up)) in links.into_iter().enumerate() {
            let target = to.get(&files).ancestors().nth(levels_up).unwrap();
            symlink(target, from.get(&files).with_file_name(format!("link{number}"))).unwrap();
        }

        let mut user = User::new(&format!("-A {}", home.display()), None);
        user.app.cx.settings.home = Some(home.clone());
        user.app.cx.settings.cache_dirs = vec![home.join(".cache")];
        user.app.cx.model.load(Source::of(&user.app.cx.settings.clone())).unwrap();
        user.wait(usize::MAX);
        for (list, filter) in rounds {
            let before = contents(&home);
            user.app.filter.want(FILTERS[filter]);
            user.update();
            user.press(list);
            let tab = user.app.panel.tab().unwrap();
            let is_safe = |&row: &usize| tab.verdict(row).unwrap().is_safe();
            let safe: Vec<PathBuf> = (0..tab.entries().unwrap().len())
                .filter(is_safe)
                .map(|row| user.path(tab.entry(row).unwrap()).into())
                .collect();
            prop_assert!(safe.iter().all(|row| may_go.contains(row)), "{safe:?}");
            user.press("A d y").wait(usize::MAX).press(list);

            let mut expected = before.clone();
            expected.retain(|path, _| !safe.iter().any(|row| path.starts_with(row)));
            prop_assert_eq!(&contents(&home), &expected, "{}", user.screen());
            let texts = |all: BTreeMap<PathBuf, String>| BTreeSet::from_iter(all.into_values());
            if list == "D" {
                prop_assert_eq!(texts(before), texts(expected));
            }
        }
        // Neither list takes the last loose copy of a photo, in whatever order they are used.
        let is_loose = |path: &&PathBuf| path.ends_with("a.jpg");
        let loose = Vec::from_iter(may_go.iter().filter(is_loose));
        prop_assert_eq!(loose.iter().any(|path| path.exists()), !loose.is_empty());
    }
}

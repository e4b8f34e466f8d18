//! Which directories are listed at all. The trees stand for snapshots, so no disk is asked.

use crate::{
    suggest::{Host, Rebuildable, Source, rebuildable},
    threads::Stop,
    tree::{
        DirId, Measure, Tree,
        fixture::{dated_tree, fill, node, undated_listings},
    },
};

const HOME: &str = ".bashrc=1 .bash_history=1";
const CLONE: &str = "db/serde-0123456789abcdef/HEAD=1";
const PLUGIN: &str = "org/apache/maven/plugins/maven-jar-plugin/2.4/_remote.repositories=1";

/// The user's cache is `/data/cache`.
fn search(tree: &Tree, dir: DirId) -> Vec<Rebuildable> {
    let host = Host {
        source: Source::Snapshot,
        cache_dirs: vec!["/data/cache".into()],
        ..Host::default()
    };
    let rows = rebuildable(tree, dir, Measure::Disk, None, &host, &Stop::default());
    assert!(!rows.iter().any(|row| row.verdict.is_safe()));
    rows
}

/// Each row as `path: evidence: command`, in the order of the alphabet.
fn rows_at(root: &str, text: &str) -> Vec<String> {
    let tree = fill([undated_listings(root, text)]);
    let row = |row: Rebuildable| {
        let path = String::from_utf8(tree.path(row.node)).unwrap();
        let mut parts = vec![path.trim_start_matches("root/"), row.evidence];
        parts.extend(row.command);
        parts.join(": ")
    };
    let mut rows: Vec<_> = search(&tree, tree.root()).into_iter().map(row).collect();
    rows.sort();
    rows
}

fn rows(text: &str) -> Vec<String> {
    rows_at("root", text)
}

#[track_caller]
fn assert_none_listed(trees: &[&str]) {
    for text in trees {
        assert_eq!(rows(text), [""; 0], "{text}");
    }
}

#[test]
fn output_needs_its_project_file() {
    assert_eq!(
        rows(
            "a/Cargo.toml=1 a/target/x=5 a/target/__pycache__/m.pyc=1 b/pom.xml=1 b/target/x=5 \
                c/build.gradle=1 c/.gradle/8.2/x=1"
        ),
        [
            "a/target: beside Cargo.toml: cargo clean",
            "b/target: beside pom.xml: mvn clean",
            "c/.gradle: beside build.gradle",
        ]
    );
    assert_none_listed(&[
        "target/essay=9",
        "Cargo.toml/x=1 target/essay=9",
        "Cargo.toml=1 target/",
        "build.gradle=1 .gradle/gradle.properties=1",
    ]);
}

#[test]
fn python_needs_its_contents() {
    assert_eq!(
        rows("v/pyvenv.cfg=1 v/bin/x=3 __pycache__/m.pyc=5"),
        ["__pycache__: compiled Python", "v: has pyvenv.cfg",]
    );
    assert_none_listed(&[
        "own/pyvenv.cfg=1 own/main.py=9",
        "__pycache__/m.pyc=5 __pycache__/notes=1",
        "only-the-disk-can-tell/CACHEDIR.TAG=9",
    ]);
}

#[test]
fn of_cargos_home_only_the_downloads_are_listed() {
    assert_eq!(
        rows(&format!(
            "c/bin/rg=9 c/credentials.toml=1 c/registry/index/io/x=1 \
                c/registry/cache/io/a-1.crate=1 c/git/{CLONE}"
        )),
        ["c/git: cargo's git clones", "c/registry: cargo's downloads"]
    );
    assert_none_listed(&[
        "registry/index/x=1 registry/src/main.rs=1 registry/cache/io/x=1",
        "registry/index/x=1 registry/cache/io/a.crate=1 registry/notes=1",
        &format!("git/{CLONE} git/db/my-work/HEAD=1"),
        &format!("git/{CLONE} git/thesis/x=1"),
    ]);
}

#[test]
fn go_caches_are_known_by_their_layout() {
    let modules = "m/cache/download/rsc.io/quote/@v/list=1 m/rsc.io/quote@v1/a.go=1";
    assert_eq!(
        rows(&format!(
            "{modules} src/app/main.go=1 go-build/README=1 go-build/00/ go-build/ff/"
        )),
        [
            "go-build: Go's build cache: go clean -cache",
            "m: Go's downloads: go clean -modcache",
        ]
    );
    assert_none_listed(&[
        &format!("{modules} m/example.com/main.go=1"),
        "pkg/mod/cache/download/film.mkv=1",
        "go-build/README=1 go-build/build.sh=1",
    ]);
}

#[test]
fn npm_caches_are_known_by_their_layout() {
    assert_eq!(
        rows(
            "_cacache/content-v2/x=1 _cacache/index-v5/x=1 _logs/x=1 \
                _npx/0123456789abcdef/node_modules/x=1"
        ),
        [
            "_cacache: npm's downloads: npm cache clean --force",
            "_npx: npx's downloads: npm cache npx rm --force",
        ]
    );
    assert_none_listed(&["_cacache/index.js=1", "_npx/mine/node_modules/x=1"]);
}

#[test]
fn python_download_caches_are_known_by_their_layout() {
    assert_eq!(
        rows("p/http-v2/a/b/c/d/e/x=1 p/selfcheck/x=1 uv/CACHEDIR.TAG=1 uv/archive-v0/x=1"),
        [
            "p: pip's downloads: pip cache purge",
            "uv: uv's downloads: uv cache clean",
        ]
    );
    assert_none_listed(&[
        "p/http/a/b/c/d/e/x=1 p/pip.conf=1",
        "site/http/a/index.html=1",
        "pipenv/http/a/b/c/d/e/x=1",
        "uv/tools/ruff/x=1",
    ]);
}

#[test]
fn a_maven_repository_is_known_by_its_records() {
    assert_eq!(
        rows(&format!(
            ".m2/settings.xml=1 .m2/repository/my/app/1/_remote.repositories=1 \
                .m2/repository/my/app/maven-metadata-local.xml=1 moved/{PLUGIN}"
        )),
        [
            ".m2/repository: Maven's downloads",
            "moved: Maven's downloads"
        ]
    );
    assert_none_listed(&[
        "app/repository/vendor/lib/1/_remote.repositories=1",
        ".m2/repository/notes=1",
        &format!("app/{PLUGIN} app/pom.xml=1"),
        &format!("app/{PLUGIN} app/src/Main.java=1"),
    ]);
}

#[test]
fn of_gradles_home_only_caches_and_distributions_are_listed() {
    assert_eq!(
        rows(
            "g/gradle.properties=1 g/caches/modules-2/files-2.1/x=1 \
                g/wrapper/dists/gradle-8-bin/h/gradle-8-bin.zip.ok=0"
        ),
        [
            "g/caches: Gradle's caches",
            "g/wrapper/dists: Gradle's downloads"
        ]
    );
    assert_none_listed(&[
        "caches/modules-2/x=1",
        "wrapper/dists/gradle-8-bin/h/notes=1",
        "wrapper/dists/release/1/app.zip.ok=0",
    ]);
}

#[test]
fn a_trash_is_listed_if_it_holds_something() {
    for trash in ["Trash", ".Trash-1000", ".Trash/0"] {
        assert_eq!(
            rows(&format!(
                "{trash}/info/ {trash}/files/Cargo.toml=1 {trash}/files/target/x=1"
            )),
            [format!("{trash}: discarded, in trash: gio trash --empty")]
        );
    }
    assert_none_listed(&[
        "Trash/info/left.trashinfo=1 Trash/files/",
        "Trash/files/x=1",
        ".Trash-old/info/ .Trash-old/files/x=1",
        "2024/info/ 2024/files/x=1",
    ]);
}

#[test]
fn only_the_cache_of_a_home_is_split_by_program() {
    assert_eq!(
        rows(&format!(
            "{HOME} .cache/CACHEDIR.TAG=1 .cache/a/x=1 .cache/empty/ .cache/file=1"
        )),
        [".cache/a: in a user's cache"]
    );
    assert_eq!(
        rows_at(
            "/",
            "home/bo/.cache/a/x=1 home/bo/app/.cache/a/x=1 srv/bo/.cache/a/x=1"
        ),
        ["/home/bo/.cache/a: in a user's cache"]
    );
    assert_none_listed(&[".cache/a/x=1", ".bashrc=1 .zshrc=1 .cache/a/x=1"]);
}

#[test]
fn the_path_may_hold_the_cache_or_be_it_or_lie_in_it() {
    for (root, text, listed) in [
        ("/data", "cache/a/x=1 work/a/x=1", "/data/cache/a"),
        ("/data/cache", "a/x=1", "/data/cache/a"),
        ("/data/cache/a/b", "c/x=1", "/data/cache/a/b"),
        ("/home/bo/.cache", "a/x=1", "/home/bo/.cache/a"),
        ("/home/bo/.cache/a", "b/x=1", "/home/bo/.cache/a"),
    ] {
        assert_eq!(
            rows_at(root, text),
            [format!("{listed}: in a user's cache")]
        );
    }
    assert_eq!(rows_at("/data/cached", "a/x=1"), [""; 0]);
}

#[test]
fn the_stores_of_pnpm_yarn_and_hugging_face_are_known_by_their_layout() {
    assert_eq!(
        rows(
            "v10/files/00/x=1 v10/files/ff/x=1 v6/npm-a-1/node_modules/a/x=1 berry/cache/a.zip=1 \
                hub/models--a--b/snapshots/x=1"
        ),
        [
            "berry/cache: Yarn's downloads: yarn cache clean",
            "hub: Hugging Face's hub",
            "v10: pnpm's store: pnpm store prune",
            "v6: Yarn's downloads: yarn cache clean",
        ]
    );
    assert_none_listed(&[
        "v1/files/00/x=1 v1/files/ff/x=1 v1/files/essay=1",
        "v2/npm-notes/x=1",
        "cache/a.zip=1",
        "huggingface/hub/models--a--b/notes=1",
    ]);
}

#[test]
fn the_largest_come_first() {
    let tree = dated_tree("a/__pycache__/m.pyc=1 b/__pycache__/m.pyc=9", |_| 0);
    let nodes: Vec<_> = search(&tree, tree.root())
        .iter()
        .map(|row| row.node)
        .collect();
    assert_eq!(
        nodes,
        ["b/__pycache__", "a/__pycache__"].map(|path| node(&tree, path))
    );
}

/// The time of the directory at `path`, in a tree whose files have their sizes as their times.
fn changed(text: &str, path: &str) -> Option<i64> {
    let tree = dated_tree(text, |size| size as i64);
    let wanted = node(&tree, path);
    let from_above = search(&tree, tree.root());
    let row = from_above
        .into_iter()
        .find(|row| row.node == wanted)
        .unwrap();
    let from_inside = search(&tree, tree.entry(wanted).dir.unwrap());
    assert_eq!(from_inside, std::slice::from_ref(&row));
    row.changed
}

#[test]
fn the_age_of_a_project_leaves_out_all_its_output() {
    let project = "Cargo.toml=1600000001 src/py/a.py=1600000002 \
        src/py/__pycache__/a.pyc=1600000007 target/x=1600000008 .git/index=1600000009";
    assert_eq!(changed(project, "target"), Some(1_600_000_002));
    let environment = "venv/pyvenv.cfg=1600000005 notes=1600000003";
    assert_eq!(changed(environment, "venv"), Some(1_600_000_005));
    let in_project = format!("{environment} setup.py=1600000001");
    assert_eq!(changed(&in_project, "venv"), Some(1_600_000_003));
}

#[test]
fn a_missing_or_made_up_time_is_no_age() {
    for time in [0_i64, 1, 499_162_500, 1_153_704_088, 99_000_000_000] {
        assert_eq!(changed(&format!("v/pyvenv.cfg={time}"), "v"), None);
        let project = format!("Cargo.toml={time} target/x=1600000000");
        assert_eq!(changed(&project, "target"), None);
    }
}

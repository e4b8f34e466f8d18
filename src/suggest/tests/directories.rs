//! Which rebuildable directories are safe.

use std::time::{Duration, SystemTime};

use super::*;

#[test]
fn build_output_needs_a_checkout_a_lock_and_to_be_ignored() {
    assert_rows(&[
        (RUST, "P/target: safe"),
        (NODE, "P/node_modules: safe"),
        (PYTHON, "P/.venv: safe"),
        (&without(RUST, ".git/"), "P/target: project not in git"),
        (&without(RUST, "Cargo.lock"), "P/target: no lock file"),
        (
            &without(NODE, "package-lock"),
            "P/node_modules: no lock file",
        ),
        (
            &without(RUST, ".gitignore"),
            "P/target: git does not ignore it",
        ),
        (
            &without(PYTHON, ".gitignore"),
            "P/.venv: git does not ignore it",
        ),
        (
            &without(PYTHON, "requirements"),
            "P/.venv: no project beside it",
        ),
        (
            &PYTHON.replace("requirements.txt", "setup.py"),
            "P/.venv: no lock file",
        ),
        (
            &RUST.replace(".git/HEAD", ".git/index"),
            "P/target: not checked: git's files",
        ),
        // A repository of dotfiles, and a download that lies in an ignored directory.
        (
            &RUST.replace("P/.git/", ".git/"),
            "P/target: project not in git",
        ),
        (
            &format!(
                "Q/.git/HEAD Q/.gitignore=P {}",
                at(&without(RUST, ".git/"), "Q/P")
            ),
            "Q/P/target: project not in git",
        ),
    ]);
}

#[test]
fn all_of_gits_ignore_rules_count() {
    let bare = without(RUST, ".gitignore");
    for (rules, verdict) in [
        ("P/.git/info/exclude=target/", "safe"),
        (".config/git/ignore=target", "safe"),
        ("P/.gitignore=\u{feff}target/\r;other\r;", "safe"),
        ("P/.gitignore=target/*", "safe"),
        (
            "P/.gitignore=target/*;!target/debug",
            "git does not ignore it",
        ),
        (
            ".config/git/ignore=target P/.gitignore=!target",
            "git does not ignore it",
        ),
        ("P/.gitignore=target;[z-a]", "safe"),
        ("P/.gitignore=target;![z-a]", "not checked: git's files"),
        ("P/.gitignore={target,other}", "git does not ignore it"),
        (
            "P/rules=target P/.gitignore->rules",
            "git does not ignore it",
        ),
    ] {
        assert_rows(&[(&format!("{bare} {rules}"), &format!("P/target: {verdict}"))]);
    }
}

#[test]
fn output_holds_only_what_its_tool_puts_there() {
    for (project, more, expected) in [
        (
            RUST,
            "P/target/deploy/key.json",
            "P/target: also holds deploy/",
        ),
        (
            PYTHON,
            r#"P/.venv/lib/python3.11/site-packages/m-1.dist-info/direct_url.json={"url":"file:///no/m%201.whl"}"#,
            "P/.venv: /no/m 1.whl is gone",
        ),
        (
            PYTHON,
            "P/.venv/lib/python3.11/site-packages/m/saved/demo.hdf5",
            "P/.venv: also holds demo.hdf5",
        ),
        (
            PYTHON,
            "P/.venv/lib/python3.11/site-packages/m.dist-info/RECORD=m.dist-info/RECORD,,;m.py,x,2 \
             P/.venv/lib/python3.11/site-packages/m.py=edited",
            "P/.venv: m.py changed later",
        ),
        (
            PYTHON,
            "P/.venv/bin/python3.py",
            "P/.venv: also holds python3.py",
        ),
        (
            PYTHON,
            "P/.venv/lib/python3.11/site-packages/m.dist-info/RECORD=m.dist-info/RECORD,,;../../../bin/m,x,3 \
             P/.venv/bin/m=run P/dev-requirements.txt=M",
            "P/.venv: safe",
        ),
        (
            PYTHON,
            "P/.venv/lib/python3.11/site-packages/own_lib-1.dist-info/RECORD=own_lib-1.dist-info/RECORD,,",
            "P/.venv: lock file lacks own-lib",
        ),
        (
            RUST,
            "P/target/doc/p/diagram.png",
            "P/target: also holds p/diagram.png",
        ),
        (
            RUST,
            "P/target/debug/libvendor.so",
            "P/target: also holds debug/libvendor.so",
        ),
        (
            RUST,
            "P/target/debug/deps/results.csv",
            "P/target: also holds deps/results.csv",
        ),
        (
            RUST,
            "P/target/debug/deps/libm-1.so P/target/debug/deps/m-1.d",
            "P/target: safe",
        ),
        (RUST, "P/target/notes", "P/target: also holds notes"),
        (
            RUST,
            "P/target/doc/notes.md",
            "P/target: also holds doc/notes.md",
        ),
        (
            RUST,
            "P/target/debug/examples/out.png",
            "P/target: also holds examples/out.png",
        ),
        (
            PYTHON,
            "P/.venv/bin/activate=fi;SECRET=1",
            "P/.venv: activate changed later",
        ),
        (
            PYTHON,
            "P/.venv/lib/python3.11/site-packages/flow/flow.db",
            "P/.venv: also holds flow.db",
        ),
        (
            "P/.git/HEAD P/.gitignore=/_build P/mix.exs P/mix.lock",
            "P/_build/dev/lib/app/priv/static/uploads/a.jpg",
            "P/_build: also holds uploads/",
        ),
        (
            "P/.git/HEAD P/.gitignore=/target P/pom.xml P/src/main/resources/www/a.css=x",
            "P/target/classes/A.class P/target/classes/www/a.css=x P/target/classes/www/upload.jpg",
            "P/target: also holds www/upload.jpg",
        ),
        (
            RUST,
            "P/target/debug/last-good*",
            "P/target: also holds debug/last-good",
        ),
        (
            NODE,
            "P/package-lock.json=left-pad@file:../a.tgz",
            "P/node_modules: ../a.tgz is gone",
        ),
        (
            NODE,
            "P/yarn.lock=left-pad@file:../a.tgz",
            "P/node_modules: ../a.tgz is gone",
        ),
        (
            RUST,
            "P/target/debug/saves.db",
            "P/target: also holds debug/saves.db",
        ),
        (
            RUST,
            "P/target/debug/app* P/target/debug/app.d P/target/x/TAG P/target/x/release/a.d",
            "P/target: safe",
        ),
        (
            RUST,
            "P/target/tmp/clone/.git/HEAD",
            "P/target: holds a repository",
        ),
        (
            NODE,
            "P/node_modules/left/index.js",
            "P/node_modules: lock file lacks left",
        ),
        (
            NODE,
            "P/node_modules/@me/own/index.js",
            "P/node_modules: lock file lacks @me/own",
        ),
        (
            NODE,
            "P/node_modules/.env",
            "P/node_modules: also holds .env",
        ),
        (
            NODE,
            "P/node_modules/left-pad/.hg/x",
            "P/node_modules: holds a repository",
        ),
        (
            NODE,
            "P/node_modules/.cache/models--a--b/x",
            "P/node_modules: downloaded models",
        ),
        (
            NODE,
            "P/node_modules/left-pad/notes.db",
            "P/node_modules: also holds notes.db",
        ),
        (
            NODE,
            "P/node_modules/left-pad/proj.db",
            "P/node_modules: safe",
        ),
        (PYTHON, "P/.venv/notes.txt", "P/.venv: also holds notes.txt"),
        (
            PYTHON,
            "P/.venv/lib/mine.py",
            "P/.venv: also holds lib/mine.py",
        ),
    ] {
        assert_rows(&[(&format!("{project} {more}"), expected)]);
    }
}

#[test]
fn an_installed_program_is_never_safe() {
    for place in [
        ".nvm/lib/node_modules/npm",
        ".vscode/extensions/x",
        "Editor/resources/app",
        "tools/lib/node_modules/x",
        "opt/app",
    ] {
        let expected = format!("{place}/node_modules: an installed program");
        let home = Home::new(&at(NODE, place));
        assert_eq!(home.rows("", ""), expected);
        assert_eq!(
            home.rows(place, ""),
            expected,
            "with the sign above the PATH"
        );
    }
    assert_rows(&[
        (
            &format!("{PYTHON} P/.venv/uv-receipt.toml"),
            "P/.venv: an installed program",
        ),
        (
            "x/pyvenv.cfg x/pipx_metadata.json x/TAG",
            "x: an installed program",
        ),
        (
            &format!("r/etc/x r/usr/x {}", at(RUST, "r/opt")),
            "r/opt/target: part of the system",
        ),
    ]);
}

#[test]
fn a_tag_does_not_overrule_a_doubt() {
    assert_rows(&[
        ("x/TAG x/blob", "x: safe"),
        ("x/CACHEDIR.tag x/blob", ""),
        ("x/TAG x/.git/HEAD x/src/main.c", ""),
        ("x/TAG x/pyvenv.cfg x/bin/python x/main.py", ""),
        ("x/TAG x/y/.git/HEAD", "x: holds a repository"),
        ("x/TAG x/vms/work.qcow2", "x: also holds work.qcow2"),
        ("x/TAG x/2019/a.jpg", "x: also holds a.jpg"),
        (
            "x/TAG x/b.jpg x/2019/a.jpg x/2020/c.jpg",
            "x: also holds a.jpg",
        ),
        ("x/TAG x/server.pem", "x: also holds server.pem"),
        ("x/TAG x/a.jpg/blob", "x: safe"),
        ("x/TAG x/y/mirror.git/HEAD", "x: holds a repository"),
        ("x/TAG x/y/notes.git x/y/small.onnx x/y/index.db", "x: safe"),
        ("x/TAG x/y/models--a/blob", "x: downloaded models"),
        ("x/TAG x/tool/pyvenv.cfg", "x: also holds pyvenv.cfg"),
        ("P/.git/HEAD P/x/TAG", "P/x: git does not ignore it"),
        (".local/share/x/TAG", ".local/share/x: part of .local/"),
        (".cache/borg/TAG", ".cache/borg: may be more than cache"),
    ]);
}

#[test]
fn in_a_users_cache_only_known_programs_are_safe() {
    assert_rows(&[
        (".cache/mozilla/firefox/p/cache2/x", ".cache/mozilla: safe"),
        (
            ".cache/uv/TAG .cache/uv/archive-v0/x .cache/uv/git-v0/a/.git/HEAD",
            ".cache/uv: safe",
        ),
        (
            ".cache/uv/TAG .cache/uv/archive-v0/x .cache/uv/tools/x",
            ".cache/uv: also holds tools/",
        ),
        (
            ".cache/chromium/Local+State",
            ".cache/chromium: also holds Local State",
        ),
        (
            ".cache/rclone/vfs/unsent",
            ".cache/rclone: may be more than cache",
        ),
        (
            ".cache/lm-studio/conversations/1",
            ".cache/lm-studio: may be more than cache",
        ),
        (
            ".cache/huggingface/hub/x",
            ".cache/huggingface: downloaded models",
        ),
        (
            ".cache/pip/http/a/b/c/d/e .cache/pip/mine.whl",
            ".cache/pip: also holds mine.whl",
        ),
    ]);
    let home = Home::new(".cache/mozilla/firefox/x");
    assert_eq!(home.rows(".cache/mozilla", ""), ".cache/mozilla: safe");
    assert!(!home.rows(".cache/mozilla/firefox", "").ends_with("safe"));
}

#[test]
fn of_mavens_repository_only_downloads_are_safe() {
    let downloads = ".m2/repository/a/1/_remote.repositories .m2/repository/a/1/a.jar";
    for (more, verdict) in [
        ("", "safe"),
        (
            ".m2/repository/b/maven-metadata-local.xml",
            "holds own installs",
        ),
        (".m2/repository/b/1/b.jar", "holds own installs"),
    ] {
        assert_rows(&[(
            &format!("{downloads} {more}"),
            &format!(".m2/repository: {verdict}"),
        )]);
    }
}

#[test]
fn a_symlink_that_stays_keeps_what_it_leads_into() {
    for (links, verdict) in [
        (
            "P/target/debug/deps/b->a other->P/Cargo.toml loop->loop",
            "safe",
        ),
        ("run->P/target/debug/deps/a", "used by run"),
        ("a->~P x/b->../a/target", "used by x/b"),
        (
            "P/target/tmp/out->/ far->P/target/tmp/out/etc",
            "used by far",
        ),
        ("bin/tool->../P/run.sh", "used by bin/tool"),
        ("P/bin/tool->~P/run.sh", "safe"),
        (".config/nvim/pack/p->~P", "used by .config/nvim/pack/p"),
        (".local/share/pnpm/store/v10/projects/1->~P", "safe"),
        (
            ".local/bin/run=#!/bin/sh;exec+$HOME/P/run.sh",
            "used by .local/bin/run",
        ),
        (".local/bin/run=#!/bin/sh;exec+$HOME/Q/run.sh", "safe"),
    ] {
        assert_rows(&[(&format!("{RUST} {links}"), &format!("P/target: {verdict}"))]);
    }
    let home = Home::new(&format!("{RUST} .local/bin/a->~P/target/debug/deps/a"));
    assert_eq!(home.rows("P", ""), "P/target: used by .local/bin/a");

    let workspace =
        format!("{NODE} P/a/package.json P/a/node_modules/x->../../node_modules/left-pad");
    let both = "P/a/node_modules: safe; P/node_modules: safe";
    assert_eq!(Home::new(&workspace).rows("", ""), both);
    let second = "P/node_modules: used by P/a/node_modules/x";
    assert_eq!(Home::new(&workspace).rows("", "!a/"), second);
    let home = Home::new(&format!("{workspace} y->P/a/node_modules"));
    assert_eq!(
        home.rows("", ""),
        format!("P/a/node_modules: used by y; {second}")
    );
}

#[test]
fn what_the_scan_left_out_is_not_vouched_for() {
    let mut home = Home::new(&format!("{RUST} P/target/debug/deps/secret"));
    home.options.exclude = Patterns::new(vec![Pattern::new("secret".into(), false)]).unwrap();
    assert_eq!(home.rows("", ""), "P/target: not checked: not all scanned");
    home.options.exclude = Patterns::new(vec![Pattern::new(".git".into(), false)]).unwrap();
    assert_eq!(home.rows("", ""), "P/target: safe");
}

#[test]
fn a_filter_chooses_whole_rows() {
    let home = Home::new(&format!("{NODE} P/node_modules/left-pad/README.md"));
    let make_old = |name: &str| {
        let file = fs::File::open(home.path(name)).unwrap();
        let in_2001 = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_000_000_000);
        file.set_modified(in_2001).unwrap();
    };
    make_old("P/node_modules/left-pad/index.js");
    for filter in ["age>1y", "size<40", "*.js", "!*.md", "!node_modules", "!P/"] {
        assert_eq!(home.rows("", filter), "", "{filter}");
    }
    for filter in [
        "age<1d",
        "size>40",
        "P/",
        "node_modules/",
        "node_modules",
        "!*.rs",
    ] {
        assert_eq!(home.rows("", filter), "P/node_modules: safe", "{filter}");
    }
    for name in ["P/.gitignore", "P/package.json", "P/package-lock.json"] {
        make_old(name);
    }
    assert_eq!(home.rows("", "age>1y"), "P/node_modules: safe");
}

#[test]
fn a_script_that_activates_an_environment_may_have_been_added_to() {
    let home = Home::new(&format!(
        "{PYTHON} P/.venv/bin/activate=fi P/.venv/bin/activate.csh"
    ));
    assert_eq!(home.rows("", ""), "P/.venv: safe");
    let untouched = fs::File::open(home.path("P/.venv/bin/activate.csh")).unwrap();
    let before = std::time::SystemTime::now() - std::time::Duration::from_secs(10);
    untouched.set_modified(before).unwrap();
    assert_eq!(home.rows("", ""), "P/.venv: activate changed later");
}

#[test]
fn a_variable_of_ones_own_in_any_such_script_is_seen() {
    let home = Home::new(PYTHON);
    let script = home.path("P/.venv/bin/activate.fish");
    fs::write(&script, "set -gx PATH bin\n").unwrap();
    assert_eq!(home.rows("", ""), "P/.venv: safe");
    fs::write(&script, "set -gx SECRET 1\nset -gx PATH bin\n").unwrap();
    assert_eq!(home.rows("", ""), "P/.venv: activate.fish changed later");
}

#[test]
fn on_another_system_than_linux_nothing_is_safe() {
    let mut home = Home::new(&format!("{RUST} Pictures/a.jpg=same Downloads/a.jpg=same"));
    assert!(home.copies("").ends_with(": safe"));
    home.is_unknown_system = true;
    assert_eq!(home.rows("", ""), "P/target: not checked: not Linux");
    assert!(!home.copies("").contains("safe"));
}

/// An index of git in version 2, with one file.
fn index_with(path: &str, hash_length: usize) -> Vec<u8> {
    let stat_hash_and_flags = vec![0; 40 + hash_length + 2];
    let mut entry = [&stat_hash_and_flags, path.as_bytes(), b"\0"].concat();
    entry.resize(entry.len().next_multiple_of(8), 0);
    [b"DIRC\0\0\0\x02\0\0\0\x01", &entry[..]].concat()
}

#[test]
fn what_an_index_tracks_is_not_safe() {
    for (name, config, hash_length) in [
        ("index", "url=sha256", 20),
        ("index", "objectformat=sha256", 32),
        ("sharedindex.1", "", 20),
    ] {
        let home = Home::new(&format!("{RUST} P/.git/config={config}"));
        let index = home.path("P/.git").join(name);
        fs::write(&index, index_with("target/debug/deps/a", hash_length)).unwrap();
        assert_eq!(home.rows("", ""), "P/target: git tracks files in it");
        fs::write(&index, index_with("src/main.rs", hash_length)).unwrap();
        assert_eq!(home.rows("", ""), "P/target: safe");
    }
}

#[test]
fn only_git_is_asked_what_it_ignores() {
    let in_mercurial = without(RUST, ".git") + " P/.hg/store";
    assert_rows(&[(&in_mercurial, "P/target: safe")]);
}

#[test]
fn a_large_file_of_weights_is_taken_for_a_model() {
    for (name, verdict) in [("a.onnx", "downloaded models"), ("a.blob", "safe")] {
        let home = Home::new("x/TAG");
        let file = fs::File::create(home.path("x").join(name)).unwrap();
        file.set_len(16 << 20).unwrap();
        assert_eq!(home.rows("", ""), format!("x: {verdict}"));
    }
}

#[test]
fn a_later_edit_counts_in_a_project_but_not_in_a_cache() {
    let installed = format!("{NODE} P/node_modules/.package-lock.json");
    for (words, file, expected) in [
        (
            &*installed,
            "P/node_modules/left-pad/index.js",
            "P/node_modules: index.js changed later",
        ),
        (
            "x/TAG x/.package-lock.json x/y/index.js",
            "x/y/index.js",
            "x: safe",
        ),
    ] {
        let home = Home::new(words);
        let in_an_hour = SystemTime::now() + Duration::from_secs(3600);
        let file = fs::File::open(home.path(file)).unwrap();
        file.set_modified(in_an_hour).unwrap();
        assert_eq!(home.rows("", ""), expected);
    }
}

#[test]
fn a_trash_is_never_safe() {
    assert_rows(&[("Trash/files/a Trash/info/a", "Trash: cannot be rebuilt")]);
}

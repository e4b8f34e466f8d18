//! Filters and `--by`, against GNU find, and what they do in the interface.

use std::{
    collections::{BTreeMap, HashSet},
    fs::{self, File, Permissions},
    os::unix::fs::{PermissionsExt, lchown},
    time::{Duration, SystemTime},
};

use fastrand::Rng;

use crate::support::{Sandbox, has, has_root};

const DAY: u64 = 24 * 3600;
const OWNERS: [u32; 3] = [0, 65534, 54321];

/// Each term, and the test of find that means the same.
const TERMS: [(&str, &str); 12] = [
    ("*.log", "-iname '*.log'"),
    ("!*.mkv", "! -iname '*.mkv'"),
    ("sub1/", "-path '*sub1*/*'"),
    ("size>5K", "-size +5120c"),
    ("!size>=20KiB", "-size -20480c"),
    ("age>1y", "-mmin +525600"),
    ("age<2w", "-mmin -20160"),
    ("owner:root", "-uid 0"),
    ("!owner:54321", "! -uid 54321"),
    ("type:video", "-iname '*.mkv'"),
    ("type:binaries", "-type f -perm /111 ! -name '*.*'"),
    ("!type:data", "! -iname '*.log'"),
];

/// Each class, and the test of find that means the same.
const CLASSES: [(&str, &str, &str); 12] = [
    ("owner", "root", "-uid 0"),
    ("owner", "nobody", "-uid 65534"),
    ("owner", "54321", "-uid 54321"),
    ("type", "video", "-iname '*.mkv'"),
    ("type", "data", "-iname '*.log'"),
    ("type", "binaries", "-type f -perm /111 ! -name '*.*'"),
    (
        "type",
        "other",
        "! -name '*.*' ! '(' -type f -perm /111 ')'",
    ),
    ("age", "under 1 week", "-mmin -10080"),
    ("age", "1-4 weeks", "-mmin +10080 -mmin -43200"),
    ("age", "1-12 months", "-mmin +43200 -mmin -525600"),
    ("age", "1-3 years", "-mmin +525600 -mmin -1576800"),
    ("age", "over 3 years", "-mmin +1576800"),
];

/// With owners, times, executables and symlinks. A hard link has the same extension as its file.
fn random_tree(random: &mut Rng) -> Sandbox {
    let sandbox = Sandbox::new("");
    for number in 0..60 {
        let place = |random: &mut Rng| -> String {
            (0..random.u8(..4))
                .map(|_| format!("sub{}/", random.u8(..3)))
                .collect()
        };
        let extension = random.choice([".log", ".LOG", ".mkv", ""]).unwrap();
        let name = format!("{}f{number}{extension}", place(random));
        sandbox.add(&format!("{name}={}", random.usize(..30_000)));
        let path = sandbox.path(&name);
        let age = Duration::from_secs((1 << random.u8(..12)) * DAY + 3600);
        File::open(&path)
            .unwrap()
            .set_modified(SystemTime::now() - age)
            .unwrap();
        fs::set_permissions(
            &path,
            Permissions::from_mode(random.choice([0o644, 0o755]).unwrap()),
        )
        .unwrap();
        lchown(&path, random.choice(OWNERS), None).unwrap();
        lchown(path.parent().unwrap(), random.choice(OWNERS), None).unwrap();
        match random.u8(..8) {
            0 => sandbox.add(&format!("{}h{number}{extension}=>{name}", place(random))),
            1 => sandbox.add(&format!("{}s{number}->nowhere", place(random))),
            _ => {}
        }
    }
    sandbox
}

/// The sum of one of find's figures over what passes a test, with each inode once.
fn sum_by_find(sandbox: &Sandbox, test: &str, figure: &str) -> u64 {
    let found = sandbox
        .shell(&format!("find tree {test} -printf '%i {figure}\\n'"))
        .ok();
    let files: HashSet<&str> = found.lines().collect();
    files
        .iter()
        .map(|line| line.split_once(' ').unwrap().1.parse::<u64>().unwrap())
        .sum()
}

fn figures(sandbox: &Sandbox, flags: &str) -> BTreeMap<String, u64> {
    let out = sandbox
        .shell(&format!(r#""$ORTHODU" --bytes {flags}"#))
        .ok();
    let lines = out.lines().map(|line| line.split_once('\t').unwrap());
    lines
        .map(|(size, name)| (name.to_owned(), size.parse().unwrap()))
        .collect()
}

#[test]
fn filtered_totals_and_classes_are_those_of_find_on_scans_and_snapshots() {
    if !has_root() || !has("GNU find", "find --version | grep -q GNU") {
        return;
    }
    for seed in 0..8 {
        let mut random = Rng::with_seed(seed);
        let sandbox = random_tree(&mut random);
        sandbox.run("-o own.json tree").ok();
        let mut sources = vec!["tree", "-f own.json"];
        if has("ncdu", "command -v ncdu") {
            sandbox.shell("ncdu -0 -e -o ncdu.json tree").ok();
            sources.push("-f ncdu.json");
        }
        for round in 0..6 {
            let (terms, tests): (Vec<_>, Vec<_>) = random
                .choose_multiple(TERMS, round % 3 + 1)
                .into_iter()
                .unzip();
            // Words that are no terms would be one name.
            if terms.contains(&"*.log") && terms.contains(&"sub1/") {
                continue;
            }
            let filter = format!("-A --filter '{}'", terms.join(" "));
            let test = format!("! -type d {}", tests.join(" "));
            let total = sum_by_find(&sandbox, &test, "%s");
            for source in &sources {
                let found = figures(&sandbox, &format!("-s {filter} {source}"));
                assert_eq!(
                    found.into_values().sum::<u64>(),
                    total,
                    "{seed}: {filter} {source}"
                );
            }
            check_classes(&sandbox, &filter, &sources, |class| {
                sum_by_find(&sandbox, &format!("{test} {class}"), "%s")
            });
        }
        check_classes(&sandbox, "", &sources, |class| {
            512 * sum_by_find(&sandbox, class, "%b")
        });
    }
}

fn check_classes(sandbox: &Sandbox, flags: &str, sources: &[&str], expect: impl Fn(&str) -> u64) {
    for by in ["owner", "type", "age"] {
        let classes = CLASSES.iter().filter(|class| class.0 == by);
        let totals = classes.map(|(_, name, test)| (name.to_string(), expect(test)));
        let expected: BTreeMap<_, _> = totals.filter(|&(_, total)| total > 0).collect();
        for source in sources {
            assert_eq!(
                figures(sandbox, &format!("--by {by} {flags} {source}")),
                expected,
                "{flags} {source}"
            );
        }
    }
}

#[test]
fn under_a_filter_only_matching_files_are_listed_and_go() {
    let sandbox = Sandbox::new("app/a.log~900 app/sub/b.log~800 app/keep.db~9000 other~5");
    let mut session = sandbox.open("-A tree");
    session
        .send("F*.log\r")
        .wait_for_line(0, "only *.log")
        .wait_for_line(0, "1.7 of 10 KiB");
    session
        .send("d")
        .wait_for("Remove 2 matching files")
        .wait_for(r#"Only files go: those named like "*.log""#);
    assert!(session.text().contains("app/sub/b.log") && !session.text().contains("keep.db"));
    session
        .send("y")
        .wait_for("No file here matches the filter");
    assert_eq!(sandbox.listing("tree"), "app app/keep.db app/sub other");
    session.send("F\x15\r").wait_for_line(0, "8.8 KiB");
}

#[test]
fn a_file_that_no_longer_matches_stays() {
    let sandbox = Sandbox::new("dir/old~900 dir/touched~800");
    sandbox.shell("touch -d '2 years ago' tree/dir/*").ok();
    let mut session = sandbox.open("-A --filter 'age>1y' tree");
    session.send("d").wait_for("Deleting 2 items");
    sandbox.shell("touch tree/dir/touched").ok();
    session
        .answer("y")
        .wait_for("it no longer matches the filter");
    assert_eq!(sandbox.listing("tree"), "dir dir/touched");
}

#[test]
fn evidence_and_duplicates_work_under_a_filter() {
    let sandbox =
        Sandbox::new("p/Cargo.toml=1 p/target/a.o=9 x/a.jpg=9000 x/b.jpg=9000 x/c.png=9000");
    let mut session = sandbox.open("--filter '*.{o,jpg}' tree");
    session.send("R").wait_for("8.0 KiB to look at first");
    session.send("D").wait_for("one of 2 copies");
    session.send("Ady").wait_for("Deleted 1 entry");
    assert_eq!(sandbox.listing("tree/x"), "a.jpg c.png");
}

#[test]
fn a_mistyped_term_is_named_with_its_right_form() {
    let sandbox = Sandbox::new("a~5");
    sandbox
        .run("-s --filter size>10Q tree")
        .is_refused_with("size>10Q: write size>10M");
    let mut session = sandbox.open("-A tree");
    session
        .send("Fage>3\r")
        .wait_for_line(-1, "age>3: write age>1y");
    session.send("d\r").wait_for_line(0, "only age>3d");
    session
        .send("/tpye:video")
        .wait_for_line(-2, "tpye:video: write type:code|");
}

#[test]
fn a_snapshot_without_owners_or_times_says_so() {
    let sandbox = Sandbox::new("");
    fs::write(
        sandbox.dir().join("bare.json"),
        r#"[1,2,{},[{"name":"/r"},{"name":"a","dsize":512}]]"#,
    )
    .unwrap();
    sandbox
        .run("--by owner -f bare.json")
        .is_refused_with("has no owners");
    sandbox
        .run("-s --filter !age>1y -f bare.json")
        .is_refused_with("has no times");
    let mut session = sandbox.open("-f bare.json");
    session
        .send("/owner:0")
        .wait_for("The snapshot has no owners");
    assert!(!session.text().contains("0 matches"));
    session
        .send("\x1b")
        .wait_for_line(-1, "zoom")
        .send("Fage>1y\r")
        .wait_for_line(-1, "The snapshot has no times");
    sandbox
        .open("--filter 'age>1y' -f bare.json")
        .wait_for("cannot be answered");
}

#[test]
fn details_and_the_legend_name_the_owner() {
    let sandbox = Sandbox::new("a=9000");
    if sandbox.give_away() || has_root() {
        let mut session = sandbox.open("--color-by owner tree");
        session
            .wait_for_line(-4, "nobody 12 KiB")
            .send("i")
            .wait_for("nobody (65534)");
    }
}

#[test]
fn times_before_1970_and_in_the_future_are_kept() {
    let sandbox = Sandbox::new("future~900 past~80 epoch~7");
    sandbox
        .shell("cd tree; touch -d 2099-01-01 future; touch -d 1960-06-01 past; touch -d @0 epoch")
        .ok();
    sandbox.run("-o all.json tree").ok();
    assert_eq!(
        sandbox
            .run("-sA --bytes --filter age>50y -f all.json")
            .ok()
            .split('\t')
            .next(),
        Some("87")
    );
    let mut session = sandbox.open("-A -f all.json");
    session
        .wait_for_line(-2, "changed in the future")
        .send("\ti")
        .wait_for("1960-06-01");
}

//! Repeatable trees. Files are sparse, so a million entries take about 0.4 GB, all of it for
//! directories.

use std::{
    env,
    fs::{self, File},
    io::{BufWriter, Write},
    path::{Path, PathBuf},
};

use fastrand::Rng;

use crate::SCRATCH;

pub const MILLION: usize = 1_000_000;
const EXTENSIONS: [&str; 10] = [
    ".js", ".py", ".h", ".json", ".rs", ".png", ".o", ".md", ".so", "",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Like a developer's disk: a tenth are directories, whose lengths have a heavy tail, and names
    /// average 14 bytes.
    Mixed,
    /// The same, but three files in four are links to an earlier one.
    Linked,
    /// One directory.
    Flat,
}

pub fn million() -> String {
    env::var("BENCH_TREE").unwrap_or_else(|_| tree(Shape::Mixed, MILLION))
}

pub fn tree(shape: Shape, entries: usize) -> String {
    let root = format!("{SCRATCH}/{shape:?}-{entries}");
    if !Path::new(&root).exists() {
        eprintln!("making {root}");
        let draft = format!("{root}.draft");
        _ = fs::remove_dir_all(&draft);
        fill(draft.clone().into(), shape, entries);
        fs::rename(draft, &root).unwrap();
    }
    root
}

/// A snapshot of so many entries: a million small files in one directory, and the rest like a
/// developer's disk.
pub fn snapshot(entries: usize) -> String {
    let path = format!("{SCRATCH}/snapshot-{entries}.json");
    if !Path::new(&path).exists() {
        eprintln!("making {path}");
        let draft = format!("{path}.draft");
        let mut out = BufWriter::new(File::create(&draft).unwrap());
        let mut random = Rng::with_seed(1);
        write!(out, r#"[1,2,{{}},[{{"name":"/data"}},[{{"name":"flat"}}"#).unwrap();
        for serial in 0..MILLION {
            let size = log_normal(&mut random, 6.0, 1.0);
            write_file(&mut out, &mut random, serial, size);
        }
        write!(out, "]").unwrap();
        for part in [30, 22, 18, 12, 10, 8] {
            write_dir(&mut out, &mut random, (entries - MILLION) / 100 * part);
        }
        write!(out, "]]").unwrap();
        out.flush().unwrap();
        fs::rename(draft, &path).unwrap();
    }
    path
}

/// A directory of so many entries, itself included.
fn write_dir(out: &mut impl Write, random: &mut Rng, entries: usize) {
    write!(out, r#",[{{"name":"{}"}}"#, name(random, entries)).unwrap();
    let files = (log_normal(random, 2.0, 1.3) as usize).min(entries - 1);
    for serial in 0..files {
        let size = log_normal(random, 8.5, 2.3);
        write_file(out, random, serial, size);
    }
    let mut left = entries - 1 - files;
    while left > 0 {
        let part = random.usize(1..=left.div_ceil(2)).max(left.min(12));
        write_dir(out, random, part);
        left -= part;
    }
    write!(out, "]").unwrap();
}

fn write_file(out: &mut impl Write, random: &mut Rng, serial: usize, size: u64) {
    let name = name(random, serial) + EXTENSIONS[random.usize(..EXTENSIONS.len())];
    let disk = size.next_multiple_of(4096);
    let time = random.u32(1_500_000_000..1_790_000_000);
    write!(
        out,
        r#",{{"name":"{name}","asize":{size},"dsize":{disk},"mtime":{time}}}"#
    )
    .unwrap();
}

pub fn fill(root: PathBuf, shape: Shape, entries: usize) {
    fs::create_dir_all(&root).unwrap();
    let mut random = Rng::with_seed(1);
    let mut made = 1;
    let mut dirs = vec![(root, 0)];
    let mut originals = Vec::new();
    while made < entries {
        let from = if random.f64() < 0.7 {
            dirs.len().saturating_sub(200)
        } else {
            0
        };
        let (parent, depth) = &dirs[random.usize(from..dirs.len())];
        if *depth == 14 {
            continue;
        }
        let dir = parent.join(name(&mut random, made));
        let depth = depth + 1;
        fs::create_dir(&dir).unwrap();
        made += 1;
        let files = if shape == Shape::Flat {
            entries
        } else {
            log_normal(&mut random, 1.2, 1.45) as usize
        };
        for _ in 0..files.min(entries - made) {
            let path =
                dir.join(name(&mut random, made) + EXTENSIONS[random.usize(..EXTENSIONS.len())]);
            if !originals.is_empty() && random.f64() < 0.75 {
                fs::hard_link(
                    &originals[random.usize(originals.len() / 2..originals.len())],
                    path,
                )
                .unwrap();
            } else {
                File::create(&path)
                    .unwrap()
                    .set_len(log_normal(&mut random, 8.5, 2.3))
                    .unwrap();
                originals.extend((shape == Shape::Linked).then_some(path));
            }
            made += 1;
        }
        dirs.push((dir, depth));
    }
}

fn name(random: &mut Rng, serial: usize) -> String {
    (0..random.u8(2..=12))
        .map(|_| random.lowercase())
        .collect::<String>()
        + &format!("{serial:x}")
}

pub fn log_normal(random: &mut Rng, mean: f64, deviation: f64) -> u64 {
    let normal =
        (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos();
    (mean + deviation * normal).exp() as u64
}

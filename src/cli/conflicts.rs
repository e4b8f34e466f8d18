//! The flags that make no sense together, and why.

// A list of flags is their long names, with spaces between them.
const REPORTS: &str = "print summarize top duplicates rebuildable by missing regions svg export";
const WITHOUT_MAP: &str = "summarize top duplicates rebuildable by missing export";
const FOR_SCAN: &str = "PATH one-file-system dereference exclude exclude-from exclude-caches \
    include-kernfs physical direct";

/// No flag of the first list goes with another of the second.
#[rustfmt::skip]
const CONFLICTS: &[(&str, &str, &str)] = &[
    (REPORTS, REPORTS, "a run gives one report"),
    ("max-depth", "print top duplicates rebuildable by missing regions svg export watch",
        "it prints the lines of du, and -d limits a map"),
    ("apparent-size", "inodes", "a size has one measure"),
    ("si human-readable", "bytes", "a size has one kind of unit"),
    ("null", "json", "JSON escapes every name itself"),
    ("config", "no-config", "one reads a file and the other none"),
    ("inodes", "top", "every file is one item, so none is the largest"),
    ("inodes", "compare", "sizes are compared, and items are not"),
    ("compare", "export", "a snapshot holds one scan, and no changes"),
    ("duplicates", "import", "a snapshot holds names and sizes, and no contents to compare"),
    ("duplicates", "compare", "duplicates are found among the files as they are now"),
    ("inodes", "duplicates", "duplicates are listed by the space that they waste"),
    ("rebuildable", "import compare dereference",
        "what is safe is checked on the disk, at each entry's real place"),
    ("filter", "export", "a snapshot holds the whole scan; filter it when you open it with -f"),
    ("missing", "import compare", "that asks the file system as it is now"),
    ("missing", "filter apparent-size inodes count-links dereference",
        "that sets the whole scan against the blocks that df counts"),
    ("watch", REPORTS, "watching needs the interface"),
    ("watch", "import", "a snapshot does not change"),
    ("watch", "compare", "watching compares with its own first scan"),
    ("watch", "inodes", "sizes are compared, and items are not"),
    ("layout view color-by", WITHOUT_MAP, "that draws no map"),
    ("depth", "top duplicates rebuildable by missing export", "that draws no map"),
    (FOR_SCAN, "import", "a snapshot is opened whole, and nothing is scanned"),
];

/// Why two of these flags cannot be used together, if that is so.
pub fn among(flags: &[&str]) -> Option<String> {
    flags.iter().find_map(|flag| refusal(flag, flags))
}

/// Why a flag cannot be used with one of the others, if that is so.
pub fn refusal(flag: &str, others: &[&str]) -> Option<String> {
    let mut others = others.iter().filter(|&&other| other != flag);
    others.find_map(|other| conflict(flag, other).or_else(|| conflict(other, flag)))
}

/// The refusal, if a row of the table has `first` in its first list and `second` in its second.
fn conflict(first: &str, second: &str) -> Option<String> {
    let has = |list: &str, flag: &str| list.split(' ').any(|listed| listed == flag);
    let mut conflicts = CONFLICTS.iter();
    let (.., why) = conflicts.find(|(left, right, _)| has(left, first) && has(right, second))?;
    Some(format!(
        "{} cannot be used with {}: {why}",
        as_typed(first),
        as_typed(second)
    ))
}

fn as_typed(name: &str) -> String {
    if name == "PATH" {
        name.to_owned()
    } else {
        format!("--{name}")
    }
}

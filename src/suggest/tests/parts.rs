//! Which of many files that are to go raise a doubt.

use super::*;

/// The doubt about the first of the words.
fn doubt(words: &str, is_by_filter: bool) -> String {
    let home = Home::new(words);
    let tree = home.scan("");
    let file = node_at(&tree, words.split(' ').next().unwrap());
    let (host, stop) = (&home.host(), &Stop::default());
    let doubted = judge_parts(&tree, [file].into_iter(), is_by_filter, host, stop);
    let words = doubted
        .first()
        .map(|files| files.doubt.in_words(Charset::Unicode));
    words.unwrap_or("none".into())
}

#[test]
fn a_file_of_a_list_is_doubted_only_on_a_sign_that_it_is_needed() {
    for (words, expected) in [
        ("work/a.dat", "none"),
        ("vms/a.qcow2", "a virtual machine's disk"),
        (
            "P/.git/objects/a.pack P/.git/HEAD",
            "a repository's history",
        ),
        ("Mail/cur/1 Mail/new/2", "in a mail folder"),
        (".config/a.log", "part of .config/"),
        (".cache/x/a.log", "none"),
        ("P/a.log P/.git/HEAD", "in a repository"),
        ("P/a.log P/.git/HEAD P/.gitignore=a.log", "none"),
        ("P/a.log P/.hg/store P/.gitignore=a.log", "in a repository"),
        ("Trash/files/.git/HEAD Trash/info/a", "none"),
    ] {
        assert_eq!(doubt(words, false), expected, "{words}");
    }
}

#[test]
fn a_file_that_a_filter_takes_needs_a_good_sign() {
    for (words, expected) in [
        ("work/a.dat", "a program may need it"),
        ("a.dat", "a program may need it"),
        ("trip/a.jpg", "none"),
        ("Downloads/a.run", "none"),
        ("Trash/files/a.dat Trash/info/a", "none"),
        ("x/a.dat x/TAG", "none"),
        ("x/cache/a.jpg", "may be more than cache"),
        ("work/app.log", "none"),
        ("work/redo.log", "may be a database's"),
        ("work/000003.log", "may be a database's"),
        ("wal/a.log", "part of a database"),
        ("work/db-1.log work/db.data", "db.data may need it"),
        ("work/a.txt.bak work/a.txt", "none"),
        ("work/a.txt.bak", "no original beside it"),
        ("trip/photos.part1.rar", "one of a series"),
        ("logs/a.jpg", "not a log"),
        ("log/a.jpg", "not a log"),
        ("logs/a.txt", "none"),
        ("site/a.jpg site/index.html", "index.html may need it"),
    ] {
        assert_eq!(doubt(words, true), expected, "{words}");
    }
}

//! Which duplicates are safe, and which copy stays.

use super::*;

#[test]
fn a_copy_is_safe_only_as_a_loose_file() {
    for (words, verdict) in [
        ("Downloads/a.jpg", "safe"),
        ("Videos/a.jpg Videos/notes.md", "safe"),
        ("trip/day+1/a.JPG trip/.DS_Store trip/film.mov", "safe"),
        (
            ".local/share/Trash/files/a.jpg .local/share/Trash/info/a",
            "safe",
        ),
        ("P/docs/a.jpg P/.git/HEAD", "in a repository"),
        ("env/a.jpg env/pyvenv.cfg", "in an environment"),
        ("P/target/a.jpg P/pom.xml", "in build output"),
        ("x/cache/a.jpg", "in a cache"),
        (".config/a.jpg", "part of .config/"),
        ("#recycle/a.jpg", "part of #recycle/"),
        ("Mail/cur/a.jpg Mail/new/1", "in a mail folder"),
        ("r/usr/a.jpg r/etc/x", "part of the system"),
        (
            "Downloads/game/art/a.jpg Downloads/game/run*",
            "run may need it",
        ),
        ("app/docs/a.jpg app/bin/run*", "bin/ may need it"),
        (
            "Documents/vault/a.jpg Documents/.obsidian/x",
            ".obsidian/ may need it",
        ),
        (
            "Documents/a.jpg Documents/library.db",
            "library.db may need it",
        ),
        ("Backups/daily.0/a.jpg", "part of Backups/"),
        (
            "mirror/x/a.jpg mirror/rdiff-backup-data/log",
            "rdiff-backup-data/ may need it",
        ),
        ("Downloads/page_files/a.jpg", "part of page_files/"),
        ("Downloads/a.dat", "a program may need it"),
        ("work/a.dat", "a program may need it"),
        ("Downloads/a.zip", "safe"),
        ("Downloads/part+1.jpg", "safe"),
        ("Downloads/a.part1.rar", "one of a series"),
        ("Downloads/cats/a.jpg data->Downloads/cats", "used by data"),
        ("Music/album/cover.jpg", "a program may need it"),
        (
            "Downloads/a.jpg wallpaper->Downloads/a.jpg",
            "used by wallpaper",
        ),
    ] {
        let (copy, others) = words.split_once(' ').unwrap_or((words, ""));
        let home = Home::new(&format!("Pictures/a.jpg=same {copy}=same {others}"));
        let expected = format!(
            "Pictures/a.jpg: the best copy; {}: {verdict}",
            copy.replace('+', " ")
        );
        assert_eq!(home.copies(""), expected);
    }
}

#[test]
fn copies_are_judged_above_the_path_too() {
    for (sign, verdict) in [
        ("P/.git/HEAD", "in a repository"),
        ("P/index.html", "index.html may need it"),
    ] {
        let home = Home::new(&format!("P/in/a.jpg=same P/in/b.jpg=same {sign}"));
        assert_eq!(home.copies("P/in").matches(verdict).count(), 2, "{sign}");
    }
}

#[test]
fn the_copy_that_stays_is_a_loose_one_in_a_lasting_place() {
    let trashed = ".local/share/Trash/files/a.jpg";
    for (words, expected) in [
        (
            "Downloads/a.jpg=same tmp/a.jpg=same old/a.jpg=same trip/a.jpg=same",
            "trip/a.jpg: the best copy; old/a.jpg: safe; Downloads/a.jpg: safe; tmp/a.jpg: safe",
        ),
        (
            "Downloads/a+(1).run=same Downloads/a.run=same",
            "Downloads/a.run: the best copy; Downloads/a (1).run: safe",
        ),
        (
            "Downloads/a.run=same Downloads/a(1).run*=same",
            "Downloads/a.run: the best copy; Downloads/a(1).run: may be run from here",
        ),
        (
            "Pictures/a.cr2=same Downloads/a.cr2=same Downloads/a.cr2.xmp",
            "Pictures/a.cr2: the best copy; Downloads/a.cr2: a.cr2.xmp may need it",
        ),
        (
            "Music/a.mp3=same karaoke/b.mp3=same karaoke/b.txt",
            "Music/a.mp3: the best copy; karaoke/b.mp3: b.txt may need it",
        ),
        (
            "Videos/a.MOV=same trip/b.MOV=same trip/b.HEIC",
            "Videos/a.MOV: the best copy; trip/b.MOV: b.HEIC may need it",
        ),
        (
            "film/001.png=same film/002.png=same film/003.png",
            "film/001.png: the best copy; film/002.png: one of a series",
        ),
        (
            "Music/album/01+a.mp3=same best/07+a.mp3=same best/08+b.mp3 best/09+c.mp3",
            "Music/album/01 a.mp3: the best copy; best/07 a.mp3: one of a series",
        ),
        (
            "to+delete/a.jpg=same card/IMG_1.jpg=same card/IMG_2.jpg card/IMG_3.jpg \
             Pictures/b.jpg=same",
            "Pictures/b.jpg: the best copy; card/IMG_1.jpg: safe; to delete/a.jpg: safe",
        ),
        (
            "P/.git/HEAD P/a.jpg=same Downloads/a.jpg=same",
            "Downloads/a.jpg: the best copy; P/a.jpg: in a repository",
        ),
        (
            &format!("{trashed}=same .local/share/Trash/info/a x/cache/a.jpg=same"),
            &format!("x/cache/a.jpg: in a cache; {trashed}: no better copy stays"),
        ),
    ] {
        assert_eq!(Home::new(words).copies(""), expected);
    }
}

#[test]
fn only_safe_copies_are_spare_and_one_always_stays() {
    let home = Home::new("Pictures/a.jpg=same trip/a.jpg=same Downloads/a.jpg=same .x/a.jpg=same");
    let tree = home.scan("");
    let judged = home.judged_set(&tree);
    let [best, second, third] =
        ["Pictures", "trip", "Downloads"].map(|dir| node_at(&tree, &format!("{dir}/a.jpg")));
    assert!(judged.has_safe_copy());
    assert_eq!(
        judged.safe_waste(),
        2 * judged.located.set.copies[0].metadata.disk
    );
    assert_eq!(judged.spare_entries(|_| false), [second, third]);
    assert_eq!(judged.spare_entries(|node| node == best), [third]);
    assert_eq!(judged.spare_entries(|_| true), []);

    let home = Home::new("Pictures/a.jpg=same .x/a.jpg=same");
    let judged = home.judged_set(&home.scan(""));
    assert!(!judged.has_safe_copy());
    assert_eq!(judged.safe_waste(), 0);
}

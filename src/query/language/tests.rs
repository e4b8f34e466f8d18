use proptest::prelude::*;

use super::*;
use crate::{seeded::seeded, stop::Stop, tree::fixture::tree};

/// The names of the files that a filter lets through.
fn matching(text: &str) -> String {
    let files = "logs/a.log=1024 logs/old/b.LOG=10485761 lib/z.so.1=10485760 my=5 v.mkv=7";
    let query = Query::for_filter(text, Measure::Disk).unwrap();
    let tree = tree(files).filtered(as_filter(query.as_ref()), &Stop::default());
    let mut names = Vec::new();
    tree.walk(DirId::TOP, |entry| {
        if entry.dir.is_none() {
            names.push(String::from_utf8_lossy(entry.name).into_owned());
        }
        true
    });
    names.sort();
    names.join(" ")
}

#[test]
fn all_terms_must_hold() {
    for (text, expected) in [
        ("*.log", "a.log b.LOG"),
        ("*.log size>10M", "b.LOG"),
        ("*.{mkv,so.1}", "v.mkv z.so.1"),
        ("!{logs,lib}/", "my v.mkv"),
        ("size>10MB", "b.LOG"),
        ("size > 10 MiB", "b.LOG"),
        ("SIZE>=10m", "b.LOG z.so.1"),
        ("size<1K", "my v.mkv"),
        ("size>0.5k size<1.5k", "a.log"),
        ("logs/ !old/", "a.log"),
        ("lib/ *.1", "z.so.1"),
        ("!*.log !size>6", "my"),
        ("type:video", "v.mkv"),
        ("type:binary", "z.so.1"),
        ("type:other", "my"),
        ("age>1 year v", "v.mkv"),
        ("age<3d", ""),
        // The fixture has no owners, so neither a term nor its opposite holds.
        ("!owner:0", ""),
    ] {
        assert_eq!(matching(text), expected, "{text}");
    }
}

#[test]
fn words_that_are_no_terms_are_one_name() {
    let finds = |text: &str, name: &str| {
        let query = Query::for_find(text, Measure::Disk).unwrap().unwrap();
        query.matches(Place::MAX, name.as_bytes(), &Leaf::default())
    };
    assert!(finds("my  size ", "in my  size 2"));
    assert!(finds("annual size<1K report", "annual report.pdf"));
    assert!(!finds("annual report", "report annual"));
    for name in [
        "12:30", "a>b", "!", "http://x", "page=2", "file:a", "{a,b}", "{x}", ">3",
    ] {
        let last = name.rsplit('/').next().unwrap();
        assert!(finds(name, last), "{name}");
    }
}

#[test]
fn a_mistake_is_named_with_the_right_form() {
    for (term, form) in [
        ("size>10Q", "size>10M"),
        ("size=10M", "size>10M"),
        ("!size>", "size>10M"),
        ("szie>1G", "size>10M"),
        (">100M", "size>10M"),
        ("<2d", "age>1y"),
        ("age>3", "age>1y"),
        ("age>3m", "min, h, d"),
        ("mtime>1y", "age>1y"),
        ("user:root", "owner:NAME"),
        ("owner:no-such-user", "no such user"),
        ("type:film", "video|audio"),
    ] {
        let mistake = Query::for_find(&format!("log {term}"), Measure::Disk)
            .unwrap_err()
            .to_string();
        assert!(
            mistake.starts_with(&format!("{term}: ")) && mistake.contains(form),
            "{mistake}"
        );
    }
    let many = "!a ".repeat(65);
    assert!(
        Query::for_find(&many, Measure::Disk)
            .unwrap_err()
            .to_string()
            .contains("64")
    );
}

#[test]
fn a_filter_that_may_mislead_gets_a_hint() {
    let hint = |text: &str| {
        let query = Query::for_filter(text, Measure::Disk).unwrap().unwrap();
        let tree = tree("cache/a.so=1 b.a=1").filtered(as_filter(Some(&query)), &Stop::default());
        query.hint(&tree).unwrap_or_default()
    };
    assert!(hint("cache").ends_with("write cache/"));
    assert!(hint("!cache").ends_with("write !cache/"));
    assert!(hint("*.so *.a").contains("braces"));
    assert!(hint("b *.a").contains("one name"));
    assert!(hint("*.so|*.a").contains("braces"));
    for text in ["cache/", "*.{so,a}", "*.rs", "root"] {
        assert_eq!(hint(text), "", "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_text_is_a_query_or_names_its_mistake(
        text in r"(size|age|type|[<>=:!/*\[\]\\. ]|9{1,40}|M|y|é){0,9}",
    ) {
        match Query::for_filter(&text, Measure::Disk) {
            Ok(_) => _ = matching(&text),
            Err(mistake) => prop_assert!(mistake.to_string().contains(": write ")),
        }
    }
}

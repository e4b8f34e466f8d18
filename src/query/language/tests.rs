use proptest::prelude::*;

use super::*;
use crate::{
    seeded::seeded,
    threads::Stop,
    tree::fixture::{fill, tree, undated_listings},
};

/// The names of the files that a filter lets through.
fn matching(text: &str) -> String {
    let files = "logs/a.log=1024 logs/old/b.LOG=10485761 lib/z.so.1=10485760 my=5 v.mkv=7";
    matching_in(&tree(files), text)
}

fn matching_in(tree: &Tree, text: &str) -> String {
    let query = Query::for_filter(text, Measure::Disk).unwrap();
    let tree = tree.filtered(as_filter(query.as_ref()), &Stop::default());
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
        query.matches(DirMask::MAX, name.as_bytes(), &Leaf::default())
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
fn a_directory_is_named_whole_and_lies_below_the_path() {
    let files = "logs/a=1 blogs/b=1 catalogs/c=1 Logs/d=1 x/logs/deep/e=1";
    let absolute = fill([undated_listings("/tmp/logs", files)]);
    let relative = fill([undated_listings("./tmp/logs", files)]);
    for (text, expected) in [
        ("logs/", "a e"),
        ("./logs/", "a e"),
        ("*logs/", "a b c d e"),
        ("logs/e", "e"),
        ("log/", ""),
        ("tmp/", ""),
        ("tmp/*", ""),
        ("!tmp/", "a b c d e"),
        ("!logs/", "b c"),
    ] {
        assert_eq!(matching_in(&absolute, text), expected, "{text}");
        assert_eq!(matching_in(&relative, text), expected, "{text}");
    }
    // A path as a report prints it, or as a shell completes it.
    assert_eq!(matching_in(&absolute, "!/tmp/logs/x/"), "a b c d");
    assert_eq!(matching_in(&absolute, "!/tmp/"), "");
    assert_eq!(matching_in(&relative, "!tmp/logs/x/"), "a b c d");
    let from_here = std::env::current_dir().unwrap().join("tmp/logs/blogs/");
    let quoted = format!("\"{}\"", from_here.display());
    assert_eq!(matching_in(&relative, &quoted), "b");
}

#[test]
fn patterns_work_on_characters() {
    let matches = |text: &str, name: &[u8]| {
        let query = Query::for_filter(text, Measure::Disk).unwrap().unwrap();
        query.matches(DirMask::MAX, name, &Leaf::default())
    };
    for (text, name) in [
        ("отчёт*", "Отчёт.pdf"),
        ("σοφία", "ΣΟΦΊΑ.txt"),
        ("Bücher", "Bu\u{308}cher"),
        ("Bu\u{308}ch*", "Bücher"),
        ("?.txt", "é.txt"),
        ("?.txt", "e\u{301}.txt"),
        ("[à-ü].txt", "É.txt"),
        ("Film [2019].mkv", "Film [2019].mkv"),
        ("[2019]", "Film [2019].mkv"),
        ("Film [2019]*", "Film [2019].mkv"),
        ("[z-a].mkv", "[z-a].mkv"),
        (r"a\b?", r"a\b?"),
        ("\"size>1\"", "size>1"),
        ("'90s", "'90s.mp3"),
        ("12\"", "12\" single"),
    ] {
        assert!(matches(text, name.as_bytes()), "{text}");
        let exception = format!("!'{}'", text.trim_start_matches('"').replace("1\"", "1"));
        assert!(!matches(&exception, name.as_bytes()), "{exception}");
    }
    assert!(matches("caf?.*", b"caf\xe9.txt"));
    assert!(!matches("??.txt", "é.txt".as_bytes()));
    assert!(!matches("Отчёт*", "отчёт.pdf".as_bytes()));
}

#[test]
fn quotes_keep_spaces_together() {
    let in_words = |text| {
        let query = Query::for_filter(text, Measure::Disk).unwrap().unwrap();
        query.in_words()
    };
    for text in [
        r#"!"My Photos/""#,
        r#"!"My Photos"/"#,
        r#""!My Photos/""#,
        r#"!"My Photos/"#,
        "!'My Photos/'",
        r"!My\ Photos/",
    ] {
        let expected = r#"except those below a directory named "My Photos""#;
        assert_eq!(in_words(text), expected, "{text}");
    }
    assert_eq!(
        in_words("age>1y !old size>=10m lib/*.so"),
        "named like \"*.so\" below a directory named \"lib\", changed over 1 year ago, \
            of at least 10 MiB, except those with \"old\" in their name"
    );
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
        let error = Query::for_find(&format!("log {term}"), Measure::Disk)
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with(&format!("{term}: ")) && error.contains(form),
            "{error}"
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
    assert!(hint("!Cahce/").contains("spares nothing"));
    assert!(hint("ache/").ends_with("there is cache/"));
    assert!(hint("*.so *.a").contains("braces"));
    assert!(hint("b *.a").contains("one name"));
    assert!(hint("*.so|*.a").contains("braces"));
    for text in [
        "cache/",
        "!cache/",
        "!old cache/",
        "*.{so,a}",
        "*.rs",
        "root",
    ] {
        assert_eq!(hint(text), "", "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_text_is_a_query_or_names_its_mistake(
        text in r"(size|age|type|[<>=:!/*\[\]\\. '\x22-]|9{1,40}|M|y|é){0,9}",
    ) {
        match Query::for_filter(&text, Measure::Disk) {
            Ok(_) => _ = matching(&text),
            Err(error) => prop_assert!(error.to_string().contains(": write ")),
        }
    }
}

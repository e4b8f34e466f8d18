//! Patterns as `fnmatch` and GNU du read them, in the syntax of globset.

use globset::{Glob, GlobBuilder};

const CLASSES: [(&str, &str); 8] = [
    ("[:alnum:]", "a-zA-Z0-9"),
    ("[:alpha:]", "a-zA-Z"),
    ("[:blank:]", " \t"),
    ("[:digit:]", "0-9"),
    ("[:lower:]", "a-z"),
    ("[:space:]", " \t-\r"),
    ("[:upper:]", "A-Z"),
    ("[:xdigit:]", "0-9a-fA-F"),
];

/// `*` crosses `/`, `**` is the same as `*`, and braces are literal.
pub fn glob(pattern: &str, ignore_case: bool) -> Result<Glob, globset::Error> {
    let pattern = CLASSES
        .iter()
        .fold(pattern.to_owned(), |pattern, (name, ranges)| {
            pattern.replace(name, ranges)
        });
    let (mut translated, mut rest) = (String::new(), pattern.as_str());
    while let Some(char) = rest.chars().next() {
        let mut length = char.len_utf8();
        match char {
            '\\' => length += rest[1..].chars().next().map_or(0, char::len_utf8),
            '[' => length = class_length(rest).unwrap_or(1),
            _ => {}
        }
        let part;
        (part, rest) = rest.split_at(length);
        if ["{", "}", "[", "\\"].contains(&part) {
            translated.push('\\');
        }
        translated.push_str(part);
        if part == "*" {
            rest = rest.trim_start_matches('*');
        }
    }
    GlobBuilder::new(&translated)
        .backslash_escape(true)
        .case_insensitive(ignore_case)
        .build()
}

/// `None` if the class is never closed. A `]` at its start is one of its members.
fn class_length(text: &str) -> Option<usize> {
    let members = if text[1..].starts_with(['!', '^']) {
        2
    } else {
        1
    };
    text.match_indices(']')
        .map(|(at, _)| at)
        .find(|&at| at > members)
        .map(|at| at + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_mean_what_they_mean_to_du() {
        let matches = |pattern, name| {
            glob(pattern, false)
                .unwrap()
                .compile_matcher()
                .is_match(name)
        };
        for (pattern, name) in [
            ("a*z", "a/b/z"),
            ("{a,b}", "{a,b}"),
            ("[[:digit:]{]x", "{x"),
            ("a[", "a["),
            (r"\*", "*"),
        ] {
            assert!(matches(pattern, name), "{pattern}");
        }
        assert!(!matches("{a,b}", "a") && !matches("**/a", "a") && !matches("[!]a]", "]"));
    }
}

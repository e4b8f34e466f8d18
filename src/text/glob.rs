//! Patterns as `fnmatch` and GNU du read them, in the syntax of globset or as a regex.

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

/// Translates a pattern for globset. `*` crosses `/`, `**` is the same as `*`, and braces are
/// literal.
pub fn glob(pattern: &str, ignore_case: bool) -> Result<Glob, globset::Error> {
    let pattern = without_named_classes(pattern);
    let mut translated = String::new();
    let mut chars = pattern.chars();
    while let Some(char) = chars.next() {
        match char {
            '\\' => translated.extend(['\\', chars.next().unwrap_or('\\')]),
            '{' | '}' => translated.extend(['\\', char]),
            '[' => match CharClass::read(chars.as_str()) {
                Some((class, rest)) => {
                    class.write(&mut translated);
                    chars = rest.chars();
                }
                None => translated.push_str("\\["),
            },
            '*' => {
                translated.push('*');
                chars = chars.as_str().trim_start_matches('*').chars();
            }
            _ => translated.push(char),
        }
    }
    GlobBuilder::new(&translated)
        .backslash_escape(true)
        .case_insensitive(ignore_case)
        .build()
}

/// A regex for the whole names that a glob matches. globset matches bytes, and this matches
/// characters.
pub fn glob_as_regex(pattern: &str) -> String {
    let pattern = without_named_classes(pattern);
    let mut regex = String::from("^");
    let mut chars = pattern.chars();
    while let Some(char) = chars.next() {
        match char {
            '*' => regex += ".*",
            '?' => regex += ".",
            '\\' => regex += &in_regex(chars.next().unwrap_or('\\')),
            '[' if let Some((class, rest)) = CharClass::read(chars.as_str()) => {
                regex += &class.as_regex();
                chars = rest.chars();
            }
            _ => regex += &in_regex(char),
        }
    }
    regex + "$"
}

fn without_named_classes(pattern: &str) -> String {
    let mut pattern = pattern.to_owned();
    for (name, ranges) in CLASSES {
        pattern = pattern.replace(name, ranges);
    }
    pattern
}

fn in_regex(char: char) -> String {
    regex::escape(char.encode_utf8(&mut [0; 4]))
}

/// What stands between `[` and `]`. globset knows no backslash there, so a character that would be
/// special has to stand where it is not.
struct CharClass {
    is_negated: bool,
    /// The first and the last character of each range.
    ranges: Vec<(char, char)>,
}

impl CharClass {
    /// Reads from after the `[`, and also returns what follows the `]`. `None` if the class is
    /// never closed.
    fn read(text: &str) -> Option<(CharClass, &str)> {
        let members = text.strip_prefix(['!', '^']);
        let mut class = CharClass {
            is_negated: members.is_some(),
            ranges: Vec::new(),
        };
        let mut rest = members.unwrap_or(text);
        // A `]` at the start is a member.
        while class.ranges.is_empty() || !rest.starts_with(']') {
            let first = take_member(&mut rest)?;
            let mut last = first;
            if let Some(end) = rest.strip_prefix('-').filter(|end| !end.starts_with(']')) {
                rest = end;
                last = take_member(&mut rest)?;
            }
            class.ranges.push((first, last));
        }
        Some((class, &rest[1..]))
    }

    fn as_regex(&self) -> String {
        // A regex allows no empty class, which is what `[z-a]` would leave. So each class starts
        // with a NUL, which no name holds.
        let mut regex = String::from(if self.is_negated { "[^\0" } else { "[\0" });
        for &(first, last) in self.ranges.iter().filter(|(first, last)| first <= last) {
            regex += &format!("{}-{}", in_regex(first), in_regex(last));
        }
        regex + "]"
    }

    /// In globset's syntax, where a `]` is a member only at the start and a `-` only at the end.
    fn write(&self, out: &mut String) {
        let has = |char| self.ranges.contains(&(char, char));
        out.push_str(if self.is_negated { "[!" } else { "[" });
        // A `!` or `^` that came first would negate the class. So a class without a `]` starts with
        // a NUL, which no name holds.
        out.push(if has(']') { ']' } else { '\0' });
        for &(first, last) in &self.ranges {
            if first != last {
                out.extend([first, '-', last]);
            } else if first != ']' && first != '-' {
                out.push(first);
            }
        }
        out.push_str(if has('-') { "-]" } else { "]" });
    }
}

/// Takes one character off the start of the text, with the backslash before it if there is one.
fn take_member(text: &mut &str) -> Option<char> {
    let mut chars = text.strip_prefix('\\').unwrap_or(text).chars();
    let member = chars.next()?;
    *text = chars.as_str();
    Some(member)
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
            (r"a[\]]", "a]"),
            (r"[\!a\-z]", "-"),
            (r"[\!a]", "!"),
            ("[]-]", "-"),
        ] {
            assert!(matches(pattern, name), "{pattern}");
        }
        assert!(!matches("{a,b}", "a") && !matches("**/a", "a") && !matches("[!]a]", "]"));
    }
}

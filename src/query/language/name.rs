//! The part of a query that matches names.

use regex::bytes::{Regex, RegexBuilder};

use crate::{
    text::glob,
    tree::{DirId, Tree},
};

/// A name whose braces stand for more names than this is taken as it is written.
const MOST_ALTERNATIVES: usize = 64;

/// Such as `report`, `*.log`, `*.{jpg,png}` or `lib/*.so`.
pub struct NamePattern {
    pub text: String,
    /// Each must match a directory above the entry, in this order.
    dirs: Vec<Alternatives>,
    last: Alternatives,
}

impl NamePattern {
    /// `None` if the text is only slashes, or too complex to search for.
    pub fn new(text: &str) -> Option<NamePattern> {
        let parts = text.split('/').filter(|part| !part.is_empty());
        let mut dirs: Vec<Alternatives> = parts.map(Alternatives::new).collect::<Option<_>>()?;
        let last = dirs.pop()?;
        Some(NamePattern {
            text: text.to_owned(),
            dirs,
            last,
        })
    }

    /// Whether the directories that it names lie on the way to this one.
    pub fn applies_in(&self, tree: &Tree, dir: DirId) -> bool {
        // A PATH is named as it was typed, and may hold slashes.
        let mut names_above = tree
            .ancestors(dir)
            .flat_map(|above| tree.dir_name(above).rsplit(|&byte| byte == b'/'));
        let mut innermost_first = self.dirs.iter().rev();
        innermost_first.all(|pattern| names_above.any(|name| pattern.matches(name)))
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        self.last.matches(name)
    }
}

/// What one name may be. With braces it is any of the names that they stand for, or the text as it
/// is written.
struct Alternatives(Vec<NamePart>);

impl Alternatives {
    fn new(text: &str) -> Option<Alternatives> {
        let mut texts = expand_braces(text).unwrap_or_default();
        if !texts.iter().any(|expanded| expanded == text) {
            texts.push(text.to_owned());
        }
        let parts = texts.iter().map(|text| NamePart::new(text));
        Some(Alternatives(parts.collect::<Option<_>>()?))
    }

    fn matches(&self, name: &[u8]) -> bool {
        self.0.iter().any(|part| part.matches(name))
    }
}

/// `a.jpg` and `a.png` for `a.{jpg,png}`. `None` if that gives too many, or a pair of braces has no
/// comma in it.
fn expand_braces(text: &str) -> Option<Vec<String>> {
    let mut expanded = vec![String::new()];
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('{') {
        let (choices, after) = after.split_once('}')?;
        let choices: Vec<&str> = choices.split(',').collect();
        if choices.len() < 2 || expanded.len() * choices.len() > MOST_ALTERNATIVES {
            return None;
        }
        let mut longer = Vec::new();
        for start in &expanded {
            longer.extend(
                choices
                    .iter()
                    .map(|choice| format!("{start}{before}{choice}")),
            );
        }
        expanded = longer;
        rest = after;
    }
    Some(expanded.into_iter().map(|start| start + rest).collect())
}

/// A part of a name, or a glob for a whole name. Case matters only if it has a capital.
struct NamePart {
    /// ASCII that any match contains, in some case. Looking for it is several times as fast as the
    /// regex.
    needle: Vec<u8>,
    /// The pattern is a star and then the needle, as in `*.log`.
    is_ending: bool,
    /// `None` if the needle is all that there is to it.
    regex: Option<Regex>,
}

impl NamePart {
    fn new(text: &str) -> Option<NamePart> {
        let ignore_case = !text.chars().any(char::is_uppercase);
        let has_wildcard = text.contains(['*', '?']) || text.contains('[') && text.contains(']');
        let source = match glob(text, ignore_case) {
            Ok(glob) if has_wildcard => glob.regex().to_owned(),
            _ => regex::escape(text),
        };
        let regex = RegexBuilder::new(&source)
            .case_insensitive(ignore_case)
            .dot_matches_new_line(true)
            .build()
            .ok()?;
        let needle = longest_literal(text).to_ascii_lowercase();
        let is_ending = text.strip_prefix('*') == Some(&needle);
        Some(NamePart {
            is_ending,
            regex: (needle != text && !is_ending).then_some(regex),
            needle: needle.into(),
        })
    }

    fn matches(&self, name: &[u8]) -> bool {
        self.has_needle(name) && self.regex.as_ref().is_none_or(|regex| regex.is_match(name))
    }

    fn has_needle(&self, name: &[u8]) -> bool {
        const CASE_BIT: u8 = 0x20;
        let Some(first) = self.needle.first() else {
            return true;
        };
        // Comparing one byte first rules out most places.
        let is_needle = |part: &[u8]| {
            part[0] | CASE_BIT == first | CASE_BIT && part.eq_ignore_ascii_case(&self.needle)
        };
        let mut places = name.windows(self.needle.len());
        if self.is_ending {
            places.next_back().is_some_and(is_needle)
        } else {
            places.any(is_needle)
        }
    }
}

/// The longest run of plain ASCII before any class or escape.
fn longest_literal(text: &str) -> &str {
    let plain = text.split(['[', '\\']).next().unwrap_or_default();
    let literals = plain.split(|char: char| !char.is_ascii() || "*?".contains(char));
    literals
        .max_by_key(|literal| literal.len())
        .unwrap_or_default()
}

//! What one name may be: a part of it, a glob, or one of several.

use std::borrow::Cow;

use regex::{Regex, RegexBuilder};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::text::glob_as_regex;

/// A name whose braces stand for more names than this is taken as it is written.
const MOST_ALTERNATIVES: usize = 64;

/// How a text without wildcards matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plain {
    /// Anywhere in a name.
    Part,
    Whole,
    /// The whole name, and in the same case.
    Exact,
}

/// The name in a query. One with braces is any of the names that they stand for, or the text as it
/// is written.
pub struct Name {
    pub text: String,
    readings: Vec<Reading>,
}

impl Name {
    /// `None` if the text is too complex to search for.
    pub fn new(text: &str, plain: Plain) -> Option<Name> {
        let text: String = text.nfc().collect();
        let mut texts = expand_braces(&text).unwrap_or_default();
        if !texts.contains(&text) {
            texts.push(text.clone());
        }
        let readings = texts.iter().map(|text| Reading::new(text, plain));
        Some(Name {
            readings: readings.collect::<Option<_>>()?,
            text,
        })
    }

    pub fn is_glob(&self) -> bool {
        has_wildcard(&self.text) || has_class(&self.text)
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        let name = composed(name);
        self.readings.iter().any(|reading| reading.matches(&name))
    }
}

/// The name with its accents composed. A byte that is not UTF-8 becomes one character.
fn composed(name: &[u8]) -> Cow<'_, [u8]> {
    if name.is_ascii() || str::from_utf8(name).is_ok_and(is_nfc) {
        return name.into();
    }
    let composed: String = String::from_utf8_lossy(name).nfc().collect();
    composed.into_bytes().into()
}

fn has_wildcard(text: &str) -> bool {
    text.contains(['*', '?'])
}

fn has_class(text: &str) -> bool {
    text.contains('[') && text.contains(']')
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

/// A text without braces. Case matters only if it has a capital.
struct Reading {
    /// ASCII that any match contains, in some case. Looking for it is several times as fast as the
    /// regex.
    needle: Vec<u8>,
    /// The pattern is a star and then the needle, as in `*.log`.
    is_ending: bool,
    /// `None` if the needle is all that there is to it.
    regex: Option<Regex>,
}

impl Reading {
    fn new(text: &str, plain: Plain) -> Option<Reading> {
        let is_exact = plain == Plain::Exact && !has_wildcard(text);
        let ignores_case = !is_exact && !text.chars().any(char::is_uppercase);
        let regex = RegexBuilder::new(&regex_source(text, plain))
            .case_insensitive(ignores_case)
            .dot_matches_new_line(true)
            .build()
            .ok()?;
        let needle = longest_literal(text).to_ascii_lowercase();
        // The needle is in lower case, so a text with a capital always keeps its regex.
        let is_ending = text.strip_prefix('*') == Some(&needle);
        let is_plain_part = needle == text && plain == Plain::Part;
        let is_only_needle = is_ending || is_plain_part;
        Some(Reading {
            is_ending,
            regex: (!is_only_needle).then_some(regex),
            needle: needle.into(),
        })
    }

    fn matches(&self, name: &[u8]) -> bool {
        let matches_regex = |regex: &Regex| regex.is_match(&String::from_utf8_lossy(name));
        self.has_needle(name) && self.regex.as_ref().is_none_or(matches_regex)
    }

    fn has_needle(&self, name: &[u8]) -> bool {
        /// An ASCII letter differs from its capital in this bit only.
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

/// A regex with an alternative for each way to read the text.
fn regex_source(text: &str, plain: Plain) -> String {
    // Brackets and backslashes occur in real names, so every text also stands for itself.
    let literal = regex::escape(text);
    let mut sources = Vec::new();
    if plain == Plain::Part && !has_wildcard(text) {
        sources.push(literal);
    } else {
        sources.push(format!("^{literal}$"));
    }
    if has_wildcard(text) || has_class(text) {
        sources.push(glob_as_regex(text));
    }
    if has_wildcard(text) && has_class(text) {
        // In `[draft]*` the star may be a wildcard while the brackets are a part of the name.
        sources.push(glob_as_regex(&text.replace('[', r"\[")));
    }
    sources.join("|")
}

/// The longest run of plain ASCII before any class or escape.
fn longest_literal(text: &str) -> &str {
    let plain = text.split(['[', '\\']).next().unwrap_or_default();
    let literals = plain.split(|char: char| !char.is_ascii() || "*?".contains(char));
    literals
        .max_by_key(|literal| literal.len())
        .unwrap_or_default()
}

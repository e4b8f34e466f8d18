//! Turns the text of a query into terms.

use std::ops::RangeInclusive;

use super::{
    Term, Test,
    pattern::{Pattern, Purpose},
    words::{Word, words},
};
use crate::{
    query::classes,
    system::user_id,
    text::{DAY, Units, YEAR, escape},
};

/// Names the term that is wrong, and shows the right form.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(String);

impl ParseError {
    fn in_term(term: &str, what: &str) -> ParseError {
        ParseError(format!("{}: {what}", escape(term.as_bytes())))
    }

    pub(super) fn too_many_terms(limit: u32) -> ParseError {
        ParseError(format!("a query has at most {limit} terms"))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    Size,
    Age,
    Owner,
    Type,
}

/// Each key, and what other tools call it.
const KEYS: [(Keyword, &str, &[&str]); 4] = [
    (Keyword::Size, "size", &[]),
    (
        Keyword::Age,
        "age",
        &["mtime", "older", "newer", "modified"],
    ),
    (Keyword::Owner, "owner", &["user", "uid"]),
    (Keyword::Type, "type", &["kind"]),
];
const OPERATORS: [char; 4] = ['<', '>', ':', '='];

const MINUTE: u64 = 60;

const AGE_UNITS: [(&[&str], u64); 6] = [
    (&["min", "mins", "minute", "minutes"], MINUTE),
    (&["h", "hour", "hours"], 60 * MINUTE),
    (&["d", "day", "days"], DAY),
    (&["w", "week", "weeks"], 7 * DAY),
    (&["mo", "month", "months"], 30 * DAY),
    (&["y", "year", "years"], YEAR),
];
/// Each is 1024 times the one before.
const SIZE_PREFIXES: [&str; 7] = ["", "k", "m", "g", "t", "p", "e"];

/// After a `!`, so many further words may have been meant as a part of its name.
const MOST_NEXT_WORDS: usize = 6;

/// A word with a key or a `!` is a term of its own. All the other words together are one name.
pub(super) fn terms(text: &str, purpose: Purpose) -> Result<Vec<Term>, ParseError> {
    let words = join_keyed(words(text));
    let mut terms = Vec::new();
    let mut name_parts = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if let Some(term) = keyed_term(word)? {
            terms.push(term);
        } else if word.is_negated {
            terms.push(Term {
                with_next_words: with_next_words(&words[index..]),
                ..name_term(&word.text, Purpose::Exception)?
            });
        } else {
            name_parts.push(word.text.as_str());
        }
    }
    // A query that is only a name keeps all its spaces.
    let is_only_plain_name = terms.is_empty() && !words.iter().any(|word| word.is_quoted);
    let name = if is_only_plain_name {
        text.to_owned()
    } else {
        name_parts.join(" ")
    };
    // `lib/ *.so` can only mean `lib/*.so`.
    let name = name.replace("/ ", "/");
    let names_something = name.contains(|char| char != '/');
    if names_something {
        terms.push(name_term(&name, purpose)?);
    }
    Ok(terms)
}

fn name_term(text: &str, purpose: Purpose) -> Result<Term, ParseError> {
    let pattern = Pattern::new(text, purpose)
        .ok_or_else(|| ParseError::in_term(text, "write a name, or a glob such as *.log"))?;
    Ok(Term {
        words: pattern.in_words(),
        test: Test::Name(pattern),
        is_negated: purpose == Purpose::Exception,
        has_ambiguous_unit: false,
        with_next_words: Vec::new(),
    })
}

/// `My Old` and `My Old Photos/` for the words `My`, `Old` and `Photos/`.
fn with_next_words(words: &[Word]) -> Vec<String> {
    let plain = words[1..].iter().take_while(|word| !word.is_negated);
    let mut text = words[0].text.clone();
    let mut texts = Vec::new();
    for word in plain.take(MOST_NEXT_WORDS) {
        text = format!("{text} {}", word.text);
        texts.push(text.clone());
    }
    texts
}

/// Joins the words of one term, as in `size > 10 MiB`.
fn join_keyed(words: Vec<Word>) -> Vec<Word> {
    let mut joined: Vec<Word> = Vec::new();
    for next in words {
        match joined.last_mut() {
            Some(word) if continues(word, &next) => word.text += &next.text,
            _ => joined.push(next),
        }
    }
    joined
}

/// Whether `word` is the start of a term with a key, and `next` is the piece that it lacks.
fn continues(word: &Word, next: &Word) -> bool {
    // A quoted word is a name, and a `!` starts a new term.
    if word.is_quoted || next.is_negated {
        return false;
    }
    let (name, operator, value) = split(&word.text);
    let Some(key) = Keyword::named(name) else {
        return false;
    };
    if operator.is_empty() {
        return next.text.starts_with(['<', '>']);
    }
    let lacks_unit = value.ends_with(|char: char| char.is_ascii_digit());
    value.is_empty() || (lacks_unit && key.unit(&next.text).is_some())
}

/// What stands before the first operator, the operator, and what follows it.
pub(super) fn split(word: &str) -> (&str, &str, &str) {
    let (name, rest) = word.split_at(word.find(OPERATORS).unwrap_or(word.len()));
    let value = rest.trim_start_matches(OPERATORS);
    (name, &rest[..rest.len() - value.len()], value)
}

/// The term for a word with a key, such as `size>10M`. `None` for a word that is a name.
fn keyed_term(word: &Word) -> Result<Option<Term>, ParseError> {
    if word.is_quoted {
        return Ok(None);
    }
    let sign = if word.is_negated { "!" } else { "" };
    let error = |what: String| ParseError::in_term(&format!("{sign}{}", word.text), &what);
    let Some(test) = keyed_test(&word.text).map_err(error)? else {
        return Ok(None);
    };
    Ok(Some(Term {
        words: in_words(&test, &word.text),
        has_ambiguous_unit: matches!(test, Test::Size(_)) && is_ambiguous_size(&word.text),
        test,
        is_negated: word.is_negated,
        with_next_words: Vec::new(),
    }))
}

/// Such as "of over 10 MiB", for the test that was made from this word.
fn in_words(test: &Test, word: &str) -> String {
    let (_, operator, value) = split(word);
    let bound = match operator {
        ">" => "over",
        ">=" => "at least",
        "<" => "under",
        _ => "at most",
    };
    match test {
        Test::Size(_) => {
            let bytes = Keyword::Size.amount(value).unwrap_or_default();
            format!("of {bound} {}", Units::Binary.bytes(bytes as u64))
        }
        Test::Age(_) => {
            let (number, unit) = number_and_unit(value);
            let mut names = age_unit(unit).map_or(&[][..], |(names, _)| names).iter();
            // A unit's names end with the singular and then the plural.
            let from_end = if number == "1" { 1 } else { 0 };
            let unit = names.nth_back(from_end).unwrap_or(&unit);
            format!("changed {bound} {number} {unit} ago")
        }
        Test::Owner(_) => format!("owned by {}", escape(value.as_bytes())),
        Test::Type(_) => format!("of the type {}", escape(value.as_bytes())),
        Test::Name(pattern) => pattern.in_words(),
    }
}

/// True for `size>1G` and `size>1GB`, and false for `size>1GiB` and for plain bytes.
fn is_ambiguous_size(word: &str) -> bool {
    let (_, _, value) = split(word);
    let (_, unit) = number_and_unit(value);
    let has_prefix = Keyword::Size.unit(unit).is_some_and(|bytes| bytes > 1);
    has_prefix && !unit.contains(['i', 'I'])
}

fn number_and_unit(value: &str) -> (&str, &str) {
    let unit = value.trim_start_matches(|char: char| char.is_ascii_digit() || char == '.');
    value.split_at(value.len() - unit.len())
}

/// The row of `AGE_UNITS` for a unit: all its names, and its length in seconds.
fn age_unit(name: &str) -> Option<(&'static [&'static str], u64)> {
    let name = name.to_ascii_lowercase();
    AGE_UNITS
        .into_iter()
        .find(|(names, _)| names.contains(&&*name))
}

/// The test that a word with a key asks for. `None` for a word that is a name. The error says how
/// to write the term.
fn keyed_test(word: &str) -> Result<Option<Test>, String> {
    let (name, operator, value) = split(word);
    if operator.is_empty() {
        return Ok(None);
    }
    let may_lack_only_key = name.is_empty() && value.ends_with(char::is_alphabetic);
    if may_lack_only_key {
        // `>100M` is an error, since it would be a term with a key before it. `>abc` is a name.
        let keys = [Keyword::Size, Keyword::Age].into_iter();
        let mut fitting = keys.filter(|key| key.takes(operator) && key.amount(value).is_some());
        return fitting.next().map_or(Ok(None), |key| Err(key.form()));
    }
    let Some(key) = Keyword::named(name) else {
        // A misspelt key is an error, and any other word with an operator in it is a name.
        return match Keyword::meant_by(name).filter(|key| key.takes(operator)) {
            Some(key) => Err(key.form()),
            None => Ok(None),
        };
    };
    if !key.takes(operator) || value.is_empty() {
        return Err(key.form());
    }
    let amounts = || Some(range(operator, key.amount(value)?));
    let test = match key {
        Keyword::Size => amounts().map(Test::Size),
        Keyword::Age => amounts().map(Test::Age),
        Keyword::Type => classes::type_named(value).map(Test::Type),
        Keyword::Owner => {
            let owner =
                user_id(value).ok_or_else(|| format!("there is no such user; {}", key.form()))?;
            Some(Test::Owner(owner))
        }
    };
    test.map(Some).ok_or_else(|| key.form())
}

/// The whole numbers that compare with an amount in this way.
fn range(operator: &str, amount: f64) -> RangeInclusive<i128> {
    let below = amount.floor() as i128;
    let above = amount.ceil() as i128;
    match operator {
        ">" => below.saturating_add(1)..=i128::MAX,
        ">=" => above..=i128::MAX,
        "<" => i128::MIN..=above - 1,
        _ => i128::MIN..=below,
    }
}

impl Keyword {
    fn named(name: &str) -> Option<Keyword> {
        let known = KEYS
            .iter()
            .find(|(_, own, _)| own.eq_ignore_ascii_case(name));
        known.map(|&(key, ..)| key)
    }

    /// The key that a word is a slip for, or another name of.
    fn meant_by(name: &str) -> Option<Keyword> {
        let name = name.to_lowercase();
        let is_meant = |own: &str, others: &[&str]| {
            strsim::osa_distance(own, &name) == 1 || others.contains(&&*name)
        };
        let known = KEYS.iter().find(|(_, own, others)| is_meant(own, others));
        known.map(|&(key, ..)| key)
    }

    fn takes(self, operator: &str) -> bool {
        match self {
            Keyword::Size | Keyword::Age => ["<", ">", "<=", ">="].contains(&operator),
            Keyword::Owner | Keyword::Type => operator == ":",
        }
    }

    fn form(self) -> String {
        match self {
            Keyword::Size => "write size>10M or size<4K, with K, M, G or T".to_owned(),
            Keyword::Age => "write age>1y or age<3d, with min, h, d, w, mo or y".to_owned(),
            Keyword::Owner => "write owner:NAME or owner:1000".to_owned(),
            Keyword::Type => format!("write type:{}", classes::type_names().join("|")),
        }
    }

    /// A number and its unit, in bytes or seconds.
    fn amount(self, value: &str) -> Option<f64> {
        let (number, unit) = number_and_unit(value);
        Some(number.parse::<f64>().ok()? * self.unit(unit)? as f64)
    }

    /// How many bytes or seconds a unit stands for. `None` if this key has no such unit.
    fn unit(self, unit: &str) -> Option<u64> {
        let unit = unit.to_ascii_lowercase();
        match self {
            Keyword::Size => {
                let prefix = unit
                    .strip_suffix("ib")
                    .or(unit.strip_suffix('b'))
                    .unwrap_or(&unit);
                let power = SIZE_PREFIXES.iter().position(|&known| known == prefix)?;
                Some(1 << (10 * power))
            }
            Keyword::Age => age_unit(&unit).map(|(_, seconds)| seconds),
            Keyword::Owner | Keyword::Type => None,
        }
    }
}

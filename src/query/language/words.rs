//! Splits the text of a query at the spaces that no quotes protect.

#[derive(Debug, PartialEq, Eq)]
pub struct Word {
    /// Without its quotes and its `!`.
    pub text: String,
    pub is_negated: bool,
    /// A quoted word is a name, whatever it looks like.
    pub is_quoted: bool,
}

pub fn words(text: &str) -> Vec<Word> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let (word, after) = first_word(rest);
        words.push(word);
        rest = after.trim_start();
    }
    words
}

/// The word that the text starts with, and what follows that word.
fn first_word(text: &str) -> (Word, &str) {
    let after_sign = text.strip_prefix('!');
    // A `!` that stands alone is a name, and negates nothing.
    let negated = after_sign.filter(|rest| rest.starts_with(|next: char| !next.is_whitespace()));
    let mut rest = negated.unwrap_or(text);
    let mut word = Word {
        text: String::new(),
        is_negated: negated.is_some(),
        is_quoted: false,
    };
    while let Some(next) = rest.chars().next().filter(|next| !next.is_whitespace()) {
        // A quote opens only at the start of a name. Elsewhere it is an ordinary character.
        let starts_name = word.text.is_empty() || word.text.ends_with('/');
        if let Some((inside, after)) = quoted(rest).filter(|_| starts_name) {
            word.text += inside;
            word.is_quoted = true;
            rest = after;
        } else if let Some(after) = rest.strip_prefix(r"\ ") {
            word.text.push(' ');
            word.is_quoted = true;
            rest = after;
        } else {
            word.text.push(next);
            rest = &rest[next.len_utf8()..];
        }
    }
    // Whoever writes `"!My Photos/"` means `!"My Photos/"`.
    let has_sign_in_quotes = word.is_quoted && word.text.len() > 1 && word.text.starts_with('!');
    if has_sign_in_quotes && !word.is_negated {
        word.text.remove(0);
        word.is_negated = true;
    }
    (word, rest)
}

/// What stands between the quotes that the text starts with, and what follows them.
fn quoted(text: &str) -> Option<(&str, &str)> {
    if let Some(rest) = text.strip_prefix('"').filter(|rest| !rest.is_empty()) {
        // A double quote that is never closed reaches to the end.
        return rest.split_once('"').or(Some((rest, "")));
    }
    let rest = text.strip_prefix('\'')?;
    // A single quote is an apostrophe if it is never closed, as in `'90s`. One before a letter or
    // a digit closes nothing, as in `'Bob's files'`.
    let mut ends = rest.match_indices('\'').map(|(at, _)| at);
    let end = ends.find(|&at| !rest[at + 1..].starts_with(char::is_alphanumeric))?;
    Some((&rest[..end], &rest[end + 1..]))
}

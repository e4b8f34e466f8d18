//! Sizes, counts and shares.

use humansize::{BINARY, DECIMAL, format_size};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    #[default]
    Binary,
    Si,
    Plain,
    /// As `du -h` writes them, with this many of one unit to the next.
    Du {
        kilo: u16,
    },
}

impl Units {
    /// A size has one decimal below ten, and none above.
    pub fn bytes(self, bytes: u64) -> String {
        let (options, kilo) = match self {
            Units::Binary => (BINARY, 1024_f64),
            Units::Si => (DECIMAL, 1000.0),
            Units::Plain => return bytes.to_string(),
            Units::Du { kilo } => return as_du_writes(bytes, kilo.into()),
        };
        let mut unit = 1.0;
        // Going by the rounded figure avoids "1024 KiB".
        while (bytes as f64 / unit).round() >= kilo {
            unit *= kilo;
        }
        let has_prefix = unit > 1.0;
        // From 9.95 on, one decimal would round to "10.0".
        let places = usize::from(has_prefix && bytes as f64 / unit < 9.95);
        // `format_size` picks the unit by itself, so a size just below the unit is raised to it.
        let shown = if has_prefix {
            bytes.max(unit as u64)
        } else {
            bytes
        };
        format_size(shown, options.decimal_places(places).decimal_zeroes(places))
    }

    pub fn number(self, number: u64) -> String {
        match self {
            Units::Plain | Units::Du { .. } => self.bytes(number),
            Units::Binary | Units::Si => count(number),
        }
    }
}

/// As `du -h` writes an amount: always rounded up, and with one decimal below ten.
fn as_du_writes(amount: u64, kilo: u128) -> String {
    let amount = u128::from(amount);
    let letters = if kilo == 1000 { "kMGTPE" } else { "KMGTPE" };
    if amount < kilo {
        return amount.to_string();
    }
    let mut unit = 1;
    for letter in letters.chars() {
        unit *= kilo;
        let tenths = (10 * amount).div_ceil(unit);
        if tenths < 100 {
            return format!("{}.{}{letter}", tenths / 10, tenths % 10);
        } else if amount.div_ceil(unit) < kilo {
            return format!("{}{letter}", amount.div_ceil(unit));
        }
    }
    amount.to_string()
}

/// A number with commas between the thousands.
pub fn count(number: u64) -> String {
    let mut digits = number.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

pub fn plural(number: u64, one: &str, many: &str) -> String {
    format!("{} {}", count(number), if number == 1 { one } else { many })
}

/// Lists the first three, as in `a, b, c, and 2 more`.
pub fn first_few(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST_NAMED: usize = 3;
    let more = items.len().saturating_sub(MOST_NAMED);
    let mut parts = Vec::from_iter(items.take(MOST_NAMED));
    if more > 0 {
        parts.push(format!("and {} more", count(more as u64)));
    }
    parts.join(", ")
}

/// A whole percentage that says neither "0%" of something nor "100%" of less than all.
pub fn percent(part: u64, whole: u64) -> String {
    match (100.0 * part as f64 / whole.max(1) as f64).round() as u64 {
        0 if part > 0 => "<1%".to_owned(),
        100 if part < whole => ">99%".to_owned(),
        percent => format!("{percent}%"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_round_into_the_next_unit() {
        let sizes = [0, 1023, 1024, 10_200, 1_048_575, 7_730_941_132, u64::MAX]
            .map(|size| Units::Binary.bytes(size));
        assert_eq!(
            sizes,
            [
                "0 B", "1023 B", "1.0 KiB", "10 KiB", "1.0 MiB", "7.2 GiB", "16 EiB"
            ]
        );
        assert_eq!(
            [999_999, 1500].map(|size| Units::Si.bytes(size)),
            ["1.0 MB", "1.5 kB"]
        );
    }

    #[test]
    fn counts_and_shares() {
        assert_eq!(
            [7, 999, 1000, 1_234_567].map(count),
            ["7", "999", "1,000", "1,234,567"]
        );
        assert_eq!(
            [0, 1, 380, 999, 1000].map(|part| percent(part, 1000)),
            ["0%", "<1%", "38%", ">99%", "100%"]
        );
    }
}

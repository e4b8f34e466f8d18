//! Moments and ages, from seconds since 1970.

use std::time::Duration;

use jiff::{Timestamp, tz::TimeZone};

use super::plural;

/// In seconds.
pub const DAY: u64 = 24 * 3600;
pub const YEAR: u64 = 365 * DAY;

/// In the local time zone, to the minute.
pub fn moment(seconds: i64) -> String {
    let local = Timestamp::from_second(seconds).map(|time| TimeZone::system().to_datetime(time));
    local.map_or_else(
        |_| "out of range".to_owned(),
        |time| time.strftime("%Y-%m-%d %H:%M").to_string(),
    )
}

/// A time so many seconds ahead is put down to clocks that differ.
const CLOCK_SKEW: i64 = 60;

/// How old a moment is, in one unit, as in "3 days". It fits a column.
pub fn age(seconds: i64) -> String {
    seconds_since(seconds).map_or("future".to_owned(), span)
}

/// An age for a sentence, as in "3 days ago".
pub fn ago(seconds: i64) -> String {
    match seconds_since(seconds) {
        Some(seconds) => format!("{} ago", span(seconds)),
        None => "in the future".to_owned(),
    }
}

/// As in "2026-01-02 03:04 (3 days ago)".
pub fn dated(seconds: i64) -> String {
    format!("{} ({})", moment(seconds), ago(seconds))
}

/// `None` for a moment in the future.
fn seconds_since(moment: i64) -> Option<u64> {
    let seconds = Timestamp::now().as_second().saturating_sub(moment);
    (seconds >= -CLOCK_SKEW).then(|| seconds.max(0).unsigned_abs())
}

/// As in "4:07" and "1:04:07".
pub fn stopwatch(time: Duration) -> String {
    let seconds = time.as_secs() % 60;
    let minutes = time.as_secs() / 60;
    if minutes < 60 {
        format!("{minutes}:{seconds:02}")
    } else {
        format!("{}:{:02}:{seconds:02}", minutes / 60, minutes % 60)
    }
}

pub fn span(seconds: u64) -> String {
    if seconds < 60 {
        "<1 min".to_owned()
    } else if seconds < 3600 {
        format!("{} min", seconds / 60)
    } else if seconds < DAY {
        plural(seconds / 3600, "hour", "hours")
    } else if seconds < 60 * DAY {
        plural(seconds / DAY, "day", "days")
    } else if seconds < 2 * YEAR {
        // Sixty days are a little less than two months, but one would read younger than 59 days.
        format!("{} months", (seconds * 12 / YEAR).max(2))
    } else {
        plural(seconds / YEAR, "year", "years")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_time_has_words() {
        assert_eq!(
            [59, 3600, 3 * 86_400, 400 * 86_400].map(span),
            ["<1 min", "1 hour", "3 days", "13 months"]
        );
        let days = |days: u64| span(days * 86_400);
        assert_eq!(
            [41, 59, 60, 729, 730].map(days),
            ["41 days", "59 days", "2 months", "23 months", "2 years"]
        );
        assert_eq!(
            (moment(i64::MAX).as_str(), ago(i64::MAX).as_str()),
            ("out of range", "in the future")
        );
    }
}

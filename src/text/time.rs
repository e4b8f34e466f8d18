//! Moments and ages, from seconds since 1970.

use jiff::{Timestamp, tz::TimeZone};

use super::plural;

/// In the local time zone, to the minute.
pub fn moment(seconds: i64) -> String {
    let local = Timestamp::from_second(seconds).map(|time| TimeZone::system().to_datetime(time));
    local.map_or_else(
        |_| "out of range".to_owned(),
        |time| time.strftime("%Y-%m-%d %H:%M").to_string(),
    )
}

/// How long ago, in one unit.
pub fn age(seconds: i64) -> String {
    span(
        Timestamp::now()
            .as_second()
            .saturating_sub(seconds)
            .max(0)
            .unsigned_abs(),
    )
}

pub fn span(seconds: u64) -> String {
    const DAY: u64 = 24 * 3600;
    match seconds {
        0..60 => "<1 min".to_owned(),
        60..3600 => format!("{} min", seconds / 60),
        3600..DAY => plural(seconds / 3600, "hour", "hours"),
        _ if seconds < 60 * DAY => plural(seconds / DAY, "day", "days"),
        _ if seconds < 730 * DAY => plural(seconds * 12 / (365 * DAY), "month", "months"),
        _ => plural(seconds / (365 * DAY), "year", "years"),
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
        assert_eq!(
            (moment(i64::MAX).as_str(), age(i64::MAX).as_str()),
            ("out of range", "<1 min")
        );
    }
}

//! How fast entries have changed lately, while a tree is being watched.

use std::{collections::VecDeque, sync::Arc, time::Duration};

use crate::tree::{Measure, Tree};

/// A rate is that of this much time, or of the last round if that took longer.
const WINDOW: Duration = Duration::from_secs(10);

/// What had grown and shrunk at some time since the start of watching. These trees hold only what
/// changed, so several rounds of them are cheap to keep.
#[derive(Clone)]
pub struct Moment {
    pub time: Duration,
    pub grew: Arc<Tree>,
    pub shrank: Arc<Tree>,
}

/// The rounds that a rate may yet start from, the earliest first.
#[derive(Default)]
pub struct Recent {
    measure: Measure,
    moments: VecDeque<Moment>,
}

impl Recent {
    /// Notes a round, and gives the one that its rates start from. There is none for the first
    /// round in a measure.
    pub fn add(&mut self, now: Moment, measure: Measure) -> Option<Moment> {
        let old_measure = std::mem::replace(&mut self.measure, measure);
        if old_measure != measure {
            self.moments.clear();
        }
        // The last round stays however old it is, so that the rates have a start.
        while self.moments.len() > 1 && self.moments[0].time + WINDOW < now.time {
            self.moments.pop_front();
        }
        let start = self.moments.front().cloned();
        self.moments.push_back(now);
        start
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rate_starts_ten_seconds_ago_or_at_the_last_round() {
        let tree = Arc::new(Tree::default());
        let mut recent = Recent::default();
        let start_for = |seconds| {
            let now = Moment {
                time: Duration::from_secs(seconds),
                grew: tree.clone(),
                shrank: tree.clone(),
            };
            Some(recent.add(now, Measure::Disk)?.time.as_secs())
        };
        assert_eq!(
            [0, 4, 8, 12, 60].map(start_for),
            [None, Some(0), Some(0), Some(4), Some(12)]
        );
    }
}

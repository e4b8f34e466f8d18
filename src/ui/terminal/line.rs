//! Keeps pictures from piling up on the way to the terminal, where keys would wait behind them.
//!
//! A write returns as soon as ssh or the kernel has the bytes. So each batch of images ends in a
//! question, and only so much is sent ahead of the answers as the line takes in a moment.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use crate::graphics::Budget;

/// A terminal that has not answered by then is taken to answer nothing.
const LONGEST_ANSWER: Duration = Duration::from_millis(1500);
/// One that has answered before may only be at the end of a very slow line.
const LONGEST_LATER_ANSWER: Duration = Duration::from_secs(5);
/// How long the images that are under way may hold up the next frame.
const LONGEST_QUEUE: Duration = Duration::from_millis(60);
/// In bytes.
const SMALLEST_WINDOW: usize = 2 << 10;
const FIRST_WINDOW: usize = 32 << 10;
const LARGEST_WINDOW: usize = 4 << 20;
const MOST_GROWTH: usize = 4;

pub struct Line {
    /// When each open question was sent, and how many bytes of images went before it.
    open: VecDeque<(Instant, usize)>,
    /// The quickest answer so far.
    latency: Option<Duration>,
    /// How many bytes of images may be under way.
    window: usize,
}

impl Default for Line {
    fn default() -> Line {
        Line {
            open: VecDeque::new(),
            latency: None,
            window: FIRST_WINDOW,
        }
    }
}

impl Line {
    pub fn has_answered(&self) -> bool {
        self.latency.is_some()
    }

    pub fn note_question(&mut self, image_bytes: usize, now: Instant) {
        if self.time_for_answers(now).is_none() {
            // The open questions are overdue, so their answers are taken to be lost.
            self.open.clear();
        }
        self.open.push_back((now, image_bytes));
    }

    /// Closes the oldest question, and fits the window to the speed that its answer shows.
    pub fn note_answer(&mut self, now: Instant) {
        let Some((asked, bytes)) = self.open.pop_front() else {
            return;
        };
        let took = now - asked;
        let latency = self.latency.map_or(took, |latency| latency.min(took));
        self.latency = Some(latency);
        let transfer_time = took - latency;
        // At this speed, the line takes so many bytes in its latency and `LONGEST_QUEUE`. If the
        // transfer took no time, the cast saturates.
        let suitable =
            (bytes as f64 * (latency + LONGEST_QUEUE).div_duration_f64(transfer_time)) as usize;
        // A small batch that was quick says nothing of a large one, so it limits the growth.
        let most = self.window.max(MOST_GROWTH * bytes).min(LARGEST_WINDOW);
        let was_too_slow = transfer_time > LONGEST_QUEUE;
        let could_take_more = suitable > self.window;
        if bytes > 0 && (was_too_slow || could_take_more) {
            self.window = suitable.clamp(SMALLEST_WINDOW, most);
        }
    }

    /// For how much longer answers are expected.
    pub fn time_for_answers(&self, now: Instant) -> Option<Duration> {
        let longest = if self.has_answered() {
            LONGEST_LATER_ANSWER
        } else {
            LONGEST_ANSWER
        };
        let &(last_asked, _) = self.open.back()?;
        longest.checked_sub(now - last_asked)
    }

    /// How many bytes of images may be sent. A terminal that answers nothing gets all at once.
    pub fn budget(&self, now: Instant) -> Budget {
        let window = if self.has_answered() {
            self.window
        } else {
            usize::MAX
        };
        let expects_answers = self.time_for_answers(now).is_some();
        let under_way: usize = if expects_answers {
            self.open.iter().map(|(_, bytes)| bytes).sum()
        } else {
            0
        };
        Budget {
            now: window.saturating_sub(under_way),
            largest: window,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The window after some full batches on a line with so many bytes a second.
    fn settled_window(speed: f64, latency: Duration) -> usize {
        let mut line = Line::default();
        let mut now = Instant::now();
        let mut bytes = 0;
        for _ in 0..10 {
            line.note_question(bytes, now);
            assert!(bytes == 0 || line.budget(now).now == 0);
            now += latency + Duration::from_secs_f64(bytes as f64 / speed);
            line.note_answer(now);
            bytes = line.budget(now).now;
        }
        bytes
    }

    #[test]
    fn the_window_is_what_the_line_takes_in_its_latency_and_a_moment() {
        let near = Duration::from_millis(1);
        assert!((7_000..8_000).contains(&settled_window(125e3, near)));
        assert_eq!(settled_window(1e9, near), LARGEST_WINDOW);
        assert!(settled_window(1e7, Duration::from_millis(200)) > 2_000_000);
    }

    #[test]
    fn an_answer_that_is_lost_holds_pictures_up_only_for_a_while() {
        let mut line = Line::default();
        let now = Instant::now();
        line.note_question(0, now);
        line.note_answer(now);
        line.note_question(FIRST_WINDOW, now);
        assert_eq!(line.budget(now + LONGEST_ANSWER).now, 0);
        assert_eq!(
            line.budget(now + 2 * LONGEST_LATER_ANSWER).now,
            FIRST_WINDOW
        );
    }
}

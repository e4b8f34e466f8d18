//! The way that the arrows have taken. Tiles differ in size, so only memory can make the opposite
//! arrow lead back.

use crate::map::{Direction, Subject};

#[derive(Default)]
pub struct Trail {
    /// Where each step started and which way it went, the latest last.
    steps: Vec<(Subject, Direction)>,
    /// Where the latest ended. Once anything else is selected, the trail is void.
    end: Option<Subject>,
}

impl Trail {
    /// Takes the last step back, if this one is its opposite.
    pub fn retrace(&mut self, from: &Subject, direction: Direction) -> Option<Subject> {
        if self.end.as_ref() != Some(from) {
            self.steps.clear();
        }
        let (start, _) = self
            .steps
            .pop_if(|(_, last)| *last == direction.opposite())?;
        self.end = Some(start.clone());
        Some(start)
    }

    pub fn add(&mut self, from: &Subject, direction: Direction, to: &Subject) {
        self.steps.push((from.clone(), direction));
        self.end = Some(to.clone());
    }
}

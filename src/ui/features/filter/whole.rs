//! The sizes that the directories have without the filter.

use crate::{
    tree::{Measure, PerDir},
    ui::shared::{Context, Lookup},
};

#[derive(Default)]
pub struct WholeSizes {
    /// The answer repeats the measure, so that sizes in an earlier one are not shown.
    sizes: Lookup<Measure, (Measure, PerDir<u64>)>,
}

impl WholeSizes {
    pub fn update(&mut self, cx: &Context) {
        if cx.model.filter().is_none() || cx.shows_changes() || !cx.model.is_finished() {
            return self.sizes.reset();
        }
        let measure = cx.measure();
        let start = || {
            cx.read_tree(move |tree, stop| {
                let whole = tree.unfiltered(stop);
                let mut sizes = PerDir::new(&whole, 0);
                for (dir, _) in whole.dir_names() {
                    sizes[dir] = whole.dir_entry(dir).size(measure);
                }
                (measure, sizes)
            })
        };
        self.sizes.ask(cx.model.revision(), measure, start);
    }

    /// `None` without a filter, and until it is known.
    pub fn of_current_dir(&self, cx: &Context) -> Option<u64> {
        let (measure, sizes) = self.sizes.answer()?;
        sizes
            .get(cx.dir())
            .copied()
            .filter(|_| *measure == cx.measure())
    }
}

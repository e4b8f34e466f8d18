//! The context, and each feature with its private state.

use std::{sync::mpsc::Sender, time::Instant};

use ratatui::layout::{Position, Size};

use super::pace::Pace;
use crate::{
    cli::Settings,
    load::Dated,
    ui::{
        events::Event,
        features::{
            self,
            above::Above,
            advice::Advice,
            comparison::Comparison,
            filter::{Filter, WholeSizes},
            map::MapView,
            marks,
            missing::Gauge,
            outline::Outline,
            refresh::Refresh,
            sorting::Sorter,
            trash::Undo,
            watch::Watch,
        },
        panel::{Panel, Tab},
        shared::{Context, Effect, Modal, Work},
    },
};

pub struct App {
    pub cx: Context,
    pub screen: Size,
    /// The size of a cell, if the mouse is reported in pixels.
    pub mouse_scale: Option<Size>,

    pub map: MapView,
    pub outline: Outline,
    pub panel: Panel,
    pub modal: Option<Box<dyn Modal>>,
    pub filter: Filter,
    pub watch: Watch,
    pub(super) comparison: Comparison,
    pub(super) sorter: Sorter,
    pub(super) gauge: Gauge,
    pub(super) marked: marks::Total,
    pub(super) unfiltered: WholeSizes,
    pub(super) undo: Undo,
    pub(super) advice: Advice,
    pub(super) above: Above,
    pub(super) refresh: Refresh,

    pub pace: Pace,
    /// The user has stepped from the map into the outline.
    pub(super) is_outline_opened: bool,
    /// Takes the place of the status line until the next key.
    pub notice: Option<String>,
    pub last_click: Option<(Position, Instant)>,
    /// When the key for going up was pressed, if it was the last key.
    pub last_up_key: Option<Instant>,
    /// The space that deleting has freed so far.
    pub(super) freed: u64,
    pub(super) effect: Option<Effect>,
    pub(super) quitting: Quitting,
    /// What to say once the terminal has been given back.
    pub last_words: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quitting {
    No,
    AfterRemoval,
    Now,
}

impl App {
    pub fn new(settings: &Settings, old: Option<Dated>, events: Sender<Event>) -> App {
        let cx = Context::new(settings, old, events);
        App {
            screen: Size::ZERO,
            mouse_scale: None,
            map: MapView::new(&cx),
            outline: Outline::default(),
            panel: Panel::new(features::tabs()),
            modal: None,
            filter: Filter::new(&cx),
            watch: Watch::default(),
            comparison: Comparison::default(),
            sorter: Sorter::default(),
            gauge: Gauge::default(),
            marked: marks::Total::default(),
            unfiltered: WholeSizes::default(),
            undo: Undo::default(),
            advice: Advice::new(),
            above: Above::default(),
            refresh: Refresh::default(),
            pace: Pace::new(settings.slow_updates),
            is_outline_opened: false,
            notice: None,
            last_click: None,
            last_up_key: None,
            freed: 0,
            effect: None,
            quitting: Quitting::No,
            last_words: Vec::new(),
            cx,
        }
    }

    pub fn notify(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
    }

    pub fn has_quit(&self) -> bool {
        match self.quitting {
            Quitting::No => false,
            Quitting::AfterRemoval => self.cx.model.removal().is_none(),
            Quitting::Now => true,
        }
    }

    /// Whether the screen changes with time alone.
    pub fn needs_frames(&self) -> bool {
        self.is_working()
            || self
                .modal
                .as_ref()
                .is_some_and(|modal| modal.needs_frames())
    }

    pub(super) fn is_working(&self) -> bool {
        self.work().is_some() || self.cx.model.removal().is_some()
    }

    /// Whether the open tab cannot list a tree of changes.
    pub(super) fn needs_current_tree(&self) -> bool {
        self.panel.tab().is_some_and(|tab| !tab.works_on_changes())
    }

    pub(super) fn is_listing(&self) -> bool {
        self.panel.tab().is_some()
    }

    pub(super) fn is_jumping(&self) -> bool {
        self.map.letters().is_some()
    }

    pub(super) fn asks_about_entries(&self) -> bool {
        self.modal
            .as_ref()
            .is_some_and(|modal| modal.asks_about_entries())
    }

    pub(super) fn pauses_watching(&self) -> bool {
        self.asks_about_entries() || self.is_jumping() || self.filter.is_pending(&self.cx)
    }

    /// What the user is waiting for. Work that only brings an answer up to date does not count,
    /// or Esc would change its meaning all the time.
    pub(super) fn work(&self) -> Option<Work> {
        let cx = &self.cx;
        let all = [
            (self.filter.is_pending(cx), Work::Filtering),
            (self.panel.tab().is_some_and(Tab::is_waiting), Work::Listing),
            (self.comparison.is_running(), Work::Comparing),
            (cx.display.sorting != cx.scene.sorting, Work::Sorting),
            (self.map.is_coloring(), Work::Coloring),
        ];
        let first = all
            .into_iter()
            .find_map(|(is_awaited, work)| is_awaited.then_some(work));
        let of_modal = self.modal.as_ref().and_then(|modal| modal.work());
        of_modal.or(first)
    }
}

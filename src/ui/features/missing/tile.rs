//! The tile for the space that the scan of a mount point did not find.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::{Modifier, Style},
};

use crate::{
    cli::keys::Action,
    style::{Colors, Look, Role, Tint},
    text::{Charset, percent, width},
    tree::Measure,
    ui::shared::{Context, Highlighted, Status},
    widgets::Pen,
};

/// The missing share of the used space, if it is large and the map shows all that was found.
pub fn share(cx: &Context) -> Option<f64> {
    let gap = cx.known_gap().filter(|gap| gap.is_large())?;
    let shows_all = cx.is_at_top() && cx.measure() == Measure::Disk && !cx.shows_changes();
    shows_all.then(|| gap.size() as f64 / gap.usage.used as f64)
}

pub fn status(cx: &Context) -> Option<Status> {
    let gap = cx.known_gap()?;
    let share = percent(gap.size(), gap.usage.used);
    Some(Status {
        name: "not found".into(),
        facts: vec![
            cx.settings.look.units.bytes(gap.size()),
            format!("{share} of what df counts as used"),
        ],
        ..Status::default()
    })
}

/// `letters` are what the user types to jump to this tile, while a jump is under way.
pub fn draw(cx: &Context, letters: Option<&str>, buffer: &mut Buffer) {
    let area = cx.scene.areas.missing;
    let Some(gap) = cx.known_gap().filter(|_| !area.is_empty()) else {
        return;
    };
    let look = cx.look();
    let (text, dots) = styles(&look, cx.scene.highlighted == Highlighted::MissingSpace);
    stipple(buffer, area, look.charset, dots);

    let mut lines = vec!["not found".to_owned(), look.units.bytes(gap.size())];
    if !cx.scene.areas.is_missing_to_scale {
        lines.push("(more than this area)".to_owned());
    }
    lines.push(format!("{} says why", cx.key_of(Action::Missing)));
    lines.extend(letters.map(|letters| format!("[{letters}]")));
    if usize::from(area.height) < lines.len() {
        lines = vec![lines.join("  ")];
    }
    let widest = lines.iter().map(|line| width(line)).max().unwrap_or(0);
    for (index, (line, row)) in lines.iter().zip(area.rows()).enumerate() {
        let style = if index == 0 { text.bold() } else { text };
        Pen::new(buffer, row).write(&format!(" {line:widest$} "), style);
    }
}

/// For the label, and for the dots.
fn styles(look: &Look, is_selected: bool) -> (Style, Style) {
    let filled = |role| {
        let swatch = look.swatch(Tint::Grey, role);
        Style::reset().bg(swatch.fill).fg(swatch.ink)
    };
    if matches!(look.colors, Colors::None | Colors::Ansi16) {
        let mut label = Style::reset();
        label.add_modifier.set(Modifier::REVERSED, is_selected);
        return (label, Style::reset().dim());
    }
    let label = filled(if is_selected {
        Role::Selected
    } else {
        Role::Group
    });
    let dots = look.swatch(Tint::Grey, Role::Bar(1)).fill;
    (label, filled(Role::Group).fg(dots))
}

/// Dots set it apart from the tiles of real entries.
fn stipple(buffer: &mut Buffer, area: Rect, charset: Charset, style: Style) {
    for position in area.positions() {
        // Every fourth cell has a dot, and each row is shifted by two cells.
        let is_dot = (position.x + 2 * position.y).is_multiple_of(4);
        let symbol = if is_dot { charset.pick('·', '.') } else { ' ' };
        buffer[position].set_char(symbol).set_style(style);
    }
}

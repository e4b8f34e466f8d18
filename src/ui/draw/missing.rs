//! The tile for the space that the scan of a mount point did not find.

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use crate::{
    cli::keys::Action,
    style::{Colors, Look, Role, Tint},
    text::{Charset, width},
    ui::state::{App, Focus},
    widgets::Pen,
};

pub fn draw(app: &App, buffer: &mut Buffer) {
    let area = app.scene.areas.missing;
    let Some(gap) = app.scene.gap.as_ref().filter(|_| !area.is_empty()) else {
        return;
    };
    let look = app.look();
    let (text, hatching) = styles(&look, app.scene.is_missing_selected);
    hatch(buffer, area, look.charset, hatching);

    let mut lines = vec!["not found".to_owned(), look.units.bytes(gap.size())];
    if !app.scene.areas.is_missing_to_scale {
        lines.push("(more than this area)".to_owned());
    }
    lines.push(format!("{} says why", app.key_of(&[Action::Missing])));
    if let Focus::Jump(jump) = &app.focus {
        lines.extend(
            jump.remaining_for_missing()
                .map(|letters| format!("[{letters}]")),
        );
    }
    if usize::from(area.height) < lines.len() {
        lines = vec![lines.join("  ")];
    }
    let widest = lines.iter().map(|line| width(line)).max().unwrap_or(0);
    for (index, (line, row)) in lines.iter().zip(area.rows()).enumerate() {
        let style = if index == 0 { text.bold() } else { text };
        Pen::new(buffer, row).write(&format!(" {line:widest$} "), style);
    }
}

/// For the label, and for the hatching.
fn styles(look: &Look, is_selected: bool) -> (Style, Style) {
    if matches!(look.colors, Colors::None | Colors::Ansi16) {
        let style = if is_selected {
            Style::reset().reversed()
        } else {
            Style::reset()
        };
        return (style, style.dim());
    }
    let role = if is_selected {
        Role::Selected
    } else {
        Role::Group
    };
    let swatch = look.swatch(Tint::GREY, role);
    let lines = look.swatch(Tint::GREY, Role::Bar(1)).fill;
    let style = Style::reset().bg(swatch.fill);
    (style.fg(swatch.ink), style.fg(lines))
}

/// Hatching sets it apart from the tiles of real entries.
fn hatch(buffer: &mut Buffer, area: Rect, charset: Charset, style: Style) {
    for position in area.positions() {
        let is_on_line = (position.x + position.y).is_multiple_of(6);
        let symbol = if is_on_line {
            charset.pick('╱', '/')
        } else {
            ' '
        };
        buffer[position].set_char(symbol).set_style(style);
    }
}

//! Whole screens, styles included. After a change that is meant, `INSTA_UPDATE=always cargo test`
//! records them anew.

use std::fmt::Write;

use ratatui::buffer::Buffer;

use super::User;
use crate::{tree::fixture::undated_listings, widgets::ansi};

const DATA: &str = "lib/sdk/bin/compiler=900000 lib/sdk/bin/linker-1.32=400000 \
    lib/sdk/bin/linker-1.33=380000 lib/sdk/share/doc/html/index.html=700000 \
    lib/sdk/share/doc/html/search.js=250000 lib/sdk/README=90 lib/runtime/modules=800000 \
    lib/runtime/release=90000 lib/libz.so.1=240000 videos/conference-talk.mkv=1100000 \
    videos/holiday.mp4=500000 notes.txt=260000 a=900 b=500";

/// The text, then a letter for each cell's style, then what the letters stand for.
fn describe(buffer: &Buffer) -> String {
    let letter = |index: usize| {
        ('a'..='z')
            .chain('A'..='Z')
            .chain('!'..='@')
            .chain('α'..='ω')
            .nth(index)
            .unwrap()
    };
    let mut text = ansi::lines(buffer, false) + "\n";
    let mut styles = Vec::new();
    for row in buffer.content.chunks(buffer.area.width.into()) {
        for cell in row {
            let style = (cell.fg, cell.bg, cell.modifier);
            if !styles.contains(&style) {
                styles.push(style);
            }
            text.push(letter(
                styles.iter().position(|known| *known == style).unwrap(),
            ));
        }
        text.push('\n');
    }
    for (index, (fg, bg, modifier)) in styles.iter().enumerate() {
        write!(text, "\n{}: {fg} on {bg}, {modifier:?}", letter(index)).unwrap();
    }
    text
}

fn screen(flags: &str, keys: &str) -> String {
    describe(
        &User::with(flags, undated_listings("/data", DATA))
            .press(keys)
            .frame(),
    )
}

#[test]
fn in_colour_with_a_frame_selected() {
    insta::assert_snapshot!(screen("", ""));
}

#[test]
fn in_lines_with_a_leaf_selected() {
    insta::assert_snapshot!(screen("--color never", "Tab Tab"));
}

#[test]
fn by_type_in_ascii_with_a_member_of_a_group_selected() {
    insta::assert_snapshot!(screen("--ascii --color-by type --theme light", "End"));
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn wide_with_the_outline_and_a_nested_selection() {
    let mut user = User::with("--color never", undated_listings("/data", DATA));
    insta::assert_snapshot!(describe(&user.resize(120, 30).press("j j j").frame()));
}

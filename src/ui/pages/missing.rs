//! The page on the used space that the scan did not find.

use super::{Content, paragraph};
use crate::{
    describe::missing::explain,
    missing::Missing,
    text::{capitalized, plural},
    ui::state::App,
};

const MOST_PARTS: usize = 100;

pub fn content(app: &App) -> Content {
    let rows = match &app.scene.missing {
        Some(Ok(missing)) => rows(app, missing),
        Some(Err(cause)) => vec![paragraph(format!("This cannot be told: {cause}."))],
        None if app.model.current().is_finished() => vec![paragraph("Looking...")],
        None => vec![paragraph("This can be told when the scan has finished.")],
    };
    Content {
        title: "Space that the scan did not find".into(),
        rows,
        ..Content::default()
    }
}

fn rows(app: &App, missing: &Missing) -> Vec<(String, String)> {
    let look = &app.settings.look;
    let gap = &missing.gap;
    let bytes = |bytes| look.units.bytes(bytes);
    let mut rows = vec![paragraph(format!(
        "df counts {} as used on {}, and the scan found {}. That leaves {}:",
        bytes(gap.usage.used),
        look.charset.escape_path(&gap.mount_point),
        bytes(gap.found),
        bytes(gap.size()),
    ))];
    for part in missing.parts.iter().take(MOST_PARTS) {
        let cause = explain(look, gap, &part.cause);
        rows.push(paragraph(""));
        rows.push((format!("{:>8}", bytes(part.size)), capitalized(&cause.what)));
        rows.push((" ".repeat(8), capitalized(&cause.advice)));
    }
    if missing.parts.len() > MOST_PARTS {
        let more = plural(
            (missing.parts.len() - MOST_PARTS) as u64,
            "smaller part",
            "smaller parts",
        );
        rows.push(paragraph(format!("--missing also lists {more}.")));
    }
    if gap.usage.reserved > 0 {
        rows.push(paragraph(""));
        let reserved = bytes(gap.usage.reserved);
        rows.push(paragraph(format!(
            "Another {reserved} is reserved for root, and is neither used nor free."
        )));
    }
    rows
}

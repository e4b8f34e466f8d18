//! The question whether to quit.

use crate::{
    cli::keys::Key,
    remove::Method,
    text::plural,
    ui::shared::{Content, Context, Hint, Page, Request, paragraph},
};

pub struct Quit {
    /// The question is about a removal, and so ends with it.
    is_about_removal: bool,
}

impl Quit {
    /// `None` if there is no reason to ask.
    pub fn question(cx: &Context) -> Option<Quit> {
        let is_about_removal = cx.model.removal().is_some();
        (is_about_removal || cx.settings.confirms_quit || !cx.marks.is_empty())
            .then_some(Quit { is_about_removal })
    }
}

impl Page for Quit {
    fn content(&self, cx: &Context) -> Content {
        let doing = match cx.model.removal().map(|removal| removal.method) {
            None => return plain_question(cx),
            Some(Method::Trash) => "moving entries to the trash",
            Some(Method::PutBack) => "putting entries back",
            Some(Method::Delete) => "deleting",
            Some(Method::Share) => "sharing blocks",
        };
        let rows = vec![
            paragraph(format!(
                "orthodu is still {doing}. Quitting leaves that half done."
            )),
            paragraph("y stops and quits, Enter lets it go on."),
        ];
        Content::new("Quit?", rows)
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let is_moot = self.is_about_removal && cx.model.removal().is_none();
        Vec::from_iter(is_moot.then_some(Request::CloseModal))
    }

    fn take_key(&mut self, _cx: &Context, key: Key) -> Option<Vec<Request>> {
        match key.in_latin() {
            Key::Char('y') | Key::Ctrl('C') => Some(vec![Request::CloseModal, Request::Quit]),
            Key::Char('n') => Some(vec![Request::CloseModal]),
            _ => None,
        }
    }

    fn answers(&self) -> Option<Vec<Hint>> {
        let yes = if self.is_about_removal {
            "stop and quit"
        } else {
            "quit"
        };
        Some(vec![
            Hint::fixed("Enter Esc n", "go on"),
            Hint::fixed("y", yes),
        ])
    }
}

fn plain_question(cx: &Context) -> Content {
    let mut rows = Vec::new();
    if !cx.marks.is_empty() {
        let marked = plural(cx.marks.len() as u64, "entry is", "entries are");
        rows.push(paragraph(format!(
            "{marked} marked. Quitting forgets that, and removes nothing."
        )));
    }
    rows.push(paragraph("y quits, Enter stays."));
    Content::new("Quit?", rows)
}

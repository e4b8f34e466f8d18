//! The help, the manual page, the help screen and the docs say the same.

use std::{collections::BTreeSet, fs, path::Path};

use regex::Regex;

use crate::support::Sandbox;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const FLAG: &str = r"(?:^|[ `])(--?[a-zA-Z][a-z-]*)";

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

fn all_pages() -> Vec<String> {
    let mut names = vec!["README.md".to_owned()];
    for entry in fs::read_dir(Path::new(ROOT).join("docs")).unwrap() {
        names.push(format!("docs/{}", entry.unwrap().file_name().display()));
    }
    names.retain(|name| name.ends_with(".md"));
    names
}

/// The first group of each match.
fn captures(pattern: &str, text: &str) -> Vec<String> {
    let regex = Regex::new(pattern).unwrap();
    let matches = regex.captures_iter(text);
    matches.map(|found| found[1].to_owned()).collect()
}

/// The manual page without its changes of font and its escapes.
fn manual() -> String {
    let roff = Sandbox::new("").run("--man").ok();
    let escapes = Regex::new(r"\\f.|\\&|\\").unwrap();
    escapes
        .replace_all(&roff.replace(r"\*(Aq", "'"), "")
        .into_owned()
}

fn flags_in(terms: &[String]) -> BTreeSet<String> {
    terms.iter().flat_map(|term| captures(FLAG, term)).collect()
}

/// Each action of the page on keys, with its keys.
fn documented_keys() -> Vec<(String, Vec<String>)> {
    let mut actions = Vec::new();
    for row in page("docs/keys.md")
        .lines()
        .filter(|line| line.starts_with("| `"))
    {
        let cells: Vec<&str> = row.split(" | ").collect();
        let action = cells[1].trim_matches('`').to_owned();
        actions.push((action, captures("`([^`]+)`", cells[0])));
    }
    actions
}

fn help_screen(sandbox: &Sandbox, flags: &str) -> String {
    let mut session = sandbox.open(&format!("--ascii --view list {flags} tree"));
    session
        .resize(120, 100)
        .send("?")
        .wait_for("Partly unreadable");
    // The first and the last lines are not the dialog's.
    let text = session.text();
    captures(r"(?m)\| (.*?) *\|", &text).join("\n")
}

#[test]
fn the_help_the_manual_and_the_docs_list_the_same_flags() {
    let help = Sandbox::new("").run("--help").ok();
    let in_help = flags_in(&captures(r"(?m)^ {2,6}((?:-., )?--[a-z-]+)", &help));
    let in_manual = flags_in(&captures(r"(?m)^\.TP\n(-.*)", &manual()));
    let flags_page = page("docs/flags.md");
    let (own_flags, _) = flags_page.split_once("## Coming from du").unwrap();
    let in_docs = flags_in(&captures(r"(?m)^\| (`[^|]*)", own_flags));
    assert!(in_help.contains("--compare") && in_help.contains("-x"));
    assert_eq!(in_manual, in_help);
    assert_eq!(in_docs, in_help);
}

#[test]
fn every_long_flag_that_the_docs_name_is_known() {
    let sandbox = Sandbox::new("");
    let mut flags = BTreeSet::new();
    for name in all_pages() {
        let text = page(&name);
        flags.extend(captures(r"`(--[a-z-]*[a-z])[ `]", &text));
        for command in captures(r"(?m)(?:^|[ `])orthodu (-[^`|#\n]*)", &text) {
            flags.extend(captures("(--[a-z-]*[a-z])", &command));
        }
    }
    assert!(flags.len() > 50);
    for flag in flags {
        // The error names the first word that is not known.
        let ran = sandbox.run(&format!("{flag} --no-such-flag"));
        assert!(
            !ran.err.contains(&format!("unexpected argument '{flag}'")),
            "{flag}"
        );
    }
}

#[test]
fn the_docs_name_every_action_with_the_keys_that_it_has() {
    let sandbox = Sandbox::new("file=1");
    let config = sandbox.dir().join("config");
    let documented = documented_keys();

    fs::write(&config, "[keys]\nunknown = 'x'").unwrap();
    let refusal = sandbox.run("--config config").err;
    let (_, allowed) = refusal.trim().split_once("allowed are ").unwrap();
    let actions: BTreeSet<&str> = documented.iter().map(|(action, _)| &**action).collect();
    assert_eq!(actions, allowed.split(", ").collect());

    // If the docs are right, a config that repeats them changes nothing.
    let bindings = documented
        .iter()
        .map(|(action, keys)| format!("{action} = {keys:?}\n"));
    fs::write(
        &config,
        "[keys]\n".to_owned() + &String::from_iter(bindings),
    )
    .unwrap();
    assert_eq!(
        help_screen(&sandbox, "--config config"),
        help_screen(&sandbox, "")
    );
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn the_manual_and_the_help_screen_have_the_keys_of_the_docs() {
    let manual = manual();
    let (_, from_keys) = manual.split_once(".SH KEYS").unwrap();
    let (section, _) = from_keys.split_once(".SH").unwrap();
    let screen = help_screen(&Sandbox::new("file=1"), "");
    let mut in_manual = BTreeSet::new();
    for definition in captures(r"\.TP\n(.*\n.*)", section) {
        let (keys, text) = definition.split_once('\n').unwrap();
        let row = Regex::new(&format!(
            "(?m)^{} +{}$",
            regex::escape(keys),
            regex::escape(text)
        ));
        assert!(row.unwrap().is_match(&screen), "{definition}\n{screen}");
        let keys = keys.replace("arrows", "Left Down Up Right");
        in_manual.extend(keys.split_whitespace().map(str::to_owned));
    }
    let in_docs = documented_keys().into_iter().flat_map(|(_, keys)| keys);
    assert_eq!(in_manual, in_docs.collect());
}

#[test]
fn every_link_in_the_docs_leads_somewhere() {
    for name in all_pages() {
        for link in captures(r"\]\(([^)]+)\)", &page(&name)) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let mut target = Path::new(ROOT).join(&name);
            if !file.is_empty() {
                target.set_file_name(file);
            }
            assert!(target.exists(), "{name}: {link}");
            if !anchor.is_empty() {
                let headings = captures("(?m)^#+ (.*)", &fs::read_to_string(target).unwrap());
                let mut anchors = headings.iter().map(|heading| as_anchor(heading));
                assert!(anchors.any(|known| known == anchor), "{name}: {link}");
            }
        }
    }
}

fn as_anchor(heading: &str) -> String {
    let is_kept = |char: &char| char.is_alphanumeric() || *char == '-';
    let with_hyphens = heading.to_lowercase().replace(' ', "-");
    with_hyphens.chars().filter(is_kept).collect()
}

//! The config file, completions and the manual.

use std::fs;

use crate::support::Sandbox;

fn with_config(bytes: &[u8]) -> Sandbox {
    let sandbox = Sandbox::new("keep~2000 a.iso~50000");
    fs::create_dir_all(sandbox.dir().join("home/.config/orthodu")).unwrap();
    fs::write(
        sandbox.dir().join("home/.config/orthodu/config.toml"),
        bytes,
    )
    .unwrap();
    sandbox
}

#[test]
fn the_sample_sets_defaults_and_keys_and_the_command_line_wins() {
    let text = include_str!("../samples/config-1.toml");
    let windows: Vec<_> = format!("\u{feff}{}", text.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for sandbox in [with_config(text.as_bytes()), with_config(&windows)] {
        let sizes = [
            "",
            "--bytes",
            "--no-si --no-exclude",
            "--inodes",
            "--no-config -A",
        ]
        .map(|flags| sandbox.run(&format!("-s {flags} tree")).ok());
        assert_eq!(
            sizes,
            ["2.0 kB", "2000", "51 KiB", "2", "51 KiB"].map(|size| format!("{size}\ttree\n"))
        );
        sandbox
            .open("tree")
            .wait_for_line(0, "1 exclude")
            .wait_for("D remove")
            .send("D")
            .wait_for("Remove 1 entry");
    }
}

#[test]
fn a_fault_names_the_file_the_line_and_what_is_allowed() {
    let faults = [
        (
            "si = true\ncolour = 1",
            "config.toml, line 2: unknown key colour; allowed are apparent-size",
        ),
        ("theme = 'pink'", "dark, light, colorblind"),
        ("si = 'yes'", "true or false"),
        ("[keys]\nfly = 'x'", "line 2: unknown action fly"),
        ("[keys]\nquit = 'Escape'", "unknown key Escape"),
        (
            "[keys]\nmark = 'x'\nquit = 'x'",
            "line 3: the key x is given to two actions",
        ),
        (
            "si = true\nbytes = true",
            "line 2: --si cannot be used with --bytes",
        ),
        ("\n\nsi = ", "line 3"),
    ];
    faults.iter().for_each(|(text, cause)| {
        with_config(text.as_bytes())
            .run("-s")
            .is_refused_with(cause)
    });
    Sandbox::new("")
        .run("--config none")
        .is_refused_with("none: No such file");
}

#[test]
fn a_file_that_the_config_names_is_found_from_anywhere() {
    for (name, place) in [
        ("list", "home/.config/orthodu/list"),
        ("~/list", "home/list"),
    ] {
        let sandbox = with_config(format!("exclude-from = '{name}'").as_bytes());
        fs::write(sandbox.dir().join(place), "*.iso").unwrap();
        assert_eq!(sandbox.run("-sA --bytes tree").ok(), "2000\ttree\n");
    }
}

#[test]
fn a_config_directory_that_cannot_be_entered_is_no_config() {
    let script =
        r#"trap 'chmod 755 home/.config' EXIT; chmod 0 home/.config; "$ORTHODU" -sA --bytes tree"#;
    assert_eq!(
        with_config(b"broken").shell_without_root(script).ok(),
        "52000\ttree\n"
    );
}

#[test]
fn completions_and_the_manual_know_the_flags() {
    for flags in [
        "--completions bash",
        "--completions zsh",
        "--completions fish",
        "--man",
    ] {
        assert!(with_config(b"broken").run(flags).ok().contains("compare"));
    }
}

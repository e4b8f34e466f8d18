//! Moving about, lists, marks and dialogs.

use proptest::prelude::*;

use super::User;
use crate::{
    seeded::seeded,
    tree::{
        Note,
        fixture::{listings, random_text},
    },
};

pub const HOME: &str = "videos/talk.mkv=5000 videos/trip.mp4=3000 code/app/target/debug/app=4000 \
    code/app/target/debug/lib=900 notes.txt=1000 a=3 b=2 c=1";

fn at_home() -> User {
    User::with("", listings(HOME))
}

#[test]
fn opening_passes_through_single_directories_and_going_up_undoes_it() {
    let mut user = at_home();
    assert_eq!(
        user.press("Tab Enter").place(),
        "root/code/app/target/debug"
    );
    assert_eq!(user.selected(), "app");
    assert_eq!(user.press("Esc").place(), "root");
    assert_eq!(user.selected(), "code/");
    assert_eq!(user.press("Esc u").place(), "root");
}

#[test]
fn esc_returns_to_the_view_that_was_left_and_backspace_goes_up_one() {
    let deep = "a/b/c/x=9000 a/b/c/y=8000 a/b/other=4000 a/side=4000 z=4000";
    let mut user = User::with("", listings(deep));
    assert_eq!(user.resize(160, 48).press("j j").selected(), "a/b/c/");
    assert_eq!(user.press("Enter Esc").place(), "root");
    assert_eq!(user.selected(), "a/b/c/");
    assert_eq!(user.press("Enter Backspace").place(), "root/a/b");
    assert_eq!(user.press("Enter Esc").place(), "root/a/b");
    assert_eq!(user.press("Esc").place(), "root");
    assert_eq!(user.press("T Enter").place(), "root/a/b/c");
    assert_eq!(user.press("Esc").place(), "root");
}

#[test]
fn f_keeps_the_query_of_find_as_the_filter_and_esc_at_the_top_removes_it() {
    let mut user = at_home();
    assert!(user.press("/ m k v Tab F").screen().contains("only mkv"));
    assert!(user.press("Enter Esc").screen().contains("only mkv"));
    assert!(!user.press("Esc").screen().contains("only mkv"));
    assert!(user.press("Esc").screen().contains("This is the top"));
}

#[test]
fn q_asks_first_if_anything_is_marked() {
    let mut user = at_home();
    assert!(user.press("Space q").screen().contains("1 entry is marked"));
    assert!(!user.press("Enter").app.has_quit());
    assert!(user.press("q y").app.has_quit());
}

#[test]
fn cyrillic_and_greek_letters_act_as_keys_but_are_text_in_a_query_and_confirm_nothing() {
    let mut user = at_home();
    assert!(user.press("Е").screen().contains("8 files"));
    assert!(user.press("Τ / в δ").screen().contains("Find: вδ"));
    for yes in ["н", "е", "υ", "τ"] {
        assert!(
            user.press("Esc в")
                .press(yes)
                .screen()
                .contains("Only a Latin")
        );
        assert!(user.offered().is_some() && user.app.cx.model.removal().is_none());
    }
    assert_eq!(user.press("т").offered(), None);
}

#[test]
fn the_first_page_of_the_help_tells_the_map_and_ten_keys() {
    let screen = at_home().press("?").screen();
    assert!(
        screen.contains("Reading the map") && screen.contains("Save a picture"),
        "{screen}"
    );
}

#[test]
fn the_smallest_entries_are_reached_by_tab_and_through_their_group() {
    let mut user = at_home();
    assert_eq!(user.press("End").selected(), "c");
    assert_eq!(user.click(78, 21).selected(), "+3");
    assert_eq!(user.press("Enter").selected(), "a");
    assert_eq!(user.press("Esc").selected(), "+3");
    assert_eq!(user.press("Tab").selected(), "a");
}

#[test]
fn the_selection_follows_the_largest_until_the_user_moves() {
    for (keys, expected) in [("", "late/"), ("Tab BackTab", "early")] {
        let mut first = listings("early=10 late/x=90");
        let mut rest = first.clone();
        rest.listings = first.listings.split_off(2);
        let mut user = User::with("", first);
        assert!(user.screen().contains("10 B+ on disk"));
        assert_eq!(user.selected(), "early");
        user.press(keys).receive(rest);
        assert_eq!(user.selected(), expected);
    }
}

#[test]
fn the_wheel_moves_the_selection_on_the_map() {
    let mut user = at_home();
    assert_eq!(user.wheel(2).selected(), "notes.txt");
    assert_eq!(user.wheel(-1).selected(), "code/");
}

#[test]
fn the_wheel_scrolls_a_list_by_three_rows_and_leaves_its_selection() {
    let files: Vec<_> = (10..70).map(|size| format!("f{size}={size}")).collect();
    for keys in ["", "T"] {
        let mut user = User::with("--view list", listings(&files.join(" ")));
        let before = user.press(keys).screen();
        let after = user.wheel(1).screen();
        let has_row = |screen: &str, name| screen.lines().take(20).any(|row| row.contains(name));
        assert!(has_row(&before, "f67"), "{before}");
        assert!(!has_row(&after, "f67") && has_row(&after, "f66"), "{after}");
        assert_eq!(user.selected(), "f69");
        assert_eq!(user.wheel(-1).screen(), before);
    }
}

#[test]
fn the_wheel_scrolls_the_help() {
    let mut user = at_home();
    let before = user.press("?").screen();
    assert!(!user.wheel(1).screen().contains("Reading the map"));
    assert_eq!(user.wheel(-1).screen(), before);
}

#[test]
fn order_measure_and_view_keep_the_selection() {
    let mut user = at_home();
    assert_eq!(user.press("Tab Tab s a a v [").selected(), "notes.txt");
    assert_eq!(user.press("j").selected(), "videos/");
    assert_eq!(user.press("l").place(), "root/videos");
}

#[test]
fn n_and_c_order_by_name_and_items_and_again_reverse() {
    let mut user = at_home();
    let mut first_after = |keys| user.press(keys).press("End Tab").selected();
    assert_eq!(
        ["n", "n", "n", "C", "C"].map(&mut first_after),
        ["a", "videos/", "a", "code/", "notes.txt"]
    );
}

#[test]
fn the_list_stands_in_when_nothing_has_a_size() {
    let mut user = User::with("--view map", listings("one=0 two=0"));
    assert_eq!(user.press("j").selected(), "two");
    assert!(user.screen().contains("one"));
}

#[test]
fn errors_are_listed_and_lead_to_their_entry() {
    let mut batch = listings("a/locked/ a/x=5 b=9");
    batch.listings[3].note = Some(Note::Unreadable(13));
    let mut user = User::with("", batch);
    let screen = user.press("e").screen();
    assert!(
        screen
            .lines()
            .any(|line| line.contains("a/locked/") && line.ends_with("Permission denied"))
    );
    assert_eq!(user.press("Enter").selected(), "locked/");
}

#[test]
fn marks_show_on_what_holds_them_and_have_a_list() {
    let mut user = at_home();
    assert!(user.press("Enter Space Esc").screen().contains("○ videos/"));
    assert_eq!(user.press("End Space Tab").screen().matches('○').count(), 2);
    assert_eq!(user.press("M j").selected(), "c");
    assert!(user.press("A").app.cx.marks.nodes().is_empty());
}

#[test]
fn enter_in_find_keeps_several_matches_in_view_and_goes_to_a_single_one() {
    let mut user = at_home();
    let screen = user.press("/ . m Enter").screen();
    assert!(
        screen.contains("2 matches") && screen.contains("A all"),
        "{screen}"
    );
    assert!(!user.press("Enter").screen().contains("Find:"));

    let mut user = at_home();
    let screen = user.press("/ v i d e o s Enter").screen();
    assert!(!screen.contains("Find:"), "{screen}");
    assert_eq!(user.selected(), "videos/");
}

#[test]
fn lists_and_the_dialog_tell_what_an_earlier_mark_takes() {
    let mut user = at_home();
    let screen = user.press("Space T").screen();
    let marked = screen.lines().filter(|row| row.contains("inside a mark"));
    assert_eq!(
        marked
            .map(|row| row.contains("videos/"))
            .collect::<Vec<_>>(),
        [true, true]
    );
    assert!(!user.press("d").screen().contains("is not marked"));
    let screen = user.press("Esc j d").screen();
    assert!(
        screen.contains("The selected app is not marked, and stays"),
        "{screen}"
    );
}

#[test]
fn the_outline_cuts_names_so_that_they_differ() {
    let names = "a-rather-long-name-of-a-crate-0.12.1/x=9 a-rather-long-name-of-a-crate-0.11.0/x=8";
    let mut user = User::with("", listings(names));
    let screen = user.resize(120, 30).screen();
    let rows = screen.lines().filter(|row| row.contains('━'));
    assert_eq!(
        rows.filter(|row| row.ends_with("2.1/") || row.ends_with("1.0/"))
            .count(),
        2,
        "{screen}"
    );
}

#[test]
fn a_mark_shows_on_its_own_group_only() {
    let files: Vec<_> = (0..4000).map(|index| format!("f{index:04}=1")).collect();
    let mut user = User::with("", listings(&files.join(" ")));
    assert_eq!(user.press("Tab Space End").screen().matches('○').count(), 1);
    assert_eq!(
        user.press("Space Tab PgDn").screen().matches('○').count(),
        2
    );
    assert_eq!(user.press("A").screen().matches('●').count(), 7);
}

#[test]
fn a_group_names_its_selected_member() {
    assert!(at_home().press("End").screen().contains("▸c"));
}

#[test]
fn find_gives_shares_of_the_root_and_recalls_its_query() {
    let mut user = at_home();
    assert!(
        user.press("Enter / n o t Tab j")
            .screen()
            .contains("notes.txt  1000 B · 7%")
    );
    assert!(user.press("Esc / Up").screen().contains("Find: not"));
}

#[test]
fn all_lists_have_one_shape_and_the_map_comes_back_as_it_was() {
    for (width, height) in [(80, 24), (160, 48)] {
        let mut user = at_home();
        let before = user.resize(width, height).screen();
        let panel = user.press("T").app.cx.scene.areas.panel;
        for keys in ["R", "M", "e", "/", "m k v"] {
            assert_eq!(user.press(keys).app.cx.scene.areas.panel, panel);
            assert!(!user.app.cx.scene.areas.map.intersects(panel));
        }
        assert_eq!(user.press("Esc").screen(), before);
    }
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn the_tabs_are_reached_by_two_keys_and_by_a_click() {
    let mut user = at_home();
    assert!(!user.screen().contains("Largest"));
    assert!(user.press(">").screen().contains("6 entries"));
    assert!(user.press(">").screen().contains("8 files"));
    assert!(user.press("< < <").screen().contains("Nothing is marked"));
    assert!(user.click(11, 10).screen().contains("8 files"));
    assert!(user.click(3, 10).screen().contains("6 entries"));
    assert!(!user.press("Esc").screen().contains("Largest"));
    assert!(
        user.resize(160, 48)
            .press("> >")
            .screen()
            .contains("8 files")
    );
}

#[test]
fn an_outline_that_was_opened_is_a_plain_list_beside_the_map() {
    for (width, height) in [(80, 24), (160, 48)] {
        let mut user = at_home();
        assert_eq!(
            user.resize(width, height).press("> j j").selected(),
            "notes.txt"
        );
        assert_eq!(user.press("k k l").place(), "root/videos");
        assert_eq!(user.press("h").place(), "root");
        assert_eq!(user.press("Esc j").selected(), "videos/talk.mkv");
    }
}

#[test]
fn right_from_a_heading_as_wide_as_the_map_leads_into_its_notch() {
    let mut user = User::with("", listings("ann/a=5000 ann/b=4000 ann/c=3000 bob=400"));
    assert_eq!(user.app.map.map().tiles[0].heading.unwrap().end(), 80);
    assert_eq!(user.press("l").selected(), "bob");
}

#[test]
fn the_dialog_warns_if_all_marks_lie_elsewhere() {
    let mut user = at_home();
    assert!(
        !user
            .press("Enter Space Esc d")
            .screen()
            .contains("marked elsewhere")
    );
    assert!(
        user.press("Esc Tab Enter d")
            .screen()
            .contains("marked elsewhere")
    );
}

#[test]
fn q_closes_a_dialog_and_else_quits() {
    let mut user = at_home();
    for key in ["?", "i", "d"] {
        assert!(user.press(key).screen().contains('╭'));
        assert!(!user.press("q").screen().contains('╭'));
        assert!(!user.app.has_quit());
    }
    assert!(user.press("q").app.has_quit());
}

#[test]
fn a_small_dialog_shows_what_would_go_or_removes_nothing() {
    let mut user = at_home();
    assert!(
        user.resize(40, 6)
            .press("d")
            .screen()
            .lines()
            .nth(2)
            .unwrap()
            .contains("7.8 KiB")
    );
    assert!(
        user.resize(40, 4)
            .press("j y")
            .screen()
            .contains("Too small")
    );
    assert!(user.app.cx.model.removal().is_none());
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_size_with_any_view_keeps_the_selection(
        text in random_text(),
        flags in prop::sample::select(vec!["", "--color never", "--ascii"]),
        steps in prop::collection::vec((
            prop::sample::select("h j j k l Tab End PgDn Enter Enter Esc v L L [ ] a s n i ? c T \
                R / d A M f".split(' ').collect::<Vec<_>>()),
            prop_oneof![
                8 => (1..12u16, 1..8u16),
                8 => (1..140u16, 1..50u16),
                1 => Just((500, 200)),
            ],
        ), 20),
    ) {
        let mut user = User::with(flags, listings(&text));
        for (key, (width, height)) in steps {
            let before = user.press(key).app.screen;
            let selected = user.app.cx.highlighted().cloned();
            prop_assert_eq!(
                user.resize(width, height).screen().lines().count(),
                usize::from(height)
            );
            prop_assert_eq!(
                user.resize(before.width, before.height).app.cx.highlighted().cloned(),
                selected
            );
            user.resize(width, height).click(width / 2, height / 2);
        }
    }
}

#[test]
fn marking_all_unmarks_only_when_none_was_left_out() {
    let mut user = User::with("", listings("a=300 b=200 c=100"));
    for one in ["Space", "End Space"] {
        assert!(user.press(one).press("A").screen().contains("3 marked"));
        assert!(user.press("A").app.cx.marks.nodes().is_empty());
    }
}

#[test]
fn the_dialog_names_what_a_directory_holds_besides_its_tile() {
    let mut user = User::with(
        "",
        listings("app/target/big=90000 app/main.rs=5 other=40000"),
    );
    assert!(user.press("d").screen().contains("with target/, main.rs"));
}

#[test]
#[cfg_attr(not(linux_side), ignore = "needs Linux")]
fn the_help_pages_with_space_and_offers_nothing_that_is_turned_off() {
    let pages = |flags: &str| {
        let mut user = User::with(flags, listings(HOME));
        user.press("?").screen() + &user.press("Space").screen() + &user.press("Space").screen()
    };
    assert!(pages("").contains("Trash or delete") && pages("").contains("Watch what grows"));
    assert!(!pages("--read-only").contains("Trash or delete"));
}

#[test]
fn colouring_by_class_leaves_the_flat_list_for_the_map() {
    let mut user = User::with("--view list", listings(HOME));
    assert!(user.press("c").screen().contains("video 7.8 KiB"));
}

#[test]
fn no_dialog_opens_for_marks_that_the_filter_hides() {
    let mut user = User::with("", listings("big.txt=900 small.log=5"));
    user.press("Space F l o g Enter d");
    assert_eq!(user.offered(), None);
    assert!(user.screen().contains("hides all that is marked"));
}

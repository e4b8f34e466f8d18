use std::{fs, path::Path};

use fastrand::Rng;

use super::{Geometry, count_names};

/// Made by `fuzz/make-images`.
const IMAGES: [&str; 3] = ["checksums", "meta-groups", "block-numbers"];
const NAMES: usize = 128;

fn image(name: &str) -> Vec<u8> {
    fs::read(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("fuzz/inputs/ext4")
            .join(name),
    )
    .unwrap()
}

#[test]
fn sound_images_give_all_their_names() {
    assert_eq!(count_names(&image("checksums")), NAMES);
    assert_eq!(count_names(&image("block-numbers")), NAMES);
    // Its small directories are inline, and are left to the kernel.
    assert!((120..NAMES).contains(&count_names(&image("meta-groups"))));
}

#[test]
fn a_changed_name_fails_its_checksum() {
    let mut image = image("checksums");
    let at = memchr::memmem::find(&image, b"symlink").unwrap();
    image[at] = b'S';
    assert!(count_names(&image) < NAMES);
}

#[test]
fn an_unknown_feature_is_named() {
    let mut image = image("checksums");
    image[1024 + 0x63] = 0x40;
    assert_eq!(
        Geometry::read(&image).err().unwrap().to_string(),
        "it has an unknown feature, 0x40000000"
    );
}

#[test]
fn damage_never_panics_and_yields_a_bounded_number_of_names() {
    let mut random = Rng::with_seed(1);
    for whole in IMAGES.map(image) {
        // Most of an image is zeros that nothing reads.
        let in_use: Vec<usize> = (0..whole.len())
            .filter(|&at| whole[at] != 0 && whole[at] != b'0')
            .collect();
        let sound = count_names(&whole);
        let mut noticed = 0;
        for _ in 0..3000 {
            let mut damaged = whole.clone();
            for _ in 0..random.usize(1..20) {
                let at =
                    (in_use[random.usize(..in_use.len())] + random.usize(..4)).min(whole.len() - 1);
                damaged[at] = [0, 1, 0xff, random.u8(..)][random.usize(..4)];
            }
            if random.u8(..10) == 0 {
                damaged.truncate(random.usize(..whole.len()));
            }
            let names = count_names(&damaged);
            assert!(names <= whole.len());
            noticed += usize::from(names != sound);
        }
        assert!(noticed > 300, "{noticed}");
    }
}

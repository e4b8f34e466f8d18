//! The files that are attached as loop devices. No process has them open.

use std::{fs, path::Path};

use crate::system::{LoopDevice, Program, SECTOR};

pub fn loop_devices() -> Vec<LoopDevice> {
    let devices = fs::read_dir("/sys/block").into_iter().flatten().flatten();
    devices.filter_map(|device| read(&device.path())).collect()
}

fn read(device: &Path) -> Option<LoopDevice> {
    let image = fs::read(device.join("loop/backing_file")).ok()?;
    let sectors = fs::read_to_string(device.join("size")).ok()?;
    Some(LoopDevice {
        holder: Program {
            name: device.file_name()?.as_encoded_bytes().to_vec(),
            pid: None,
        },
        image: image.trim_ascii_end().to_vec(),
        length: sectors.trim().parse::<u64>().ok()?.saturating_mul(SECTOR),
    })
}

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    orthodu::fuzz::ext4(bytes);
});

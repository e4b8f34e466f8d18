//! Numbers of variable length: seven bits in each byte, the lowest first.

const HAS_MORE: u8 = 0x80;

pub fn push(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= u64::from(HAS_MORE) {
        bytes.push(number as u8 | HAS_MORE);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Reads the number that starts at `at`, and moves `at` past it.
#[inline]
pub fn read(bytes: &[u8], at: &mut usize) -> u64 {
    let mut number = 0;
    let mut shift = 0;
    loop {
        let byte = bytes[*at];
        *at += 1;
        number |= u64::from(byte & !HAS_MORE) << shift;
        if byte & HAS_MORE == 0 {
            return number;
        }
        shift += 7;
    }
}

/// Numbers signed values as 0, -1, 1, -2 and so on, so that small negative ones stay short.
pub fn from_signed(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

pub fn to_signed(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}

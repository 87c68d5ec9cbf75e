//! The checksum of metadata.

/// Bob Jenkins's lookup3 hash, which guards the metadata.
pub fn lookup3(bytes: &[u8]) -> u32 {
    let mut state = [0xdead_beef_u32.wrapping_add(bytes.len() as u32); 3];
    let blocks = bytes.len().div_ceil(12);
    for (index, block) in bytes.chunks(12).enumerate() {
        for (place, &byte) in block.iter().enumerate() {
            state[place / 4] = state[place / 4].wrapping_add(u32::from(byte) << (8 * (place % 4)));
        }
        if index + 1 < blocks {
            for (round, turn) in [4, 6, 8, 16, 19, 4].into_iter().enumerate() {
                let a = round % 3;
                let b = (round + 1) % 3;
                let c = (round + 2) % 3;
                state[a] = state[a].wrapping_sub(state[c]) ^ state[c].rotate_left(turn);
                state[c] = state[c].wrapping_add(state[b]);
            }
        }
    }
    for (round, turn) in [14, 11, 25, 16, 4, 14, 24].into_iter().enumerate() {
        let to = (round + 2) % 3;
        let from = (round + 1) % 3;
        state[to] = (state[to] ^ state[from]).wrapping_sub(state[from].rotate_left(turn));
    }
    state[2]
}

//! A record of each kind.

use ferric_tapes::{CortexContent, CortexFile, PolyContent, PolyFile, PolyMode, Record};

use crate::audio::random_bytes;

pub fn cortex(name: &str, size: usize, seed: u64) -> Record {
    Record::Cortex(CortexFile {
        name: name.to_owned(),
        auto_run: false,
        content: CortexContent::MachineCode {
            load: 0x7000,
            entry: 0x7002,
        },
        data: random_bytes(size, seed),
    })
}

pub fn poly(mode: PolyMode, size: usize, seed: u64) -> Record {
    Record::Poly(PolyFile {
        name: "SAMPLE".to_owned(),
        mode,
        auto_run: false,
        content: PolyContent::MachineCode {
            load: 0x2000,
            entry: 0x2000,
        },
        data: random_bytes(size, seed),
    })
}

/// The size is rounded up to whole blocks, as the tape would round it.
pub fn ti(size: usize, seed: u64) -> Record {
    Record::Ti(random_bytes(size.next_multiple_of(64).max(256), seed))
}

pub fn tm990(size: usize, seed: u64) -> Record {
    Record::Tm990(lines(size, seed).collect())
}

pub fn lines(size: usize, seed: u64) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (1..=size.div_ceil(32)).map(move |number| {
        let remark: String = (0..24).map(|_| rng.uppercase()).collect();
        format!("{number}0 REM {remark}").into_bytes()
    })
}

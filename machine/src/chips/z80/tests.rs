//! The wrapper's own work: slices, traps, interrupts and disassembly.

use super::*;

struct Board {
    memory: Vec<u8>,
    vector: Option<u8>,
}

impl Bus for Board {
    fn read(&mut self, address: u16) -> u8 {
        self.memory[usize::from(address)]
    }
    fn write(&mut self, address: u16, value: u8) {
        self.memory[usize::from(address)] = value;
    }
    fn input(&mut self, port: u8) -> u8 {
        port
    }
    fn output(&mut self, _: u8, _: u8) {}
    fn traps(&self, address: u16) -> bool {
        address == 0x1234
    }
    fn interrupt_requested(&self) -> bool {
        self.vector.is_some()
    }
    fn acknowledge_interrupt(&mut self) -> u8 {
        self.vector.take().unwrap()
    }
}

fn board(code: &[u8]) -> Board {
    let mut memory = code.to_vec();
    memory.resize(0x1_0000, 0);
    Board {
        memory,
        vector: None,
    }
}

#[test]
fn a_clone_goes_on_from_the_same_place() {
    for model in [Model::Z80, Model::Intel8080] {
        // IN A,(7); INC A; JP 1234H
        let mut board = board(&[0xDB, 7, 0x3C, 0xC3, 0x34, 0x12]);
        let mut first = Z80::new(model);
        assert!(!first.run(&mut board, 1).trapped);
        for mut processor in [first.clone(), first] {
            assert!(processor.run(&mut board, 100).trapped);
            assert_eq!(processor.pair(Pair::AF) >> 8, 8);
        }
    }
}

#[test]
fn a_mode_2_interrupt_ends_a_halt() {
    // IM 2; EI; HALT; the vector
    let mut board = board(&[0xED, 0x5E, 0xFB, 0x76, 0x34, 0x12]);
    let mut processor = Z80::new(Model::Z80);
    assert!(!processor.run(&mut board, 1000).trapped);
    board.vector = Some(4);
    assert!(processor.run(&mut board, 1000).trapped);
    assert_eq!(board.memory[0xFFFE..], [4, 0]);
    assert!(!processor.interrupts_enabled());
}

#[test]
fn endless_prefixes_do_not_hang() {
    assert_eq!(
        Z80::new(Model::Z80)
            .run(&mut board(&[0xDD; 0x1_0000]), 40)
            .cycles,
        40
    );
}

#[test]
fn each_model_has_its_makers_mnemonics() {
    let cases: [(Model, &[u8], &str); 6] = [
        (Model::Z80, &[0xDD, 0x21, 0xCD, 0xAB], "LD IX,ABCDH"),
        (Model::Z80, &[0xFD, 0x36, 2, 9], "LD (IY+2),09H"),
        (Model::Z80, &[0x20, 0xFC], "JR NZ,FFFEH"),
        (Model::Z80, &[0xFF], "RST 38H"),
        (Model::Intel8080, &[0x21, 0xCD, 0xAB], "LXI H,ABCDH"),
        (Model::Intel8080, &[0x7E], "MOV A,M"),
    ];
    for (model, code, text) in cases {
        let memory = board(code).memory;
        assert_eq!(
            disassemble(model, 0, |address| memory[usize::from(address)]),
            (text.into(), code.len() as u16)
        );
    }
}

use super::{assert_prints, console, typed};
use crate::testing::Console;
use crate::view::Pin;

const PROM: Pin = Pin {
    address: 0x100,
    bit: 0,
};
const RUNTIME: Pin = Pin {
    address: 0x100,
    bit: 1,
};

/// A new machine, whose media folder has a program on two 2708s.
fn with_chips() -> Console {
    let mut first = console();
    let filler: String = (2..9)
        .map(|line| format!("{line} REM {}\n", "-".repeat(200)))
        .collect();
    first.enter(&format!("1 A=6:PRINT A*7;HEX$(VARPTR(A))\n{filler}"));
    assert_eq!(typed(&mut first, "PPROM 08\n\n\n"), "*1 / 2 *2 / 2");
    assert_eq!((first.bells, first.machine.proms().len()), (2, 2));
    let mut second = console();
    second.files = first.files;
    second
}

#[test]
fn a_program_comes_back_from_raw_images_or_from_hex() {
    for unwanted in [".bin", ".hex"] {
        let mut console = with_chips();
        console.files.retain(|name, _| !name.ends_with(unwanted));
        assert_eq!(typed(&mut console, "RPROM 08\n\n\n"), "# 1 # 2 / 2");
        assert!(typed(&mut console, "RUN").starts_with("42 85"));
    }
}

#[test]
fn a_chip_that_is_not_blank_is_refused_until_it_is_erased() {
    let mut console = with_chips();
    let before = console.files.clone();
    assert_eq!(
        typed(&mut console, "PPROM\nX\n\n"),
        "*1 / 1 Syntax error *1 / 1 ***** ERROR - CHIP NOT BLANK ***** *1 / 1"
    );
    assert_eq!(console.files, before);
    console.enter("\x05");
    assert_eq!(console.files["chip1.bin"].len(), 2048);
}

#[test]
fn a_chip_out_of_sequence_is_asked_for_again_and_the_program_stays() {
    let mut console = with_chips();
    console
        .files
        .insert("chip2.bin".into(), console.files["chip1.bin"].clone());
    assert_eq!(
        typed(&mut console, "5 END\nRPPROM 08\n\n\n\x03LIST"),
        "# 1 # 2 / 2 OUT OF SEQUENCE - Chip # 2 # 2 / 2 5 END"
    );
}

#[test]
fn commands_and_odd_types_are_refused() {
    assert_prints(&[
        (
            "10 PRINT \"LIST\"\n20 RUN\nPPROM",
            "*****ERROR-DEBUG COMMAND WITHIN SOURCE AT LINE NUMBER 20 *****",
        ),
        ("PPROM 32", "Syntax error"),
    ]);
}

#[test]
fn fitted_chips_cannot_change_and_the_ram_program_comes_back() {
    let mut console = with_chips();
    console.enter("5 END");
    console.machine.set_pin(PROM, true);
    console.enter("");
    assert_eq!(
        typed(&mut console, "POKE &H802C,48\nNEW\n1 STOP"),
        "42 9004 Illegal function call"
    );
    console.machine.set_pin(PROM, false);
    assert_eq!(console.machine.listing_text(), "5 END\n");
}

#[test]
fn the_runtime_strap_starts_the_program_if_its_chips_are_sound() {
    let start = |spoil: fn(&mut Console)| {
        let mut console = with_chips();
        spoil(&mut console);
        console.machine.set_pin(RUNTIME, true);
        typed(&mut console, "")
    };
    assert_eq!(start(|_| {}), "42 9004");
    assert_eq!(
        start(|console| console.files.get_mut("chip2.bin").unwrap()[9] ^= 4),
        "***** CHECKSUM ERROR IN CHIP #2 *****"
    );
    assert_eq!(
        start(|console| console.files.clear()),
        "***** NO RAM MEMORY - OR - BAD FIRST CHIP *****"
    );
}

#[test]
fn a_chip_of_the_first_version_still_runs() {
    let mut console = console();
    console
        .files
        .insert("chip1.hex".into(), include_bytes!("chip-v1.hex").to_vec());
    console.machine.set_pin(RUNTIME, true);
    assert_eq!(typed(&mut console, ""), "1 2 3 DONE");
}

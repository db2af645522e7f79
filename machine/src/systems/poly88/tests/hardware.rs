use std::time::Duration;

use super::{answers, check, poly, screen};
use crate::view::{Cell, Display, Pin};
use crate::{Key, Stop};

const CODE: u16 = 0x0E00;

#[test]
fn plot_and_poke_share_the_screen() {
    let mut console = poly();
    console.run(
        "10 !CHR$(12),\\PLOT 0,47,1\\PLOT 1,45,1\\A=PEEK(63488)\\POKE 63489,143\\PLOT 8,41,0\\!A",
    );
    assert_eq!(screen(&console)[..3], ["#π", "", "     30"]);
    let Display::Grid(grid) = console.machine.display() else {
        panic!("not a grid")
    };
    assert_eq!(grid.cells[0], Cell::Blocks(0b10_00_01));
    let picture = console.machine.screenshot().unwrap();
    let dots =
        [(0, 0), (5, 0), (0, 10), (5, 10)].map(|(x, y)| picture.pixels[y * picture.width + x]);
    assert_eq!(dots, [1, 0, 0, 1]);
}

#[test]
fn the_screen_wraps_and_scrolls() {
    let mut console = poly();
    console.run("10 FOR I=1 TO 20\\!I\\NEXT\\!TAB(63),\"AB\"");
    let rows = screen(&console);
    assert_eq!([&rows[0], &rows[14], &rows[15]], [" 8", "B", ">"]);
}

#[test]
fn a_poke_into_the_program_takes_effect_at_once() {
    // The digit of line 10 is its sixth byte.
    check(&[(
        "10 !1,\\IF A THEN END\n20 A=1\\IF A THEN POKE 18870,55 ELSE !0\n30 GOTO 10\nRUN",
        " 1 7",
    )]);
}

#[test]
fn basic_keeps_its_settings_in_memory() {
    assert_eq!(poly().enter("POKE 8201,42"), "*");
    check(&[(
        "10 POKE 3072,0\\POKE 3073,1\\!INT(TIME(0)/256),TIME(1)<2\nRUN",
        " 1 1",
    )]);
}

#[test]
fn ports_have_lamps_and_switches() {
    let mut console = poly();
    assert_eq!(answers(&mut console, "OUT 40,5\n!INP(41)"), " 0");
    console.machine.set_pin(
        Pin {
            address: 41,
            bit: 3,
        },
        true,
    );
    assert_eq!(answers(&mut console, "!INP(41)"), " 8");
    let ports = console.machine.ports();
    let levels: Vec<_> = ports[0]
        .bits
        .iter()
        .map(|bit| u8::from(bit.level))
        .collect();
    assert_eq!(
        (ports[0].name.as_str(), levels),
        ("OUT 40", vec![1, 0, 1, 0, 0, 0, 0, 0])
    );
}

#[test]
fn the_printer_and_its_keyboard_obey_their_codes() {
    let mut console = poly();
    console.run("10 !\"A\",CHR$(17),\"B\"\\!CHR$(19),\"C\"");
    assert_eq!(console.printer, "B\n");
    console.machine.receive_serial(b"!1\r");
    assert_eq!(answers(&mut console, "!CHR$(18)"), "");
    console.machine.receive_serial(b"!2\r");
    assert_eq!(answers(&mut console, ""), " 2");
}

#[test]
fn machine_code_has_hl_the_ports_and_the_wormholes() {
    let mut console = poly();
    // CALL 0C20, INR A, CALL 0C24, OUT 40, DAD H, HLT, RET
    console.machine.poke(
        CODE,
        &[
            0xCD, 0x20, 0x0C, 0x3C, 0xCD, 0x24, 0x0C, 0xD3, 40, 0x29, 0x76, 0xC9,
        ],
    );
    assert_eq!(answers(&mut console, "!1+CALL(3584,300)\nA"), "B 601");
    assert_eq!(console.machine.ports()[0].note, "66");
}

#[test]
fn endless_machine_code_can_be_seen_and_interrupted() {
    let mut console = poly();
    console.patience = Duration::from_millis(100);
    console.start("10 A=CALL(3584)");
    console.machine.poke(CODE, &[0xC3, 0x00, 0x0E]);
    assert_eq!(console.wait(), Stop::Running);
    assert_eq!(console.machine.cpu().disassembly[0].text, "JMP 0E00H");
    console.machine.press(Key::Control(0x19));
    assert_eq!(answers(&mut console, ""), "Interrupted in line 10");
}

#[test]
fn the_front_panel_changes_memory_and_steps_code() {
    let mut console = poly();
    // LXI H,1234; RST 7
    console.enter("10 REM KEPT\n\x1aLE00\r21 J1234\r  FF SPJE00\nX");
    assert_eq!(screen(&console)[0], "PC 0E03 21 34 12 FF 00 00 00 00");
    assert!(screen(&console)[2].starts_with("HL 1234"));
    console.enter("G");
    assert!(screen(&console)[0].starts_with("PC 0E04"));
    console.enter("SPJ2003\nG");
    assert_eq!(answers(&mut console, "LIST"), "10 REM KEPT");
    console.enter("POKE 8286,95\n\x1aSPJ2000\nG");
    assert_eq!(answers(&mut console, "LIST\n!FREE(0)"), " 16408");
}

#[test]
fn g_goes_back_to_whatever_control_z_held_up() {
    let mut console = poly();
    console.enter("10 INPUT A\\!A\nRUN");
    assert_eq!(answers(&mut console, "1\x1aG2"), " 12");
}

#[test]
fn the_views_show_variables_and_statements() {
    let mut console = poly();
    console.run("10 DIM B(1,2)\\B(1,0)=-1\\ IF 1 THEN A$=\"α\" ELSE 10");
    let machine = &console.machine;
    let shown: Vec<_> = machine
        .variables()
        .iter()
        .map(|it| format!("{}={}", it.name, it.value))
        .collect();
    assert_eq!(shown, ["A$=\"α\"", "B()=(1,2)"]);
    let element = &machine.elements("B()", 3..4)[0];
    assert_eq!(
        (element.name.as_str(), element.bytes.as_slice()),
        ("B(1,0)", &[0x10, 0, 0, 0, 0xC1][..])
    );
    assert_eq!(
        machine.listing()[0].statements,
        [3..13, 14..23, 25..29, 35..41, 47..49]
    );
}

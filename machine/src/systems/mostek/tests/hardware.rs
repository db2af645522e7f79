use super::{assert_prints, console, typed};
use crate::testing::Console;
use crate::view::Pin;
use crate::{Key, Prompt, Stop};
use std::time::Duration;

fn lamps(console: &Console) -> u8 {
    console.machine.ports()[0]
        .bits
        .iter()
        .rev()
        .fold(0, |byte, bit| byte << 1 | u8::from(bit.level))
}

fn with_code(code: &[u8]) -> Console {
    let mut console = console();
    console.machine.poke(0xF000, code);
    console
}

#[test]
fn switches_are_read_and_lamps_are_lit() {
    let mut console = console();
    console.machine.set_pin(
        Pin {
            address: 32,
            bit: 2,
        },
        true,
    );
    console.enter("OUT 32,INP(32)+128");
    assert_eq!(lamps(&console), 0x84);
    console.enter("OUT 5,1:A=INP(6)");
    let names: Vec<_> = console
        .machine
        .ports()
        .into_iter()
        .map(|group| group.name)
        .collect();
    assert_eq!(names, ["lamps", "switches", "out 05", "in 06", "CPU"]);
    assert_eq!(typed(&mut console, "OUT 256,0"), "Illegal function call");
}

#[test]
fn wait_ends_at_its_switch_and_not_at_control_c() {
    let mut console = console();
    console.patience = Duration::from_secs(1);
    console.enter("WAIT 32,8:PRINT \"GO\"");
    console.machine.press(Key::Control(3));
    assert_eq!(console.wait(), Stop::Running);
    console.machine.set_pin(
        Pin {
            address: 32,
            bit: 3,
        },
        true,
    );
    assert_eq!(typed(&mut console, ""), "GO");
}

#[test]
fn the_clock_runs_and_refuses_days_that_do_not_exist() {
    let mut console = console();
    console.enter("SETCLK 58,59,23,31,12");
    console.machine.idle(Duration::from_secs(3));
    assert_eq!(
        typed(
            &mut console,
            "GETCLK S,,,D%,M#:PRINT S;D%;M#;DATE$;\" \";TIME$"
        ),
        "1 1 1 01-JAN 00:00:01"
    );
    assert_eq!(
        typed(&mut console, "SETCLK ,42:OUT &H70,3:PRINT HEX$(INP(&H71))"),
        "42"
    );
    assert_eq!(
        typed(&mut console, "SETCLK ,,,31,4"),
        "Illegal function call"
    );
}

#[test]
fn peek_and_poke_meet_the_real_bytes() {
    assert_prints(&[
        (
            "A=-1.5:FOR I=0 TO 3:PRINT PEEK(VARPTR(A)+I);:NEXT",
            "0 0 192 129",
        ),
        ("A=0:P=VARPTR(A):POKE P+2,&H20:POKE P+3,&H84:PRINT A", "10"),
        (
            "DIM N%(2):N%(1)=258:P=0:P=VARPTR(N%(0)):PRINT PEEK(P+2);PEEK(P+3)",
            "2 1",
        ),
        (
            "A$=\"CAT\":P=VARPTR(A$):POKE PEEK(P+1)+256*PEEK(P+2),66:PRINT PEEK(P);A$",
            "3 BAT",
        ),
        ("PRINT VARPTR(Z)", "Illegal function call"),
        ("10 PRINT 1\nPOKE &H802C,ASC(\"7\")\nRUN", "7"),
    ]);
}

#[test]
fn usr_is_told_the_type_and_changes_the_accumulator() {
    let store_type = [0x32, 0x00, 0xF1, 0xC9];
    let types = "DEF USR=&HF000:A=USR(1):?PEEK(&HF100):A$=USR(\"\"):?PEEK(&HF100):A=USR(1.5):?PEEK(&HF100):A=USR(1#):?PEEK(&HF100)";
    assert_eq!(typed(&mut with_code(&store_type), types), "2 3 4 8");
    let raise_exponent = [0x23, 0x23, 0x23, 0x34, 0xC9];
    assert_eq!(
        typed(
            &mut with_code(&raise_exponent),
            "DEF USR9=61440:PRINT USR9(1.25);USR9(3#)"
        ),
        "2.5 6"
    );
    let bump_first_letter = [0xEB, 0x23, 0x5E, 0x23, 0x56, 0xEB, 0x34, 0xC9];
    assert_eq!(
        typed(
            &mut with_code(&bump_first_letter),
            "DEFUSR=&HF000:PRINT USR(\"HAL\")"
        ),
        "IAL"
    );
    assert_prints(&[("PRINT USR1(0)", "Illegal function call")]);
}

#[test]
fn call_passes_addresses_in_registers_and_then_in_a_block() {
    let third_is_sum = [0x1A, 0x86, 0x02, 0xC9];
    assert_eq!(
        typed(
            &mut with_code(&third_is_sum),
            "R=&HF000:A%=5:B%(1)=6:CALL R(A%,B%(1),C%):PRINT C%"
        ),
        "11"
    );
    let fourth_is_nine = [0x03, 0x03, 0x0A, 0x6F, 0x03, 0x0A, 0x67, 0x36, 0x09, 0xC9];
    assert_eq!(
        typed(
            &mut with_code(&fourth_is_nine),
            "R=&HF000:CALL R(A%,B%,C%,D%):PRINT C%;D%"
        ),
        "0 9"
    );
}

#[test]
fn the_ctc_interrupts_basic_even_during_input() {
    let enable = [0x3E, 0xF0, 0xED, 0x47, 0xED, 0x5E, 0xFB, 0xC9, 0x0A, 0xF0];
    let count = [0xE5, 0x21, 0x00, 0xF1, 0x34, 0xE1, 0xFB, 0xED, 0x4D];
    let mut console = with_code(&[&enable[..], &count].concat());
    console.start("10 OUT &H7C,8:OUT &H7C,&HA5:OUT &H7C,0:R=&HF000:CALL R\n20 IF PEEK(&HF100)<38 THEN 20\n30 PRINT TIME$:INPUT A\n");
    console.wait();
    assert_eq!(typed(&mut console, ""), "00:00:01 ?");
    console.machine.run(Duration::from_secs(1));
    assert!((70..=80).contains(&console.machine.peek(0xF100)));
}

#[test]
fn the_nmi_goes_through_the_table() {
    let mut console = with_code(&[0x3E, 0x0F, 0xD3, 0x20, 0xED, 0x45]);
    console.patience = Duration::from_secs(1);
    console.run("10 POKE &H8023,0:POKE &H8024,&HF0\n20 GOTO 20");
    console.machine.set_pin(
        Pin {
            address: 0x100,
            bit: 2,
        },
        true,
    );
    assert_eq!((console.wait(), lamps(&console)), (Stop::Running, 0x0F));
}

#[test]
fn reset_ends_a_halt_and_keeps_the_program() {
    let mut console = with_code(&[0x76]);
    console.patience = Duration::from_secs(1);
    console.run("10 R=&HF000:CALL R");
    console.machine.reset();
    assert_eq!(console.wait(), Stop::WantsKey(Prompt::Command));
    assert_eq!(console.machine.listing().len(), 1);
}

#[test]
fn the_chaser_demo_turns_the_lamps_both_ways() {
    let mut console = console();
    console.patience = Duration::from_secs(2);
    console.run(console.machine.model().demos()[1].listing);
    console.patience = Duration::from_millis(100);
    let before = lamps(&console);
    console.wait();
    assert_eq!(
        (before.count_ones(), lamps(&console)),
        (1, before.rotate_left(1))
    );
    console.machine.set_pin(
        Pin {
            address: 32,
            bit: 0,
        },
        true,
    );
    console.wait();
    assert_eq!(lamps(&console), before);
}

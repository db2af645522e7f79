//! A watchpoint that is accepted fires, and only when a write changes the value.

use super::consoles;
use crate::testing::Console;
use crate::{Motion, Stop};

/// Why the program paused, each time, on its way to the end.
fn pauses(console: &mut Console, listing: &str, watched: &str) -> Vec<String> {
    console.machine.detach_debugger();
    console.start(listing);
    console.machine.watch(watched).unwrap();
    rest_of_pauses(console)
}

fn rest_of_pauses(console: &mut Console) -> Vec<String> {
    let mut reasons = Vec::new();
    while console.wait() == Stop::Paused {
        reasons.push(console.machine.pause_reason().unwrap().to_string());
        console.machine.go(Motion::Continue).unwrap();
    }
    reasons
}

#[test]
fn making_a_variable_is_no_change_and_nor_is_running_again() {
    for mut console in consoles() {
        let listing = "10 A=1\n20 B=0\n30 B=2\n40 B=4/2\n50 A=2\n60 A=3\n";
        assert_eq!(
            pauses(&mut console, listing, "B"),
            ["B: 0 → 2, written by 30"]
        );
        console.machine.start_program();
        assert_eq!(rest_of_pauses(&mut console), ["B: 0 → 2, written by 30"]);
    }
}

#[test]
fn a_name_stands_for_every_element_of_its_array() {
    for mut console in consoles() {
        let listing = "10 DIM V(3)\n20 FOR I=0 TO 99\n30 V(2)=0\n40 NEXT I\n50 V(1)=5\n60 I=0\n";
        for name in ["V", "V()"] {
            assert_eq!(
                pauses(&mut console, listing, name),
                ["V(1): 0 → 5, written by 50"]
            );
        }
    }
}

#[test]
fn a_watched_element_stops_only_for_itself_and_alters_no_run() {
    let listing = "10 DIM V(9),W(3,3)\n20 FOR J=1 TO 2\n30 FOR I=0 TO 9\n40 V(I)=V(I)+J*I\n\
                   50 V(I)=V(I)\n60 NEXT I\n70 FOR I=1 TO 3\n80 W(J,I)=W(J,I)+V(I)\n90 NEXT I\n\
                   100 NEXT J\n110 PRINT V(4);V(9);W(2,3)\n";
    let cases: [(&str, &[&str]); 4] = [
        (
            "V(4)",
            &["V(4): 0 → 4, written by 40", "V(4): 4 → 12, written by 40"],
        ),
        ("V(0)", &[]),
        ("W(2,3)", &["W(2,3): 0 → 9, written by 80"]),
        ("W(3,2)", &[]),
    ];
    for (watched, expected) in cases {
        for (mut console, mut free) in consoles().zip(consoles()) {
            let model = console.machine.model().name();
            assert_eq!(pauses(&mut console, listing, watched), expected, "{model}");
            free.start(listing);
            free.wait();
            assert_eq!(console.machine.elapsed(), free.machine.elapsed(), "{model}");
            assert_eq!(console.take_text(|_| true), free.take_text(|_| true));
        }
    }
}

#[test]
fn every_change_to_a_watched_table_stops() {
    for mut console in consoles() {
        let listing =
            "10 DIM W(3,3)\n20 FOR J=1 TO 9\n30 FOR I=1 TO 2\n40 W(I,3)=I\n50 NEXT I\n60 NEXT J\n";
        assert_eq!(
            pauses(&mut console, listing, "W"),
            [
                "W(1,3): 0 → 1, written by 40",
                "W(2,3): 0 → 2, written by 40"
            ]
        );
    }
}

#[test]
fn a_string_that_is_given_its_own_value_has_not_changed() {
    for (model, name) in [
        ("cortex", "$S"),
        ("mostek", "S$"),
        ("poly88", "S$"),
        ("ti992", "S$"),
    ] {
        let listing = "10 @=\"\"\n20 @=\"AB\"\n30 @=\"AB\"\n40 I=0\n".replace('@', name);
        let reasons = pauses(&mut Console::new(model), &listing, name);
        assert_eq!(reasons, [format!("{name}: \"\" → \"AB\", written by 20")]);
    }
}

#[test]
fn a_condition_on_a_string_holds_at_the_right_pass() {
    for (model, name) in [
        ("cortex", "$S"),
        ("mostek", "S$"),
        ("poly88", "S$"),
        ("ti992", "S$"),
    ] {
        let listing = "10 @=\"A\"\n20 FOR I=1 TO 99\n30 IF I<50 THEN>50\n40 @=\"B\"\n50 NEXT I\n";
        let mut console = Console::new(model);
        console.start(&super::spelt(
            console.machine.model(),
            &listing.replace('@', name),
        ));
        let at = crate::view::Location {
            line: 30,
            statement: 0,
        };
        console
            .machine
            .set_breakpoint(at, Some(&format!("{name}=\"B\"")))
            .unwrap();
        assert_eq!(console.wait(), Stop::Paused);
        assert_eq!(
            console.machine.evaluate("I").unwrap().trim(),
            "51",
            "{model}"
        );
    }
}

#[test]
fn a_byte_of_a_variable_can_be_watched() {
    let mut console = Console::new("cortex");
    console.run("10 A=0\n20 FOR I=1 TO 300\n30 A=I\n40 NEXT I\n");
    let variables = console.machine.variables();
    let address = variables
        .iter()
        .find(|it| it.name == "A")
        .unwrap()
        .address
        .unwrap()
        + 2;
    console.machine.start_program();
    console.machine.watch(&format!("mem {address:X}")).unwrap();
    let last = rest_of_pauses(&mut console).pop().unwrap();
    assert_eq!(last, format!("mem {address:04X}: 00 → 01, written by 30"));
}

#[test]
fn a_port_is_typed_as_the_panel_shows_it_and_named_in_both_bases() {
    for model in ["mostek", "poly88"] {
        for typed in ["port 32", "port 20H", "port &H20", "port 32 (20H)"] {
            let listing = "10 OUT 50,1\n20 OUT 32,7\n30 OUT 32,7\n40 A=1\n";
            let reasons = pauses(&mut Console::new(model), listing, typed);
            assert_eq!(reasons, ["port 32 (20H): 0 → 7, written by 20"]);
        }
    }
    assert_eq!(
        Console::new("cortex").machine.watch("lamps 3").unwrap(),
        "cru 0206"
    );
}

#[test]
fn what_could_never_change_is_refused() {
    for (model, target) in [
        ("cortex", "A$"),
        ("poly88", "TOTAL"),
        ("ti992", "A%"),
        ("mostek", "port 256"),
        ("mostek", "cru 0200"),
        ("mostek", "PRINT"),
    ] {
        assert!(
            Console::new(model).machine.watch(target).is_err(),
            "{model}: {target}"
        );
    }
}

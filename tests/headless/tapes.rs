//! Programs to WAV files and back, through the commands and through the machines themselves.

use crate::sandbox::Sandbox;

const PROGRAM: &str = "10 PRINT 6*7\n20 END\n";

#[test]
fn every_machines_program_is_written_listed_read_run_and_restored() {
    for machine in ["cortex", "tm990", "poly88", "ti992", "mostek"] {
        let sandbox = Sandbox::with("p.bas", PROGRAM);
        sandbox.output(&format!("tape write t.wav p.bas --machine {machine}"), "");
        sandbox.output("tape restore t.wav clean.wav", "");
        for tape in ["t.wav", "clean.wav"] {
            assert!(
                sandbox
                    .output(&format!("tape list {tape}"), "")
                    .contains("0:0"),
                "{machine}"
            );
            assert!(
                sandbox
                    .output(&format!("tape read {tape}"), "")
                    .contains("PRINT 6*7"),
                "{machine}"
            );
            assert_eq!(
                sandbox.output(&format!("run {tape}"), "").trim(),
                "42",
                "{machine}"
            );
        }
    }
}

#[test]
fn an_exported_image_runs() {
    for machine in ["cortex", "poly88", "ti992"] {
        let sandbox = Sandbox::with("p.bas", PROGRAM);
        sandbox.output(&format!("tape write t.wav p.bas --machine {machine}"), "");
        sandbox.output("tape export t.wav t.cas", "");
        assert_eq!(sandbox.output("run t.cas", "").trim(), "42", "{machine}");
    }
}

#[test]
fn raw_bytes_come_back_in_each_signal() {
    for signal in ["kcs", "polyphase", "ti"] {
        let sandbox = Sandbox::with("in.bin", "RAW BYTES");
        sandbox.output(&format!("tape encode in.bin t.wav --signal {signal}"), "");
        assert_eq!(
            sandbox.output(&format!("tape decode t.wav - --signal {signal}"), ""),
            "RAW BYTES"
        );
    }
}

#[test]
fn a_routine_from_the_monitor_goes_by_tape_to_a_fresh_cortex() {
    let sandbox = Sandbox::with("unused", "");
    let assembly = "MON\nA6200\nA R0,R0\nMOV R0,@2(R1)\nRTWP\n\x1bD6200 6208\nTWICE\nNY";
    sandbox.output("console --tape t.wav", assembly);
    let call = "LOAD \"TWICE\"\nYA=0: CALL 6200H,21,ADR(A): PRINT \"GOT\";A\n";
    let printed = sandbox.output("console --tape t.wav", call);
    assert!(printed.contains("GOT 42"), "{printed}");
}

#[test]
fn a_listing_sent_to_unit_3_is_read_back() {
    let sandbox = Sandbox::with("unused", "");
    sandbox.output(
        "console --tape t.wav",
        format!("{PROGRAM}UNIT 3\nLIST\nUNIT -3\n"),
    );
    assert!(sandbox.output("tape read t.wav", "").contains("PRINT 6*7"));
}

#[test]
fn ti_data_goes_to_cassette_and_comes_back() {
    let open = |mode| format!("10 OPEN #1:\"CS1\",{mode},INTERNAL,FIXED\n");
    let sandbox = Sandbox::with(
        "out.bas",
        open("OUTPUT") + "20 PRINT #1:42,\"X\"\n30 PRINT #1:7\n40 CLOSE #1\n",
    );
    sandbox.write(
        "in.bas",
        open("INPUT") + "20 INPUT #1:A,B$\n30 INPUT #1:C\n40 PRINT \"GOT\";A;B$;C\n",
    );
    sandbox.output("run out.bas --machine ti992 --tape t.wav", "\n\n\n");
    let printed = sandbox.output("run in.bas --machine ti992 --tape t.wav", "\n\n\n");
    assert!(printed.contains("GOT 42 X 7"), "{printed}");
}

//! Listings from elsewhere: the choice of a machine, what is said of them, and `check`.

use serde_json::Value;

use crate::sandbox::Sandbox;

const MICROSOFT: &str = "10 A$=\"HELLO\"\n20 PRINT LEFT$(A$,4)\n";

#[test]
fn a_listing_runs_on_the_machine_that_fits_and_one_line_says_why() {
    let sandbox = Sandbox::with("p.bas", MICROSOFT);
    let outcome = sandbox.ferric("run p.bas", "");
    assert_eq!((outcome.status, &*outcome.stdout), (0, "HELL\n"));
    let [said] = outcome.stderr.lines().collect::<Vec<_>>()[..] else {
        panic!("{outcome:?}");
    };
    assert!(
        said.contains("--machine mostek") && said.contains("line 10"),
        "{said}"
    );
    sandbox.output("tape write t.wav p.bas", "");
    assert_eq!(sandbox.output("tape read t.wav", ""), MICROSOFT);
}

#[test]
fn a_named_machine_is_kept_and_its_refusals_have_carets() {
    let outcome = Sandbox::with("p.bas", MICROSOFT).ferric("run p.bas --machine cortex", "");
    assert_eq!((outcome.status, &*outcome.stdout), (1, ""));
    let expected = "p.bas:2:13: error: Expecting operator\n\
                    2 | 20 PRINT LEFT$(A$,4)\n  |             ^\n";
    assert!(outcome.stderr.starts_with(expected), "{}", outcome.stderr);
    let advice = "--machine ti994a or ti994a-xb or mostek would accept it";
    assert!(outcome.stderr.contains(advice), "{}", outcome.stderr);
}

#[test]
fn a_tokenised_file_that_starts_as_an_mp3_does_is_run() {
    let sandbox = Sandbox::with(
        "p.bas",
        b"\xFF\xFB\x61\x0A\x00\x91 \x0F\x2A\x00\x00\x00\x1A",
    );
    assert_eq!(sandbox.ferric("run p.bas", "").stdout, " 42 \n");
}

#[test]
fn a_long_faulty_listing_shows_twenty_faults_and_check_shows_all() {
    let listing: String = (1..=50).map(|line| format!("{line} A=(\n")).collect();
    let sandbox = Sandbox::with("p.bas", listing);
    let stderr = sandbox.ferric("run p.bas --machine cortex", "").stderr;
    assert_eq!(stderr.matches(": error: ").count(), 20);
    assert!(stderr.contains("and 30 more"), "{stderr}");
    let stdout = sandbox.ferric("check p.bas --machine cortex", "").stdout;
    assert_eq!(stdout.matches(": error: ").count(), 50);
}

#[test]
fn check_fails_only_for_an_error() {
    let sandbox = Sandbox::with("doubtful.bas", "10 STOP\n20 PRINT 1\n");
    sandbox.write("faulty.bas", "10 GOTO 99\n");
    sandbox.write("empty.bas", "");
    let outcome = sandbox.ferric("check doubtful.bas empty.bas", "");
    assert_eq!(outcome.status, 0);
    assert!(
        outcome
            .stdout
            .contains("doubtful.bas:2:4: warning: line 20 is never reached")
    );
    assert!(
        outcome
            .stdout
            .contains("empty.bas: warning: the file is empty")
    );
    assert_eq!(
        sandbox.ferric("check faulty.bas doubtful.bas", "").status,
        1
    );
    assert_eq!(sandbox.ferric("check missing.bas faulty.bas", "").status, 2);
}

#[test]
fn check_gives_json_and_reads_a_recording() {
    let sandbox = Sandbox::with("p.bas", "10 A=1\n20 GOTO 99\n");
    sandbox.output("tape write t.wav p.bas", "");
    let printed = sandbox.ferric("check --json p.bas t.wav", "").stdout;
    let reports: Vec<Value> = serde_json::from_str(&printed).unwrap();
    assert_eq!(reports.len(), 2);
    for report in &reports {
        let finding = &report["findings"][0];
        assert_eq!(
            (&report["machine"], &report["errors"]),
            (&"cortex".into(), &1.into())
        );
        assert_eq!(
            (&finding["line"], &finding["basic_line"]),
            (&2.into(), &20.into())
        );
    }
    assert_eq!(reports[0]["findings"][0]["column"], 9);
}

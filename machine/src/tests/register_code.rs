//! Fused operations, register code and compiled stops, against the plain stack code.

use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;

use super::{phrases, runner, spelt};
use crate::basic::PLAIN;
use crate::testing::Console;
use crate::view::Location;
use crate::{Model, Motion, Quirks, Stop};

const VARIABLES: &[&str] = &["A", "B", "C", "D", "I", "J"];
#[rustfmt::skip]
const CONSTANTS: &[&str] = &[
    "0", "1", "1", "2", "2", "3", "5", "7", ".5", ".1", "2.5", "100", "200", "32767", "1E9", "1E-9",
];
/// The body has these many lines, numbered in tens from `FIRST_LINE`.
const LINES: usize = 12;
const FIRST_LINE: usize = 100;
const RUN_TIME: Duration = Duration::from_secs(20);

fn expression(model: Model) -> BoxedStrategy<String> {
    let functions: &[&str] = match model.name() {
        "tm990-eval" => &["-"],
        "tm990" => &["-", "ABS", "INP", "SIN", "ATN"],
        _ => &["-", "ABS", "INT", "SIN", "SGN"],
    };
    let leaf = prop_oneof![
        select(VARIABLES).prop_map(String::from),
        select(CONSTANTS).prop_map(String::from),
    ];
    leaf.prop_recursive(3, 8, 2, move |inner| {
        let operator = select(&["+", "+", "+", "-", "-", "*", "/", "<", "=", ">="][..]);
        prop_oneof![
            6 => (inner.clone(), operator, inner.clone())
                .prop_map(|(left, operator, right)| format!("({left}{operator}{right})")),
            1 => (select(functions), inner).prop_map(|(name, x)| format!("({name}({x}))")),
            1 => select(&["M(I)", "M(J)", "M(2)", "N(I,J)", "N(1,J)"][..]).prop_map(String::from),
        ]
    })
    .boxed()
}

fn statement(model: Model) -> BoxedStrategy<String> {
    let value = || expression(model);
    let target = || select(&["A", "B", "C", "D", "A", "B", "M(I)", "M(3)", "N(J,I)"][..]);
    let later = || (1..4usize).prop_map(|lines| format!("@{lines}"));
    let effects = phrases(model)
        .effects
        .iter()
        .map(|&effect| effect.to_owned());
    prop_oneof![
        12 => (target(), value()).prop_map(|(target, value)| format!("{target}={value}")),
        4 => (value(), select(&["<", ">", "=", "<>"][..]), value(), later())
            .prop_map(|(a, relation, b, to)| format!("IF {a}{relation}{b} THEN>{to}")),
        1 => later().prop_map(|to| format!("GOTO {to}")),
        2 => Just("GOSUB 500".to_owned()),
        1 => value().prop_map(|value| format!("PRINT {value}")),
        1 => Just("REM".to_owned()),
        1 => select(effects.collect::<Vec<_>>()),
    ]
    .boxed()
}

/// Two loops round a body that jumps forwards and calls a subroutine.
fn program(model: Model) -> impl Strategy<Value = String> {
    let range = || {
        select(
            &[
                "1 TO 3",
                "3 TO 0 STEP -1",
                "0 TO 2 STEP .5",
                "2 TO 1",
                "0 TO 4",
            ][..],
        )
    };
    let body = proptest::collection::vec(statement(model), LINES);
    (range(), range(), body, expression(model)).prop_map(move |(outer, inner, body, value)| {
        let mut text = format!(
            "10 DIM M(4),N(4,4)\n11 A=1\n12 B=2\n13 C=0\n14 D=3\n15 J=0\n\
             20 FOR R=1 TO 3\n30 FOR I={outer}\n40 FOR J={inner}\n"
        );
        for (index, mut statement) in body.into_iter().enumerate() {
            for skip in 1..4 {
                let target = FIRST_LINE + 10 * (index + skip).min(LINES);
                statement = statement.replace(&format!("@{skip}"), &target.to_string());
            }
            text += &format!("{} {statement}\n", FIRST_LINE + 10 * index);
        }
        text += &format!("{} NEXT J\n", FIRST_LINE + 10 * LINES);
        text += &format!("400 NEXT I\n410 NEXT R\n420 STOP\n500 D={value}\n510 RETURN\n");
        spelt(model, &text)
    })
}

/// `None` if a line is too long for the machine.
fn started(model: Model, quirks: Quirks, listing: &str) -> Option<Console> {
    let mut console = Console::of(model, quirks);
    console.machine.load_listing(listing.as_bytes()).ok()?;
    console.machine.start_program();
    Some(console)
}

/// What it printed, how long it took, and all that the machine then holds.
fn outcome(mut console: Console, slice: Duration) -> (String, Duration, Vec<u8>) {
    let end = console.machine.elapsed() + RUN_TIME;
    while console.machine.elapsed() < end {
        console.patience = slice.min(end - console.machine.elapsed());
        if matches!(console.wait(), Stop::WantsKey(_)) {
            break;
        }
    }
    let text = console.take_text(|_| true);
    (
        text,
        console.machine.elapsed(),
        console.machine.state_bytes(),
    )
}

fn outcome_as(
    is_plain: bool,
    model: Model,
    quirks: Quirks,
    listing: &str,
    slice: Duration,
) -> Option<(String, Duration, Vec<u8>)> {
    PLAIN.set(is_plain);
    let outcome = started(model, quirks, listing).map(|console| outcome(console, slice));
    PLAIN.set(false);
    outcome
}

fn compare_with_plain(model: Model, programs: impl Strategy<Value = String>) {
    let quirks = select(&[Quirks::Mended, Quirks::Original][..]);
    let inputs = (programs, quirks, 5..2000u64);
    let result = runner(40).run(&inputs, |(listing, quirks, slice)| {
        let run = |is_plain, slice| outcome_as(is_plain, model, quirks, &listing, slice);
        let plain = run(true, RUN_TIME).ok_or(TestCaseError::reject("too long"))?;
        let fast = run(false, Duration::from_millis(slice)).unwrap();
        prop_assert_eq!((&fast.0, fast.1), (&plain.0, plain.1));
        prop_assert!(fast.2 == plain.2, "the states differ");
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{model}: {failure}"));
}

#[test]
fn register_code_does_what_the_plain_stack_code_does() {
    for model in Model::all() {
        compare_with_plain(model, program(model));
    }
}

#[test]
fn register_code_allows_for_parameters_that_are_the_same_variable() {
    let model = "ti994a-xb".parse().unwrap();
    let argument = || select(&["X", "X", "Y", "Q(3)", "Q(2)", "(X)"][..]);
    let arguments = [argument(), argument(), argument()];
    let in_a_sub = |(listing, arguments): (String, [&str; 3])| {
        let listing = listing.replace("M(4),", "").replace("STOP", "SUBEXIT");
        let call = format!("CALL S({},Q())", arguments.join(","));
        format!(
            "1 DIM Q(4)\n2 FOR I=1 TO 2::{call}::PRINT X;Y;I::NEXT I\n\
             3 SUB S(A,B,D,M())\n{listing}600 SUBEND\n"
        )
    };
    compare_with_plain(model, (program(model), arguments).prop_map(in_a_sub));
}

/// What the random programs never do. Each fault comes only once its loop has run for a while.
const FOR_ALL: [&str; 6] = [
    // Out of the inner loop to the outer NEXT.
    "10 FOR I=1 TO 90\n20 FOR J=1 TO 3\n30 IF I+J>80 THEN>50\n40 NEXT J\n50 NEXT I\n60 PRINT J\n",
    // A subroutine comes to its caller's NEXT.
    "10 A=0\n20 FOR I=1 TO 90\n30 A=A+1\n40 IF I<80 THEN>60\n50 GOSUB 60\n60 NEXT I\n70 PRINT A\n",
    // A subroutine has its caller's counter.
    "10 FOR R=1 TO 90\n20 FOR I=1 TO 3\n30 GOSUB 70\n40 NEXT I\n50 NEXT R\n60 STOP\n\
     70 FOR I=2 TO 3\n80 NEXT I\n90 RETURN\n",
    // A caller comes to the NEXT of a loop that its subroutine left open.
    "10 FOR R=1 TO 90\n20 GOSUB 60\n30 IF R=80 THEN>80\n40 NEXT R\n50 STOP\n\
     60 FOR I=1 TO 5\n70 IF I>1 THEN>90\n80 NEXT I\n90 RETURN\n",
    // A FOR is run again and again without its NEXT.
    "10 A=0\n20 FOR I=1 TO 3\n30 A=A+1\n40 IF A<1500 THEN>20\n50 NEXT I\n60 PRINT A\n",
    // A subroutine never returns.
    "10 A=0\n20 A=A+1\n30 IF A>200 THEN>50\n40 GOSUB 20\n50 PRINT A\n",
];
const FOR_ONE: [(&str, &str); 7] = [
    // A SUB runs a loop in its caller's lines, with a counter of its own.
    (
        "ti994a-xb",
        "10 FOR R=1 TO 9::K=0\n20 FOR I=1 TO 30::S=S+I::IF I=20 AND K=0 THEN CALL X\n\
         30 T=T+S::NEXT I::IF K THEN 60\n40 NEXT R::PRINT S;T\n\
         50 SUB X::K=1::I=S+T::GOTO 20\n60 SUBEND\n",
    ),
    (
        "mostek",
        "10 FOR R=1 TO 90:FOR I%=R/7 TO 20:A%=I%/3:B%=R*1.3:S=S+I%+A%+B%:NEXT I%,R:PRINT S\n",
    ),
    ("mostek", "10 FOR I%=32600 TO 32767:S=S+1:NEXT\n"),
    ("mostek", "10 FOR I=1 TO 900:A%=A%+100:B!=A%/3#:NEXT\n"),
    (
        "poly88",
        "10 FOR R=1 TO 90\\K=R/30\\FOR A(K)=1 TO 3\\S=S+A(1)\\NEXT\\NEXT\\PRINT S\n",
    ),
    (
        "system88",
        "10 DIGITS 6\n20 FOR R=1 TO 90\\FOR I=R/7 TO 20 STEP 4/3\\A=I/3\\S=S+A\\NEXT\\NEXT\\PRINT S\n",
    ),
    // The array is stretched over a variable.
    (
        "cortex",
        "10 S=0: I=0: A=0: DIM M(1): B=0\n20 MWD[ADR(M(0))-4]=2\n\
         30 FOR I=1 TO 90: A=A+1: B=B+2: S=S+M(2): NEXT I\n40 PRINT S\n",
    ),
];

#[test]
fn register_code_follows_untidy_programs_too() {
    let for_all = Model::all().flat_map(|model| FOR_ALL.map(|listing| (model, listing)));
    let for_one = FOR_ONE.map(|(name, listing)| (name.parse().unwrap(), listing));
    for (model, listing) in for_all.chain(for_one) {
        let listing = spelt(model, listing);
        let [plain, fast] = [true, false].map(|is_plain| {
            outcome_as(is_plain, model, Quirks::Mended, &listing, RUN_TIME).unwrap()
        });
        let shown = format!("{model}:\n{listing}");
        assert_eq!((&fast.0, fast.1), (&plain.0, plain.1), "{shown}");
        assert!(fast.2 == plain.2, "the states differ on {shown}");
    }
}

/// The first pauses for a breakpoint or a watchpoint, each with its time.
fn pauses(mut console: Console, motion: Motion) -> Vec<(String, Duration)> {
    let mut pauses = Vec::new();
    console.patience = RUN_TIME;
    for _ in 0..3000 {
        match console.wait() {
            Stop::Paused => {}
            Stop::Polled => continue,
            _ => break,
        }
        let reason = console.machine.pause_reason().unwrap();
        if *reason != crate::Pause::Stepped {
            pauses.push((reason.to_string(), console.machine.elapsed()));
        }
        if pauses.len() == 6 {
            break;
        }
        console.machine.go(motion).unwrap();
    }
    pauses
}

#[test]
fn a_free_run_stops_where_stepping_does() {
    for model in Model::all() {
        let watched = select(&["A", "D", "J", "M", "M(3)", "N()", "Z"][..]);
        let inputs = (program(model), watched, 0..LINES, expression(model));
        let result = runner(12).run(&inputs, |(listing, watched, index, condition)| {
            let armed = || {
                let mut console = started(model, Quirks::Mended, &listing)?;
                let line = (FIRST_LINE + 10 * index) as u16;
                let (at, condition) = (Location { line, statement: 0 }, format!("{condition}>2"));
                console
                    .machine
                    .set_breakpoint(at, Some(&condition))
                    .unwrap();
                console.machine.watch(watched).unwrap();
                Some(console)
            };
            let mut stepping = armed().ok_or(TestCaseError::reject("too long"))?;
            stepping.machine.go(Motion::StepInstruction).unwrap();
            let expected = pauses(stepping, Motion::StepInstruction);
            prop_assert_eq!(pauses(armed().unwrap(), Motion::Continue), expected);
            Ok(())
        });
        result.unwrap_or_else(|failure| panic!("{model}: {failure}"));
    }
}

/// Without this, the comparisons above would pass if register code never ran.
#[test]
fn a_numeric_loop_stays_in_register_code_under_every_kind_of_stop() {
    let listing = "10 DIM M(4),N(4,4)\n20 Z=0\n30 FOR I=1 TO 2000\n40 A=-(I*2+1)/3\n50 M(1)=A\n\
                   60 N(1,2)=M(1)\n70 GOSUB 110\n80 IF A>0 THEN>100\n90 NEXT I\n100 STOP\n110 RETURN\n";
    let at = |line| Location { line, statement: 0 };
    for model in Model::all() {
        for watched in [None, Some("Z"), Some("M(2)"), Some("N(2,2)")] {
            let mut console = started(model, Quirks::Mended, &spelt(model, listing)).unwrap();
            if let Some(target) = watched {
                console.machine.watch(target).unwrap();
                console
                    .machine
                    .set_breakpoint(at(50), Some("I+Z<0"))
                    .unwrap();
            }
            while console.machine.run(Duration::MAX) == Stop::Running {}
            let (steps, work) = console.machine.steps_and_work();
            assert!(
                steps > 14_000 && work < steps / 10,
                "{model}, {watched:?}: {work} for {steps}"
            );
        }
    }
}

#[test]
fn memory_and_variables_are_one_in_a_loop() {
    let mut cortex = Console::new("cortex");
    let through_memory = "10 A=0\n20 P=ADR(A)+2\n30 FOR I=1 TO 100\n40 A=A+1\n50 A=A+MWD[P]\n\
                          60 MWD[P]=1\n70 S=S+A\n80 NEXT I\n90 PRINT S;A\n";
    assert_eq!(cortex.run(through_memory).trim(), "100 1");

    let mut mostek = Console::new("mostek");
    let peeking = "10 S=0:P=0:I%=0:P=VARPTR(I%)\n20 FOR I%=1 TO 100:S=S+PEEK(P):NEXT:PRINT S\n";
    assert_eq!(mostek.run(peeking).trim(), "5050");
    let rounding =
        "10 FOR I%=1 TO 100\n20 A%=I%/2\n30 S=S+A%+PEEK(VARPTR(I%))\n40 NEXT\n50 PRINT S\n";
    assert_eq!(mostek.run(rounding).trim(), "7600");
}

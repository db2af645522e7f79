//! The eight tests of Rugg and Feldman, in which the original machines' speeds are known.

use super::Console;

const TOLERANCE: f64 = 0.15;
const PASS: &str = "10 K=0\n20 K=K+1\n";
const UNTIL_1000: &str = "80 IF K<1000 THEN 20\n90 STOP\n";
const SUBROUTINE: &str = "30 A=K/2*3+4-5\n40 GOSUB 100\n100 RETURN\n";
const INNER_LOOP: &str = "5 DIM M(5)\n50 FOR L=1 TO 5\n70 NEXT L\n";

fn programs() -> [String; 8] {
    let counted = |body: &[&str]| [PASS, UNTIL_1000, &body.concat()].concat();
    [
        "10 FOR K=1 TO 1000\n20 NEXT K\n".into(),
        counted(&[]),
        counted(&["30 A=K/K*K+K-K\n"]),
        counted(&["30 A=K/2*3+4-5\n"]),
        counted(&[SUBROUTINE]),
        counted(&[SUBROUTINE, INNER_LOOP]),
        counted(&[SUBROUTINE, INNER_LOOP, "60 M(L)=A\n"]),
        [
            PASS,
            "30 A=K^2\n40 B=LOG(K)\n50 C=SIN(K)\n80 IF K<100 THEN 20\n",
        ]
        .concat(),
    ]
}

/// Each test's emulated seconds. `respellings` are replacements in the text, such as
/// `("THEN 20", "THEN GOTO 20")`.
pub(crate) fn seconds(model: &str, respellings: &[(&str, &str)]) -> [f64; 8] {
    programs().map(|program| {
        let respell = |text: String, &(from, to): &(&str, &str)| text.replace(from, to);
        let mut console = Console::new(model);
        console.start(&respellings.iter().fold(program, respell));
        let start = console.machine.elapsed();
        console.wait();
        assert_eq!(console.error(), None);
        (console.machine.elapsed() - start).as_secs_f64()
    })
}

/// Asserts that each of the first tests takes within 15% of its `original` time.
pub(crate) fn assert_times(model: &str, respellings: &[(&str, &str)], original: &[f64]) {
    let ours = seconds(model, respellings);
    println!("{model}: {ours:.2?}");
    let close = |(ours, theirs): (&f64, &f64)| (ours / theirs - 1.0).abs() <= TOLERANCE;
    assert!(
        ours.iter().zip(original).all(close),
        "{ours:.2?} against {original:?}"
    );
}

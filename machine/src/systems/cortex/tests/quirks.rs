//! Each fault of the original: mended by default, and back under `--quirks`.

use super::cortex;
use crate::testing::Console;

/// Lines to type, and a part of what they print when mended and as the original.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str)] = &[
    ("?3^3", " 27\n", " 26.999999999\n"),
    ("?(0-2)^2", " 4\n", "Log of non-positive number"),
    ("?1==1.0000005", " 1\n", " 0\n"),
    ("10 PRINT RND\nA=RND\nRUN", "0.21132496511", "0.92589898314"),
    ("10 K=KEY(65): IF K=0 THEN GOTO 10\n20 PRINT K\nRUN\nA", " 1\n", " 65\n"),
    ("10 D=0: ERROR 50\n20 PRINT 8/D\n30 END\n50 D=2: RETURN\nRUN", " 4\n", "\n\n\nStop at 30"),
    ("10 INPUT #1,A,B\n20 PRINT B\nRUN\n123", " 2\n", " 23\n"),
    ("COLOUR 6,1: PLOT 9,9: COLOUR 2: C=COL(9,9): TEXT: ?C", " 6\n", " 2\n"),
];

#[test]
fn faults_are_mended_unless_they_are_asked_for() {
    for (lines, mended, original) in CASES {
        let mut console = cortex();
        let printed = console.enter(lines);
        assert!(printed.contains(mended), "{lines}: {printed:?}");
        assert!(console.notices.concat().contains("--quirks"), "{lines}");
        let printed = Console::with_quirks("cortex").enter(lines);
        assert!(printed.contains(original), "{lines}: {printed:?}");
        assert!(!printed.contains(mended), "{lines}: {printed:?}");
    }
}

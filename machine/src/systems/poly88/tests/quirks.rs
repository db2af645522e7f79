use super::{answers, poly};
use crate::testing::Console;

#[test]
fn each_fault_is_mended_with_a_notice_or_copied() {
    for (lines, mended, original) in [
        ("!INT(LOG(.01))", " -5", " -3"),
        ("!STR$(2.5)", " 2.5", " 2"),
        ("!STR$(1+2)", " 3", "Syntax error"),
        ("!1E60/1E-60", "Overflow error", " 0"),
        ("!EXP(146)", "Overflow error", "Format error"),
        ("10 END\nRUN", "", "10 END\n     ↑\nSyntax error"),
    ] {
        let mut console = poly();
        assert_eq!(answers(&mut console, lines), mended);
        assert_eq!(console.notices.len(), 1, "{lines}");
        assert_eq!(
            answers(&mut Console::with_quirks("poly88"), lines),
            original
        );
    }
}

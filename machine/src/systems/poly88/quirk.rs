//! The original's faults, which are mended unless `--quirks` asks for them.

use crate::io::Io;

#[derive(Clone, Copy)]
pub enum Quirk {
    SmallLog,
    StrFraction,
    StrOperator,
    Quotient,
    WrappedExp,
    End,
}

impl Quirk {
    /// Call this where the fault would show. If it is mended, the user is told.
    pub fn is_copied(self, io: &mut Io) -> bool {
        io.note_quirk(match self {
            Self::SmallLog => "The original's LOG and ^ were wrong for numbers below .1",
            Self::StrFraction => "The original's STR$ dropped the fraction",
            Self::StrOperator => "The original's STR$ took no operator outside further brackets",
            Self::Quotient => "The original gave 0 for a quotient that overflows",
            Self::WrappedExp => "The original's EXP gave an unprintable number just past its range",
            Self::End => "The original had no END statement",
        });
        io.quirks()
    }
}

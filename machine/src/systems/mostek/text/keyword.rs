//! The reserved words and their one-byte tokens.

/// Programs in PROM hold these tokens, so the order of the list must never change.
const FIRST_TOKEN: u8 = 0x80;

macro_rules! keywords {
    ($($name:ident $spelling:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword { $($name,)* }

        pub const KEYWORDS: &[(Keyword, &str)] = &[$((Keyword::$name, $spelling),)*];
    };
}

keywords! {
    Abs "ABS", And "AND", Asc "ASC", Atn "ATN", Auto "AUTO", Bcd "BCD", Bin "BIN", Call "CALL",
    Cdbl "CDBL", Chr "CHR$", Cint "CINT", Clear "CLEAR", Cont "CONT", Cos "COS", Csng "CSNG",
    Data "DATA", Date "DATE$", Def "DEF", Defdbl "DEFDBL", Defint "DEFINT", Defsng "DEFSNG",
    Defstr "DEFSTR", Delete "DELETE", Dim "DIM", Edit "EDIT", Else "ELSE", End "END", Eqv "EQV",
    Erase "ERASE", Erl "ERL", Err "ERR", Error "ERROR", Exp "EXP", Fix "FIX", Fn "FN", For "FOR",
    Fre "FRE", Getclk "GETCLK", Gosub "GOSUB", Goto "GOTO", Hex "HEX$", If "IF", Imp "IMP",
    Inkey "INKEY$", Inp "INP", Input "INPUT", InputText "INPUT$", Instr "INSTR", Int "INT",
    Left "LEFT$", Len "LEN", Let "LET", Line "LINE", List "LIST", Llist "LLIST", Log "LOG",
    Lpos "LPOS", Lprint "LPRINT", Mid "MID$", Mod "MOD", New "NEW", Next "NEXT", Not "NOT",
    Null "NULL", Oct "OCT$", On "ON", Option "OPTION", Or "OR", Out "OUT", Peek "PEEK", Poke "POKE",
    Pos "POS", Pprom "PPROM", Print "PRINT", Randomize "RANDOMIZE", Read "READ", Rem "REM",
    Renum "RENUM", Restore "RESTORE", Resume "RESUME", Return "RETURN", Right "RIGHT$", Rnd "RND",
    Rotate "ROTATE", Rpprom "RPPROM", Rprom "RPROM", Run "RUN", Setclk "SETCLK", Sgn "SGN",
    Shift "SHIFT", Sin "SIN", Space "SPACE$", Spc "SPC", Sqr "SQR", Step "STEP", Stop "STOP",
    Str "STR$", String "STRING$", Swap "SWAP", Tab "TAB", Tan "TAN", Then "THEN", Time "TIME$",
    To "TO", Troff "TROFF", Tron "TRON", Using "USING", Usr "USR", Val "VAL", Varptr "VARPTR",
    Wait "WAIT", Wend "WEND", While "WHILE", Width "WIDTH", Write "WRITE", Xor "XOR",
}

impl Keyword {
    pub fn named(word: &[u8]) -> Option<Self> {
        let index = KEYWORDS
            .binary_search_by_key(&word, |(_, spelling)| spelling.as_bytes())
            .ok()?;
        Some(KEYWORDS[index].0)
    }

    pub fn from_token(token: u8) -> Option<Self> {
        Some(
            KEYWORDS
                .get(usize::from(token.checked_sub(FIRST_TOKEN)?))?
                .0,
        )
    }

    pub fn token(self) -> u8 {
        FIRST_TOKEN + self as u8
    }

    pub fn spelling(self) -> &'static str {
        KEYWORDS[self as usize].1
    }
}

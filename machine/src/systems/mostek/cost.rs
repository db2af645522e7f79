//! What each operation costs at authentic speed, in cycles of the 2.5 MHz clock.
//!
//! No timing of the original is known: all of these are estimates for BASIC-80 on a Z80.

pub const CLOCK_HZ: u64 = 2_500_000;

pub const STATEMENT: u32 = 900;
pub const EXPRESSION: u32 = 600;
pub const VARIABLE: u32 = 1_200;
pub const LITERAL: u32 = 700;
pub const SUBSCRIPT: u32 = 3_500;
pub const ADD: u32 = 1_800;
pub const MULTIPLY: u32 = 4_000;
pub const DIVIDE: u32 = 6_500;
/// How many times as long an operation takes in double precision.
pub const DOUBLE_FACTOR: u32 = 6;
pub const COMPARE: u32 = 1_500;
/// A sign, a logical operator, or a function that does no floating-point arithmetic.
pub const SIMPLE: u32 = 1_200;
pub const JUMP: u32 = 1_000;
pub const FOR: u32 = 6_000;
pub const NEXT: u32 = 2_300;
pub const CALL: u32 = 5_000;
pub const CONVERT_TEXT: u32 = 12_000;
pub const RANDOM: u32 = 9_000;
pub const SERIES: u32 = 45_000;
pub const POWER: u32 = 100_000;

/// Ten bits at 9,600 baud.
pub const CHARACTER: u64 = CLOCK_HZ / 960;
/// One look at a port or the keyboard, while waiting.
pub const POLL: u64 = 250;

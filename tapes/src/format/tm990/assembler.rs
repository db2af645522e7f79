//! Gathers lines into programs.
//!
//! A program has no header and its blocks have no numbers. What shows that lines are missing, or
//! that another program has begun, is the leaders, the time between lines, and the line numbers.

use std::ops::Range;

use super::find::{Content, Packet};
use super::{BYTE_SECONDS, CHECK, LEADER_BYTES};
use crate::format::block::{Block, Flaw};
use crate::format::reading::Reading;
use crate::format::take::{Kind, Part, Take};
use crate::format::{line_number, may_be_first_line};
use crate::record::Cause;
use crate::signal::Heard;

/// A program whose next block has not come after this long is over.
const PATIENCE_SECONDS: f64 = 20.0;
/// A pause is longer than the one between two lines if it lasts this long.
const PAUSE_SECONDS: f64 = 0.35;
/// The first pause of a program may be this long, on a machine that is slower than ours.
const LONGEST_FIRST_PAUSE: f64 = 1.0;
/// About the longest that a line takes after its leader.
const LINE_SECONDS: f64 = 1.4;
const SHORTEST_LINE_SECONDS: f64 = 0.1;
/// The share of a leader that must be heard to show that it began there, and to show that a
/// program did: a recorder that is starting spoils some.
const WHOLE_LEADER: f64 = 0.97;
const FIRST_LEADER: f64 = 0.85;
const USUAL_STEP: u32 = 10;

#[derive(Clone, Default)]
pub(in crate::format) struct Assembler {
    open: Option<Open>,
    /// The stretches of leader since the last block, each with its number of bits.
    leaders: Vec<(Range<f64>, usize)>,
    is_image: bool,
}

#[derive(Clone)]
struct Open {
    parts: Vec<Part>,
    span: Range<f64>,
    start: Start,
    /// The numbers of the sound lines.
    numbers: Vec<u32>,
    /// The pause before the last leader, if that was as it should be.
    pause: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Heard,
    /// The playing began within the first leader that was heard, which may not be the program's.
    InLeader,
    /// A leader or a broken line came before a pause: a SAVE that was cut off, or its own first line.
    AfterRemains,
    Lost,
}

/// What came before a block.
struct Approach {
    leader_seconds: f64,
    /// When its leader should have begun.
    due: f64,
    /// The share of that leader from where it was first heard.
    heard: f64,
    /// For how long before that there was neither line nor leader.
    silence: f64,
}

impl Assembler {
    pub(in crate::format) fn for_image() -> Self {
        Self {
            is_image: true,
            ..Self::default()
        }
    }

    pub(in crate::format) fn add(&mut self, packet: Packet, done: &mut Vec<Take>) {
        let Packet { content, span } = packet;
        done.extend(self.expire(span.start));
        let line = match content {
            Content::Leader(bits) => return self.leaders.push((span, bits)),
            Content::Remnant(tail) => match self.remnant(tail, &span) {
                None => return,
                line => line,
            },
            Content::Line(line) => Some(line),
            Content::End => None,
        };
        let approach = self.approach(span.start);
        let sound = line.as_ref().filter(|line| line.is_sound());
        let number = sound.and_then(|line| line_number(&line.values()));
        let is_image = self.is_image;
        let has_numbers =
            number.is_some() && self.open.as_ref().is_some_and(|o| !o.numbers.is_empty());
        let is_after_remains = approach.silence.is_finite() && !has_numbers;
        let is_over = |open: &mut Open| !is_image && open.ends_before(&approach, number, &line);
        done.extend(
            self.open
                .take_if(is_over)
                .and_then(|open| open.close(false)),
        );
        let mut open = match self.open.take() {
            Some(mut open) => {
                open.add_lost_lines(&approach, line.as_ref());
                open
            }
            None => self.begin(&approach, is_after_remains),
        };
        self.leaders.clear();
        open.span.end = span.end;
        open.numbers.extend(number);
        match line {
            Some(line) => {
                open.parts.push(Part::Block(line));
                self.open = Some(open);
            }
            None => done.extend(open.close(true)),
        }
    }

    /// Gives up on a program that has had no block for a long time before `now`.
    pub(in crate::format) fn expire(&mut self, now: f64) -> Option<Take> {
        self.leaders
            .retain(|(span, _)| now - span.end < PATIENCE_SECONDS);
        let is_over = |open: &mut Open| now - open.span.end > PATIENCE_SECONDS;
        self.open.take_if(is_over)?.close(false)
    }

    pub(in crate::format) fn span(&self) -> Option<Range<f64>> {
        self.open.as_ref().map(|open| open.span.clone())
    }

    /// The line that this is the end of, unless it ends the last one.
    fn remnant(&mut self, tail: Vec<Heard>, span: &Range<f64>) -> Option<Block> {
        if let Some(open) = &mut self.open
            && let Some(Part::Block(last)) = open.parts.last_mut()
            && last.reading.tail().is_empty()
            && self.leaders.is_empty()
            && span.start - open.span.end < LINE_SECONDS
        {
            let lost = ((span.start - open.span.end) / BYTE_SECONDS) as usize + 1;
            let (head, time) = (last.reading.head().to_vec(), open.span.end as f32);
            *last = Block::new(Reading::broken(head, lost, time, tail), CHECK);
            open.span.end = span.end;
            return None;
        }
        let reading = Reading::broken(Vec::new(), 1, span.start as f32, tail);
        Some(Block::new(reading, CHECK))
    }

    fn approach(&self, sync: f64) -> Approach {
        // The tape's speed is taken from the leader itself.
        let nominal = LEADER_BYTES as f64 * BYTE_SECONDS;
        let near = self
            .leaders
            .iter()
            .filter(|(span, _)| span.end > sync - nominal);
        let (seconds, bits) = near.fold((BYTE_SECONDS, 8), |(seconds, bits), (span, count)| {
            (seconds + span.end - span.start, bits + count)
        });
        let leader_seconds = seconds / bits as f64 * (8 * LEADER_BYTES) as f64;
        let due = sync - leader_seconds;
        let earliest = due - (1.0 - WHOLE_LEADER) * leader_seconds;
        let spans = || self.leaders.iter().map(|(span, _)| span);
        let first = spans().find(|span| span.end > due).map(|span| span.start);
        let before = spans().filter(|span| span.start < earliest).map(|s| s.end);
        let before = before.chain(self.open.as_ref().map(|open| open.span.end));
        Approach {
            leader_seconds,
            due,
            heard: (sync - first.unwrap_or(sync)) / leader_seconds,
            silence: due - before.fold(f64::NEG_INFINITY, f64::max),
        }
    }

    fn begin(&self, approach: &Approach, is_after_remains: bool) -> Open {
        let start = match approach.heard {
            _ if self.is_image => Start::Heard,
            _ if approach.is_fresh() && is_after_remains => Start::AfterRemains,
            _ if approach.is_fresh() => Start::Heard,
            FIRST_LEADER.. if approach.silence.is_infinite() => Start::Heard,
            0.001.. if approach.silence > PAUSE_SECONDS => Start::InLeader,
            // A note or a whistle can sound like leader, but leaves no room for a line after it.
            WHOLE_LEADER.. if approach.silence < SHORTEST_LINE_SECONDS => Start::InLeader,
            _ => Start::Lost,
        };
        let heard_from = approach.due + (1.0 - approach.heard).max(0.0) * approach.leader_seconds;
        Open {
            parts: Vec::new(),
            span: heard_from..heard_from,
            start,
            numbers: Vec::new(),
            pause: None,
        }
    }
}

impl Approach {
    /// A pause and then a whole leader: a SAVE began, unless a dropout ended at just that moment.
    fn is_fresh(&self) -> bool {
        self.silence > PAUSE_SECONDS && self.heard > WHOLE_LEADER
    }
}

impl Open {
    /// The middle one of the steps between the line numbers.
    fn step(&self) -> u32 {
        let steps = self.numbers.array_windows().map(|&[a, b]| b.abs_diff(a));
        let mut steps: Vec<u32> = steps.collect();
        steps.sort_unstable();
        steps.get(steps.len() / 2).copied().unwrap_or(USUAL_STEP)
    }

    /// Whether the next block begins another program, as it does after a SAVE that was cut off.
    fn ends_before(&self, approach: &Approach, number: Option<u32>, line: &Option<Block>) -> bool {
        let is_on_time = approach.due - self.span.end < PAUSE_SECONDS;
        match (self.numbers.last(), number) {
            _ if is_on_time || line.is_none() => false,
            (Some(&last), Some(next)) if next <= last => true,
            (Some(&last), Some(next)) => {
                let time = approach.due - self.span.end;
                let unnumbered = self.parts.iter().rev().take_while(|part| !part.is_sound());
                let lines = 1 + unnumbered.count() + (time / approach.leader_seconds) as usize;
                let follows_on = (next - last) as usize <= lines * self.step() as usize;
                approach.is_fresh() && !follows_on && !self.is_usual_pause(approach)
            }
            _ => approach.is_fresh() && !self.is_usual_pause(approach),
        }
    }

    fn is_usual_pause(&self, approach: &Approach) -> bool {
        let pause = approach.due - self.span.end;
        let is_silent = pause < approach.silence + 0.1;
        let is_after_first = self.parts.len() == 1 && self.parts[0].is_sound();
        match self.pause {
            Some(usual) => pause < usual + PAUSE_SECONDS,
            None if is_silent && is_after_first => pause < LONGEST_FIRST_PAUSE,
            None => pause < PAUSE_SECONDS,
        }
    }

    /// Each line that was lost leaves at least a leader's worth of time.
    fn add_lost_lines(&mut self, approach: &Approach, line: Option<&Block>) {
        let time = approach.due - self.span.end;
        let is_measured = self.parts.last().is_some_and(Part::is_sound)
            && line.is_none_or(|line| !line.reading.head().is_empty());
        if self.is_usual_pause(approach) {
            self.pause = self.pause.or(is_measured.then_some(time.max(0.0)));
            return;
        }
        // What was lost of the lines on either side takes up some of the time.
        let slack = if is_measured { 0.0 } else { 2.0 * LINE_SECONDS };
        let most = ((time + PAUSE_SECONDS) / approach.leader_seconds) as usize;
        let least = ((time - slack) / (approach.leader_seconds + LINE_SECONDS)).ceil() as usize;
        let span = self.span.end..approach.due;
        if least >= most && most > 0 {
            let missing = Part::Block(Block::missing(CHECK.trailer_length(), CHECK, span));
            self.parts.extend(std::iter::repeat_n(missing, most));
        } else if most > 0 || is_measured {
            let cause = Cause::Unknown;
            self.parts
                .push(Part::Gap(least.min(most)..=most, Flaw { span, cause }));
        }
    }

    fn close(mut self, has_end: bool) -> Option<Take> {
        // With no room for a line before the first, at the program's own spacing, there was none.
        let first = self.numbers.first().filter(|_| self.parts[0].is_sound());
        let has_start = match self.start {
            Start::Heard => true,
            Start::InLeader => first.is_some_and(|&number| number <= self.step()),
            Start::AfterRemains => {
                first.is_some_and(|&number| may_be_first_line(number, self.step()))
            }
            Start::Lost => false,
        };
        let has_sync = |part: &Part| part.block().is_some_and(|b| !b.reading.head().is_empty());
        let is_empty_program = has_start && has_end;
        if !self.parts.iter().any(has_sync) && !is_empty_program {
            return None;
        }
        if !has_start {
            self.parts.insert(0, Part::open_end(self.span.start));
        }
        let end = (!has_end).then(|| Part::open_end(self.span.end));
        self.parts.extend(end);
        Some(Take::new(Kind::Tm990, self.parts, self.span))
    }
}

//! The logic analyser: a record of every change of a port's bits, and its Value Change Dump.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fmt::Write;
use std::time::Duration;

use crate::io::PortWrite;
use crate::view::{BitRole, Location, Pin, PortGroup};

/// The newest edges are kept.
const MAX_EDGES: usize = 1 << 20;

/// A bit changing its level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Emulated time since power-on.
    pub time: Duration,
    pub pin: Pin,
    /// `Output`, or `Switch` where the user set it.
    pub role: BitRole,
    pub level: bool,
    /// The statement that wrote it.
    pub by: Option<Location>,
    pub(crate) step: u64,
}

#[derive(Default)]
pub(crate) struct Analyser {
    edges: VecDeque<Edge>,
    latches: BTreeMap<u16, u8>,
}

impl Analyser {
    /// Forgets what came after `step`, at which the outputs stood at `latches`.
    pub fn rewind(&mut self, step: u64, latches: &BTreeMap<u16, u8>) {
        self.edges.truncate(self.count_until(step));
        self.latches.clone_from(latches);
    }

    pub fn record_write(&mut self, write: PortWrite, time: Duration) {
        let old = self.latches.insert(write.address, write.value).unwrap_or(0);
        for bit in (0..8).filter(|bit| (old ^ write.value) >> bit & 1 == 1) {
            self.record(Edge {
                time,
                pin: Pin {
                    address: write.address,
                    bit,
                },
                role: BitRole::Output,
                level: write.value >> bit & 1 == 1,
                by: write.place.location(),
                step: write.step,
            });
        }
    }

    pub fn record(&mut self, edge: Edge) {
        if self.edges.len() >= MAX_EDGES {
            self.edges.pop_front();
        }
        self.edges.push_back(edge);
    }

    pub fn edges_until(&self, step: u64) -> impl DoubleEndedIterator<Item = &Edge> + Clone {
        self.edges.range(..self.count_until(step))
    }

    fn count_until(&self, step: u64) -> usize {
        self.edges.partition_point(|edge| edge.step <= step)
    }

    /// One wire for each bit that changed, and for each output of the first group of `ports`.
    pub fn value_change_dump(&self, step: u64, now: Duration, ports: &[PortGroup]) -> String {
        let edges = self.edges_until(step);
        let mut initial = BTreeMap::new();
        for edge in edges.clone() {
            initial.entry((edge.role, edge.pin)).or_insert(!edge.level);
        }
        for bit in ports.iter().take(1).flat_map(|group| &group.bits) {
            initial.entry((bit.role, bit.pin)).or_insert(bit.level);
        }
        let codes: BTreeMap<_, _> = initial
            .keys()
            .zip(0..)
            .map(|(&wire, index)| (wire, identifier(index)))
            .collect();

        let mut dump =
            String::from("$version Ferric $end\n$timescale 1 us $end\n$scope module ports $end\n");
        let mut names = BTreeSet::new();
        for (&(role, pin), code) in &codes {
            let name = wire_name(role, pin, ports).filter(|name| names.insert(name.clone()));
            let direction = if role == BitRole::Output { "out" } else { "in" };
            let name =
                name.unwrap_or_else(|| format!("{direction}_{:04X}_{}", pin.address, pin.bit));
            let _ = writeln!(dump, "$var wire 1 {code} {name} $end");
        }
        dump.push_str("$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\n");
        for (wire, &level) in &initial {
            let _ = writeln!(dump, "{}{}", u8::from(level), codes[wire]);
        }
        dump.push_str("$end\n");
        let mut time = 0;
        for edge in edges {
            if edge.time.as_micros() > time {
                time = edge.time.as_micros();
                let _ = writeln!(dump, "#{time}");
            }
            let _ = writeln!(
                dump,
                "{}{}",
                u8::from(edge.level),
                codes[&(edge.role, edge.pin)]
            );
        }
        let _ = writeln!(dump, "#{}", now.as_micros().max(time + 1));
        dump
    }
}

/// A wire's short code: a number in base 94, written in the printable characters.
fn identifier(mut index: usize) -> String {
    const DIGITS: usize = 94;
    let mut code = String::new();
    loop {
        code.push(char::from(b'!' + (index % DIGITS) as u8));
        index /= DIGITS;
        if index == 0 {
            return code;
        }
    }
}

fn wire_name(role: BitRole, pin: Pin, ports: &[PortGroup]) -> Option<String> {
    ports.iter().find_map(|group| {
        let is_output = |role| role == BitRole::Output;
        let index = group
            .bits
            .iter()
            .position(|bit| bit.pin == pin && is_output(bit.role) == is_output(role))?;
        let name = match group.bits[index].name {
            "" => format!("{}_{index}", group.name),
            name => format!("{}_{name}", group.name),
        };
        Some(name.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
    })
}

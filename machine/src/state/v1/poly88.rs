//! The POLY 88 and the System 88 of version 1.

use ciborium::Value;

use super::control::{OldDialect, OldVm};
use super::tree::{MALFORMED, Node, map, variant};
use super::z80;
use crate::state::core::Damage;

/// A letter alone, or with one of ten digits.
const NAMES_PER_LETTER: usize = 11;
/// Each name has a slot. Then comes a spare one, then the elements of the arrays.
const NAMES: usize = 26 * NAMES_PER_LETTER;
const PANEL_REGISTERS: u16 = 0x0FF4;
const RETURN: u8 = b'\r';

struct OldArray {
    name: String,
    first: usize,
    bounds: Vec<u16>,
    length: usize,
}

struct OldBasic {
    arrays: Vec<OldArray>,
}

fn name(index: usize) -> String {
    let letter = char::from(b'A' + (index % NAMES / NAMES_PER_LETTER) as u8);
    match index % NAMES_PER_LETTER {
        0 => letter.into(),
        digit => format!("{letter}{}", digit - 1),
    }
}

impl OldDialect for OldBasic {
    fn can_wait(&self, native: Node) -> bool {
        let Ok((group, Ok((operation, contents)))) = native
            .variant()
            .map(|(group, inner)| (group, inner.variant()))
        else {
            return false;
        };
        match (group, operation) {
            ("Control", "Stop" | "End" | "Bye" | "Exec")
            | ("Device", "In" | "Out" | "Call")
            | ("Disk", "Open" | "Define" | "Close" | "Field")
            | ("Transfer", "AwaitLine") => true,
            ("Transfer", "PrintText" | "PrintNumber" | "Tab") => contents.text() == Ok("File"),
            _ => false,
        }
    }

    fn number(&self, number: Node) -> Result<Vec<u8>, Damage> {
        number.bytes()
    }

    fn name(&self, variable: Node) -> Result<String, Damage> {
        let slot: usize = variable.number()?;
        if slot < NAMES {
            return Ok(name(slot));
        }
        let holds = |array: &&OldArray| {
            slot.checked_sub(array.first)
                .is_some_and(|at| at < array.length)
        };
        let Some(array) = self.arrays.iter().find(holds) else {
            return Ok(String::new());
        };
        let (mut rest, mut subscripts) = (slot - array.first, Vec::new());
        for size in array
            .bounds
            .iter()
            .rev()
            .map(|&bound| usize::from(bound) + 1)
        {
            subscripts.insert(0, (rest % size).to_string());
            rest /= size;
        }
        Ok(format!("{}({})", array.name, subscripts.join(",")))
    }
}

impl OldBasic {
    fn new(variables: Node) -> Result<Self, Damage> {
        let mut arrays = Vec::new();
        for (index, array) in variables.field("arrays")?.items()?.take(NAMES).enumerate() {
            let bounds = array
                .field("bounds")?
                .items()?
                .take(u8::MAX.into())
                .map(Node::number);
            let bounds: Vec<u16> = bounds.collect::<Result<_, _>>()?;
            let grow = |length: u16, bound: &u16| length.checked_mul(bound.checked_add(1)?);
            let length = bounds.iter().try_fold(1, grow).ok_or(MALFORMED)?.into();
            if !bounds.is_empty() {
                arrays.push(OldArray {
                    name: name(index),
                    first: array.field("first")?.number()?,
                    bounds,
                    length,
                });
            }
        }
        Ok(Self { arrays })
    }

    fn variables(&self, old: Node) -> Result<Value, Damage> {
        let (mut numbers, mut strings, mut arrays) = (Vec::new(), Vec::new(), Vec::new());
        let slots: Vec<_> = old.field("slots")?.items()?.collect();
        for (index, slot) in slots.iter().take(NAMES).enumerate() {
            if let Some(number) = slot.some() {
                numbers.push(Value::Array(vec![name(index).into(), bytes(number)?]));
            }
        }
        for (index, text) in old.field("texts")?.items()?.take(NAMES).enumerate() {
            if let Some(text) = text.some() {
                let (capacity, bytes) =
                    (text.field("capacity")?.copy(), bytes(text.field("bytes")?)?);
                strings.push(Value::Array(vec![name(index).into(), capacity, bytes]));
            }
        }
        let mut left = slots.len();
        for array in &self.arrays {
            left = left.checked_sub(array.length).ok_or(MALFORMED)?;
            let elements = slots
                .iter()
                .skip(array.first)
                .take(array.length)
                .map(|slot| slot.bytes());
            let elements = Value::Bytes(elements.collect::<Result<Vec<_>, _>>()?.concat());
            let bounds = Value::Array(array.bounds.iter().map(|&bound| bound.into()).collect());
            arrays.push(Value::Array(vec![
                array.name.clone().into(),
                bounds,
                elements,
            ]));
        }
        Ok(map([
            ("numbers", numbers.into()),
            ("strings", strings.into()),
            ("arrays", arrays.into()),
            ("free", old.field("free")?.copy()),
        ]))
    }
}

fn bytes(node: Node) -> Result<Value, Damage> {
    node.bytes().map(Value::Bytes)
}

pub(super) fn migrate(system: Node) -> Result<Value, Damage> {
    let basic = system.field("basic")?;
    let dialect = OldBasic::new(basic.field("variables")?)?;
    let vm = OldVm::new(system.field("vm")?, &dialect)?;
    let has_disk = basic.field("model")?.text()? == "Disk";
    let memory = memory(basic.at("hardware.memory")?, has_disk)?;

    let activity = match system.field("activity")?.variant()? {
        ("Prompting", _) => "Prompt".into(),
        ("Running", _) => "Running".into(),
        ("Exec", way_back) => variant("Exec", way_back.copy()),
        ("Listing", listing) => unlisted(listing, basic.at("hardware.program.end")?, &memory)?,
        _ => "Transfer".into(),
    };
    let revision: u64 = basic.at("hardware.program.revision")?.number()?;
    let continuation = match system.field("stopped")?.some() {
        Some(stopped) if stopped.field("revision")?.number::<u64>()? == revision => {
            vm.bookmark(stopped.field("bookmark")?, stopped.field("place")?)?
        }
        _ => Value::Null,
    };
    let goes_on = activity.as_text() == Some("Running");
    Ok(map([
        ("has_disk", has_disk.into()),
        ("board", board(basic.field("hardware")?, memory)?),
        ("cpu", z80::registers(system.field("cpu")?)?),
        (
            "machine_code",
            system.field("excursion")?.if_some(machine_code)?,
        ),
        ("variables", dialect.variables(basic.field("variables")?)?),
        (
            "files",
            files(basic.field("files")?, system.field("awaited")?)?,
        ),
        ("direct_line", bytes(basic.field("direct")?)?),
        ("random", basic.field("random")?.copy()),
        ("format", basic.field("format")?.copy()),
        ("default_format", basic.field("default_format")?.copy()),
        ("answers", basic.field("answers")?.if_some(bytes)?),
        (
            "element_counter",
            dialect.name(basic.field("element_counter")?)?.into(),
        ),
        ("result", bytes(basic.field("result")?)?),
        ("activity", activity),
        ("can_continue", (!continuation.is_null()).into()),
        ("session", vm.session(goes_on, continuation, None)?),
    ]))
}

/// The lines that LIST has still to print. It had the address of the next.
fn unlisted(listing: Node, end: Node, memory: &[u8]) -> Result<Value, Damage> {
    let address: u16 = listing.field("address")?.number()?;
    let (first, last) = match memory[address.into()..] {
        [_, low, high, ..] if address < end.number()? => (
            u16::from_le_bytes([low, high]),
            listing.field("last")?.number()?,
        ),
        _ => (1, 0u16),
    };
    Ok(variant(
        "Listing",
        map([("first", first.into()), ("last", last.into())]),
    ))
}

/// Version 1 kept none of the monitor's variables but the cursor, and had one screen, at F800.
fn memory(old: Node, has_disk: bool) -> Result<Vec<u8>, Damage> {
    let mut memory = old.bytes()?;
    if memory.len() != 1 << 16 {
        return Err(MALFORMED);
    }
    let page = if has_disk { 0x18 } else { 0xF8 };
    let cursor_page = page + memory[0x0C0F] % 4;
    let mut put =
        |address: usize, bytes: &[u8]| memory[address..][..bytes.len()].copy_from_slice(bytes);
    let wormhole = |routine: u16| [0xCD, routine as u8, (routine >> 8) as u8, 0xC9];
    put(0x0C0A, &[0xFF, 0, 0xFF]);
    put(0x0C0F, &[cursor_page]);
    put(
        0x0C16,
        [0x0054, 0x010D, 0x0064, 0x0117]
            .map(u16::to_le_bytes)
            .as_flattened(),
    );
    put(0x0C1E, &[page + 4, page]);
    put(
        0x0C20,
        [0x006A, 0x007F, 0x0078].map(wormhole).as_flattened(),
    );
    if has_disk {
        put(
            0x0C34,
            [0x0069, 0x0069, 0x0BFC].map(wormhole).as_flattened(),
        );
    }
    Ok(memory)
}

fn board(old: Node, memory: Vec<u8>) -> Result<Value, Damage> {
    let keyboard = old.field("keyboard")?;
    let mut fields = vec![
        ("memory", Value::Bytes(memory)),
        ("program_start", old.at("program.start")?.copy()),
        ("code_tape_start", Value::Null),
        ("typed_ahead", bytes(keyboard.field("buffer")?)?),
        ("typed_line", keyboard.field("line")?.if_some(bytes)?),
    ];
    for name in ["flipped", "hears_printer", "last_key", "empty_polls"] {
        fields.push((name, keyboard.field(name)?.copy()));
    }
    for name in ["inputs", "outputs", "printer_on", "column", "counted_ticks"] {
        fields.push((name, old.field(name)?.copy()));
    }
    Ok(map(fields))
}

fn machine_code(old: Node) -> Result<Value, Damage> {
    let caller = match old.field("caller")?.variant()? {
        ("Function", _) => "Function".into(),
        _ => old.field("caller")?.copy(),
    };
    let panel = |panel: Node| {
        let mut fields = vec![("registers", PANEL_REGISTERS.into())];
        for name in ["window", "entry", "number", "transcribed"] {
            fields.push((name, panel.field(name)?.copy()));
        }
        Ok(map(fields))
    };
    Ok(map([
        ("caller", caller),
        ("panel", old.field("panel")?.if_some(panel)?),
    ]))
}

fn files(old: Node, awaited: Node) -> Result<Value, Damage> {
    let (mut channels, mut jobs, mut awaited_job) = (Vec::new(), Vec::new(), Value::Null);
    let opening = match awaited.some().map(Node::variant).transpose()? {
        Some(("Opening", channel)) => Some(channel.number::<u8>()?),
        Some(_) => {
            // Only the answer to a write is looked at.
            let name = map([("folder", Value::Null), ("file", Value::Array(Vec::new()))]);
            awaited_job = variant("Write", Value::Array(vec![name, Value::Bytes(Vec::new())]));
            None
        }
        None => None,
    };
    for (number, open) in old.field("channels")?.entries()? {
        let column = open.field("column")?;
        let source = match open.field("source")?.variant()? {
            ("File", file) if opening == Some(number.number()?) => {
                awaited_job = open_job(number, file)?;
                continue;
            }
            ("File", old) => variant("File", file(old, column.number::<u64>()? > 0)?),
            (_, old) => variant("Routines", routines(old)?),
        };
        channels.push((
            number.copy(),
            map([("source", source), ("column", column.copy())]),
        ));
    }
    for job in old.field("errands")?.items()? {
        let ("Host", asked) = job.variant()? else {
            jobs.push(job.copy());
            continue;
        };
        jobs.push(
            match (asked.item(0)?.variant()?, asked.item(1)?.variant()?) {
                (("WriteFile", file), _) => variant(
                    "Write",
                    Value::Array(vec![file.item(0)?.copy(), bytes(file.item(1)?)?]),
                ),
                (_, (_, channel)) => {
                    let mut open = old.field("channels")?.entries()?;
                    let found = open
                        .find(|(number, _)| number.copy() == channel.copy())
                        .ok_or(MALFORMED)?;
                    open_job(channel, found.1.at("source.File")?)?
                }
            },
        );
    }
    Ok(map([
        ("channels", Value::Map(channels)),
        ("selected", old.field("selected")?.copy()),
        ("awaited", awaited_job),
        ("jobs", jobs.into()),
    ]))
}

/// The name as it was typed is the second spelling that is tried, unless it has a type.
fn open_job(channel: Node, file: Node) -> Result<Value, Damage> {
    let name = String::from_utf8(file.at("name.file")?.bytes()?).or(Err(MALFORMED))?;
    let has_type = name
        .rsplit_once('.')
        .is_some_and(|(stem, kind)| !stem.is_empty() && kind.len() == 2);
    Ok(variant(
        "Open",
        map([
            ("channel", channel.copy()),
            ("mode", file.field("mode")?.copy()),
            ("name", name.into()),
            ("tried", u8::from(!has_type).into()),
        ]),
    ))
}

/// Version 1 had one place in a file. PRINT replaced the record just read, and took all of the old
/// one out as it began.
fn file(old: Node, is_in_record: bool) -> Result<Value, Damage> {
    let mut bytes = old.field("bytes")?.bytes()?;
    let position = old.field("position")?.number::<usize>()?.min(bytes.len());
    let last_record = old
        .field("last_record")?
        .some()
        .map(Node::number)
        .transpose()?;
    let write_at: usize = last_record.unwrap_or(position).min(position);
    let is_cut = is_in_record && position < bytes.len();
    if is_cut {
        bytes.insert(position, RETURN);
    }
    Ok(map([
        ("name", old.field("name")?.copy()),
        ("mode", old.field("mode")?.copy()),
        ("bytes", Value::Bytes(bytes)),
        ("read_at", (position as u64 + u64::from(is_cut)).into()),
        ("write_at", (write_at as u64).into()),
        ("changed", old.field("changed")?.copy()),
    ]))
}

fn routines(old: Node) -> Result<Value, Damage> {
    Ok(map([
        ("get", old.at("routines.get")?.copy()),
        ("put", old.at("routines.put")?.copy()),
        ("close", old.at("routines.close")?.copy()),
        ("received", bytes(old.field("received")?)?),
        ("ended", old.field("ended")?.copy()),
    ]))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bytes and the place of the next read, for a file that stood after `NE` in its second record.
    fn migrated(bytes: &[u8], is_in_record: bool) -> (Vec<u8>, usize) {
        let old = map([
            ("name", "F".into()),
            ("mode", "InOut".into()),
            ("bytes", bytes.into()),
            ("position", 4.into()),
            ("last_record", Value::Null),
            ("changed", true.into()),
        ]);
        let new = file(Node::new(&old), is_in_record).unwrap();
        let field = |name| Node::new(&new).field(name).unwrap();
        (
            field("bytes").bytes().unwrap(),
            field("read_at").number().unwrap(),
        )
    }

    #[test]
    fn a_half_written_record_does_not_swallow_the_next() {
        assert_eq!(migrated(b"A\rNEC\r", true), (b"A\rNE\rC\r".into(), 5));
        assert_eq!(migrated(b"A\rNEC\r", false), (b"A\rNEC\r".into(), 4));
        assert_eq!(migrated(b"A\rNE", true), (b"A\rNE".into(), 4));
    }
}

//! The Z80 and the 8080, on the `iz80` crate, as a plain value that runs in bounded slices.
//!
//! Not emulated: wait states, bus timing within an instruction, the high byte of a port address,
//! and mode 0 interrupts that supply anything but a restart instruction.

mod disassembly;
#[cfg(test)]
mod tests;
mod view;

pub(crate) use disassembly::disassemble;
pub(crate) use iz80::Reg16 as Pair;

use iz80::{Cpu, Reg8};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

// Places in the state that `iz80` serialises.
const PC: usize = 32;
const INTERRUPTS_ENABLED: usize = 34;
const INTERRUPTS_WERE_ENABLED: usize = 35;
const INTERRUPT_MODE: usize = 36;
const HALTED: usize = 46;
const JUST_ENABLED: usize = 50;

const INDEX_PREFIXES: [u8; 2] = [0xDD, 0xFD];
const RETI: [u8; 2] = [0xED, 0x4D];
const RESTART_ADDRESS_MASK: u8 = 0x38;
const NMI_ADDRESS: u16 = 0x66;
const IDLE_CYCLES: u64 = 4;
const INTERRUPT_CYCLES: u64 = 19;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Model {
    Z80,
    Intel8080,
}

/// What the processor is wired to.
pub(crate) trait Bus {
    fn read(&mut self, address: u16) -> u8;
    fn write(&mut self, address: u16, value: u8);
    fn input(&mut self, port: u8) -> u8;
    fn output(&mut self, port: u8, value: u8);
    /// Whether [`Z80::run`] should hand back control before the instruction at `address`.
    fn traps(&self, address: u16) -> bool;
    /// Called after each instruction.
    fn elapse(&mut self, _cycles: u64) {}
    /// Whether [`Z80::run`] should hand back control now, even from a HALT.
    fn is_held(&self) -> bool {
        false
    }
    fn interrupt_requested(&self) -> bool {
        false
    }
    /// The byte that the interrupting device puts on the bus: a vector, or a restart instruction.
    fn acknowledge_interrupt(&mut self) -> u8 {
        u8::MAX
    }
    fn return_from_interrupt(&mut self) {}
}

/// What a slice of running did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slice {
    pub(crate) cycles: u64,
    /// It ended at an address that the bus traps, and not for want of cycles.
    pub(crate) trapped: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Z80 {
    model: Model,
    state: [[u8; 27]; 2],
}

struct Wires<'a, B>(&'a mut B);

impl<B: Bus> iz80::Machine for Wires<'_, B> {
    fn peek(&mut self, address: u16) -> u8 {
        self.0.read(address)
    }
    fn poke(&mut self, address: u16, value: u8) {
        self.0.write(address, value);
    }
    fn port_in(&mut self, address: u16) -> u8 {
        self.0.input(address as u8)
    }
    fn port_out(&mut self, address: u16, value: u8) {
        self.0.output(address as u8, value);
    }
}

/// Lends a core loaded with `processor`'s state. Its decoding tables are slow to build and cannot
/// be cloned, so they are kept here; nothing carries over from one loan to the next.
fn with_core<T>(processor: &Z80, work: impl FnOnce(&mut Cpu) -> T) -> T {
    thread_local!(static CORES: RefCell<[Option<Cpu>; 2]> = const { RefCell::new([None, None]) });
    let index = processor.model as usize;
    let mut core = CORES
        .with_borrow_mut(|cores| cores[index].take())
        .unwrap_or_else(|| match processor.model {
            Model::Z80 => Cpu::new_z80(),
            Model::Intel8080 => Cpu::new_8080(),
        });
    core.deserialize(processor.state.as_flattened())
        .expect("the state is long enough");
    let result = work(&mut core);
    CORES.with_borrow_mut(|cores| cores[index] = Some(core));
    result
}

impl Z80 {
    pub(crate) fn new(model: Model) -> Self {
        Self {
            model,
            state: Default::default(),
        }
    }

    fn byte(&self, place: usize) -> u8 {
        self.state.as_flattened()[place]
    }

    fn set_byte(&mut self, place: usize, value: u8) {
        self.state.as_flattened_mut()[place] = value;
    }

    pub(crate) fn pair(&self, pair: Pair) -> u16 {
        u16::from_be_bytes([self.byte(pair as usize), self.byte(pair as usize + 1)])
    }

    pub(crate) fn set_pair(&mut self, pair: Pair, value: u16) {
        self.state.as_flattened_mut()[pair as usize..][..2].copy_from_slice(&value.to_be_bytes());
    }

    pub(crate) fn pc(&self) -> u16 {
        u16::from_le_bytes([self.byte(PC), self.byte(PC + 1)])
    }

    /// Also ends a HALT.
    pub(crate) fn jump(&mut self, address: u16) {
        self.state.as_flattened_mut()[PC..][..2].copy_from_slice(&address.to_le_bytes());
        self.set_byte(HALTED, 0);
    }

    /// Pushes the program counter and jumps, as CALL does.
    pub(crate) fn call(&mut self, bus: &mut impl Bus, address: u16) {
        let top = self.pair(Pair::SP).wrapping_sub(2);
        let [low, high] = self.pc().to_le_bytes();
        bus.write(top, low);
        bus.write(top.wrapping_add(1), high);
        self.set_pair(Pair::SP, top);
        self.jump(address);
    }

    pub(crate) fn interrupts_enabled(&self) -> bool {
        self.byte(INTERRUPTS_ENABLED) != 0
    }

    pub(crate) fn non_maskable_interrupt(&mut self, bus: &mut impl Bus) {
        self.set_byte(INTERRUPTS_ENABLED, 0);
        self.call(bus, NMI_ADDRESS);
    }

    /// Enters the service routine if the bus asks for an interrupt and they are enabled.
    pub(crate) fn accept_interrupt(&mut self, bus: &mut impl Bus) -> bool {
        if !self.interrupts_enabled() || !bus.interrupt_requested() {
            return false;
        }
        self.set_byte(INTERRUPTS_ENABLED, 0);
        self.set_byte(INTERRUPTS_WERE_ENABLED, 0);
        let supplied = bus.acknowledge_interrupt();
        let routine = match self.byte(INTERRUPT_MODE) {
            0 => (supplied & RESTART_ADDRESS_MASK).into(),
            1 => RESTART_ADDRESS_MASK.into(),
            _ => {
                let entry = u16::from_be_bytes([self.byte(Reg8::I as usize), supplied]);
                u16::from_le_bytes([bus.read(entry), bus.read(entry.wrapping_add(1))])
            }
        };
        self.call(bus, routine);
        true
    }

    /// Runs until `cycles` have passed or the bus traps. A budget of 1 is one instruction.
    pub(crate) fn run(&mut self, bus: &mut impl Bus, cycles: u64) -> Slice {
        let mut spent = 0;
        while spent < cycles && !self.is_trapped(bus) && !bus.is_held() {
            if self.byte(JUST_ENABLED) == 0 && self.accept_interrupt(bus) {
                bus.elapse(INTERRUPT_CYCLES);
                spent += INTERRUPT_CYCLES;
            } else {
                spent += self.run_until_interrupt(bus, cycles - spent);
            }
        }
        Slice {
            cycles: spent,
            trapped: self.is_trapped(bus),
        }
    }

    fn is_trapped(&self, bus: &impl Bus) -> bool {
        self.byte(HALTED) == 0 && bus.traps(self.pc())
    }

    fn run_until_interrupt(&mut self, bus: &mut impl Bus, cycles: u64) -> u64 {
        let (spent, state) = with_core(self, |core| {
            let mut spent = 0;
            loop {
                let taken = step(core, self.model, bus);
                bus.elapse(taken);
                spent += taken;
                if spent >= cycles
                    || bus.is_held()
                    || bus.interrupt_requested()
                    || bus.traps(core.registers().pc())
                {
                    return (spent, core.serialize());
                }
            }
        });
        self.state.as_flattened_mut()[..state.len()].copy_from_slice(&state);
        spent
    }
}

/// A prefix that the next one overrides. `iz80` would take an endless run of them as one instruction.
fn is_idle_prefix(model: Model, bytes: [u8; 2]) -> bool {
    model == Model::Z80 && bytes.iter().all(|byte| INDEX_PREFIXES.contains(byte))
}

fn step(core: &mut Cpu, model: Model, bus: &mut impl Bus) -> u64 {
    if core.is_halted() {
        return IDLE_CYCLES;
    }
    let pc = core.registers().pc();
    let bytes = [bus.read(pc), bus.read(pc.wrapping_add(1))];
    if is_idle_prefix(model, bytes) {
        core.registers().set_pc(pc.wrapping_add(1));
        return IDLE_CYCLES;
    }
    let before = core.cycle_count();
    core.execute_instruction(&mut Wires(bus));
    if model == Model::Z80 && bytes == RETI {
        bus.return_from_interrupt();
    }
    core.cycle_count().wrapping_sub(before).max(IDLE_CYCLES)
}

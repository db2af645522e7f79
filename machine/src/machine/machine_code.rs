//! The debugger's commands for machine code.

use super::Machine;
use crate::Error;
use crate::chips::processor::{CallSite, Processor};
use crate::machine_state::Input;
use crate::view::{Instruction, Register, printable};

impl Machine {
    /// The address of the instruction that runs next, if the machine stands in machine code.
    pub fn instruction_address(&self) -> Option<u16> {
        self.state().upcoming_instruction()
    }

    /// The addresses at which machine code stops, in ascending order.
    pub fn code_breakpoints(&self) -> Vec<u16> {
        self.stops.code_breakpoints()
    }

    /// Stops machine code before the instruction at `address`. Memory is not changed.
    pub fn set_code_breakpoint(&mut self, address: u16) -> Result<(), Error> {
        if !address.is_multiple_of(self.processor()?.alignment()) {
            return Err(Error::new(
                "this processor's instructions lie at even addresses",
            ));
        }
        self.stops.set_code_breakpoint(address);
        Ok(())
    }

    /// Returns whether there was one.
    pub fn clear_code_breakpoint(&mut self, address: u16) -> bool {
        self.stops.clear_code_breakpoint(address)
    }

    /// At least sixteen instructions, from `address` on.
    pub fn disassembly(&self, address: u16) -> Vec<Instruction> {
        let Ok(mut processor) = self.processor() else {
            return Vec::new();
        };
        processor.set_register("PC", address);
        processor.view(&|address| self.peek(address)).disassembly
    }

    /// Sets a register of [`Machine::cpu`], or one half of a pair such as `HL`. Returns the whole
    /// register as it then is.
    pub fn set_register(&mut self, name: &str, value: u16) -> Result<Register, Error> {
        let mut processor = self.processor()?;
        let register = self.register_with(&name.trim().to_ascii_uppercase(), value)?;
        match processor.set_register(register.name, register.value) {
            Some(address) => self.poke(address, &register.value.to_be_bytes()),
            None => self.replace_processor(processor, register.name)?,
        }
        let mut registers = self.cpu().registers.into_iter();
        Ok(registers
            .find(|now| now.name == register.name)
            .unwrap_or(register))
    }

    pub(super) fn call_site(&self) -> Option<CallSite> {
        let processor = self.instruction_address().and(self.system().processor())?;
        processor.call_site(&|address| self.peek(address))
    }

    fn processor(&self) -> Result<Processor, Error> {
        let processor = self.system().processor();
        processor.ok_or_else(|| Error::new("this machine's BASIC has no way into machine code"))
    }

    fn replace_processor(&mut self, processor: Processor, name: &str) -> Result<(), Error> {
        if !self.system().duplicate().set_processor(processor.clone()) {
            return Err(Error::new(format!(
                "{name} can be set only while machine code runs"
            )));
        }
        self.input(Input::Processor(processor));
        Ok(())
    }

    /// The register that `name` is or is half of, with `value` put into it.
    fn register_with(&self, name: &str, value: u16) -> Result<Register, Error> {
        let cpu = self.cpu();
        let whole = cpu.registers.iter().find(|register| register.name == name);
        let whole = whole.map(|register| (register, 0, 4 * u32::from(register.digits)));
        let half = || {
            let is_pair = |register: &&Register| matches!(register.name, "AF" | "BC" | "DE" | "HL");
            let mut pairs = cpu
                .registers
                .iter()
                .filter(is_pair)
                .filter(|_| name.len() == 1);
            pairs.find_map(|pair| Some((pair, 8 - 8 * pair.name.find(name)?, 8)))
        };
        let Some((register, shift, bits)) = whole.or_else(half) else {
            return Err(Error::new(format!(
                "the {} has no register {}",
                cpu.name,
                printable(name)
            )));
        };
        let mask = u16::MAX >> (u16::BITS - bits);
        if value > mask {
            return Err(Error::new(format!("{name} holds at most {mask:X}")));
        }
        Ok(Register {
            value: register.value & !(mask << shift) | value << shift,
            ..register.clone()
        })
    }
}

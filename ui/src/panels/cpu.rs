//! The `CPU` panel: registers, status bits, and the instructions from the program counter on.

use super::chips;
use crate::action::Verb;
use crate::sheet::Sheet;
use crossterm::event::KeyCode;
use ferric_machine::view::Cpu;

const BYTES_COLUMNS: usize = 14;

pub(super) fn draw(sheet: &mut Sheet, cpu: &Cpu) {
    let theme = sheet.theme();
    sheet.note(cpu.name);
    sheet.key(KeyCode::Char('i'), "instruction", Verb::Instruction);
    chips::registers(sheet, &cpu.registers);
    chips::flags(sheet, &cpu.flags);
    sheet.row();
    for index in sheet.list(cpu.disassembly.len(), None) {
        let instruction = &cpu.disassembly[index];
        let address = format!("{:04X}", instruction.address);
        let bytes: String = instruction
            .bytes
            .iter()
            .map(|byte| format!("{byte:02X}"))
            .collect();
        let (marker, style) = if index == 0 {
            ("▶ ", theme.accent)
        } else {
            ("  ", theme.text)
        };
        sheet
            .item(index)
            .key(KeyCode::Enter, "memory", Verb::Memory.with(&address))
            .button(marker, theme.accent, Verb::Instruction)
            .button(&address, theme.dim, Verb::Memory.with(&address))
            .skip(2)
            .cell(bytes, BYTES_COLUMNS, theme.dim)
            .text(&instruction.text, style);
    }
}

//! The workstation's own colours: warm and quiet, so that the machine's picture stands out.

use crate::colour::{ColourDepth, Rgb};
use ratatui::style::{Color, Modifier, Style};

/// Whether the workstation is light on dark, or dark on light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shade {
    /// Light text on a dark ground.
    Dark,
    /// Dark text on a light ground.
    Light,
}

impl Shade {
    /// Light if `COLORFGBG` says that the terminal is. `variable` looks up the environment.
    pub(crate) fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let colours = variable("COLORFGBG").unwrap_or_default();
        match colours.rsplit(';').next() {
            Some("7" | "15") => Self::Light,
            _ => Self::Dark,
        }
    }
}

/// A style for each thing that the workstation has to say.
#[derive(Clone, Debug)]
pub(crate) struct Theme {
    pub depth: ColourDepth,
    /// The ground that everything is drawn on.
    pub ground: Style,
    /// The ground of the palette and of help.
    pub raised: Style,
    pub text: Style,
    /// Labels, addresses and remarks.
    pub dim: Style,
    /// Unlit lamps, and tabs that are not open.
    pub quiet: Style,
    /// Borders and empty tracks.
    pub faint: Style,
    /// Keys, lit lamps, changed values and the focused border.
    pub accent: Style,
    pub good: Style,
    pub bad: Style,
    pub keyword: Style,
    pub number: Style,
    pub string: Style,
    /// The row that keys act on.
    pub selected: Style,
    /// The statement or instruction about to run.
    pub current: Style,
    /// The statement at which a run failed.
    pub failed: Style,
    /// Added to the title of an open panel.
    pub title: Style,
    /// Added to the part of a row that keys act on.
    pub pointed: Style,
    /// The screen of a machine that has no colours of its own.
    pub screen: Style,
}

impl Theme {
    pub fn new(shade: Shade, depth: ColourDepth) -> Self {
        match depth {
            ColourDepth::Full | ColourDepth::Indexed => Self::painted(shade, depth),
            ColourDepth::Ansi => Self::ansi(),
            ColourDepth::None => Self::colourless(),
        }
    }

    /// Paints its own ground, so it reads well whatever the terminal's is.
    fn painted(shade: Shade, depth: ColourDepth) -> Self {
        let pick = |dark: u32, light: u32| {
            let [_, rgb @ ..] = if shade == Shade::Dark { dark } else { light }.to_be_bytes();
            depth.nearest(Rgb::from(rgb))
        };
        let ink = |dark, light| Style::new().fg(pick(dark, light));
        let text = ink(0xD8CCB8, 0x3A3128);
        Self {
            depth,
            ground: text.bg(pick(0x1B1815, 0xF6F0E4)),
            raised: text.bg(pick(0x29241F, 0xFFFCF5)),
            text,
            dim: ink(0x988B79, 0x756856),
            quiet: ink(0x776B5C, 0x978A75),
            faint: ink(0x554B40, 0xBDB09A),
            accent: ink(0xF0A848, 0xA85400),
            good: ink(0x9CBE78, 0x44711F),
            bad: ink(0xEE7660, 0xB92F1C),
            keyword: ink(0xDDA06A, 0x94471A),
            number: ink(0x8FB8BC, 0x1F6870),
            string: ink(0xAEBE84, 0x55701C),
            selected: Style::new().bg(pick(0x40372D, 0xE4D8C0)),
            current: ink(0x1B1815, 0x2A2018).bg(pick(0xE0A050, 0xF7C773)),
            failed: ink(0x1B1815, 0x2A2018).bg(pick(0xEE7660, 0xF5A090)),
            title: Style::new().add_modifier(Modifier::BOLD),
            pointed: Style::new().add_modifier(Modifier::UNDERLINED),
            screen: ink(0xFFEFD0, 0x1C1610).bg(pick(0x0C0A08, 0xFFFFFC)),
        }
    }

    /// Keeps the terminal's ground, which its 16 colours were chosen to suit.
    fn ansi() -> Self {
        let ink = |colour| Style::new().fg(colour);
        Self {
            depth: ColourDepth::Ansi,
            faint: ink(Color::DarkGray),
            accent: ink(Color::Yellow).add_modifier(Modifier::BOLD),
            good: ink(Color::Green),
            bad: ink(Color::Red),
            keyword: ink(Color::Yellow),
            number: ink(Color::Cyan),
            string: ink(Color::Green),
            ..Self::colourless()
        }
    }

    fn colourless() -> Self {
        let plain = Style::new().fg(Color::Reset);
        let with = |modifier| plain.add_modifier(modifier);
        Self {
            depth: ColourDepth::None,
            ground: plain.bg(Color::Reset),
            raised: plain.bg(Color::Reset),
            text: plain,
            dim: with(Modifier::DIM),
            quiet: with(Modifier::DIM),
            faint: with(Modifier::DIM),
            accent: with(Modifier::BOLD),
            good: plain,
            bad: with(Modifier::BOLD),
            keyword: with(Modifier::BOLD),
            number: plain,
            string: plain,
            selected: with(Modifier::REVERSED),
            current: with(Modifier::REVERSED | Modifier::BOLD | Modifier::UNDERLINED),
            failed: with(Modifier::REVERSED | Modifier::BOLD),
            title: Style::new()
                .add_modifier(Modifier::BOLD)
                .remove_modifier(Modifier::DIM),
            pointed: Style::new().add_modifier(Modifier::UNDERLINED),
            screen: plain.bg(Color::Reset),
        }
    }
}

//! The settings file: `settings.toml` in the user's config folder.

use ferric_ui::{ColourDepth, Preferences, Shade};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::ops::Range;
use std::path::Path;
use std::str::FromStr;
use toml::Spanned;

const VERSION: u32 = 1;

#[derive(Debug)]
pub(super) struct Settings {
    pub preferences: Preferences,
    pub mouse: bool,
    pub pixels: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    version: Option<Spanned<u32>>,
    glyphs: Option<Spanned<String>>,
    theme: Option<Theme>,
    colours: Option<Colours>,
    turbo: Option<bool>,
    caps: Option<bool>,
    mouse: Option<bool>,
    pixels: Option<bool>,
    #[serde(default)]
    keys: BTreeMap<String, Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Theme {
    Dark,
    Light,
}

#[derive(Deserialize)]
enum Colours {
    #[serde(rename = "true")]
    Full,
    #[serde(rename = "256")]
    Indexed,
    #[serde(rename = "16")]
    Ansi,
    #[serde(rename = "none")]
    None,
}

/// Where in the file something is wrong, and what.
type Fault = (Range<usize>, String);

impl Settings {
    /// What suits the terminal, before the user has said anything.
    pub fn detect() -> Self {
        Self {
            preferences: Preferences::detect(|name| std::env::var(name).ok()),
            mouse: true,
            pixels: false,
        }
    }

    /// A missing file changes nothing. The error names the file and the line.
    pub fn read(path: &Path) -> Result<Self, String> {
        match std::fs::read_to_string(path) {
            Ok(text) => Self::detect().with(&text).map_err(|(span, cause)| {
                let line = 1 + text
                    .bytes()
                    .take(span.start)
                    .filter(|&byte| byte == b'\n')
                    .count();
                format!(
                    "settings.toml line {line}: {cause}. The defaults are in use instead of {}",
                    path.display()
                )
            }),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                Ok(Self::detect())
            }
            Err(error) => Err(format!("Cannot read {}: {error}", path.display())),
        }
    }

    fn with(mut self, text: &str) -> Result<Self, Fault> {
        let file: File = toml::from_str(text)
            .map_err(|error| (error.span().unwrap_or_default(), error.message().to_owned()))?;
        if let Some(version) = file.version.filter(|version| *version.get_ref() > VERSION) {
            return Err((
                version.span(),
                "these settings are for a newer Ferric".to_owned(),
            ));
        }
        let preferences = &mut self.preferences;
        if let Some(name) = file.glyphs {
            preferences.glyphs =
                FromStr::from_str(name.get_ref()).map_err(|cause| (name.span(), cause))?;
        }
        for (key, command) in file.keys {
            preferences
                .keymap
                .bind(&key, command.get_ref())
                .map_err(|cause| (command.span(), cause))?;
        }
        preferences.shade = match file.theme {
            Some(Theme::Dark) => Shade::Dark,
            Some(Theme::Light) => Shade::Light,
            None => preferences.shade,
        };
        preferences.depth = match file.colours {
            Some(Colours::Full) => ColourDepth::Full,
            Some(Colours::Indexed) => ColourDepth::Indexed,
            Some(Colours::Ansi) => ColourDepth::Ansi,
            Some(Colours::None) => ColourDepth::None,
            None => preferences.depth,
        };
        preferences.turbo = file.turbo.unwrap_or(preferences.turbo);
        preferences.caps = file.caps.unwrap_or(preferences.caps);
        self.mouse = file.mouse.unwrap_or(self.mouse);
        self.pixels = file.pixels.unwrap_or(self.pixels);
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ferric_ui::Glyphs;

    fn read(text: &str) -> Result<Settings, String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), text).unwrap();
        Settings::read(file.path())
    }

    #[test]
    fn a_version_1_file_is_read() {
        let Settings {
            preferences, mouse, ..
        } = read(include_str!("../../tests/data/settings-v1.toml")).unwrap();
        assert_eq!(preferences.glyphs, Glyphs::Sextant);
        assert_eq!(
            (preferences.shade, preferences.depth),
            (Shade::Light, ColourDepth::Indexed)
        );
        assert_eq!(
            (preferences.turbo, preferences.caps, mouse),
            (true, false, false)
        );
    }

    #[test]
    fn every_kind_of_fault_names_its_line() {
        let faults = [
            ("caps = true\nturbo = \n", "line 2"),
            ("\n\nturbbo = true", "line 3: unknown field `turbbo`"),
            ("\nglyphs = 'huge'", "line 2: no glyph set"),
            (
                "[keys]\nF3 = 'step'\nF99 = 'step'",
                "line 3: \"F99\" is not a key",
            ),
            ("[keys]\nF3 = 'stride'", "line 2: there is no command"),
            ("version = 2", "line 1: these settings are for a newer"),
        ];
        for (text, expected) in faults {
            let message = read(text).unwrap_err();
            assert!(message.contains(expected), "{message}");
        }
    }
}

//! Ferric's terminal interface: the display, the panels and the palette.

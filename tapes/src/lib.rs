//! Cassette audio for Ferric: files, modulation, records and the deck.

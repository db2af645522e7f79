//! The 64K of big-endian memory that a TMS99xx processor addresses.

use std::fmt;
use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// A block of `N` bytes on the heap. It indexes like an array, and a saved state of another size is refused.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Block<const N: usize>(Box<[u8; N]>);

/// A whole 16-bit address space. Word access ignores the lowest address bit, as the processor does.
pub(crate) type Ram = Block<0x1_0000>;

impl Ram {
    #[inline]
    pub fn byte(&self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    #[inline]
    pub fn set_byte(&mut self, address: u16, value: u8) {
        self.0[usize::from(address)] = value;
    }

    #[inline]
    pub fn word(&self, address: u16) -> u16 {
        let at = usize::from(address & !1);
        u16::from_be_bytes([self.0[at], self.0[at + 1]])
    }

    #[inline]
    pub fn set_word(&mut self, address: u16, value: u16) {
        let at = usize::from(address & !1);
        self.0[at..at + 2].copy_from_slice(&value.to_be_bytes());
    }

    /// Stores `bytes` from `address` upwards, wrapping at the top of memory.
    pub fn load(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            self.set_byte(address.wrapping_add(offset as u16), byte);
        }
    }

    /// Every byte from `address` upwards, once round the address space.
    pub fn bytes_from(&self, address: u16) -> impl Iterator<Item = u8> + '_ {
        let (below, above) = self.0.split_at(usize::from(address));
        above.iter().chain(below).copied()
    }
}

impl<const N: usize> Default for Block<N> {
    fn default() -> Self {
        Self(Box::new([0; N]))
    }
}

impl<const N: usize> Deref for Block<N> {
    type Target = [u8; N];

    #[inline]
    fn deref(&self) -> &[u8; N] {
        &self.0
    }
}

impl<const N: usize> DerefMut for Block<N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8; N] {
        &mut self.0
    }
}

impl<const N: usize> fmt::Debug for Block<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Block<{N}>")
    }
}

impl<const N: usize> Serialize for Block<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0.as_slice())
    }
}

impl<'de, const N: usize> Deserialize<'de> for Block<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes: Box<[u8]> = serde_bytes::deserialize(deserializer)?;
        let length = bytes.len();
        let wrong_size = |_| de::Error::invalid_length(length, &"the whole of a memory");
        bytes.try_into().map(Self).map_err(wrong_size)
    }
}

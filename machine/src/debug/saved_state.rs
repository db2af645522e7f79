//! The file that holds a whole machine.
//!
//! It is the signature, the version in two bytes and the CRC-32 of the rest in four (both low
//! byte first), then [`Body`] in postcard's encoding. That encoding follows the declarations of
//! every type in a machine's state, so a change to one needs a new version and a migration.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::instant::{Instant, Standing};
use crate::io::Io;
use crate::{Error, Model};

const SIGNATURE: &[u8] = b"FERRIC STATE\n";
const VERSION: u16 = 1;
pub(crate) const MAX_BYTES: usize = 64 << 20;

#[derive(Serialize, Deserialize)]
struct Body {
    model: String,
    system: Vec<u8>,
    io: Io,
    standing: Standing,
    latches: BTreeMap<u16, u8>,
}

pub(crate) fn encode(model: Model, instant: &Instant) -> Result<Vec<u8>, Error> {
    let unwritable = |error| Error::new(format!("the state cannot be saved: {error}"));
    let body = Body {
        model: model.name().into(),
        system: instant.system.to_bytes().map_err(unwritable)?,
        io: instant.io.clone(),
        standing: instant.standing.clone(),
        latches: instant.latches.clone(),
    };
    let body = postcard::to_stdvec(&body).map_err(unwritable)?;
    Ok([
        SIGNATURE,
        &VERSION.to_le_bytes(),
        &crc32fast::hash(&body).to_le_bytes(),
        &body,
    ]
    .concat())
}

pub(crate) fn is_saved_state(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

pub(crate) fn decode(bytes: &[u8]) -> Result<(Model, Instant), Error> {
    let damaged = || Error::new("the saved state is damaged");
    let rest = bytes
        .strip_prefix(SIGNATURE)
        .ok_or_else(|| Error::new("this is not a saved state"))?;
    let (version, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
    let (checksum, body) = rest.split_first_chunk().ok_or_else(damaged)?;
    let version = u16::from_le_bytes(*version);
    if version > VERSION {
        return Err(Error::new(format!(
            "the state was saved by a newer Ferric (format {version}; this one reads {VERSION})"
        )));
    }
    if version == 0
        || body.len() > MAX_BYTES
        || crc32fast::hash(body) != u32::from_le_bytes(*checksum)
    {
        return Err(damaged());
    }
    let Body {
        model,
        system,
        io,
        standing,
        latches,
    } = postcard::from_bytes(body).map_err(|_| damaged())?;
    let model: Model = model
        .parse()
        .map_err(|_| Error::new("the state is of a machine that this Ferric lacks"))?;
    let system = (model.0.restore)(&system).map_err(|_| damaged())?;
    Ok((
        model,
        Instant {
            system,
            io,
            standing,
            latches,
        },
    ))
}

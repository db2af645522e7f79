//! Tests of the processor, on a bus of plain memory and CRU latches.

//! What a capture may ask of the reader. The manual's page on limits states the same figures.

/// Channels in a simulator's dump, counting each bit of a vector.
pub(crate) const VCD_CHANNELS: usize = 500_000;
/// A wider vector is a memory, not a bus, and is left out.
pub(crate) const VECTOR_BITS: usize = 1024;
pub(crate) const SCOPE_DEPTH: usize = 256;
/// Everything before the first value of a VCD, and its channels' names once spelled out.
pub(crate) const VCD_HEADER_BYTES: usize = 64 << 20;
/// One word of a VCD, or one row of a table.
pub(crate) const LINE_BYTES: usize = 1 << 20;
/// Channels in every format but VCD.
pub(crate) const CHANNELS: usize = 64;
pub(crate) const COLUMNS: usize = 1024;
/// One sample, of which the channels may be any bits.
pub(crate) const SAMPLE_BYTES: usize = 32;
/// An archive's list of members.
pub(crate) const DIRECTORY_BYTES: usize = 32 << 20;
/// An archive's description of its capture.
pub(crate) const METADATA_BYTES: usize = 1 << 20;
/// An archive's samples, once inflated.
pub(crate) const INFLATED_GIB: usize = 1024;
/// Text in which time does not move on. Compressed, a small file could hold hours of it.
pub(crate) const STANDSTILL_MIB: usize = 96;
/// One part of an FST block, once unpacked: its times, or one signal's changes.
pub(crate) const FST_PART_MIB: usize = 256;
/// How far the idle start of a table is searched for the first activity.
pub(crate) const IDLE_BYTES: u64 = 1 << 30;
/// An archive or an FST dump that comes through a pipe or gzip, and has to be stored first.
pub(crate) const SPOOLED_GIB: usize = 2;

//! What a run or a check found. `--json` prints it, `record.json` stores it, and every report is
//! drawn from it.

mod baseline;
mod cause;
mod check;
mod frames;
mod nanoseconds;
mod qualify;
mod run;
mod stored;
mod text;
mod verdict;

pub use baseline::{BaselineChange, BaselineComparison};
pub use cause::{Cause, Causes, Detected};
pub use check::{
    Bound, CheckRecord, FrameComparison, RuleResult, Timing, TraceFindings, Violation, Waveform,
    Worst,
};
pub use frames::{BrokenInFrames, FramePicture, FrameSpan, Frames, Pictures};
pub use nanoseconds::Nanoseconds;
pub use qualify::{
    Axis, BadCell, Certainty, Hashes, Margin, MemoryTest, OperatorStep, QualifyRecord, Reading,
    Shmoo, Soak, SoakError, Stage, StageResult,
};
pub use run::{
    BenchInfo, CaseResult, CitedClause, Driven, Failure, Need, Observation, RunRecord, StepPlace,
    TargetKind, UncitedClause, tolerance_caution,
};
pub use stored::{ReadError, Record, RecordKind};
pub use text::{columns, counted};
pub use verdict::Verdict;

/// The version of every JSON document that lcdproof writes.
pub const FORMAT: u32 = 1;

/// The version of lcdproof, as records give it.
pub const TOOL_VERSION: &str = env!("CARGO_PKG_VERSION");

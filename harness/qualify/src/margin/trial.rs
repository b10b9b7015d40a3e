//! Whether a unit works at one timing.

use lcdproof_bus::{Line, Op, Param, Program, Time};
use lcdproof_chips::{Chore, Straps};
use lcdproof_glass::{Frame, Glass};

use crate::{
    pattern::{draw, looked_at},
    tester::{Halt, Tester, Tight, reads_back},
};

/// Every nibble is 4 to Bh, also when inverted. However a garbled transfer is cut up and wherever
/// it lands, to an ST7920 it is then data or an address. A function set could lead on to a
/// reversed line, which no start-up flow can undo without a reset pin.
const BYTES: [u8; 8] = [0x55, 0xAA, 0x69, 0x96, 0x4B, 0xB4, 0x78, 0x87];
/// The same nibbles, as characters.
const TEXT: &[u8] = b"UjKtGxYf";
/// A busy time varies with the phase of the oscillator, so each is tried this often.
const BUSY_REPEATS: usize = 8;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Trial {
    Works,
    Fails,
    /// The target cannot make that timing, for this reason.
    Undrivable(String),
}

/// Runs a program, and ends the trial if it is refused or stalls.
macro_rules! run {
    ($tester:expr, $program:expr) => {
        match $tester.offer($program)? {
            Ok(outcome) if outcome.stalled_at.is_some() => return Ok(Trial::Fails),
            Ok(outcome) => outcome,
            Err(why) => return Ok(Trial::Undrivable(why)),
        }
    };
}

impl From<bool> for Trial {
    fn from(works: bool) -> Self {
        if works { Self::Works } else { Self::Fails }
    }
}

/// Writes and reads at `tight` timing, on each chip.
pub(crate) fn transfers(tester: &mut Tester, tight: Tight) -> Result<Trial, Halt> {
    if !tester.can_read() {
        return text(tester, tight);
    }
    for chip in tester.chips() {
        let memory = tester.scratch(chip);
        let mut script = tester.script_in(&memory);
        memory.store(&mut script, 0, &BYTES.map(|byte| !byte), &[]);
        memory.store(&mut script, 0, &BYTES, tight);
        let program = script.finish();
        let cycle = tight.iter().find(|(param, _)| *param == Param::Cycle);
        if cycle.is_some_and(|&(_, asked)| shortest_cycle(&program) > asked) {
            return Ok(Trial::Undrivable(
                "the other intervals do not fit in a shorter cycle".into(),
            ));
        }
        run!(tester, program);

        // The relaxed read comes first, so that a bad read cannot make up for a bad write.
        let mut script = tester.script_in(&memory);
        let reads = [&[], tight].map(|tight| memory.load_expecting(&mut script, &BYTES, tight));
        let samples = run!(tester, script.finish()).samples;
        if !reads.iter().all(|readings| reads_back(readings, &samples, &BYTES)) {
            return Ok(Trial::Fails);
        }
    }
    Ok(Trial::Works)
}

/// For a bus that cannot read, on a target that sees the glass.
fn text(tester: &mut Tester, tight: Tight) -> Result<Trial, Halt> {
    let memory = tester.memory(0, 0);
    let mut script = tester.script_in(&memory);
    memory.store(&mut script, 0, TEXT, tight);
    let looks = run!(tester, looked_at(script)).looks;
    let shows = |glass: &Glass| glass.text.concat().as_bytes() == TEXT;
    Ok(looks.first().is_some_and(shows).into())
}

/// Whether each chip shows ready this long after a chore.
pub(super) fn ready_after(tester: &mut Tester, chore: &Chore, time: Time) -> Result<Trial, Halt> {
    let (mut script, mut reads) = (tester.script(), Vec::new());
    for chip in tester.chips().flat_map(|chip| [chip; BUSY_REPEATS]) {
        script.choose(chip);
        if chore.after_reset {
            script.reset(None);
        }
        script.send(chore.transfers.iter().copied());
        reads.push(script.status_after(time));
    }
    let samples = run!(tester, script.finish()).samples;
    let mut statuses = reads.iter().map(|(reading, ready)| (reading.value(&samples), ready));
    Ok(statuses.all(|(status, ready)| status.is_some_and(|it| ready.is_shown_by(it))).into())
}

/// Whether a pulse of this length resets each chip.
pub(super) fn reset(tester: &mut Tester, time: Time) -> Result<Trial, Halt> {
    let Some(hide) = tester.exercises().hide_scratch.filter(|_| tester.can_read()) else {
        return blanks(tester, time);
    };
    for chip in tester.chips() {
        let memory = tester.scratch(chip);
        let mut script = tester.open(tester.script(), &memory);
        script.send([hide(tester.rig.interface)]);
        script.reset(Some(time));
        memory.store(&mut script, 0, &BYTES, &[]);
        let readings = memory.load(&mut script, 0..BYTES.len(), &[]);
        if !reads_back(&readings, &run!(tester, script.finish()).samples, &BYTES) {
            return Ok(Trial::Fails);
        }
    }
    Ok(Trial::Works)
}

/// For a reset that shows only on the glass, on a target that sees it.
fn blanks(tester: &mut Tester, time: Time) -> Result<Trial, Halt> {
    let lit = Frame::from_fn(tester.rig.profile.width, tester.rig.profile.height, |_, _| true);
    let Some(mut script) = draw(tester, &lit, Straps::default()) else {
        return Ok(Trial::Undrivable("the RAM does not fill the glass".into()));
    };
    script.encoder().look();
    script.reset(Some(time));
    let looks = run!(tester, looked_at(script)).looks;
    Ok(looks.iter().map(|glass| glass.frame.count_on() > 0).eq([true, false]).into())
}

/// The least time from one rise of an enable to the next.
fn shortest_cycle(program: &Program) -> Time {
    let steps = program.ops.iter().flat_map(Op::steps);
    let (mut shortest, mut since_rise, mut was_high) = (Time::MAX, Time::MAX, false);
    for step in steps {
        let is_high = step.high.intersects(Line::E.only() | Line::E2);
        if is_high && !was_high {
            shortest = shortest.min(std::mem::take(&mut since_rise));
        }
        (since_rise, was_high) = (since_rise + step.hold, is_high);
    }
    shortest
}

//! All the frames of a trace as an animated GIF, written as they come.

use std::{
    borrow::Cow,
    io,
    path::{Path, PathBuf},
};

use gif::{DisposalMethod, Encoder, EncodingError, Repeat};
use lcdproof_bus::Time;
use lcdproof_files::{Batch, Draft, WriteError};
use lcdproof_glass::{Frame, Rect, Rom};
use lcdproof_record::FramePicture;

use crate::exit::Error;

/// A GIF counts time in these ticks.
const TICK: Time = Time::ms(10);
/// Browsers play a shorter delay as a much longer one.
const LEAST_TICKS: i64 = 2;
/// The last frame stays at least this long, so that the end can be told from the new start.
const LAST_FRAME: Time = Time::ms(1000);

/// Each dot is made a square of pixels, so that the picture is at least this wide.
const LEAST_PIXELS: usize = 480;
const MOST_SCALE: usize = 4;
/// The strip under the glass that gives the frame's number and time, in dots.
const CAPTION_HEIGHT: usize = 9;
const LETTER_WIDTH: usize = 6;

#[derive(Clone, Copy, PartialEq)]
enum Colour {
    Off,
    On,
    Unwritten,
    CaptionGround,
    CaptionLetter,
}

/// In the order of [`Colour`].
const PALETTE: [[u8; 3]; 5] =
    [[0xDF, 0xE9, 0xC8], [0x10, 0x14, 0x10], [0xE8, 0xB8, 0x70], [0x30, 0x38, 0x44], [0xFF; 3]];

pub(super) struct Animation {
    path: PathBuf,
    draft: Draft,
    /// It removes the folders that were made for the draft, if the check does not end.
    _folders: Batch,
    /// Present from the first frame on.
    writer: Option<Writer>,
    /// The first error ends the writing. It is reported after the check.
    outcome: Result<(), WriteError>,
}

/// Turns pictures into the bytes of a GIF.
struct Writer {
    encoder: Encoder<Vec<u8>>,
    /// When the first frame was complete.
    start: Time,
    /// The length of the animation so far.
    ticks: i64,
    /// The newest picture. It is written once the next one says how long it lasts.
    waiting: FramePicture,
    /// The dots that the file shows so far, with the caption, row by row.
    shown: Vec<Colour>,
}

impl Animation {
    pub(super) fn create(path: &Path) -> Result<Self, Error> {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gif")) {
            return Err(Error::input(format!("{}: --animation writes .gif", path.display())));
        }
        let mut batch = Batch::default();
        let draft = batch.start(path)?;
        Ok(Self { path: path.to_owned(), draft, _folders: batch, writer: None, outcome: Ok(()) })
    }

    pub(super) fn add(&mut self, picture: &FramePicture) {
        if self.outcome.is_ok() {
            let bytes = self.encode(picture).map_err(|error| unwritable(&self.path, error));
            self.outcome = bytes.and_then(|bytes| self.draft.append(&bytes));
        }
    }

    /// `end` is the end of the trace.
    pub(super) fn finish(self, end: Time, results: &mut Batch) -> Result<(), WriteError> {
        self.outcome?;
        if let Some(writer) = self.writer {
            self.draft
                .append(&writer.finish(end).map_err(|error| unwritable(&self.path, error))?)?;
        }
        results.finish(self.draft)
    }

    /// The bytes that `picture` adds to the file.
    fn encode(&mut self, picture: &FramePicture) -> Result<Vec<u8>, EncodingError> {
        let writer = match &mut self.writer {
            Some(writer) => writer,
            none => none.insert(Writer::new(picture)?),
        };
        writer.add(picture)?;
        Ok(std::mem::take(writer.encoder.get_mut()))
    }
}

fn unwritable(path: &Path, error: EncodingError) -> WriteError {
    WriteError::at(path)(io::Error::other(error))
}

impl Writer {
    fn new(first: &FramePicture) -> Result<Self, EncodingError> {
        let scale = scale(&first.frame);
        let [width, height] = [first.frame.width(), first.frame.height() + CAPTION_HEIGHT]
            .map(|dots| (dots * scale) as u16);
        let mut encoder = Encoder::new(Vec::new(), width, height, PALETTE.as_flattened())?;
        encoder.set_repeat(Repeat::Infinite)?;
        let start = first.at_ns.0;
        Ok(Self { encoder, start, ticks: 0, waiting: first.clone(), shown: Vec::new() })
    }

    /// A frame that looks like the one before it only makes that one last longer.
    fn add(&mut self, next: &FramePicture) -> Result<(), EncodingError> {
        if (&next.frame, &next.unwritten) != (&self.waiting.frame, &self.waiting.unwritten) {
            self.write_waiting(next.at_ns.0, LEAST_TICKS)?;
            self.waiting = next.clone();
        }
        Ok(())
    }

    fn finish(mut self, end: Time) -> Result<Vec<u8>, EncodingError> {
        self.write_waiting(end, LAST_FRAME.as_ps() / TICK.as_ps())?;
        self.encoder.into_inner()
    }

    /// Delays are counted from the start, so that their rounding does not add up.
    fn write_waiting(&mut self, until: Time, least_ticks: i64) -> Result<(), EncodingError> {
        let due = (until - self.start + TICK / 2).as_ps() / TICK.as_ps();
        let ticks = (due - self.ticks).max(least_ticks);
        self.ticks += ticks;

        let (width, scale) = (self.waiting.frame.width(), scale(&self.waiting.frame));
        let dots = paint(&self.waiting);
        let changed = (0..dots.len()).filter(|&index| self.shown.get(index) != Some(&dots[index]));
        let area = Rect::around(changed.map(|index| (index % width, index / width)));
        let area = area.unwrap_or(Rect { x: 0, y: 0, width: 1, height: 1 });
        let mut pixels = Vec::with_capacity(area.width * area.height * scale * scale);
        for y in (area.y..area.y + area.height).flat_map(|y| std::iter::repeat_n(y, scale)) {
            let row = &dots[y * width + area.x..][..area.width];
            pixels.extend(row.iter().flat_map(|&dot| std::iter::repeat_n(dot as u8, scale)));
        }
        self.shown = dots;
        let frame = gif::Frame {
            delay: u16::try_from(ticks).unwrap_or(u16::MAX),
            dispose: DisposalMethod::Keep,
            left: (area.x * scale) as u16,
            top: (area.y * scale) as u16,
            width: (area.width * scale) as u16,
            height: (area.height * scale) as u16,
            buffer: Cow::Owned(pixels),
            ..gif::Frame::default()
        };
        self.encoder.write_frame(&frame)
    }
}

fn scale(frame: &Frame) -> usize {
    LEAST_PIXELS.div_ceil(frame.width()).min(MOST_SCALE)
}

/// The colour of each dot of the glass and of the caption under it, row by row.
fn paint(picture: &FramePicture) -> Vec<Colour> {
    let FramePicture { frame, unwritten, .. } = picture;
    let glass = frame.positions().map(|(x, y)| {
        if frame.get(x, y) {
            Colour::On
        } else if unwritten.as_ref().is_some_and(|marks| marks.get(x, y)) {
            Colour::Unwritten
        } else {
            Colour::Off
        }
    });
    let letters = caption(picture);
    let caption = letters.positions().map(|(x, y)| {
        if letters.get(x, y) { Colour::CaptionLetter } else { Colour::CaptionGround }
    });
    glass.chain(caption).collect()
}

fn caption(picture: &FramePicture) -> Frame {
    // Rounded up, so that `--frame-at` with this time gives this frame.
    let seconds = picture.at_ns.0.round_up(Time::us(1)).as_ns() / 1e9;
    let text = format!("#{} {seconds:.6}s", picture.number);
    let (mut letters, rom) = (Frame::new(picture.frame.width(), CAPTION_HEIGHT), Rom::default());
    for (index, letter) in text.chars().enumerate() {
        for (row, dots) in rom.small(letter).into_iter().enumerate() {
            letters.draw(index * LETTER_WIDTH, row + 1, dots.into(), LETTER_WIDTH);
        }
    }
    letters
}

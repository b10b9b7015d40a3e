//! The bytes of a capture, from a file or a pipe, which a reader may look at before it starts.

use std::{
    fs::File,
    io::{self, Read, Seek},
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{Problem, limits};

/// How much of a capture has been read. Clones share the count, so another thread can watch it.
#[derive(Debug, Clone, Default)]
pub struct Progress(Arc<Counters>);

#[derive(Debug, Default)]
struct Counters {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
    notes: Mutex<Vec<String>>,
}

impl Progress {
    /// Bytes read so far.
    pub fn done(&self) -> u64 {
        self.0.done.load(Relaxed)
    }

    /// Bytes in all, which a pipe does not tell.
    pub fn total(&self) -> Option<u64> {
        Some(self.0.total.load(Relaxed)).filter(|&total| total > 0)
    }

    /// Makes the reading end soon, with an error.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Sentences for the user about what only showed while the capture was played.
    pub fn notes(&self) -> Vec<String> {
        self.0.notes.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn note(&self, note: String) {
        self.0.notes.lock().unwrap_or_else(PoisonError::into_inner).push(note);
    }

    pub(crate) fn restart(&self, total: u64) {
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    /// Gives back `bytes`, unless the reading is cancelled.
    pub(crate) fn count(&self, bytes: usize) -> io::Result<usize> {
        self.0.done.fetch_add(bytes as u64, Relaxed);
        if self.0.cancelled.load(Relaxed) { Err(io::Error::other("cancelled")) } else { Ok(bytes) }
    }

    pub(crate) fn counting<R>(&self, reader: R) -> Box<Counted<R>> {
        Box::new(Counted { reader, progress: self.clone() })
    }
}

pub(crate) type Reader = Box<dyn Read + Send>;

/// A stream with a window on its start.
pub(crate) struct Input {
    head: Vec<u8>,
    rest: Reader,
}

impl Input {
    pub(crate) fn new(reader: Reader) -> Self {
        Self { head: Vec::new(), rest: reader }
    }

    /// The first `length` bytes, or all if there are fewer. They are not used up.
    pub(crate) fn peek(&mut self, length: usize) -> io::Result<&[u8]> {
        let missing = length.saturating_sub(self.head.len());
        self.rest.by_ref().take(missing as u64).read_to_end(&mut self.head)?;
        Ok(&self.head[..length.min(self.head.len())])
    }

    pub(crate) fn into_reader(self) -> Reader {
        Box::new(io::Cursor::new(self.head).chain(self.rest))
    }

    /// The same stream with any gzip wrapping taken off.
    pub(crate) fn unzipped(mut self) -> io::Result<Self> {
        if self.peek(3)? != [0x1F, 0x8B, 8] {
            return Ok(self);
        }
        Ok(Self::new(Box::new(flate2::read::MultiGzDecoder::new(self.into_reader()))))
    }

    /// The same text without its byte-order mark, and as UTF-8 if it was UTF-16.
    pub(crate) fn decoded(mut self) -> io::Result<Self> {
        let encoding = match self.peek(4)? {
            [0xEF, 0xBB, 0xBF, ..] => {
                self.head.drain(..3);
                return Ok(self);
            }
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0] => UTF_16LE,
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F] => UTF_16BE,
            _ => return Ok(self),
        };
        let mut builder = DecodeReaderBytesBuilder::new();
        Ok(Self::new(Box::new(builder.encoding(Some(encoding)).build(self.into_reader()))))
    }
}

pub(crate) struct Counted<R> {
    reader: R,
    progress: Progress,
}

impl<R: Seek> Seek for Counted<R> {
    fn seek(&mut self, position: io::SeekFrom) -> io::Result<u64> {
        self.reader.seek(position)
    }
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.progress.count(self.reader.read(buffer)?)
    }
}

/// Fails with `QuotaExceeded` before a parser that buffers without limit can fill the memory.
pub(crate) struct Rationed<R> {
    pub(crate) reader: R,
    pub(crate) left: usize,
}

impl<R: Read> Read for Rationed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.reader.read(buffer)?;
        self.left = self.left.checked_sub(bytes).ok_or(io::ErrorKind::QuotaExceeded)?;
        Ok(bytes)
    }
}

impl<R: Seek> Seek for Rationed<R> {
    fn seek(&mut self, position: io::SeekFrom) -> io::Result<u64> {
        self.reader.seek(position)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.reader.stream_position()
    }
}

/// Stores a stream in a temporary file, for a format that cannot be read from front to back.
pub(crate) fn spool(reader: impl Read) -> Result<File, Problem> {
    let mut file = tempfile::tempfile()?;
    let most = (limits::SPOOLED_GIB as u64) << 30;
    if io::copy(&mut reader.take(most + 1), &mut file)? > most {
        let what = "GiB in a capture that is piped or gzipped; give its own, unpacked file";
        return Err(Problem::over_limit(limits::SPOOLED_GIB, what));
    }
    Ok(file)
}

/// Ends every line with a line feed alone, also the last one.
pub(crate) struct UnixLines<R> {
    reader: R,
    last_byte: u8,
    /// The text is over, and its last line had no end.
    pub(crate) ended_in_line: bool,
}

impl<R> UnixLines<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self { reader, last_byte: b'\n', ended_in_line: false }
    }
}

impl<R: Read> Read for UnixLines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (bytes, mut kept) = (self.reader.read(buffer)?, 0);
            if bytes == 0 {
                if buffer.is_empty() || matches!(self.last_byte, b'\n' | b'\r') {
                    return Ok(0);
                }
                buffer[0] = b'\n';
                self.last_byte = b'\n';
                self.ended_in_line = true;
                return Ok(1);
            }
            let mut after_return = self.last_byte == b'\r';
            self.last_byte = buffer[bytes - 1];
            if !after_return && !buffer[..bytes].contains(&b'\r') {
                return Ok(bytes);
            }
            for index in 0..bytes {
                let byte = buffer[index];
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!(after_return && byte == b'\n'));
                after_return = byte == b'\r';
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}

/// One `read`, tried again if a signal interrupts it.
pub(crate) fn read_some(reader: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

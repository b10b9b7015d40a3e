use lcdproof_bus::{Bus, Change, Interface, Lines};
use lcdproof_trace::{
    Capture, FormatOptions, OpenOptions, StreamSummary, TraceError, Wiring, WiringRequest,
};

pub(crate) fn request<'a>(map: &'a [String], tie: &'a [String]) -> WiringRequest<'a> {
    let interfaces = &Interface::ALL;
    WiringRequest { bus: Bus::M6800, interfaces, lines: Lines::ALL, interface: None, map, tie }
}

pub(crate) fn play(capture: Capture) -> Result<(Vec<Change>, StreamSummary), TraceError> {
    let wiring = Wiring::resolve(capture.channels(), &request(&[], &[])).unwrap();
    let mut changes = Vec::new();
    let summary = capture.stream(&wiring, &mut |batch| changes.extend_from_slice(batch))?;
    Ok((changes, summary))
}

pub(crate) fn open(bytes: impl AsRef<[u8]>) -> Result<Capture, TraceError> {
    open_with(bytes, |_| ())
}

/// Opens a file with the options that `set` changes.
pub(crate) fn open_with(
    bytes: impl AsRef<[u8]>,
    set: impl FnOnce(&mut FormatOptions),
) -> Result<Capture, TraceError> {
    let reader = std::io::Cursor::new(bytes.as_ref().to_vec());
    let mut format = FormatOptions::default();
    set(&mut format);
    Capture::from_reader_with("trace", reader, &OpenOptions::default(), &format)
}

/// The changes, and all the notes as one text, also those that come up while playing.
pub(crate) fn changes_and_notes(capture: Capture) -> (Vec<Change>, String) {
    let (notes, progress) = (capture.notes().to_vec(), capture.progress());
    let changes = play(capture).unwrap().0;
    (changes, [notes, progress.notes()].concat().join("\n"))
}

/// Why the file cannot be read to its end.
pub(crate) fn failure(bytes: impl AsRef<[u8]>) -> String {
    open(bytes).and_then(Capture::statistics).unwrap_err().to_string()
}

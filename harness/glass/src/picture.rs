//! Frames as PBM and PNG. In both, a dot that is on is black.

use std::{
    io::{Cursor, Read},
    path::Path,
};

use crate::Frame;

const MOST_BYTES: u64 = 64 << 20;

#[derive(Debug, thiserror::Error)]
pub enum PictureError {
    #[error("cannot read it: {0}")]
    Io(#[from] std::io::Error),
    #[error("it is larger than the limit of {} MiB", MOST_BYTES >> 20)]
    TooLarge,
    #[error("not a PBM or PNG picture")]
    UnknownFormat,
    #[error("the PBM header has no valid width and height")]
    PbmHeader,
    #[error("the PBM data ends, or holds something other than 0 and 1, at row {row}")]
    PbmData { row: usize },
    #[error("the picture is {width}x{height}; a side must be 1 to {} dots", Frame::MAX_SIDE)]
    Size { width: usize, height: usize },
    #[error("broken PNG: {0}")]
    Png(#[from] png::DecodingError),
}

impl Frame {
    /// Plain PBM, a row a line, so that a change shows in a text diff.
    pub fn to_pbm(&self) -> Vec<u8> {
        let mut text = format!("P1\n{} {}\n", self.width(), self.height()).into_bytes();
        for y in 0..self.height() {
            text.extend((0..self.width()).map(|x| b'0' + u8::from(self.get(x, y))));
            text.push(b'\n');
        }
        text
    }

    /// One pixel a dot.
    pub fn to_png(&self) -> Vec<u8> {
        encode_png(self, &[[255; 3], [0; 3]], |x, y| self.get(x, y).into())
    }

    /// As [`Frame::to_png`], with amber for each dot that is off here and on in `marks`.
    pub fn to_marked_png(&self, marks: &Self) -> Vec<u8> {
        let colour = |x, y| if self.get(x, y) { 1 } else { 2 * u8::from(marks.get(x, y)) };
        encode_png(self, &[[255; 3], [0; 3], [255, 200, 140]], colour)
    }

    /// Reads a picture file, as [`Frame::from_picture`] does its bytes.
    pub fn read(path: &Path) -> Result<Self, PictureError> {
        let mut bytes = Vec::new();
        if lcdproof_files::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64
            > MOST_BYTES
        {
            return Err(PictureError::TooLarge);
        }
        Self::from_picture(&bytes)
    }

    /// Reads plain or raw PBM, or any PNG, in which an opaque pixel darker than mid-grey is on.
    pub fn from_picture(bytes: &[u8]) -> Result<Self, PictureError> {
        match bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes) {
            [b'P', kind @ (b'1' | b'4'), rest @ ..] => decode_pbm(rest, *kind == b'4'),
            [0x89, b'P', b'N', b'G', ..] => decode_png(bytes),
            _ => Err(PictureError::UnknownFormat),
        }
    }
}

/// A paletted PNG the size of `frame`.
pub(crate) fn encode_png(
    frame: &Frame,
    palette: &[[u8; 3]],
    colour: impl Fn(usize, usize) -> u8,
) -> Vec<u8> {
    let (width, height) = (frame.width().max(1), frame.height().max(1));
    let pixels: Vec<u8> =
        Frame::new(width, height).positions().map(|(x, y)| colour(x, y)).collect();
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.as_flattened());
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels))
        .expect("the pixels fit the header, and memory takes any write");
    bytes
}

fn check_size(width: usize, height: usize) -> Result<(), PictureError> {
    let fits = |side| (1..=Frame::MAX_SIDE).contains(&side);
    if fits(width) && fits(height) { Ok(()) } else { Err(PictureError::Size { width, height }) }
}

fn skip_blanks(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii_start();
        if text.first() != Some(&b'#') {
            return text;
        }
        text = &text[text.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(text.len())..];
    }
}

fn header_number(text: &mut &[u8]) -> Result<usize, PictureError> {
    let start = skip_blanks(text);
    let (digits, rest) =
        start.split_at(start.iter().take_while(|byte| byte.is_ascii_digit()).count());
    *text = rest;
    String::from_utf8_lossy(digits).parse().map_err(|_| PictureError::PbmHeader)
}

fn decode_pbm(mut rest: &[u8], raw: bool) -> Result<Frame, PictureError> {
    let (width, height) = (header_number(&mut rest)?, header_number(&mut rest)?);
    check_size(width, height)?;
    let mut frame = Frame::new(width, height);
    for (x, y) in frame.positions() {
        let dot = if raw {
            rest.get(1 + y * width.div_ceil(8) + x / 8).map(|byte| byte & 0x80 >> (x % 8) != 0)
        } else {
            rest = skip_blanks(rest);
            rest.split_off_first().filter(|digit| b"01".contains(digit)).map(|&digit| digit == b'1')
        };
        frame.set(x, y, dot.ok_or(PictureError::PbmData { row: y })?);
    }
    Ok(frame)
}

fn decode_png(bytes: &[u8]) -> Result<Frame, PictureError> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    let (width, height) = (reader.info().width as usize, reader.info().height as usize);
    check_size(width, height)?;
    let samples = reader.output_color_type().0.samples();
    let mut pixels = vec![0; width * height * samples];
    reader.next_frame(&mut pixels)?;
    Ok(Frame::from_fn(width, height, |x, y| {
        let pixel = &pixels[(y * width + x) * samples..][..samples];
        let (colour, alpha) = pixel.split_at(if samples < 3 { 1 } else { 3 });
        let brightness =
            colour.iter().map(|&value| usize::from(value)).sum::<usize>() / colour.len();
        brightness < 128 && alpha.iter().all(|&opacity| opacity >= 128)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn sample() -> Frame {
        Frame::from_fn(9, 2, |x, y| x == y * 8)
    }

    #[rstest]
    #[case::plain(b"P1\n9 2\n100000000\n000000001\n")]
    #[case::spaced(b"P1\r\n# from an editor\r\n9 2\r\n1 0 0 0 0 0 0\r\n0 0 0 0 0 0 0 0 0 0 1")]
    #[case::marked(b"\xEF\xBB\xBFP1 9 2 100000000000000001")]
    #[case::raw(b"P4\n9 2\n\x80\x00\x00\x80")]
    fn pbm_is_read_in_every_form(#[case] bytes: &[u8]) {
        assert_eq!(Frame::from_picture(bytes).unwrap(), sample());
    }

    #[cfg(unix)]
    #[test]
    fn an_endless_picture_is_refused() {
        assert!(matches!(Frame::read(Path::new("/dev/zero")), Err(PictureError::TooLarge)));
    }

    #[test]
    fn pictures_come_back_the_same() {
        assert_eq!(sample().to_pbm(), b"P1\n9 2\n100000000\n000000001\n");
        assert_eq!(Frame::from_picture(&sample().to_png()).unwrap(), sample());
    }

    #[rstest]
    #[case(b"P1\n9 2\n100000000\n0000", "at row 1")]
    #[case(b"P4\n99999 99999\n", "99999x99999")]
    #[case(b"P1\nwide", "header")]
    #[case(b"GIF89a", "not a PBM or PNG")]
    #[case(b"\x89PNG\r\n\x1a\n", "broken PNG")]
    fn bad_pictures_name_the_cause(#[case] bytes: &[u8], #[case] cause: &str) {
        assert!(Frame::from_picture(bytes).unwrap_err().to_string().contains(cause));
    }
}

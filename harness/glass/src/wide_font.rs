//! 16x16 Chinese glyphs from an X11 PCF font that is indexed by GB2312 or Big5 code.

use std::{collections::HashMap, io::Read, path::Path};

const MAX_FONT_BYTES: u64 = 32 << 20;
const METRICS_TABLE: u32 = 1 << 2;
const BITMAPS_TABLE: u32 = 1 << 3;
const ENCODINGS_TABLE: u32 = 1 << 5;
const BIG_ENDIAN: u32 = 1 << 2;
const LEFTMOST_IS_HIGH_BIT: u32 = 1 << 3;
const COMPRESSED_METRICS: u32 = 1 << 8;

#[derive(Debug, thiserror::Error)]
pub enum FontError {
    #[error("cannot read the font: {0}")]
    Io(#[from] std::io::Error),
    #[error("the font is larger than the limit of {} MiB", MAX_FONT_BYTES >> 20)]
    TooLarge,
    #[error("not a whole PCF font")]
    Malformed,
    #[error("the font has no 16x16 glyphs under GB2312 or Big5 codes")]
    NoGlyphs,
}

#[derive(Debug)]
pub struct WideFont {
    glyphs: HashMap<u16, [u16; 16]>,
}

impl WideFont {
    /// Reads a `.pcf` or `.pcf.gz` file.
    pub fn read(path: &Path) -> Result<Self, FontError> {
        Self::from_pcf(&read_within_limit(lcdproof_files::open(path)?)?)
    }

    /// Reads a `.pcf` or `.pcf.gz` file's bytes.
    pub fn from_pcf(bytes: &[u8]) -> Result<Self, FontError> {
        let unpacked;
        let pcf = if bytes.starts_with(&[0x1F, 0x8B]) {
            unpacked = read_within_limit(flate2::read::GzDecoder::new(bytes))?;
            &unpacked
        } else {
            bytes
        };
        let glyphs = read_glyphs(pcf).ok_or(FontError::Malformed)?;
        if glyphs.is_empty() { Err(FontError::NoGlyphs) } else { Ok(Self { glyphs }) }
    }

    pub(crate) fn glyph(&self, code: u16) -> Option<[u16; 16]> {
        // X11's GB2312 fonts leave the top bit of both bytes clear.
        self.glyphs.get(&code).or_else(|| self.glyphs.get(&(code & 0x7F7F))).copied()
    }
}

fn read_within_limit(reader: impl Read) -> Result<Vec<u8>, FontError> {
    let mut bytes = Vec::new();
    let length = reader.take(MAX_FONT_BYTES + 1).read_to_end(&mut bytes)?;
    if length as u64 > MAX_FONT_BYTES { Err(FontError::TooLarge) } else { Ok(bytes) }
}

struct Table<'a> {
    format: u32,
    bytes: &'a [u8],
}

impl<'a> Table<'a> {
    fn find(pcf: &'a [u8], kind: u32) -> Option<Self> {
        let contents = Self { format: 0, bytes: pcf.strip_prefix(b"\x01fcp")? };
        let entry = (0..contents.number(0, 4)?.min(32)).map(|index| 4 + index * 16);
        let entry =
            entry.into_iter().find(|&entry| contents.number(entry, 4) == Some(kind as usize))?;
        let (format, bytes) = pcf.get(contents.number(entry + 12, 4)?..)?.split_first_chunk()?;
        Some(Self { format: u32::from_le_bytes(*format), bytes })
    }

    fn number(&self, offset: usize, size: usize) -> Option<usize> {
        let bytes = self.bytes.get(offset..offset + size)?.iter();
        let shift_in = |number, &byte: &u8| number << 8 | usize::from(byte);
        Some(if self.format & BIG_ENDIAN == 0 {
            bytes.rev().fold(0, shift_in)
        } else {
            bytes.fold(0, shift_in)
        })
    }

    /// A glyph's width and height, from the metrics table.
    fn size(&self, glyph: usize) -> Option<(i32, i32)> {
        let field = |index: usize| match self.format & COMPRESSED_METRICS {
            0 => Some(i32::from(self.number(4 + glyph * 12 + index * 2, 2)? as i16)),
            _ => Some(self.number(2 + glyph * 5 + index, 1)? as i32 - 0x80),
        };
        Some((field(1)? - field(0)?, field(3)? + field(4)?))
    }

    /// A glyph's rows, from the bitmaps table, blank below its `height`.
    fn rows(&self, glyph: usize, height: usize) -> Option<[u16; 16]> {
        let start = 4 + self.number(0, 4)? * 4 + 16 + self.number(4 + glyph * 4, 4)?;
        let stride = (1 << (self.format & 3)).max(2);
        let bitmap = self.bytes.get(start..start + height * stride)?;
        let byte = |at: usize| {
            if self.format & LEFTMOST_IS_HIGH_BIT == 0 {
                bitmap[at].reverse_bits()
            } else {
                bitmap[at]
            }
        };
        let row = |y: usize| u16::from_be_bytes([byte(y * stride), byte(y * stride + 1)]);
        Some(std::array::from_fn(|y| if y < height { row(y) } else { 0 }))
    }
}

fn read_glyphs(pcf: &[u8]) -> Option<HashMap<u16, [u16; 16]>> {
    let (metrics, bitmaps) = (Table::find(pcf, METRICS_TABLE)?, Table::find(pcf, BITMAPS_TABLE)?);
    let encodings = Table::find(pcf, ENCODINGS_TABLE)?;
    let range =
        |offset| Some(encodings.number(offset, 2)? as u8..=encodings.number(offset + 2, 2)? as u8);
    let (lows, highs) = (range(0)?, range(4)?);
    let codes = highs.flat_map(|high| lows.clone().map(move |low| u16::from_be_bytes([high, low])));
    let mut glyphs = HashMap::new();
    for (index, code) in codes.enumerate() {
        let glyph = encodings.number(10 + index * 2, 2)?;
        // Big5 fonts of this size are commonly 15 rows high.
        if code > 0xFF
            && glyph != 0xFFFF
            && let (16, height @ 14..=16) = metrics.size(glyph)?
        {
            glyphs.insert(code, bitmaps.rows(glyph, height as usize)?);
        }
    }
    Some(glyphs)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A font whose one glyph, 5650h, is a diagonal.
    fn pcf(height: u8) -> Vec<u8> {
        let metrics =
            [&0x10Eu32.to_le_bytes()[..], &[0, 1, 0x80, 0x90, 0x90, 0x7E + height, 0x82]].concat();
        let rows = (0..height).flat_map(|y| (0x8000_0000u32 >> y).to_be_bytes());
        let bitmaps: Vec<u8> =
            [0x0E, 0, 0, 0, 0, 0, 0, 1].into_iter().chain([0; 20]).chain(rows).collect();
        let encodings = vec![0x0E, 0, 0, 0, 0, 0x50, 0, 0x50, 0, 0x56, 0, 0x56, 0, 0, 0, 0];
        let (mut file, mut body) = (b"\x01fcp\x03\0\0\0".to_vec(), vec![]);
        for (kind, table) in
            [(METRICS_TABLE, metrics), (BITMAPS_TABLE, bitmaps), (ENCODINGS_TABLE, encodings)]
        {
            file.extend(
                [kind, 0, table.len() as u32, 56 + body.len() as u32]
                    .map(u32::to_le_bytes)
                    .as_flattened(),
            );
            body.extend(table);
        }
        [file, body].concat()
    }

    #[test]
    fn a_gb2312_code_finds_its_glyph() {
        let font = WideFont::from_pcf(&pcf(16)).unwrap();
        assert_eq!(font.glyph(0xD6D0), Some(std::array::from_fn(|y| 0x8000 >> y)));
        assert_eq!(font.glyph(0xD6D1), None);
    }

    #[test]
    fn an_endless_font_is_refused() {
        assert!(matches!(read_within_limit(std::io::repeat(0)), Err(FontError::TooLarge)));
    }

    #[test]
    fn a_glyph_of_15_rows_leaves_the_last_blank() {
        let glyph = WideFont::from_pcf(&pcf(15)).unwrap().glyph(0xD6D0).unwrap();
        assert_eq!(glyph[13..], [0b100, 0b010, 0]);
    }

    #[test]
    fn a_cut_font_is_refused() {
        let whole = pcf(16);
        assert!((0..whole.len()).all(|length| WideFont::from_pcf(&whole[..length]).is_err()));
    }
}

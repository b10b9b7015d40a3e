//! Takes out the lines of text that sigrok-cli writes among its binary samples.
//!
//! It prints a line for each frame marker or sample rate that a driver sends, as Kingst's does,
//! whatever the output format. Read as samples, that text would be pulses on every channel.

use lcdproof_bus::SampleRate;

pub(crate) struct MarkerFilter {
    markers: [Vec<u8>; 3],
    /// The end of the last block, which may be the start of a marker.
    held: Vec<u8>,
}

impl MarkerFilter {
    pub(crate) fn new(rate: SampleRate) -> Self {
        let meta = format!("META samplerate: {}\n", rate.hz());
        Self { markers: ["FRAME-BEGIN\n", "FRAME-END\n", &meta].map(Vec::from), held: Vec::new() }
    }

    /// Takes the next block of output, and returns the samples that it settles.
    pub(crate) fn push(&mut self, mut block: Vec<u8>) -> Vec<u8> {
        if !self.held.is_empty() {
            block.splice(..0, self.held.drain(..));
        }
        for marker in &self.markers {
            while let Some(start) = find(&block, marker) {
                block.drain(start..start + marker.len());
            }
        }
        let openings = self.markers.iter().flat_map(|it| (1..it.len()).map(|end| &it[..end]));
        let begun = openings.filter(|opening| block.ends_with(opening)).map(<[u8]>::len).max();
        self.held = block.split_off(block.len() - begun.unwrap_or(0));
        block
    }

    /// The last samples, once the output has ended.
    pub(crate) fn finish(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.held)
    }
}

fn find(block: &[u8], marker: &[u8]) -> Option<usize> {
    // A search for one byte is far quicker, and nearly every block lacks one of them.
    if !marker.iter().all(|byte| block.contains(byte)) {
        return None;
    }
    block.windows(marker.len()).position(|window| window == marker)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markers_go_and_samples_stay_wherever_the_output_is_cut() {
        let output = b"META samplerate: 1000000\nFRAME-BEGIN\nFFRAME\n\0FRAME-END\nFRAME-BEGIN\nFR";
        for size in 1..=output.len() {
            let mut filter = MarkerFilter::new("1MHz".parse().unwrap());
            let mut samples: Vec<u8> =
                output.chunks(size).flat_map(|block| filter.push(block.to_vec())).collect();
            samples.extend(filter.finish());
            assert_eq!(samples, b"FFRAME\n\0FR", "blocks of {size}");
        }
    }
}

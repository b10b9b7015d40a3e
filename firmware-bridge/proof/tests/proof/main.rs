mod link;
mod pins;
mod usb;

use lcdproof_bridge_build::Image;

/// The flash as the boot ROM would leave it, given the image that lcdproof ships.
fn flash() -> Vec<u8> {
    flash_of(lcdproof_bridge_build::shipped())
}

fn flash_of(image: Image) -> Vec<u8> {
    uf2_decode::convert_from_uf2(&std::fs::read(image.uf2).unwrap()).unwrap().0
}

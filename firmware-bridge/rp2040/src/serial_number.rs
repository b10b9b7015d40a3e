//! The USB serial number, from the unique id of the board's flash chip. The RP2040 has none.
//!
//! While the flash takes a command, no code can run from it. So this follows the Pico SDK: a
//! function in RAM has the boot ROM leave execute-in-place mode, sends the command, and runs a
//! copy of the second-stage boot loader to enter that mode again.

use lcdproof_bridge_protocol::usb::SERIAL_PREFIX;
use rp2040_hal::rom_data;

const READ_UNIQUE_ID: u32 = 0x4B;
/// The command, four dummy bytes, and then the id's eight.
const TRANSFER_SIZE: usize = 13;
const ID_DIGITS: usize = 16;

const ROM_MAGIC: *const [u8; 2] = 0x10 as _;
const BOOT2: *const [u32; 64] = 0x1000_0000 as _;
const SSI_STATUS: *const u32 = 0x1800_0028 as _;
const SSI_DATA: *mut u32 = 0x1800_0060 as _;
const RX_NOT_EMPTY: u32 = 1 << 3;
const CHIP_SELECT_CONTROL: *mut u32 = 0x4001_800C as _;
const FORCE_LOW: u32 = 2 << 8;
const FORCE_HIGH: u32 = 3 << 8;

pub type Text = [u8; SERIAL_PREFIX.len() + ID_DIGITS];

type Routine = unsafe extern "C" fn();

/// What the function in RAM calls. They are looked up while the flash can still be read.
struct Routines {
    connect_flash: Routine,
    exit_xip: Routine,
    /// It also ends the override of the chip select.
    flush_cache: Routine,
    enter_xip: Routine,
}

/// Writes the serial number into `text`.
///
/// # Safety
/// No interrupt, DMA channel or other core may use the flash meanwhile.
pub unsafe fn read(text: &mut Text) -> &str {
    // SAFETY: the caller vouches for the flash.
    let id = unsafe { unique_id() };
    let (prefix, digits) = text.split_at_mut(SERIAL_PREFIX.len());
    prefix.copy_from_slice(SERIAL_PREFIX.as_bytes());
    for (place, digit) in digits.iter_mut().rev().enumerate() {
        *digit = b"0123456789ABCDEF"[(id >> (4 * place) & 0xF) as usize];
    }
    core::str::from_utf8(text).unwrap()
}

/// Zero in a simulator that has no boot ROM.
unsafe fn unique_id() -> u64 {
    // SAFETY: the ROM and the flash are mapped, the second-stage boot loader may be called from
    // any address and returns to its caller, and the caller vouches for the flash.
    unsafe {
        if ROM_MAGIC.read_volatile() != *b"Mu" {
            return 0;
        }
        let boot2 = BOOT2.read_volatile();
        // The lowest bit of the address marks Thumb code.
        let boot2_entry = core::hint::black_box(&boot2).as_ptr().cast::<u8>().add(1);
        exchange(&Routines {
            connect_flash: rom_data::connect_internal_flash::ptr(),
            exit_xip: rom_data::flash_exit_xip::ptr(),
            flush_cache: rom_data::flash_flush_cache::ptr(),
            enter_xip: core::mem::transmute::<*const u8, Routine>(boot2_entry),
        })
    }
}

/// Sends the command, and returns the last eight bytes of the answer. It may call nothing that
/// lies in the flash.
#[inline(never)]
#[unsafe(link_section = ".data.unique_id")]
unsafe fn exchange(routines: &Routines) -> u64 {
    // SAFETY: the registers are always mapped, and the caller vouches for the rest.
    unsafe {
        (routines.connect_flash)();
        (routines.exit_xip)();
        CHIP_SELECT_CONTROL.write_volatile(FORCE_LOW);
        let mut id = 0;
        for index in 0..TRANSFER_SIZE {
            SSI_DATA.write_volatile(if index == 0 { READ_UNIQUE_ID } else { 0 });
            while SSI_STATUS.read_volatile() & RX_NOT_EMPTY == 0 {}
            id = id << 8 | u64::from(SSI_DATA.read_volatile() & 0xFF);
        }
        CHIP_SELECT_CONTROL.write_volatile(FORCE_HIGH);
        (routines.flush_cache)();
        (routines.enter_xip)();
        id
    }
}

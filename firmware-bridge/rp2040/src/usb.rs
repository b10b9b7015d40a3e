//! The USB serial port.

use lcdproof_bridge_protocol::usb::{PRODUCT, PRODUCT_ID, VENDOR_ID};
use rp2040_hal::{pac, usb::UsbBus};
use usb_device::{bus::UsbBusAllocator, prelude::*};
use usbd_serial::{CdcAcmClass, USB_CLASS_CDC};

pub const PACKET_SIZE: usize = 64;

#[derive(PartialEq, Eq)]
pub enum Host {
    Unchanged,
    /// It has just closed the port, reset the bus or gone to sleep.
    Left,
}

pub struct Port<'a> {
    device: UsbDevice<'a, UsbBus>,
    serial: CdcAcmClass<'a, UsbBus>,
    open: bool,
    frames: Frames,
}

/// Where the bus is in its 1 ms frame. The controller can hang for good if a bulk packet goes to
/// the host at the very end of one (erratum RP2040-E15), and the HAL does nothing about that.
#[derive(Default)]
struct Frames {
    number: u16,
    /// The frame began no earlier than this.
    began: u64,
    looked: u64,
}

impl Frames {
    /// The last 200 us of the frame, and then until the next is overdue: there may be no frames.
    const CLOSED_US: core::ops::Range<u64> = 800..2000;

    fn may_send(&mut self, now: u64) -> bool {
        // SAFETY: the read only clears the start-of-frame flag, which the HAL does not use.
        let number = unsafe { &*pac::USBCTRL_REGS::ptr() }.sof_rd().read().count().bits();
        let looked = core::mem::replace(&mut self.looked, now);
        if core::mem::replace(&mut self.number, number) != number {
            // After a long time away the phase is unknown, so wait for the next frame.
            self.began = looked.max(now.saturating_sub(Self::CLOSED_US.start));
        }
        !Self::CLOSED_US.contains(&(now - self.began))
    }
}

impl<'a> Port<'a> {
    pub fn new(allocator: &'a UsbBusAllocator<UsbBus>, serial_number: &'a str) -> Self {
        let strings = StringDescriptors::default().manufacturer("lcdproof").product(PRODUCT);
        let serial = CdcAcmClass::new(allocator, PACKET_SIZE as u16);
        let device = UsbDeviceBuilder::new(allocator, UsbVidPid(VENDOR_ID, PRODUCT_ID))
            .strings(&[strings.serial_number(serial_number)])
            .unwrap()
            .device_class(USB_CLASS_CDC)
            // With less, Windows enumerates only a device that is polled every few microseconds.
            .max_packet_size_0(64)
            .unwrap()
            // The module and its backlight may hang on VBUS.
            .max_power(500)
            .unwrap()
            .build();
        Self { device, serial, open: false, frames: Frames::default() }
    }

    pub fn poll(&mut self) -> Host {
        self.device.poll(&mut [&mut self.serial]);
        let open = self.device.state() == UsbDeviceState::Configured && self.serial.dtr();
        let was_open = core::mem::replace(&mut self.open, open);
        if was_open && !open { Host::Left } else { Host::Unchanged }
    }

    pub fn read<'b>(&mut self, buffer: &'b mut [u8; PACKET_SIZE]) -> &'b [u8] {
        let length = self.serial.read_packet(buffer).unwrap_or(0);
        &buffer[..length]
    }

    /// Sends what it can without waiting, and returns how much that was. Call it even with
    /// nothing to send, since it follows the frames. `now` is in microseconds.
    pub fn write(&mut self, bytes: &[u8], now: u64) -> usize {
        if !self.frames.may_send(now) {
            return 0;
        }
        // A host holds back a transfer until a short packet ends it, so the last is never full.
        let length = match bytes.len() {
            0 => return 0,
            PACKET_SIZE => PACKET_SIZE - 1,
            length => length.min(PACKET_SIZE),
        };
        self.serial.write_packet(&bytes[..length]).unwrap_or(0)
    }
}

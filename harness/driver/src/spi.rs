//! An SPI master on the ST7920's serial lines.

use std::convert::Infallible;

use embedded_hal::spi::{self, ErrorType, Mode, Operation, Phase, Polarity};
use embedded_hal_async::spi as async_spi;
use lcdproof_bus::{Bus, Line, Lines, Time};

use crate::{Error, Session, lcd::Shared};

/// What a read clocks out.
const FILLER: u8 = 0x00;
/// What a read gives, since the module has no serial output.
const UNDRIVEN: u8 = 0xFF;

pub(crate) fn rests_high(mode: Mode) -> bool {
    mode.polarity == Polarity::IdleHigh
}

pub(crate) fn validate_clock(spi_hz: u32) -> Result<(), Error> {
    if spi_hz == 0 { Err(Error::Usage("the SPI clock cannot be 0 Hz".into())) } else { Ok(()) }
}

impl Session {
    /// Changes the SPI clock for the bytes that follow. It takes no time.
    pub fn set_spi_hz(&mut self, spi_hz: u32) -> Result<(), Error> {
        self.require_serial()?;
        validate_clock(spi_hz)?;
        self.setup.spi_hz = spi_hz;
        Ok(())
    }

    /// Changes the SPI mode for the bytes that follow.
    ///
    /// If the new mode rests SCLK at the other level, SCLK moves there, half a clock away from any
    /// bit. As on a real bus, the module takes a rise for a clock while CS is high. Before any time
    /// has passed, SCLK simply starts at the new level.
    pub fn set_spi_mode(&mut self, mode: Mode) -> Result<(), Error> {
        self.require_serial()?;
        self.setup.spi_mode = mode;
        if self.latch().contains(Line::SCLK) == rests_high(mode) {
            return Ok(());
        }
        let pause = if self.now() == Time::ZERO { Time::ZERO } else { self.half_period() };
        self.move_line(Line::SCLK, rests_high(mode), pause)
    }

    /// Clocks bytes out on SCLK and SID with no gap between them, most significant bit first.
    pub fn spi_write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.require_serial()?;
        let (half, mode) = (self.half_period(), self.setup.spi_mode);
        let clock = |high| Lines::NONE.with(Line::SCLK, high);
        let first_half = rests_high(mode) != (mode.phase == Phase::CaptureOnSecondTransition);
        for (index, byte) in bytes.iter().enumerate() {
            self.begin_call(half * 16)?;
            for bit in (0..8).rev() {
                let levels = clock(first_half).with(Line::SID, byte >> bit & 1 == 1);
                self.put(Line::SCLK.only() | Line::SID, levels, half);
                self.put(Line::SCLK.only(), clock(!first_half), half);
            }
            if index + 1 == bytes.len() {
                self.put(Line::SCLK.only(), clock(rests_high(mode)), Time::ZERO);
            }
        }
        Ok(())
    }

    pub(crate) fn require_serial(&self) -> Result<(), Error> {
        match self.bus() {
            Bus::Serial => Ok(()),
            _ => Err(Error::Usage(format!(
                "SPI needs the serial interface, not {}",
                self.setup.interface
            ))),
        }
    }

    fn half_period(&self) -> Time {
        Time::ms(500) / self.setup.spi_hz.into()
    }

    /// Moves a device's CS half a clock away from any bit, unless the driver has a pin on it.
    fn select_device(&mut self, selected: bool) -> Result<(), Error> {
        if self.has_claimed(Line::SERIAL_CS) {
            return Ok(());
        }
        self.move_line(Line::SERIAL_CS, selected, self.half_period())
    }

    /// Moves one line, with a pause before and after.
    fn move_line(&mut self, line: Line, high: bool, pause: Time) -> Result<(), Error> {
        self.wait(pause)?;
        self.put(line.only(), Lines::NONE.with(line, high), Time::ZERO);
        self.wait(pause)
    }
}

/// An SPI master whose calls return when their last bit has gone. A read gives FFh.
#[derive(Debug)]
pub struct SpiBus(Shared);

impl SpiBus {
    pub(crate) fn new(session: Shared) -> Self {
        Self(session)
    }

    /// As [`Lcd::set_spi_hz`](crate::Lcd::set_spi_hz), for a driver that configures its own bus.
    #[track_caller]
    pub fn set_hz(&mut self, spi_hz: u32) {
        self.0.drive(|session| session.set_spi_hz(spi_hz));
    }

    /// As [`Lcd::set_spi_mode`](crate::Lcd::set_spi_mode), for a driver that configures its own bus.
    #[track_caller]
    pub fn set_mode(&mut self, mode: Mode) {
        self.0.drive(|session| session.set_spi_mode(mode));
    }

    pub(crate) fn perform(&self, operation: &mut Operation<u8>) -> Result<(), Infallible> {
        self.0.drive(|session| match operation {
            Operation::Write(write) => session.spi_write(write),
            Operation::Read(read) => exchange(session, read, &[]),
            Operation::Transfer(read, write) => exchange(session, read, write),
            Operation::TransferInPlace(words) => {
                session.spi_write(words).map(|()| words.fill(UNDRIVEN))
            }
            Operation::DelayNs(ns) => session.wait(Time::ns((*ns).into())),
        });
        Ok(())
    }
}

fn exchange(session: &mut Session, read: &mut [u8], write: &[u8]) -> Result<(), Error> {
    let mut bytes = write.to_vec();
    bytes.resize(write.len().max(read.len()), FILLER);
    read.fill(UNDRIVEN);
    session.spi_write(&bytes)
}

impl ErrorType for SpiBus {
    type Error = Infallible;
}

/// The blocking trait and its async twin differ by one word.
macro_rules! spi_bus {
    ($hal:ident $(, $async:tt)?) => {
        impl $hal::SpiBus for SpiBus {
            $($async)? fn read(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
                self.perform(&mut Operation::Read(words))
            }

            $($async)? fn write(&mut self, words: &[u8]) -> Result<(), Infallible> {
                self.perform(&mut Operation::Write(words))
            }

            $($async)? fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), Infallible> {
                self.perform(&mut Operation::Transfer(read, write))
            }

            $($async)? fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), Infallible> {
                self.perform(&mut Operation::TransferInPlace(words))
            }

            $($async)? fn flush(&mut self) -> Result<(), Infallible> {
                Ok(())
            }
        }
    };
}

spi_bus!(spi);
spi_bus!(async_spi, async);

/// An [`SpiBus`] with the ST7920's chip select, which is active high.
#[derive(Debug)]
pub struct SpiDevice(SpiBus);

impl SpiDevice {
    pub(crate) fn new(bus: SpiBus) -> Self {
        Self(bus)
    }
}

impl ErrorType for SpiDevice {
    type Error = Infallible;
}

impl spi::SpiDevice for SpiDevice {
    fn transaction(&mut self, operations: &mut [Operation<u8>]) -> Result<(), Infallible> {
        let Self(bus) = self;
        bus.0.drive(|session| session.select_device(true));
        operations.iter_mut().try_for_each(|operation| bus.perform(operation))?;
        bus.0.drive(|session| session.select_device(false));
        Ok(())
    }
}

impl async_spi::SpiDevice for SpiDevice {
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        spi::SpiDevice::transaction(self, operations)
    }
}

//! lcdproof's bridge on a Raspberry Pi Pico.
//!
//! | Pins | Job |
//! |---|---|
//! | GP0 to GP7 | DB0 to DB7, through the data shifter |
//! | GP8 to GP15 | Control lines, through the control shifter |
//! | GP16, GP17 | The data shifter's DIR and /OE |
//! | GP18 | Pulses at each sample |
//! | GP19 | The control shifter's /OE |
//!
//! Edges come from PIO and DMA alone. The processor runs one loop with no interrupts, and nothing
//! on the bus depends on how long that takes.

#![no_std]
#![no_main]

mod dma;
mod engine;
mod machine;
mod pins;
mod player;
mod recorder;
mod sampler;
mod serial_number;
mod usb;

use cortex_m_rt::{ExceptionFrame, entry, exception};
use lcdproof_bridge_executor::Executor;
use lcdproof_bridge_protocol::Description;
use rp2040_hal::{self as hal, fugit::MicrosDurationU32, pac};
use usb_device::bus::UsbBusAllocator;

use engine::{Buffers, PioEngine};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

/// The hash of the sources, which `cargo firmware` passes in.
const BUILD: &str = match option_env!("LCDPROOF_FIRMWARE_BUILD") {
    Some(hash) => hash,
    None => "",
};
const CRYSTAL_HZ: u32 = 12_000_000;
/// A reset floats every pin, and the pull-ups on the shifters' /OE then release the bus.
const WATCHDOG_PERIOD: MicrosDurationU32 = MicrosDurationU32::millis(500);

#[entry]
fn main() -> ! {
    static mut EXECUTOR: Executor = Executor::new();
    static mut BUFFERS: Buffers = Buffers::new();
    static mut SERIAL_NUMBER: serial_number::Text = [0; _];

    // SAFETY: nothing holds a spinlock yet. A debugger's reset can leave them taken.
    unsafe { hal::sio::spinlock_reset() };
    let mut pac = pac::Peripherals::take().unwrap();
    pins::take_over(&mut pac.RESETS);

    let mut watchdog = hal::Watchdog::new(pac.WATCHDOG);
    let clocks = hal::clocks::init_clocks_and_plls(
        CRYSTAL_HZ,
        pac.XOSC,
        pac.CLOCKS,
        pac.PLL_SYS,
        pac.PLL_USB,
        &mut pac.RESETS,
        &mut watchdog,
    )
    .unwrap();
    watchdog.start(WATCHDOG_PERIOD);
    let timer = hal::Timer::new(pac.TIMER, &mut pac.RESETS, &clocks);
    // SAFETY: no interrupt is enabled, DMA never reads the flash, and the other core sleeps.
    let serial = unsafe { serial_number::read(SERIAL_NUMBER) };
    let description = Description { serial, build: BUILD };
    let mut engine = PioEngine::new(BUFFERS, description, &mut pac.RESETS);

    let allocator = UsbBusAllocator::new(hal::usb::UsbBus::new(
        pac.USBCTRL_REGS,
        pac.USBCTRL_DPRAM,
        clocks.usb_clock,
        true,
        &mut pac.RESETS,
    ));
    let mut port = usb::Port::new(&allocator, serial);

    loop {
        watchdog.feed();
        if port.poll() == usb::Host::Left {
            EXECUTOR.lose_host(&mut engine);
        }
        let now = || timer.get_counter().ticks();
        EXECUTOR.receive(&mut engine, port.read(&mut [0; usb::PACKET_SIZE]), now());
        EXECUTOR.advance(&mut engine, now());
        let sent = port.write(EXECUTOR.output(), now());
        EXECUTOR.consume_output(sent);
    }
}

/// Restarts, after which the host learns that its session has gone.
fn abandon() -> ! {
    pins::disable_shifters();
    hal::reset()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abandon()
}

#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    abandon()
}

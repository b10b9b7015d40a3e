//! A Pico, its two shifters and a module, one clock cycle at a time.

use std::cell::{RefCell, RefMut};
use std::{io, rc::Rc, time::Duration};

use lcdproof_bench::{Pinout, STEP, Wire};
use lcdproof_bridge_protocol::{Signals, limits::TICK_NS};
use lcdproof_bus::{Bus, Change, Interface, Line, Lines};
use lcdproof_chips::{Emulator as Module, Part, Profile};
use rp2040_emu::{Config, Emulator};

use crate::usb::Usb;

const CONTROLS_OFF: u8 = 19;
const DATA_OFF: u8 = 17;
const FUNCTION_SIO: u32 = 5;
const FUNCTION_PIO0: u32 = 6;
const SYSTEM_CLOCK_HZ: u32 = 125_000_000;
const BOOT_CYCLES: u64 = 5_000_000;
/// Instructions between two looks at the USB endpoints.
const USB_INTERVAL: usize = 64;

/// What was seen on the board.
#[derive(Debug, Clone, Default)]
pub struct Findings {
    /// The module's connector.
    pub trace: Vec<Change>,
    /// Cycles in which the data shifter drove against the Pico's pins.
    pub fights: u64,
    /// Cycles in which a shifter passed on a pin that nothing drove.
    pub floats: u64,
}

/// A handle on a board. Its clock runs only while someone waits on it.
#[derive(Clone)]
pub struct Board(Rc<RefCell<Parts>>);

struct Parts {
    chip: Emulator,
    usb: Usb,
    module: Module,
    bus: Bus,
    pinout: Pinout,
    cycle: u64,
    /// The pins that SIO and PIO0 have.
    functions: [u32; 2],
    /// The two flip-flops between the pads and PIO.
    synchroniser: [u32; 2],
    /// What the shifters pass on, if the control shifter is enabled.
    shown: Option<Signals>,
    /// The pin that closes the loop-back's switches, if the module leaves it free.
    loop_back: Signals,
    /// The byte that the data lines keep while nothing drives them.
    charge: u8,
    findings: Findings,
}

impl Board {
    /// Starts `flash` at its vector table, and runs it until its USB endpoints are up.
    pub fn boot(flash: &[u8], profile: &Profile, interface: Interface, part: &Part) -> Self {
        let mut chip = Emulator::new(Config::default());
        chip.load_flash(flash);
        chip.reset();
        chip.direct_boot_from_flash(0x100);
        let mut parts = Parts {
            chip,
            usb: Usb::default(),
            module: Module::new(profile, interface, part),
            bus: profile.bus(interface),
            pinout: Pinout::standard(Lines::ALL),
            cycle: 0,
            functions: [0; 2],
            synchroniser: [0; 2],
            shown: None,
            loop_back: Signals((Line::E2.only() & !profile.lines()).0.into()),
            charge: 0xFF,
            findings: Findings::default(),
        };
        parts.run_until(BOOT_CYCLES, |parts| parts.usb.is_up());
        assert!(parts.usb.is_up(), "the firmware did not start");
        assert_eq!(parts.chip.bus.sys_clk_hz(), SYSTEM_CLOCK_HZ);
        // Lets the firmware finish with the bus reset, as enumeration would.
        parts.run_until(parts.cycle + 20_000, |_| false);
        Self(Rc::new(RefCell::new(parts)))
    }

    /// Everything since the last call.
    pub fn take_findings(&self) -> Findings {
        let mut parts = self.parts();
        parts.catch_up();
        parts.module.restart_trace();
        std::mem::take(&mut parts.findings)
    }

    /// Whether both shifters are disabled.
    pub fn is_released(&self) -> bool {
        let (levels, _) = self.parts().pads();
        levels >> CONTROLS_OFF & 1 == 1 && Signals(levels).has(Signals::DATA_OFF)
    }

    /// Moves the firmware's timer on with no cycles run, and then lets it notice.
    pub fn skip(&self, time: Duration) {
        let mut parts = self.parts();
        parts.chip.bus.advance_lazy_scheduled(cycles(time));
        let end = parts.cycle + 20_000;
        parts.run_until(end, |_| false);
    }

    fn parts(&self) -> RefMut<'_, Parts> {
        self.0.borrow_mut()
    }
}

fn cycles(time: Duration) -> u64 {
    time.as_nanos().div_ceil(TICK_NS.into()) as u64
}

impl Wire for Board {
    fn send(&mut self, frame: &[u8]) -> io::Result<()> {
        self.parts().usb.to_device.extend(frame);
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let mut parts = self.parts();
        let end = parts.cycle + cycles(timeout);
        parts.run_until(end, |parts| !parts.usb.to_host.is_empty());
        io::Read::read(&mut parts.usb.to_host, buffer)
    }

    fn now(&self) -> Duration {
        Duration::from_nanos(self.parts().cycle * u64::from(TICK_NS))
    }
}

impl Parts {
    fn run_until(&mut self, end: u64, done: fn(&Self) -> bool) {
        while self.cycle < end && !done(self) {
            (0..USB_INTERVAL).for_each(|_| self.step_processor());
            self.usb.service(&mut self.chip.bus);
            // While a batch plays, the processor is held up: no edge may depend on it.
            if self.chip.bus.dma_channel(0).busy {
                self.run_cycles(16 * USB_INTERVAL as u64);
            }
        }
    }

    fn step_processor(&mut self) {
        let Emulator { cores, bus, .. } = &mut self.chip;
        let taken = cores[0].step(bus);
        assert!(!bus.bus_fault(), "bus fault at {:#010x}", bus.bus_fault_addr());
        // No code runs from RAM, so nothing that was decoded can have changed.
        bus.pending_cache_invalidations.clear();
        self.follow_functions();
        self.run_cycles(u64::from(taken).max(1));
    }

    fn follow_functions(&mut self) {
        self.functions = [0; 2];
        for (pin, control) in self.chip.bus.io_bank0.ctrl[..=CONTROLS_OFF.into()].iter().enumerate()
        {
            self.functions[0] |= u32::from(control & 0x1F == FUNCTION_SIO) << pin;
            self.functions[1] |= u32::from(control & 0x1F == FUNCTION_PIO0) << pin;
        }
    }

    fn run_cycles(&mut self, count: u64) {
        for _ in 0..count {
            let inputs = self.settle_pins();
            let [newer, older] = std::mem::replace(&mut self.synchroniser, [inputs, 0]);
            self.synchroniser[1] = newer;
            let bus = &mut self.chip.bus;
            bus.pio.iter_mut().for_each(|block| block.step(older));
            if dma_has_work(bus) {
                bus.tick_dma();
            }
            self.cycle += 1;
        }
        self.chip.bus.advance_lazy_scheduled(count);
    }

    /// The Pico's pin levels, with the pull-ups on both /OE, and which of them it drives.
    fn pads(&self) -> (u32, u32) {
        let (sio, pio) = (&self.chip.bus.sio, &self.chip.bus.pio[0]);
        let [by_sio, by_pio] = [self.functions[0] & sio.gpio_oe, self.functions[1] & pio.pad_oe];
        let driven = by_sio | by_pio;
        let pulled_up = !driven & (1 << DATA_OFF | 1 << CONTROLS_OFF);
        (sio.gpio_out & by_sio | pio.pad_out & by_pio | pulled_up, driven)
    }

    /// Passes this cycle's levels through the shifters, and returns what the Pico's pads see.
    fn settle_pins(&mut self) -> u32 {
        let (mut levels, driven) = self.pads();
        let signals = Signals(levels);
        let controls_on = levels >> CONTROLS_OFF & 1 == 0;
        if signals.listens() {
            self.catch_up();
            self.findings.fights += u64::from(driven & Signals::DATA.0 != 0);
            let is_looped = controls_on && signals.has(self.loop_back);
            let data = if is_looped {
                signals.controls()
            } else {
                self.module.sample_over(Some(self.charge))
            };
            levels = levels & !Signals::DATA.0 | u32::from(data);
        } else if signals.drives_module() {
            self.charge = levels as u8;
        }
        let needed = Signals::default()
            .with(Signals::CONTROLS, controls_on)
            .with(Signals::DATA, signals.drives_module());
        self.findings.floats += u64::from(needed.0 & !driven != 0);
        assert!(controls_on || !signals.drives_module(), "data is driven on a released bus");

        let shown = controls_on.then_some(signals);
        if std::mem::replace(&mut self.shown, shown) != shown {
            self.catch_up();
            self.module.set(self.pinout.at_module(self.bus, shown));
        }
        levels
    }

    fn catch_up(&mut self) {
        let behind = STEP * self.cycle as i64 - self.module.now();
        self.module.advance(behind, &mut |change| self.findings.trace.push(change));
    }
}

/// Spares the emulator's slow DMA step where it would do nothing.
fn dma_has_work(bus: &rp2040_emu::Bus) -> bool {
    (0..5).map(|index| bus.dma_channel(index)).filter(|channel| channel.busy).any(|channel| {
        let request = (channel.ctrl >> 15 & 0x3F) as usize;
        let (block, machine) = (&bus.pio[request / 8], request % 4);
        if request & 4 == 0 { block.tx_dreq(machine) } else { block.rx_dreq(machine) }
    })
}

//! The serial port, which is also the bench's lock: the system frees it when its owner ends.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};
use std::{io, path::Path, thread};

use lcdproof_bridge_protocol::{HOST_TIMEOUT_US, Header, MAX_BODY, MAX_FRAME, Request};
use lcdproof_bridge_protocol::{encode_frame, usb};
use serialport::{ClearBuffer, SerialPort, SerialPortInfo, SerialPortType};

use crate::{BenchError, Wire};

const BRIDGE_IDS: (u16, u16) = (usb::VENDOR_ID, usb::PRODUCT_ID);
/// USB ignores it, but the system wants one.
const BAUD_RATE: u32 = 115_200;
const HEARTBEAT: Duration = Duration::from_micros(HOST_TIMEOUT_US / 8);
const WRITE_TIMEOUT: Duration = Duration::from_millis(50);
/// serialport cuts a timeout to whole milliseconds, and with none Windows need never end a read.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(1);
/// serialport waits for some room and then blocks until all is written. This much always fits.
const WRITE_SIZE: usize = 256;

type Shared = Arc<Mutex<Box<dyn SerialPort>>>;

pub(crate) struct Port {
    port: Shared,
    opened: Instant,
    heartbeat: Option<(mpsc::Sender<()>, thread::JoinHandle<()>)>,
}

impl Port {
    pub(crate) fn open(path: &str) -> Result<Self, BenchError> {
        // A port is exclusive by default, and only Unix has a setting for it.
        let port = serialport::new(path, BAUD_RATE)
            .dtr_on_open(true)
            .open()
            .map_err(|cause| BenchError::of_port(path, &cause))?;
        let port = Arc::new(Mutex::new(port));
        let (stop, stopped) = mpsc::channel();
        let shared = Arc::clone(&port);
        let thread = thread::spawn(move || beat(&shared, &stopped));
        Ok(Self { port, opened: Instant::now(), heartbeat: Some((stop, thread)) })
    }
}

/// Keeps the bridge driving the bus while the host waits for an operator or an analyzer.
fn beat(port: &Shared, stopped: &mpsc::Receiver<()>) {
    let (mut body, mut frame) = ([0; MAX_BODY], [0; MAX_FRAME]);
    let header = Header { session: 0, sequence: 0 };
    let Ok(length) =
        Request::Alive.encode(&mut body).and_then(|body| encode_frame(header, body, &mut frame))
    else {
        return;
    };
    while stopped.recv_timeout(HEARTBEAT) == Err(mpsc::RecvTimeoutError::Timeout) {
        // The next request will meet any error again, and can report it.
        let _ = write_frame(port, &frame[..length]);
    }
}

fn lock(port: &Shared) -> MutexGuard<'_, Box<dyn SerialPort>> {
    port.lock().unwrap_or_else(PoisonError::into_inner)
}

fn write_frame(port: &Shared, frame: &[u8]) -> io::Result<()> {
    let mut port = lock(port);
    port.set_timeout(WRITE_TIMEOUT)?;
    unless_late(frame.chunks(WRITE_SIZE).try_for_each(|chunk| port.write_all(chunk)))
}

fn unless_late<T: Default>(result: io::Result<T>) -> io::Result<T> {
    // On Windows a write that times out may succeed with no bytes.
    use io::ErrorKind::{Interrupted, TimedOut, WriteZero};
    match result {
        Err(error) if matches!(error.kind(), TimedOut | Interrupted | WriteZero) => {
            Ok(T::default())
        }
        other => other,
    }
}

impl Wire for Port {
    fn send(&mut self, frame: &[u8]) -> io::Result<()> {
        write_frame(&self.port, frame)
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let mut port = lock(&self.port);
        port.set_timeout(timeout.max(SHORTEST_TIMEOUT))?;
        unless_late(port.read(buffer))
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.heartbeat.take() {
            drop(stop);
            let _ = thread.join();
        }
        // Closing would wait half a minute for a silent bridge to take what is still queued.
        let _ = lock(&self.port).clear(ClearBuffer::Output);
    }
}

/// The port that a bench file's `port` means: a path or a bridge's serial number, or with `None`
/// the only bridge that is plugged in.
pub(crate) fn find_port(wanted: Option<&str>) -> Result<String, BenchError> {
    match wanted {
        Some(path) if !path.to_uppercase().starts_with(usb::SERIAL_PREFIX) => Ok(path.to_owned()),
        Some(path) if Path::new(path).exists() => Ok(path.to_owned()),
        serial => choose(bridges(), serial),
    }
}

fn choose(mut bridges: Vec<Found>, serial: Option<&str>) -> Result<String, BenchError> {
    if let Some(serial) = serial {
        bridges.retain(|it| it.serial.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(serial)));
    }
    match (&bridges[..], serial) {
        ([only], _) => Ok(only.port.clone()),
        ([], None) => Err(BenchError::NoBridge),
        ([], Some(serial)) => Err(BenchError::Port {
            port: serial.to_owned(),
            cause: "no bridge with that serial number is plugged in".into(),
        }),
        _ => Err(BenchError::SeveralBridges(bridges.into_iter().map(|it| it.port).collect())),
    }
}

/// The serial ports of all the bridges that are plugged in.
pub(crate) fn bridge_ports() -> Vec<String> {
    bridges().into_iter().map(|bridge| bridge.port).collect()
}

/// A bridge that is plugged in.
struct Found {
    port: String,
    serial: Option<String>,
}

fn bridges() -> Vec<Found> {
    // serialport panics where this is missing, as it is in some containers.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let found = |port: SerialPortInfo| match port.port_type {
        SerialPortType::UsbPort(device) if (device.vid, device.pid) == BRIDGE_IDS => {
            // Windows gives its driver's name for the product.
            let product = device.product.as_deref().filter(|_| !cfg!(windows));
            is_bridge(product, device.serial_number.as_deref())
                .then_some(Found { port: port.port_name, serial: device.serial_number })
        }
        _ => None,
    };
    let ports = serialport::available_ports().unwrap_or_default().into_iter();
    // macOS lists each port twice.
    ports.filter_map(found).filter(|bridge| !bridge.port.starts_with("/dev/tty.")).collect()
}

/// Tells a bridge from other programs on an RP2040, which have the same USB ids.
fn is_bridge(product: Option<&str>, serial: Option<&str>) -> bool {
    match (product, serial) {
        (Some(product), _) => product == usb::PRODUCT,
        // The firmware of lcdproof 0.1.0 has no serial number, for which Windows gives a digit or
        // two of its own. A program made with the Pico SDK has one of 16 digits.
        (None, Some(serial)) => serial.starts_with(usb::SERIAL_PREFIX) || serial.len() <= 2,
        (None, None) => false,
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case::this_firmware(Some("lcdproof bridge"), Some("LCDPROOFE66038B713849D31"), true)]
    #[case::released_firmware(Some("lcdproof bridge"), None, true)]
    #[case::pico_sdk(Some("Pico"), Some("E66038B713849D31"), false)]
    #[case::this_firmware_on_windows(None, Some("LCDPROOFE66038B713849D31"), true)]
    #[case::released_firmware_on_windows(None, Some("6"), true)]
    #[case::pico_sdk_on_windows(None, Some("E66038B713849D31"), false)]
    fn only_a_bridge_is_taken_for_one(
        #[case] product: Option<&str>,
        #[case] serial: Option<&str>,
        #[case] expected: bool,
    ) {
        assert_eq!(is_bridge(product, serial), expected);
    }

    #[rstest]
    #[case(Some("lcdproof02"), "COM4")]
    #[case(Some("LCDPROOF03"), "no bridge with that serial number")]
    #[case(None, "one of COM3, COM4")]
    fn a_serial_number_picks_one_of_several_bridges(
        #[case] serial: Option<&str>,
        #[case] expected: &str,
    ) {
        let bridges = [("COM3", "LCDPROOF01"), ("COM4", "LCDPROOF02")]
            .map(|(port, serial)| Found { port: port.into(), serial: Some(serial.into()) });
        let chosen = choose(bridges.into(), serial).unwrap_or_else(|error| error.to_string());
        assert!(chosen.contains(expected), "{chosen}");
    }
}

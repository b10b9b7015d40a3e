//! Finds the parts of a bench, and says what keeps them from working.

mod usb;

use std::{fmt, time::Duration};

use lcdproof_bridge_protocol::usb::{PRODUCT, PRODUCT_ID, VENDOR_ID};
use lcdproof_sigrok::PROGRAM;
use serde::Serialize;

use crate::BenchError;
use crate::bridge::Bridge;
use crate::link::{Link, Port, bridge_ports, find_port};
use usb::Device;

/// The udev rules that give a user access to a bench.
pub const UDEV_RULES: &str = include_str!("../../60-lcdproof.rules");

pub(crate) const INSTALL_RULES: &str = "run `lcdproof bridge doctor --udev-rules | sudo tee \
    /etc/udev/rules.d/60-lcdproof.rules && sudo udevadm control --reload`, then plug it in again";

const OLD_FIRMWARE: &str = "this firmware works, but is slow and has no serial number; hold \
    BOOTSEL while you plug the board in, then run `lcdproof bridge flash`";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Component {
    Usb,
    Bridge,
    BootMode,
    Probe,
    Analyzer,
    Sigrok,
}

impl fmt::Display for Component {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Usb => "USB",
            Self::Bridge => "bridge",
            Self::BootMode => "boot mode",
            Self::Probe => "probe",
            Self::Analyzer => "analyzer",
            Self::Sigrok => "sigrok",
        })
    }
}

/// One thing that was found, or looked for in vain.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Observation {
    pub component: Component,
    /// Whether it is ready for use.
    pub ready: bool,
    pub detail: String,
    pub advice: Option<String>,
}

impl Observation {
    fn ready(component: Component, detail: String) -> Self {
        Self { component, ready: true, detail, advice: None }
    }

    fn trouble(component: Component, detail: impl Into<String>, advice: &str) -> Self {
        let advice = Some(advice.to_owned()).filter(|advice| !advice.is_empty());
        Self { component, ready: false, detail: detail.into(), advice }
    }
}

/// Looks for bridges, on `port` if one is named, and for boards in boot mode, probes and analyzers.
pub fn diagnose(port: Option<&str>) -> Vec<Observation> {
    let devices = usb::devices(|vendor, product| known(vendor, product).is_some());
    let ports = port.map_or_else(bridge_ports, |port| vec![port.to_owned()]);
    let mut observations: Vec<_> = ports.iter().map(|port| greet(port)).collect();
    observations.extend(interpret(devices, !ports.is_empty()));
    observations.push(sigrok());
    observations
}

fn known(vendor: u16, product: u16) -> Option<(Component, &'static str)> {
    use Component::*;
    Some(match (vendor, product) {
        (VENDOR_ID, PRODUCT_ID) => (Bridge, "an RP2040 with a serial port"),
        (VENDOR_ID, 0x0003) => (BootMode, "an RP2040 in boot mode"),
        (VENDOR_ID, 0x000C) => (Probe, "Raspberry Pi Debug Probe"),
        (0x0D28, 0x0204) => (Probe, "DAPLink"),
        (0x1366, _) => (Probe, "J-Link"),
        (0x0925, 0x3881) => (Analyzer, "Saleae Logic or a clone (driver fx2lafw)"),
        (0x04B4, 0x8613) | (0x1D50, 0x608C | 0x608D) => (Analyzer, "FX2 board (driver fx2lafw)"),
        (0x21A9, 0x1001) => (Analyzer, "Saleae Logic16 (driver saleae-logic16)"),
        (0x21A9, 0x1006) => (Analyzer, "Saleae Logic Pro 16 (driver saleae-logic-pro)"),
        (0x2A0E, 0x0001 | 0x0003 | 0x0020 | 0x0021) => {
            (Analyzer, "DSLogic (driver dreamsourcelab-dslogic)")
        }
        _ => return None,
    })
}

fn greet(port: &str) -> Observation {
    let opened = find_port(Some(port)).and_then(|path| Port::open(&path));
    match opened.and_then(|it| Bridge::greet(Box::new(Link::new(Box::new(it))))) {
        Ok(Bridge { firmware, simulated, serial, build, .. }) => {
            let kind = if simulated { "simulated, " } else { "" };
            let advice = serial.is_none().then(|| OLD_FIRMWARE.to_owned());
            let build = build.map(|build| format!(" (build {build})")).unwrap_or_default();
            let serial = serial.map(|it| format!(", serial number {it}")).unwrap_or_default();
            let detail = format!("{port}: {kind}firmware {firmware}{build}{serial}");
            Observation { advice, ..Observation::ready(Component::Bridge, detail) }
        }
        Err(error @ (BenchError::Busy(_) | BenchError::Denied(_) | BenchError::Port { .. })) => {
            Observation::trouble(Component::Bridge, error.to_string(), "")
        }
        Err(error) => Observation::trouble(Component::Bridge, format!("{port}: {error}"), ""),
    }
}

fn interpret(devices: Result<Vec<Device>, rusb::Error>, has_port: bool) -> Vec<Observation> {
    let mut observations: Vec<_> = match devices {
        Ok(devices) => devices.iter().filter_map(|device| describe(device, has_port)).collect(),
        Err(error) => vec![Observation::trouble(
            Component::Usb,
            format!("cannot list USB devices ({error})"),
            "in a container or WSL, pass the devices and /dev/bus/usb through",
        )],
    };
    let explains =
        |it: &Observation| matches!(it.component, Component::Bridge | Component::BootMode);
    if !has_port && !observations.iter().any(explains) {
        let advice = "use a cable that carries data; a new board must be flashed first";
        observations.push(Observation::trouble(Component::Bridge, "none found", advice));
    }
    observations
}

fn describe(device: &Device, has_port: bool) -> Option<Observation> {
    let (component, what) = known(device.vendor, device.product)?;
    let Device { vendor, product, place, name } = device;
    let detail = format!("{what}, {vendor:04x}:{product:04x} on {place}");
    let trouble =
        |why: &str, advice| Observation::trouble(component, format!("{detail}: {why}"), advice);
    Some(match (component, name) {
        // Its port has been tried, and that is all the access that a bridge needs.
        (Component::Bridge, _) if has_port => return None,
        (Component::Bridge, Ok(name)) if name == PRODUCT => {
            trouble("it has no serial port", "load the cdc_acm driver, or pass the port through")
        }
        (Component::Bridge, _) => trouble(
            "it does not run lcdproof's firmware",
            "hold BOOTSEL while you plug it in, then run `lcdproof bridge flash`",
        ),
        (Component::BootMode, _) => {
            let advice = Some("`lcdproof bridge flash` makes it a bridge".to_owned());
            Observation { advice, ..Observation::ready(component, detail) }
        }
        (_, Ok(_)) => Observation::ready(component, detail),
        (Component::Analyzer, Err(rusb::Error::Access)) => trouble(
            "permission denied",
            "install sigrok's udev rules (60-libsigrok.rules and 61-libsigrok-uaccess.rules), \
             then plug it in again",
        ),
        (_, Err(rusb::Error::Access)) => trouble("permission denied", INSTALL_RULES),
        (_, Err(rusb::Error::NotSupported | rusb::Error::NotFound)) => {
            trouble("it has no driver that libusb can use", "on Windows, give it the WinUSB driver")
        }
        (_, Err(error)) => trouble(&error.to_string(), "close other programs that use it"),
    })
}

fn sigrok() -> Observation {
    // Its demo driver is always there, and scanning for it touches no device.
    match lcdproof_sigrok::scan(PROGRAM.as_ref(), Some("demo"), Duration::from_secs(10)) {
        Ok(_) => Observation::ready(Component::Sigrok, format!("{PROGRAM} runs")),
        Err(error) => {
            Observation::trouble(Component::Sigrok, error.to_string(), "only an analyzer needs it")
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;
    use rusb::Error::Access;

    use super::{Component::*, *};

    fn found(ids: (u16, u16), name: Result<&str, rusb::Error>, has_port: bool) -> Vec<Observation> {
        let (place, name) = ("bus 1 device 2".into(), name.map(String::from));
        interpret(Ok(vec![Device { vendor: ids.0, product: ids.1, place, name }]), has_port)
    }

    #[rstest]
    #[case((0x2E8A, 0x0003), Err(Access), BootMode, true, "bridge flash")]
    #[case((0x2E8A, 0x000A), Ok("Pico"), Bridge, false, "BOOTSEL")]
    #[case((0x2E8A, 0x000A), Ok("lcdproof bridge"), Bridge, false, "cdc_acm")]
    #[case((0x2E8A, 0x000C), Err(Access), Probe, false, "--udev-rules")]
    #[case((0x0925, 0x3881), Err(Access), Analyzer, false, "libsigrok")]
    #[case((0x046D, 0xC077), Ok("Mouse"), Bridge, false, "cable")]
    fn each_trouble_has_its_advice(
        #[case] ids: (u16, u16),
        #[case] name: Result<&str, rusb::Error>,
        #[case] component: Component,
        #[case] ready: bool,
        #[case] advice: &str,
    ) {
        let first = &found(ids, name, false)[0];
        assert_eq!((first.component, first.ready), (component, ready));
        assert!(first.advice.as_ref().unwrap().contains(advice), "{first:?}");
    }

    #[test]
    fn a_working_bench_gets_no_advice() {
        assert_eq!(found((0x2E8A, 0x000A), Err(Access), true), []);
        let analyzer = &found((0x2A0E, 0x0020), Ok(""), true)[0];
        assert_eq!((analyzer.component, analyzer.ready, &analyzer.advice), (Analyzer, true, &None));
    }

    #[test]
    fn a_machine_without_usb_is_explained() {
        let observations = interpret(Err(rusb::Error::Other), false);
        assert_eq!(observations.iter().map(|it| it.component).collect::<Vec<_>>(), [Usb, Bridge]);
    }

    #[test]
    fn the_udev_rules_match_the_firmware() {
        let ids = format!(
            r#"ATTRS{{idVendor}}=="{VENDOR_ID:04x}", ATTRS{{idProduct}}=="{PRODUCT_ID:04x}", ATTRS{{product}}=="{PRODUCT}""#
        );
        assert!(UDEV_RULES.contains(&ids));
    }

    #[test]
    fn no_udev_rule_is_lost_with_an_unknown_group() {
        let rules: Vec<_> = UDEV_RULES.lines().filter(|line| !line.starts_with('#')).collect();
        for setting in ["uaccess", "ID_MM_DEVICE_IGNORE"] {
            assert!(rules.iter().any(|rule| rule.contains(setting) && !rule.contains("GROUP")));
        }
        assert!(rules.iter().any(|rule| rule.contains(r#"GROUP="plugdev""#)));
    }
}

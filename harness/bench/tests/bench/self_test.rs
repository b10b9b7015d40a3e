//! A broken bench is the bench's error, and a tied strap is left alone.

use std::{cell::RefCell, io, rc::Rc, time::Duration};

use lcdproof_bench::{BenchError, BenchFault, Wire};
use lcdproof_bus::{Interface::*, Line};
use lcdproof_record::Verdict::*;
use rstest::rstest;

use crate::*;

/// A simulator that the test can still reach once a bench has it.
#[derive(Clone)]
struct Shared(Rc<RefCell<Simulator>>);

impl Wire for Shared {
    fn send(&mut self, frame: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().send(frame)
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.0.borrow_mut().receive(buffer, timeout)
    }

    fn now(&self) -> Duration {
        self.0.borrow().now()
    }
}

fn shared(setup: Setup, fault: Option<&str>, edit: fn(String) -> String) -> (Shared, BenchFile) {
    let (mut simulator, file) = setup.edited(edit);
    if let Some(name) = fault {
        simulator.add_fault(BenchFault::named(file.rig(), name).unwrap());
    }
    (Shared(Rc::new(simulator.into())), file)
}

fn open_broken(setup: Setup, fault: &str) -> Result<Bench, BenchError> {
    let (simulator, file) = shared(setup, Some(fault), |text| text);
    Bench::on_wire(&file, simulator, Keep::Nothing)
}

#[rstest]
#[case("yjd12864c-1", EightBit)]
#[case("yjd12864c-1", Serial)]
#[case("gdm16032b", FourBit)]
#[case("lg256641", EightBit)]
#[case("wg240128a", EightBit)]
#[case("cfag240128d", EightBit)]
fn every_fault_of_the_bench_is_found(#[case] module: &'static str, #[case] interface: Interface) {
    let setup = Setup { module, interface, ..ST7920 };
    let (sound, file) = setup.open(Keep::Nothing);
    // The simulator's edges take up to 10.4 ns, and its samples are 4 ns late.
    assert_eq!(sound.info().round_trip_ns.unwrap().0, Time::ns(8));
    let resting = file.profile.bus(interface).resting_levels();
    for (name, fault) in BenchFault::catalogue(file.rig()) {
        let is_tied_strap = matches!(fault, BenchFault::Stuck { line, high }
            if matches!(line, Line::Mode | Line::Reverse) && high == resting.contains(line));
        match open_broken(setup, &name) {
            Ok(_) => assert!(is_tied_strap, "{name} went unnoticed"),
            Err(error) => {
                assert!(
                    matches!(error, BenchError::SelfTest(_)) && !is_tied_strap,
                    "{name}: {error}"
                )
            }
        }
    }
}

#[rstest]
#[case("e-open", "E (GP10) or DB2 is open")]
#[case("db5-open", "or DB5 is open")]
#[case("db3-stuck-low", "self-test: DB3 is stuck low.")]
#[case("rw-stuck-high", "self-test: RW (GP9) is stuck high.")]
#[case("db0-db1-short", "DB0 is shorted to another line")]
#[case("rs-slow", "RS (GP8) or DB0 is slow")]
#[case("psb-stuck-low", "PSB (GP14) is tied low, and the 8bit interface needs")]
#[case("loop-back-open", "that GP11 closes the switches")]
#[case("data-shifter-dead", "check the data shifter")]
fn the_fault_is_named(#[case] fault: &str, #[case] message: &str) {
    let error = open_broken(ST7920, fault).err().unwrap().to_string();
    assert!(error.contains(message), "{error}");
}

#[rstest]
#[case(ST7920, "db4-open")]
#[case(ST7920, "e-stuck-low")]
#[case(Setup { module: "wg240128a", ..ST7920 }, "fs-stuck-low")]
fn a_bench_that_breaks_during_a_run_fails_no_module(#[case] setup: Setup, #[case] fault: &str) {
    let (simulator, file) = shared(setup, None, |text| text);
    let mut bench = Bench::on_wire(&file, simulator.clone(), Keep::Nothing).unwrap();
    simulator.0.borrow_mut().add_fault(BenchFault::named(file.rig(), fault).unwrap());
    let results = run_built_in(
        &mut bench,
        &file,
        if setup.module == ST7920.module { "dummy" } else { "peek" },
    );
    assert!(results.iter().all(|result| result.verdict != Fail));
    let broke = results.iter().find(|result| result.verdict == Error).unwrap();
    assert_verdict(broke, Error, "failed its self-test");
    assert!(bench.is_broken());
}

#[rstest]
#[case::with_a_loop_back(|text| text)]
#[case::without(without_loop_back)]
fn psb_is_never_driven_against_its_rail(#[case] edit: fn(String) -> String) {
    let (simulator, file) = shared(ST7920, Some("psb-stuck-high"), edit);
    let mut bench = Bench::on_wire(&file, simulator.clone(), Keep::Nothing).unwrap();
    let results = run_built_in(&mut bench, &file, "st7920.parallel.");
    assert_eq!(overall(&results), Pass);
    let moving = results.iter().find(|result| result.id.ends_with("psb-low")).unwrap();
    assert_verdict(moving, Skipped, "it moves PSB");
    assert_eq!(simulator.0.borrow().time_against_a_rail(), Time::ZERO);
}

#[test]
fn a_strap_that_is_found_tied_is_not_moved_again() {
    let setup = Setup { module: "wg240128a", ..ST7920 };
    let (simulator, file) = shared(setup, Some("fs-stuck-low"), |text| text);
    let mut bench = Bench::on_wire(&file, simulator.clone(), Keep::Nothing).unwrap();
    let to_find_it = simulator.0.borrow().time_against_a_rail();
    assert!((Time::us(1)..Time::us(100)).contains(&to_find_it), "{to_find_it}");

    let results = run_built_in(&mut bench, &file, "peek");
    assert!(results.iter().any(|result| result.to_string().contains("it moves FS")));
    assert!(results.iter().all(|result| !matches!(result.verdict, Fail | Error)));
    lcdproof_spec::Target::self_test(&mut bench).unwrap();
    assert_eq!(simulator.0.borrow().time_against_a_rail(), to_find_it);
    assert!(bench.info().cannot_show.concat().contains("ties FS to a rail"));
}

#[test]
fn a_strap_that_chooses_no_interface_is_not_said_to() {
    let t6963c = Setup { module: "wg240128a", ..ST7920 };
    let error = open_broken(t6963c, "fs-stuck-high").err().unwrap().to_string();
    assert!(error.contains("FS (GP14) is tied high, and the cases need it"), "{error}");
}

#[test]
fn a_read_strobe_is_not_moved_while_nothing_can_deselect_the_module() {
    let tied_select = |text| text + "wiring: { CD: 8, RD: 9, WR: 10, RESET: 13 }\n";
    let (simulator, file) = Setup { module: "wg240128a", ..ST7920 }.edited(tied_select);
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    assert!(bench.info().cannot_show.concat().contains("checks RD only at its resting level"));
    assert_eq!(overall(&run_built_in(&mut bench, &file, "t6963c.data.")), Pass);
}

//! Counts what `qualify` sends over the bridge's link, and estimates its time on a real bench.
//!
//! Run it with `cargo bench -p lcdproof --bench link`. It fails if a target is missed. A word after
//! `--` picks the modules whose id holds it.

#[expect(dead_code, reason = "it needs only some of the helpers")]
#[path = "../support/mod.rs"]
mod support;
mod traffic;

use std::{env, process::ExitCode};

use lcdproof_spec::Rig;

use support::Outcome;
use traffic::Traffic;

/// Both ways together.
const MOST_BYTES: usize = 4_000_000;
const MOST_ROUND_TRIPS: usize = 3000;

fn main() -> Outcome<ExitCode> {
    if !support::is_wanted() {
        return Ok(ExitCode::SUCCESS);
    }
    let wanted = env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let mut met = true;
    for profile in lcdproof_modules::built_in().iter().filter(|it| it.id.contains(&wanted)) {
        for &interface in &profile.interfaces {
            let traffic = qualify(Rig { profile, interface, supply: &profile.supplies[0] })?;
            let is_met = traffic.bytes <= MOST_BYTES && traffic.round_trips <= MOST_ROUND_TRIPS;
            let missed = if is_met { "" } else { " MISSED" };
            println!("{} {interface}: {traffic}{missed}", profile.id);
            met &= is_met;
        }
    }
    println!("The targets are {MOST_BYTES} bytes and {MOST_ROUND_TRIPS} round trips.");
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Runs the binary against a simulated bridge, and counts every byte between the two.
#[cfg(unix)]
fn qualify(rig: Rig) -> Outcome<Traffic> {
    use std::io::{ErrorKind, Read, Write};
    use std::{fs, process::Stdio, time::Duration};

    use lcdproof_bench::{Simulator, Wire};
    use lcdproof_bridge_protocol::MAX_FRAME;
    use lcdproof_bus::Time;
    use serialport::{SerialPort, TTYPort};
    use wait4::Wait4;

    let part = lcdproof_spec::part_with(rig.profile, rig.supply, &["faster-part".into()])?;
    let mut simulator = Simulator::new(rig, &part, None)?;
    let (mut terminal, port) = TTYPort::pair()?;
    let folder = tempfile::tempdir()?;
    let path = port.name().ok_or("the terminal has no name")?;
    let bench_file = simulator.bench_file(&rig.profile.id, &path, Time::ZERO);
    fs::write(folder.path().join("bench.yaml"), bench_file)?;

    let args = "qualify --bench bench.yaml --serial 1 --unattended --out lot";
    let mut lcdproof = support::command(folder.path(), args).stdout(Stdio::null()).spawn()?;
    let (mut traffic, mut buffer) = (Traffic::default(), [0; MAX_FRAME]);
    let usage = loop {
        if let Some(ended) = lcdproof.try_wait4()? {
            break ended.rusage;
        }
        let count = match terminal.read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::TimedOut => 0,
            count => count?,
        };
        traffic.count_requests(&buffer[..count]);
        simulator.send(&buffer[..count])?;
        let count = simulator.receive(&mut buffer, Duration::ZERO)?;
        traffic.count_replies(&buffer[..count]);
        terminal.write_all(&buffer[..count])?;
    };
    traffic.host = usage.utime + usage.stime;

    // A unit that failed or a bench that broke would have left stages out.
    let attempt = fs::read_dir(folder.path().join("lot"))?.next().ok_or("no attempt")??.path();
    let record: serde_json::Value =
        serde_json::from_slice(&fs::read(attempt.join("record.json"))?)?;
    let is_whole = record["finished"] == true && record["verdict"] != "fail";
    if is_whole { Ok(traffic) } else { Err(format!("qualify: {}", record["stages"]).into()) }
}

#[cfg(not(unix))]
fn qualify(_: Rig) -> Outcome<Traffic> {
    Err("this benchmark needs a pseudo-terminal".into())
}

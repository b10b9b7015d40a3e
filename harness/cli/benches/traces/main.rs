//! Times `lcdproof check` beside sigrok-cli, on traces that it generates.
//!
//! Run it with `cargo bench -p lcdproof --bench traces`. Words after `--` choose among the parts
//! `parallel`, `serial`, `vcd`, `memory`, `frames` and `detection`. It fails if a target is missed.

mod detection;
mod workload;

use std::{
    env,
    error::Error,
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Command, ExitCode, Stdio},
    time::{Duration, Instant},
};

use lcdproof_bus::Time;
use wait4::Wait4;

use workload::Workload;

type Outcome<T> = Result<T, Box<dyn Error>>;
/// Prints its figures, and says whether they meet their target.
type Part = fn(&Path) -> Outcome<bool>;

const NAMED: [&str; 2] = ["--module", "yjd12864c-1"];
const RUNS: usize = 5;
const LEAST_SPEED_UP: f64 = 15.0;
const LEAST_VCD_MB_PER_S: f64 = 200.0;
const MOST_MIB: f64 = 64.0;
/// What the allocator's and the scheduler's whims may add to a longer run.
const MOST_GROWTH_MIB: f64 = 4.0;

fn main() -> Outcome<ExitCode> {
    let (flags, chosen): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|a| a.starts_with('-'));
    // `cargo test --all-targets` runs benchmarks too, unoptimised and without this flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    let parts: [(&str, Part); 6] = [
        ("parallel", parallel),
        ("serial", serial),
        ("vcd", vcd),
        ("memory", memory),
        ("frames", frames),
        ("detection", detection::run),
    ];
    let mut verdict = ExitCode::SUCCESS;
    for (name, part) in parts {
        let is_chosen = chosen.is_empty() || chosen.iter().any(|word| word == name);
        if is_chosen && !part(tempfile::tempdir()?.path())? {
            println!("  TARGET MISSED");
            verdict = ExitCode::FAILURE;
        }
    }
    Ok(verdict)
}

fn parallel(folder: &Path) -> Outcome<bool> {
    println!("8-bit bus, a write every 80 us: 200 million 16-bit samples at 100 MHz");
    let data: String = (0..8).map(|bit| format!(":d{bit}=DB{bit}")).collect();
    let decoder = format!("parallel:clk=E:clock_edge=falling{data}");
    side_by_side(folder, Workload::Parallel, Time::ms(2000), [&decoder, "parallel=items"])
}

fn serial(folder: &Path) -> Outcome<bool> {
    println!("Serial bus, frames back to back at 2.5 MHz: 24 million samples at 24 MHz");
    let decoder = "spi:clk=SCLK:mosi=SID:cs=CS:cs_polarity=active-high:cpol=1:cpha=1";
    side_by_side(folder, Workload::Serial, Time::ms(1000), [decoder, "spi=mosi-data"])
}

fn side_by_side(
    folder: &Path,
    workload: Workload,
    length: Time,
    [decoder, rows]: [&str; 2],
) -> Outcome<bool> {
    let trace = Trace::session(folder, workload, length)?;
    let ours = trace.check(RUNS)?;
    println!("  lcdproof check  {ours}");
    let mut sigrok = Command::new("sigrok-cli");
    sigrok.arg("-i").arg(&trace.path).args(["-P", decoder, "-A", rows]);
    // Its decoders can abort as it exits, so its output says whether it did the work.
    let (theirs, output) = measure(&mut sigrok, folder).map_err(|e| format!("sigrok-cli: {e}"))?;
    let decoded = output.lines().count() as u64;
    if decoded + 1 < trace.transfers {
        return Err(format!("sigrok-cli decoded {decoded} of {} bytes", trace.transfers).into());
    }
    println!("  sigrok-cli      {theirs}");
    let (wall, cpu) =
        (theirs.wall.div_duration_f64(ours.wall), theirs.cpu.div_duration_f64(ours.cpu));
    println!("  {wall:.0} times as fast, on 1/{cpu:.0} of the CPU time");
    Ok(wall >= LEAST_SPEED_UP)
}

fn vcd(folder: &Path) -> Outcome<bool> {
    let mut met = true;
    let cases = [("8-bit", Workload::Parallel, 160_000), ("serial", Workload::Serial, 2000)];
    for (name, workload, milliseconds) in cases {
        let trace = Trace::dump(folder, workload, Time::ms(milliseconds))?;
        let megabytes = fs::metadata(&trace.path)?.len() as f64 / 1e6;
        let cost = trace.check(RUNS)?;
        let speed = megabytes / cost.wall.as_secs_f64();
        println!("VCD, {name} bus: {megabytes:.0} MB\n  lcdproof check  {cost}\n  {speed:.0} MB/s");
        met &= speed >= LEAST_VCD_MB_PER_S;
    }
    Ok(met)
}

fn memory(folder: &Path) -> Outcome<bool> {
    type Make = fn(&Path, Workload, Time) -> Outcome<Trace>;
    let cases: [(&str, Make, _, _); 3] = [
        ("8-bit .sr", Trace::session, Workload::Parallel, Time::ms(2000)),
        ("serial .sr", Trace::session, Workload::Serial, Time::ms(1000)),
        ("8-bit VCD", Trace::dump, Workload::Parallel, Time::ms(16_000)),
    ];
    println!("Peak memory, at one and at ten times the length");
    let mut met = true;
    for (name, make, workload, length) in cases {
        let peak = |length| Outcome::Ok(make(folder, workload, length)?.check(3)?.mebibytes);
        let (short, long) = (peak(length)?, peak(length * 10)?);
        println!("  {name:<14}  {short:5.1} MiB  {long:5.1} MiB");
        met &= long < MOST_MIB && long < short + MOST_GROWTH_MIB;
    }
    Ok(met)
}

fn frames(folder: &Path) -> Outcome<bool> {
    println!("Frames of an 8-bit VCD, at one and at ten times the length");
    let (out, animation) = (folder.join("out"), folder.join("frames.gif"));
    let with_out = [&NAMED[..], &["--out", out.to_str().ok_or("an odd folder")?]].concat();
    let with_animation =
        [&NAMED[..], &["--animation", animation.to_str().ok_or("an odd folder")?]].concat();
    let mut peaks = Vec::new();
    for length in [Time::ms(8000), Time::ms(80_000)] {
        let trace = Trace::dump(folder, Workload::Parallel, length)?;
        let [plain, reported, animated] = [
            trace.check_once(&NAMED)?,
            trace.check_once(&with_out)?,
            trace.check_once(&with_animation)?,
        ];
        let kilobytes = |path: &Path| Outcome::Ok(fs::metadata(path)?.len() / 1000);
        println!("  {length}\n    plain        {plain}");
        println!("    --out        {reported}  {} kB record", kilobytes(&out.join("record.json"))?);
        println!("    --animation  {animated}  {} kB GIF", kilobytes(&animation)?);
        peaks.push(reported.mebibytes.max(animated.mebibytes));
    }
    Ok(peaks[1] < MOST_MIB && peaks[1] < peaks[0] + MOST_GROWTH_MIB)
}

struct Trace {
    path: PathBuf,
    transfers: u64,
}

impl Trace {
    fn session(folder: &Path, workload: Workload, length: Time) -> Outcome<Self> {
        let path = folder.join("trace.sr");
        workload.save_session(length, &path)?;
        Ok(Self { path, transfers: workload.transfers_in(length) })
    }

    fn dump(folder: &Path, workload: Workload, length: Time) -> Outcome<Self> {
        let path = folder.join("trace.vcd");
        workload.save_dump(length, &path)?;
        Ok(Self { path, transfers: workload.transfers_in(length) })
    }

    /// The run with the median wall time, but with the highest peak of memory.
    fn check(&self, runs: usize) -> Outcome<Cost> {
        self.check_with(runs, &NAMED)
    }

    fn check_with(&self, runs: usize, options: &[&str]) -> Outcome<Cost> {
        let mut costs = (0..runs).map(|_| self.check_once(options)).collect::<Outcome<Vec<_>>>()?;
        costs.sort_by_key(|cost| cost.wall);
        let mebibytes = costs.iter().map(|cost| cost.mebibytes).fold(0.0, f64::max);
        Ok(Cost { mebibytes, ..costs[runs / 2] })
    }

    fn check_once(&self, options: &[&str]) -> Outcome<Cost> {
        let mut lcdproof = Command::new(env!("CARGO_BIN_EXE_lcdproof"));
        lcdproof.arg("check").arg(&self.path).args(options).arg("--json");
        let (cost, output) = measure(&mut lcdproof, self.path.parent().ok_or("no folder")?)?;
        let found = &serde_json::from_str::<serde_json::Value>(&output)?["transfers"];
        if *found != self.transfers {
            return Err(format!("lcdproof found {found} of {} transfers", self.transfers).into());
        }
        Ok(cost)
    }
}

#[derive(Clone, Copy)]
struct Cost {
    wall: Duration,
    cpu: Duration,
    mebibytes: f64,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (wall, cpu) = (self.wall.as_secs_f64(), self.cpu.as_secs_f64());
        write!(f, "{wall:7.3} s wall  {cpu:7.3} s CPU  {:5.1} MiB", self.mebibytes)
    }
}

fn measure(command: &mut Command, folder: &Path) -> Outcome<(Cost, String)> {
    let output = folder.join("output");
    command.stdout(File::create(&output)?).stderr(Stdio::null());
    let started = Instant::now();
    let usage = command.spawn()?.wait4()?.rusage;
    let (wall, cpu) = (started.elapsed(), usage.utime + usage.stime);
    let mebibytes = usage.maxrss as f64 / f64::from(1 << 20);
    Ok((Cost { wall, cpu, mebibytes }, fs::read_to_string(output)?))
}

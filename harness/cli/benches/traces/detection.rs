//! What detection and diagnosis add to a check.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Write},
    path::Path,
    time::Duration,
};

use lcdproof_bus::Time;

use crate::{Outcome, RUNS, Trace, workload::Workload};

const MOST_TIME: Duration = Duration::from_millis(300);
const MOST_MIB: f64 = 32.0;

/// A short trace fills the opening that both look at and has little else, so all of its check
/// counts. A long one shows that their cost does not grow.
pub(crate) fn run(folder: &Path) -> Outcome<bool> {
    let mut met = true;
    let cases = [("8-bit", Workload::Parallel, 6000), ("serial", Workload::Serial, 50)];
    for (name, workload, milliseconds) in cases {
        println!("Detection and diagnosis, {name} bus with its channels renamed and shuffled");
        let short = Trace::dump(folder, workload, Time::ms(milliseconds))?;
        let whole = shuffled(&short)?.check_with(RUNS, &[])?;
        println!("  the whole check of a short trace  {whole}");
        met &= whole.wall <= MOST_TIME && whole.mebibytes <= MOST_MIB;

        if let Workload::Parallel = workload {
            let swaps = ["--module", "yjd12864c-1", "--map", "DB2=DB6,DB6=DB2,DB4=DB7,DB7=DB4"];
            let miswired = short.check_with(RUNS, &swaps)?;
            println!("  the same with two wiring mistakes {miswired}");
            met &= miswired.wall <= MOST_TIME && miswired.mebibytes <= MOST_MIB;
        }

        let long = Trace::dump(folder, workload, Time::ms(milliseconds * 30))?;
        let (told, found) = (long.check(RUNS)?, shuffled(&long)?.check_with(RUNS, &[])?);
        println!(
            "  30 times as long, with --module   {told}\n  and with no options               {found}"
        );
        met &= found.wall <= told.wall + MOST_TIME && found.mebibytes <= told.mebibytes + MOST_MIB;
    }
    Ok(met)
}

/// A copy of a dump whose channels are called D0, D1 and so on, in another order.
fn shuffled(trace: &Trace) -> Outcome<Trace> {
    let mut reader = BufReader::new(File::open(&trace.path)?);
    let mut header = Vec::new();
    while header.last().is_none_or(|line: &String| !line.contains("$enddefinitions")) {
        header.push(reader.by_ref().lines().next().ok_or("the dump has no body")??);
    }
    let channels: Vec<usize> =
        (0..header.len()).filter(|&at| header[at].starts_with("$var")).collect();
    let code = |at: &usize| header[*at].split(' ').nth(3).map(str::to_owned);
    let mut codes: Vec<String> = channels.iter().filter_map(code).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut codes);
    for (number, (at, code)) in channels.into_iter().zip(codes).enumerate() {
        header[at] = format!("$var wire 1 {code} D{number} $end");
    }
    let path = trace.path.with_file_name("shuffled.vcd");
    let mut file = File::create(&path)?;
    writeln!(file, "{}", header.join("\n"))?;
    io::copy(&mut reader, &mut file)?;
    Ok(Trace { path, transfers: trace.transfers })
}

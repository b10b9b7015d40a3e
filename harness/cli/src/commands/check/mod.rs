//! `lcdproof check`.

mod show;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use jiff::Timestamp;
use lcdproof_chips::{Profile, diagnosis::CauseKind};
use lcdproof_glass::{Difference, Frame, Rom, WideFont};
use lcdproof_record::{CheckRecord, FORMAT, FrameComparison, TOOL_VERSION, Verdict};

use crate::{
    exit::{Error, Exit},
    files,
    output::Output,
    pictures::PictureArgs,
    regression::{self, RegressionArgs},
    trace_input::{Opening, Reading, TraceArgs, possible_modules},
};

/// Check a logic analyzer's trace against the datasheet, and say why a display is wrong
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof check capture.sr
  lcdproof check capture.vcd --module yjd12864c-1 --frame glass.png
  lcdproof check capture.sr --module wg240128a --tie RD=1 --allow common-practice
  lcdproof check capture.vcd --module yjd12864c-1 --baseline accepted/record.json
  lcdproof check --analyzer fx2lafw --sample-rate 24MHz --channels D0=SCLK,D1=SID --module gdm16032b")]
#[command(group(clap::ArgGroup::new("drawn").multiple(true)))]
pub(crate) struct Args {
    #[command(flatten)]
    input: TraceArgs,
    #[command(flatten)]
    regression: RegressionArgs,
    /// Write what the glass would show, as .png or .pbm
    #[arg(long, value_name = "FILE", group = "drawn")]
    frame: Option<PathBuf>,
    /// A 16x16 GB2312 or Big5 font (.pcf or .pcf.gz) for Chinese in --frame and --animation
    #[arg(long, value_name = "FILE", requires = "drawn")]
    font: Option<PathBuf>,
    /// Fail unless the glass shows this PBM or PNG picture
    #[arg(long, value_name = "FILE")]
    expect_frame: Option<PathBuf>,
    #[command(flatten)]
    pictures: PictureArgs,
    /// Write record.json and the reports here
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let named = args.input.wired.named_module()?;
    args.regression.vet(&possible_modules(named.as_ref()))?;
    let baseline = args.regression.baseline()?;
    let has_reference = baseline.is_some() || args.expect_frame.is_some();
    let difference_image =
        args.regression.image_path(args.out.as_deref())?.filter(|_| has_reference);
    let picture = args
        .frame
        .as_deref()
        .map(|path| picture_encoder(path).map(|encode| (path, encode)))
        .transpose()?;
    let rom = Rom { wide_font: args.font.as_deref().map(read_font).transpose()?, ..Rom::default() };
    let expected = args.expect_frame.as_deref().map(Expected::read).transpose()?;
    if let (Some(expected), Some(profile)) = (&expected, &named) {
        expected.fit(profile)?;
    }
    // Every file that `check` reads is loaded by now, and every one that it writes is named here.
    args.input
        .wired
        .guard(args.out.as_deref())
        .results(args.out.as_deref())
        .outputs("--frame", &args.frame)
        .outputs("--animation", &args.pictures.animation)
        .outputs("--difference", &difference_image)
        .check()?;

    let size = expected.as_ref().map(|expected| (expected.frame.width(), expected.frame.height()));
    let wired = args.input.open(Opening {
        profile: named.as_ref(),
        glass: size,
        out: args.out.as_deref(),
    })?;
    let allowances = args.regression.allowances(&wired.profile)?;
    let detected = wired.detected.clone();
    expected.iter().try_for_each(|expected| expected.fit(&wired.profile))?;
    let mut recorder = args.pictures.recorder(args.out.is_some(), &rom, &allowances)?;
    let reading = Reading { fills_terminal: false, recorder: Some(&mut recorder) };
    let read = args.input.read(wired, reading, &mut |_| {})?;
    let mut findings = read.checked.findings_allowing(&allowances);
    findings.notes.splice(0..0, read.notes);
    // Only the picture gets the font, so that no verdict depends on which fonts a machine has.
    let shown = recorder.shown(&read.checked)?;
    let glass = shown.glass(&Rom::default());
    let expected_frame = expected.map(|Expected { path, frame }| FrameComparison {
        file: path.display().to_string(),
        difference: Difference::between(&frame, &glass.frame),
        frame,
    });
    let frame_verdict =
        expected_frame.as_ref().and_then(|expected| expected.difference).map(|_| Verdict::Fail);
    // Common practice cannot cover a wrong frame.
    findings.advice.take_if(|_| frame_verdict.is_some());
    let comparable = baseline.as_ref().filter(|_| read.no_transfers.is_none());
    let compared = comparable.map(|it| it.compare(&mut findings, &glass)).transpose()?;
    read.diagnosis.explain(&read.checked, &mut findings);
    let is_doubted = detected.as_ref().is_some_and(|detected| !detected.doubts.is_empty());
    // A guess about the channels is no ground to accuse the wiring, but frames speak for themselves.
    if is_doubted && read.no_transfers.is_none() {
        findings.causes.retain(|cause| !cause.fails || cause.id == CauseKind::SpiFraming.id());
    }
    let parts = [
        Some(findings.verdict()),
        frame_verdict,
        compared.as_ref().map(|it| it.verdict),
        is_doubted.then_some(Verdict::Inconclusive),
    ];
    let verdict = match read.no_transfers {
        Some(_) => Verdict::Skipped,
        None => Verdict::overall(parts.into_iter().flatten()),
    };
    let record = CheckRecord {
        format: FORMAT,
        tool_version: TOOL_VERSION.into(),
        recorded_at: args.out.as_ref().map(|_| Timestamp::now()),
        verdict,
        trace: args.input.wired.name(),
        detected,
        findings,
        glass,
        pictures: recorder.pictures(&read.checked)?,
        expected_frame,
        baseline: compared,
    };

    if let Some(error) = read.no_transfers {
        show::without_transfers(&record, &error, output);
        // An earlier result in the folder must not pass for this one's.
        files::results(args.out.as_deref(), &record)?.commit()?;
        return Err(error);
    }
    show::record(&record, &args.pictures, output);
    output.json(&record);
    let mut results = files::results(args.out.as_deref(), &record)?;
    if let Some((path, encode)) = picture {
        results.add(path, &encode(&shown.glass(&rom).frame))?;
    }
    recorder.add_animation(&mut results, &read.checked)?;
    regression::add_difference(
        &mut results,
        difference_image.as_deref(),
        &record,
        baseline.as_ref(),
    )?;
    results.commit()?;
    Ok(verdict.into())
}

fn picture_encoder(path: &Path) -> Result<fn(&Frame) -> Vec<u8>, Error> {
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "png" => Ok(Frame::to_png),
        Some(extension) if extension == "pbm" => Ok(Frame::to_pbm),
        _ => Err(Error::input(format!("{}: --frame writes .png or .pbm", path.display()))),
    }
}

fn read_font(path: &Path) -> Result<Arc<WideFont>, Error> {
    WideFont::read(path)
        .map(Arc::new)
        .map_err(|error| Error::input(format!("{}: {error}", path.display())))
}

/// The picture that `--expect-frame` names.
struct Expected<'a> {
    path: &'a Path,
    frame: Frame,
}

impl<'a> Expected<'a> {
    fn read(path: &'a Path) -> Result<Self, Error> {
        let frame = Frame::read(path)
            .map_err(|error| Error::input(format!("{}: {error}", path.display())))?;
        Ok(Self { path, frame })
    }

    fn fit(&self, profile: &Profile) -> Result<(), Error> {
        let (file, width, height) = (self.path.display(), self.frame.width(), self.frame.height());
        if (width, height) == (profile.width, profile.height) {
            return Ok(());
        }
        Err(Error::input(format!(
            "{file}: the picture is {width}x{height}, and the glass {}x{}",
            profile.width, profile.height
        )))
    }
}

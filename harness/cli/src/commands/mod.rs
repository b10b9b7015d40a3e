//! One file for each subcommand, and the arguments that several share.

pub(crate) mod analyzers;
pub(crate) mod bridge;
pub(crate) mod check;
pub(crate) mod convert;
pub(crate) mod coverage;
pub(crate) mod decode;
pub(crate) mod inspect;
pub(crate) mod list;
pub(crate) mod mutate;
pub(crate) mod qualify;
pub(crate) mod report;
pub(crate) mod run;

use std::{borrow::Cow, path::PathBuf};

use lcdproof_bus::{Interface, Voltage};
use lcdproof_chips::Profile;
use lcdproof_spec::{Case, Job, Rig, Selection, Suite};

use crate::exit::Error;

/// The spec files at `paths`, or with none the built-in suite.
fn suite(paths: &[PathBuf]) -> Result<Cow<'static, Suite>, Error> {
    Ok(if paths.is_empty() {
        Cow::Borrowed(Suite::built_in())
    } else {
        Cow::Owned(Suite::read(paths)?)
    })
}

/// The modules with these ids or profiles, or with none all that are built in.
fn profiles(names: &[String]) -> Result<Vec<Profile>, Error> {
    let mut profiles: Vec<Profile> =
        if names.is_empty() { lcdproof_modules::built_in().to_vec() } else { Vec::new() };
    for name in names {
        let profile = lcdproof_modules::find(name)?;
        match profiles.iter().find(|known| known.id == profile.id) {
            Some(known) if *known != profile => {
                return Err(Error::input(format!(
                    "{name}: another module has the id `{}`",
                    profile.id
                )));
            }
            Some(_) => {}
            None => profiles.push(profile),
        }
    }
    Ok(profiles)
}

/// One module, by default on its first interface and supply.
fn rig(
    profile: &Profile,
    interface: Option<Interface>,
    supply: Option<Voltage>,
) -> Result<Rig<'_>, Error> {
    let interface = interface.unwrap_or(profile.interfaces[0]);
    if !profile.interfaces.contains(&interface) {
        return Err(Error::input(format!("{} has no {interface} interface", profile.id)));
    }
    Ok(Rig { profile, interface, supply: lcdproof_modules::supply(profile, supply)? })
}

/// Which cases, on which modules.
#[derive(clap::Args)]
struct SuiteArgs {
    /// Spec files, or folders of them [default: the built-in suite]
    #[arg(value_name = "SPEC|DIR")]
    specs: Vec<PathBuf>,
    /// A module's id, such as st7920-128x64, or a profile; may be repeated [default: all that are built in]
    #[arg(long, value_name = "ID|FILE")]
    module: Vec<String>,
    /// 8bit, 4bit or serial [default: all]
    #[arg(long)]
    interface: Option<Interface>,
    /// Only modules with limits for this voltage, at this voltage
    #[arg(long, value_name = "VOLTS")]
    supply: Option<Voltage>,
    /// Only cases whose id holds this text
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
}

impl SuiteArgs {
    /// The modules asked for, or else the built-in ones and the generic ones that cases name.
    fn profiles(&self, suite: &Suite) -> Result<Vec<Profile>, Error> {
        let mut profiles = profiles(&self.module)?;
        let named = suite.cases.iter().flat_map(Case::modules).filter(|_| self.module.is_empty());
        // An id that is not generic may be that of a profile which is given on another day.
        for profile in named.filter_map(|id| lcdproof_modules::generic_named(id)?.ok()) {
            if !profiles.contains(&profile) {
                profiles.push(profile);
            }
        }
        Ok(profiles)
    }

    /// Never empty.
    fn jobs<'a>(
        &'a self,
        suite: &'a Suite,
        profiles: &'a [Profile],
    ) -> Result<Vec<Job<'a>>, Error> {
        let selection = Selection {
            profiles,
            interface: self.interface,
            supply: self.supply,
            filter: self.filter.as_deref(),
        };
        Ok(selection.jobs(suite)?)
    }
}

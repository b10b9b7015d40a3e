//! The emulated part that a list of `--fault`s describes.

use lcdproof_chips::{Fault, Part, Profile, Supply};
use lcdproof_yaml::{nearest, unknown};

/// Why a module cannot have some faults.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FaultError {
    /// The module has no fault or variant of this name.
    #[error("{module}: {}", unknown("fault", name, nearest.as_deref()))]
    Unknown {
        /// The module's id.
        module: String,
        /// The name as it was given.
        name: String,
        /// The id that was probably meant.
        nearest: Option<String>,
    },
    /// One part cannot have both.
    #[error("{module}: `{first}` and `{second}` contradict each other, so give only one of them")]
    Contradictory {
        /// The module's id.
        module: String,
        /// The id of the one that was given first.
        first: String,
        /// The id of the other.
        second: String,
    },
}

/// The earlier name of [`FaultError`].
pub type UnknownFault = FaultError;

/// The worst legal part, with the faults and variants that have these ids. Their order makes no
/// difference, and neither does giving one twice.
pub fn part_with(
    profile: &Profile,
    supply: &Supply,
    faults: &[String],
) -> Result<Part, FaultError> {
    let catalogue = if faults.is_empty() { Vec::new() } else { Fault::catalogue(profile) };
    let mut chosen: Vec<&Fault> = Vec::new();
    for name in faults {
        let Some(fault) = catalogue.iter().find(|fault| fault.is_called(name, profile)) else {
            let nearest = nearest(name, catalogue.iter().map(|fault| fault.id.as_str()));
            let (module, name) = (profile.id.clone(), name.clone());
            return Err(FaultError::Unknown { module, name, nearest: nearest.map(Into::into) });
        };
        if chosen.iter().all(|earlier| earlier.id != fault.id) {
            chosen.push(fault);
        }
    }

    let mut part = Part::worst_legal(profile, supply);
    for (index, fault) in chosen.iter().enumerate() {
        if let Some(earlier) =
            chosen[..index].iter().find(|it| it.contradicts(fault, profile, supply))
        {
            let (first, second) = (earlier.id.clone(), fault.id.clone());
            return Err(FaultError::Contradictory { module: profile.id.clone(), first, second });
        }
        fault.apply(&mut part, profile);
    }
    Ok(part)
}

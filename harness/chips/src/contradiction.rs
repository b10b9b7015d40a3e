//! Which faults and variants cannot both be true of one part.

use lcdproof_bus::Lines;

use crate::{CellDefect, Fault, Part, Profile, Supply, WireDefect};

impl Fault {
    /// Whether a part that is given both would lack one of them, in whole or in part.
    pub fn contradicts(&self, other: &Self, profile: &Profile, supply: &Supply) -> bool {
        let part_with = |faults: &[&Self]| {
            let mut part = Part::worst_legal(profile, supply);
            faults.iter().for_each(|fault| fault.apply(&mut part, profile));
            part
        };
        let (sound, one, two) = (part_with(&[]), part_with(&[self]), part_with(&[other]));
        let (forwards, backwards) = (part_with(&[self, other]), part_with(&[other, self]));
        let order_matters = (forwards.timing, forwards.busy, forwards.dummy)
            != (backwards.timing, backwards.busy, backwards.dummy);
        order_matters
            || change_one_time(&sound, &one, &two, profile)
            || faulty_lines(&one).iter().any(|line| faulty_lines(&two).contains(line))
            || hides(&one, &two, profile)
            || hides(&two, &one, profile)
    }
}

fn change_one_time(sound: &Part, one: &Part, two: &Part, profile: &Profile) -> bool {
    let mut params = profile.controller.limits().flat_map(|(_, params)| params);
    params.any(|&param| [one, two].iter().all(|part| part.timing[param] != sound.timing[param]))
        || (0..sound.busy.len())
            .any(|kind| [one, two].iter().all(|part| part.busy[kind] != sound.busy[kind]))
}

/// The emulator applies the defects of one line in turn, so the last would undo the others.
fn faulty_lines(part: &Part) -> Lines {
    part.wires.iter().fold(Lines::default(), |lines, defect| match *defect {
        WireDefect::Stuck { line, .. } | WireDefect::Open(line) => lines.with(line, true),
        WireDefect::Short(first, second) => lines.with(first, true).with(second, true),
    })
}

/// Whether a behaviour or an address fault of `one` takes away what is wrong with `two`.
fn hides(one: &Part, two: &Part, profile: &Profile) -> bool {
    let overrules = (profile.controller.behaviours)().into_iter().any(|behaviour| {
        one.behaviours.contains(&behaviour.name)
            && behaviour.excludes.iter().any(|name| two.behaviours.contains(name))
    });
    let is_out_of_reach = |address: usize| {
        one.cells.iter().any(|(_, defect)| match *defect {
            CellDefect::Aliased { start, end, bit } => {
                (start..end).contains(&address) && (address - start) >> bit & 1 == 1
            }
            _ => false,
        })
    };
    overrules
        || two.cells.iter().any(|(chip, defect)| match *defect {
            _ if one.dead_chips.contains(chip) => true,
            CellDefect::Stuck { address, .. } => is_out_of_reach(address),
            CellDefect::Coupled { victim, .. } => is_out_of_reach(victim),
            CellDefect::Aliased { .. } => false,
        })
}

#[cfg(test)]
mod tests {
    use crate::CONTROLLERS;

    #[test]
    fn a_behaviour_excludes_only_others_of_its_controller() {
        for behaviours in CONTROLLERS.map(|controller| (controller.behaviours)()) {
            for name in behaviours.iter().flat_map(|behaviour| behaviour.excludes) {
                assert!(behaviours.iter().any(|other| other.name == *name), "{name}");
            }
        }
    }
}

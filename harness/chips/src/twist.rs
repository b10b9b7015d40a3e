//! The seams at which a fault can bend a model from outside, so that no model holds a flag for one.

use std::marker::PhantomData;

use fastrand::Rng;
use lcdproof_bus::{Access, Transfer};
use lcdproof_glass::{Frame, Glass, Rom};

use crate::{
    Busy, Part, Profile, Straps,
    memory::Memory,
    model::{Context, Model, Output, glass_of},
};

/// A departure from a model. [`Draft`]'s methods say what each kind does.
enum Twist<M: Model> {
    Instead(fn(&M, M::Instruction) -> M::Instruction),
    After(fn(&mut M, M::Instruction, M::Registers)),
    Reset(fn(&mut M, M::Registers)),
    StatusByte(fn(&M, u8) -> u8),
    ReadByte(fn(&M, Output) -> Output),
    Shown(fn(&mut M)),
    Dots(fn(&M, &Frame, usize, usize) -> bool),
}

/// A named way in which a part differs from the model.
pub(crate) struct Behaviour<M: Model> {
    info: BehaviourInfo,
    twist: Twist<M>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct BehaviourInfo {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    /// The datasheet allows it.
    pub(crate) legal: bool,
    /// It changes nothing that the bus can read.
    pub(crate) is_only_on_glass: bool,
    /// The behaviours that one part cannot have as well. One of each pair names the other.
    pub(crate) excludes: &'static [&'static str],
}

/// A behaviour that has its name, and not yet its twist.
pub(crate) struct Draft<M>(BehaviourInfo, PhantomData<M>);

impl<M: Model> Draft<M> {
    /// Names the behaviours that it would undo, or that would undo it.
    pub(crate) const fn excludes(self, excludes: &'static [&'static str]) -> Self {
        Self(BehaviourInfo { excludes, ..self.0 }, PhantomData)
    }

    /// Swaps an instruction for another before it runs.
    pub(crate) const fn instead(
        self,
        swap: fn(&M, M::Instruction) -> M::Instruction,
    ) -> Behaviour<M> {
        Behaviour { info: self.0, twist: Twist::Instead(swap) }
    }

    /// Meddles after an instruction has run, knowing the registers from before it.
    pub(crate) const fn after(
        self,
        meddle: fn(&mut M, M::Instruction, M::Registers),
    ) -> Behaviour<M> {
        Behaviour { info: self.0, twist: Twist::After(meddle) }
    }

    /// Meddles after a reset, knowing the registers from before it.
    pub(crate) const fn after_reset(self, meddle: fn(&mut M, M::Registers)) -> Behaviour<M> {
        Behaviour { info: self.0, twist: Twist::Reset(meddle) }
    }

    /// Bends what a status read gives.
    pub(crate) const fn status(self, bend: fn(&M, u8) -> u8) -> Behaviour<M> {
        Behaviour { info: self.0, twist: Twist::StatusByte(bend) }
    }

    /// Bends what a data read gives.
    pub(crate) const fn output(self, bend: fn(&M, Output) -> Output) -> Behaviour<M> {
        Behaviour { info: self.0, twist: Twist::ReadByte(bend) }
    }

    /// Shows the glass of a chip whose state was changed so.
    pub(crate) const fn shown(self, change: fn(&mut M)) -> Behaviour<M> {
        Behaviour {
            info: BehaviourInfo { is_only_on_glass: true, ..self.0 },
            twist: Twist::Shown(change),
        }
    }

    /// Shows these dots in place of the right ones.
    pub(crate) const fn dots(self, dot: fn(&M, &Frame, usize, usize) -> bool) -> Behaviour<M> {
        Behaviour {
            info: BehaviourInfo { is_only_on_glass: true, ..self.0 },
            twist: Twist::Dots(dot),
        }
    }
}

impl<M: Model> Behaviour<M> {
    pub(crate) const fn fault(name: &'static str, summary: &'static str) -> Draft<M> {
        Draft(
            BehaviourInfo { name, summary, legal: false, is_only_on_glass: false, excludes: &[] },
            PhantomData,
        )
    }

    pub(crate) const fn legal(name: &'static str, summary: &'static str) -> Draft<M> {
        Draft(BehaviourInfo { legal: true, ..Self::fault(name, summary).0 }, PhantomData)
    }

    fn all() -> impl Iterator<Item = &'static Self> {
        M::BEHAVIOURS.iter().copied().flatten()
    }

    pub(crate) fn catalogue() -> Vec<BehaviourInfo> {
        Self::all().map(|behaviour| behaviour.info).collect()
    }
}

/// Any controller, as the emulator's pins see it.
pub(crate) trait Chip: Send {
    fn reset(&mut self);
    fn transfer(&mut self, transfer: Transfer, context: Context) -> Option<Busy>;
    /// What a read would put on the bus.
    fn peek(&self, access: Access, busy: bool, context: Context) -> Output;
    fn is_four_bit(&self) -> bool;
    fn awaits_status(&self) -> bool;
    fn glass(&self, straps: Straps, rom: &Rom) -> Glass;
}

/// A model with a part's twists laid over it.
pub(crate) struct Twisted<M: Model> {
    model: M,
    twists: Vec<&'static Twist<M>>,
}

impl<M: Model> Twisted<M> {
    /// Chip number `index` of a module made of `part`.
    pub(crate) fn boxed(profile: &Profile, part: &Part, index: usize) -> Box<dyn Chip> {
        let mut rng = Rng::with_seed(part.seed.wrapping_add(index as u64));
        let len = (profile.controller.regions)(profile).last().map_or(1, |region| region.bytes.end);
        let defects =
            part.cells.iter().filter(|(chip, _)| *chip == index).map(|(_, defect)| defect.clone());
        let model = if part.lenient {
            M::blank(profile, Memory::zeros(len, defects.collect()))
        } else {
            M::powered(profile, Memory::junk(len, &mut rng, defects.collect()), &mut rng)
        };
        let chosen = Behaviour::<M>::all()
            .filter(|behaviour| part.behaviours.contains(&behaviour.info.name));
        Box::new(Self { model, twists: chosen.map(|behaviour| &behaviour.twist).collect() })
    }
}

impl<M: Model> Chip for Twisted<M> {
    fn reset(&mut self) {
        let before = self.model.registers();
        self.model.reset();
        for twist in &self.twists {
            if let Twist::Reset(meddle) = twist {
                meddle(&mut self.model, before);
            }
        }
    }

    fn transfer(&mut self, transfer: Transfer, context: Context) -> Option<Busy> {
        let before = self.model.registers();
        let instruction = self.twists.iter().fold(
            self.model.decode(transfer),
            |instruction, twist| match twist {
                Twist::Instead(swap) => swap(&self.model, instruction),
                _ => instruction,
            },
        );
        let busy = self.model.execute(instruction, context);
        for twist in &self.twists {
            if let Twist::After(meddle) = twist {
                meddle(&mut self.model, instruction, before);
            }
        }
        busy
    }

    fn peek(&self, access: Access, busy: bool, context: Context) -> Output {
        let right = match access {
            Access::Status => Output::Data(self.model.status(busy, context)),
            _ => self.model.output(),
        };
        self.twists.iter().fold(right, |output, twist| match (twist, access, output) {
            (Twist::StatusByte(bend), Access::Status, Output::Data(status)) => {
                Output::Data(bend(&self.model, status))
            }
            (Twist::ReadByte(bend), Access::Read, _) => bend(&self.model, output),
            _ => output,
        })
    }

    fn is_four_bit(&self) -> bool {
        self.model.is_four_bit()
    }

    fn awaits_status(&self) -> bool {
        self.model.awaits_status()
    }

    fn glass(&self, straps: Straps, rom: &Rom) -> Glass {
        let mut shown = self.model.clone();
        for twist in &self.twists {
            if let Twist::Shown(change) = twist {
                change(&mut shown);
            }
        }
        glass_of(&shown, straps, rom, |context| {
            self.twists.iter().fold(shown.draw(context), |frame, twist| match twist {
                Twist::Dots(dot) => {
                    Frame::from_fn(frame.width(), frame.height(), |x, y| dot(&shown, &frame, x, y))
                }
                _ => frame,
            })
        })
    }
}

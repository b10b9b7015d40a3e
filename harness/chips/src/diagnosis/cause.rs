//! The reasons for which a display goes wrong.

/// Why a display is wrong. The kinds are in the order in which they are reported: one that comes
/// earlier does more harm, or can bring about those after it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum CauseKind {
    /// A line has the wrong polarity.
    LineInverted,
    /// Two lines are exchanged.
    LinesSwapped,
    /// A line never moves though it must, or a strap is at the wrong level.
    LineStuck,
    /// The data lines are in reverse order.
    DataReversed,
    /// Serial data moves on the edge that latches it.
    SpiMode,
    /// Serial bytes go out with their lowest bit first.
    SpiBitOrder,
    /// On four wires, the low nibble of each byte comes first.
    NibbleOrder,
    /// The driver is for another controller.
    OtherController,
    /// Serial frames have another word length, no sync byte, or a lost clock.
    SpiFraming,
    /// The module was reset while the driver was starting it.
    ResetDuringStartUp,
    /// The driver began too soon after power-on.
    NoPowerOnWait,
    /// A clock or strobe is faster or shorter than the controller can follow.
    ClockTooFast,
    /// A line moves too soon after the edge that latches it.
    NoHoldTime,
    /// A line moves too late before the edge that latches it.
    NoSetupTime,
    /// Another device uses the same wires.
    SharedBus,
    /// The host and the module drive the data lines at once.
    BusContention,
    /// The driver does not wait until the controller is ready.
    NoBusyWait,
    /// A function set does not do what the driver meant.
    FunctionSet,
    /// An instruction was sent while the other instruction set was chosen.
    WrongInstructionSet,
    /// An area, a font strap or a duty does not fit the glass.
    WrongGeometry,
    /// Data goes to another address than was meant, or to one that is not shown.
    WrongAddress,
    /// Instructions come in an order that the controller does not take.
    WrongSequence,
    /// Text or graphics were written, and never shown.
    LayerOff,
    /// Text is in an encoding that the character ROM does not have.
    TextEncoding,
    /// The two bytes of a word were parted.
    HalfWord,
    /// The glass shows RAM that nothing has written.
    RamNotCleared,
}

impl CauseKind {
    /// Its id in records and reports.
    pub fn id(self) -> &'static str {
        match self {
            Self::LineInverted => "line-inverted",
            Self::LinesSwapped => "lines-swapped",
            Self::LineStuck => "line-stuck",
            Self::DataReversed => "data-reversed",
            Self::SpiMode => "spi-mode",
            Self::SpiBitOrder => "spi-bit-order",
            Self::NibbleOrder => "nibble-order",
            Self::OtherController => "other-controller",
            Self::SpiFraming => "spi-framing",
            Self::ResetDuringStartUp => "reset-during-start-up",
            Self::NoPowerOnWait => "no-power-on-wait",
            Self::ClockTooFast => "clock-too-fast",
            Self::NoHoldTime => "no-hold-time",
            Self::NoSetupTime => "no-setup-time",
            Self::SharedBus => "shared-bus",
            Self::BusContention => "bus-contention",
            Self::NoBusyWait => "no-busy-wait",
            Self::FunctionSet => "function-set",
            Self::WrongInstructionSet => "wrong-instruction-set",
            Self::WrongGeometry => "wrong-geometry",
            Self::WrongAddress => "wrong-address",
            Self::WrongSequence => "wrong-sequence",
            Self::LayerOff => "layer-off",
            Self::TextEncoding => "text-encoding",
            Self::HalfWord => "half-word",
            Self::RamNotCleared => "ram-not-cleared",
        }
    }

    /// Whether it is a mistake of wiring or format, with which the module did not get the bytes
    /// that the host meant.
    pub fn garbles_transfers(self) -> bool {
        self <= Self::SpiFraming
    }
}

/// A mistake that a controller's monitor has noticed in what a driver sent.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clue {
    /// The cause that it points to.
    pub kind: CauseKind,
    /// What happened, in whole sentences.
    pub text: String,
    /// What to change, in whole sentences.
    pub fix: String,
    /// The names of the rules that it breaks, if it breaks any.
    pub rules: &'static [&'static str],
}

impl Clue {
    pub(crate) fn new(kind: CauseKind, text: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { kind, text: text.into(), fix: fix.into(), rules: &[] }
    }

    pub(crate) fn breaking(self, rules: &'static [&'static str]) -> Self {
        Self { rules, ..self }
    }
}

//! What a stage declares before a run, so that a pipeline can be checked whole.

/// What a stage requires of the stages before it and of the oracle. Combine with `|`.
///
/// ```
/// use fizeau_core::Needs;
///
/// let needs = Needs::OBJECTIVE | Needs::WITNESSES;
/// assert!(needs.contains(Needs::OBJECTIVE) && !needs.contains(Needs::LAYOUT));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Needs(u32);

impl Needs {
    /// Nothing.
    pub const NOTHING: Self = Self(0);
    /// A layout, from the design or from an earlier stage.
    pub const LAYOUT: Self = Self(1);
    /// An objective, from the design or from an earlier stage.
    pub const OBJECTIVE: Self = Self(2);
    /// An oracle that gives witness points.
    pub const WITNESSES: Self = Self(4);
    /// Not a need but a promise: the stage sets the objective for those after it.
    pub const SETS_OBJECTIVE: Self = Self(8);

    /// Whether all of `other` is among these.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// The flags as the plugin ABI has them.
    #[doc(hidden)]
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// See [`Self::bits`].
    #[doc(hidden)]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

impl std::ops::BitOr for Needs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

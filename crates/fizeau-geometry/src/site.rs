//! A difference disk in the working frame, which is what a cell belongs to.

use crate::vector::Vector;

/// The difference `pair[0] - pair[1]` in the working frame. It stands for its mirror too.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub centre: Vector,
    pub radius: f64,
    pub pair: [u32; 2],
}

impl Site {
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        Self { centre: -self.centre, ..*self }
    }

    pub fn is_central(&self) -> bool {
        self.pair[0] == self.pair[1]
    }
}

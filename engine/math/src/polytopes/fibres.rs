//! The projection of a set of matchings onto their points, in a few operations a word.

use kasteleyn_base::fixed_bits::{Bits, Words};

/// The runs of adjacent matchings that share a point. The last of a run stands for the point.
pub(crate) struct Points<W> {
    firsts: Bits<W>,
    lasts: Bits<W>,
}

impl<W: Words> Points<W> {
    pub(crate) fn new(multiplicities: &[usize]) -> Self {
        let count = multiplicities.iter().sum();
        let (mut points, mut start) =
            (Self { firsts: Bits::new(count, []), lasts: Bits::new(count, []) }, 0);
        for multiplicity in multiplicities {
            points.firsts.insert(start);
            start += multiplicity;
            points.lasts.insert(start - 1);
        }
        points
    }

    /// Subtracts 1 within every run at once. The borrow stops at the run's first member of `face`,
    /// or else at its last bit.
    #[inline]
    fn borrowed(&self, face: &Bits<W>) -> Bits<W> {
        face.or(&self.lasts).minus(&self.firsts)
    }

    /// The points that have a matching in the face.
    #[inline]
    pub(crate) fn of(&self, face: &Bits<W>) -> Bits<W> {
        self.borrowed(face).or(face).and(&self.lasts)
    }

    /// The face's least matching at each of its points.
    #[inline]
    pub(crate) fn leaders(&self, face: &Bits<W>) -> Bits<W> {
        face.and_not(&self.borrowed(face))
    }

    /// The matchings that stand for the points.
    pub(crate) fn all(&self) -> &Bits<W> {
        &self.lasts
    }

    /// The points of a *toric* face, one with a single matching at each of its points; any other
    /// face itself. The two kinds never meet, as the second has two bits in some run.
    #[inline]
    pub(crate) fn toric_key(&self, face: &Bits<W>) -> Bits<W> {
        std::hint::select_unpredictable(self.leaders(face) == *face, self.of(face), face.clone())
    }
}

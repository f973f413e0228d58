//! The paths under which version 0.1 published what now stands elsewhere.

pub use crate::diagrams::{self as diagram, isomorphism, matchings};
pub use crate::dimers as dimer;
pub use crate::on_shell::{
    form as on_shell_form, grassmannian, positroid, reducibility, stratification, varieties,
};
pub use crate::polytopes::{self as polytope, moduli};
pub use crate::surfaces::{embedding, moves, square_moves, zig_zags};

/// Exact polynomials and rational functions. In results computed from a diagram, variable `e` is
/// the weight of edge `e`.
pub mod polynomial {
    pub use kasteleyn_algebra::polynomial::{Polynomial, RationalFunction};
}

#[doc(hidden)]
pub mod modular {
    use kasteleyn_algebra::matrix::{Elimination, Goal};

    pub use kasteleyn_algebra::matrix::residues::{determinant, invert, rank, row_reduce};
    pub use kasteleyn_algebra::rings::{Fp, PRIME};

    /// [`row_reduce`], which stops at the first error of `poll`.
    pub fn row_reduce_polling<E>(
        rows: &mut [Vec<Fp>],
        columns: usize,
        poll: &dyn Fn() -> Result<(), E>,
    ) -> Result<Vec<usize>, E> {
        let cause = std::cell::Cell::new(None);
        let relay = |_| {
            poll().map_err(|error| {
                cause.set(Some(error));
                crate::Error::new(crate::ErrorKind::Cancelled, "")
            })
        };
        let found = Fp::FIELD.eliminate(rows, columns, Goal::Reduced, &relay);
        found.map(|pivots| pivots.columns).map_err(|_| cause.take().expect("only polling can fail"))
    }

    /// The seeded generator, with a method for residues.
    #[derive(Clone, Debug)]
    pub struct Rng(kasteleyn_base::Rng);

    impl Rng {
        pub fn new(seed: u64) -> Self {
            Self(kasteleyn_base::Rng::new(seed))
        }

        pub fn next_u64(&mut self) -> u64 {
            self.0.next_u64()
        }

        pub fn below(&mut self, bound: usize) -> usize {
            self.0.below(bound)
        }

        pub fn shuffle<T>(&mut self, items: &mut [T]) {
            self.0.shuffle(items);
        }

        pub fn residue(&mut self) -> Fp {
            Fp::random(&mut self.0)
        }
    }

    impl std::borrow::Borrow<kasteleyn_base::Rng> for Rng {
        fn borrow(&self) -> &kasteleyn_base::Rng {
            &self.0
        }
    }

    impl std::borrow::BorrowMut<kasteleyn_base::Rng> for Rng {
        fn borrow_mut(&mut self) -> &mut kasteleyn_base::Rng {
            &mut self.0
        }
    }
}

//! Packed lists. A result may be millions of lists of the same few values, most of which are only
//! counted, so each stays a bit set until it is first read.

use std::sync::{Arc, OnceLock};

use kasteleyn_base::BitSet;

use super::{Expr, Normal, sym};

/// Values from which many lists are chosen.
pub struct Pool {
    list: Arc<Normal>,
    sizes: Vec<u64>,
}

impl Pool {
    pub fn new(values: Vec<Expr>) -> Pool {
        let sizes = values.iter().map(Expr::size).collect();
        Pool { list: Arc::new(Normal::new(sym::List.into(), values)), sizes }
    }

    #[inline]
    pub fn values(&self) -> &[Expr] {
        self.list.args()
    }

    /// The list of the values at these places, in order.
    pub fn select(&self, places: &BitSet) -> Expr {
        Expr::Normal(Arc::new(self.list.selection(places, &self.sizes)))
    }
}

/// How a call holds its arguments.
pub(super) enum Arguments {
    Listed(Vec<Expr>),
    Packed(Box<Packed>),
}

pub(super) struct Packed {
    source: Arc<Normal>,
    places: BitSet,
    listed: OnceLock<Vec<Expr>>,
}

impl Packed {
    fn list(&self) -> Vec<Expr> {
        let (source, mut args) = (self.source.args(), Vec::with_capacity(self.places.len()));
        self.places.iter().for_each(|at| args.push(source[at].clone()));
        args
    }

    #[inline(never)]
    fn unpacked(&self) -> &[Expr] {
        self.listed.get_or_init(|| self.list())
    }
}

impl Arguments {
    /// The arguments of `source` at these places.
    pub fn packed(source: Arc<Normal>, places: BitSet) -> Arguments {
        Arguments::Packed(Box::new(Packed { source, places, listed: OnceLock::new() }))
    }

    #[inline]
    pub fn as_slice(&self) -> &[Expr] {
        match self {
            Arguments::Listed(args) => args,
            Arguments::Packed(packed) => packed.unpacked(),
        }
    }

    #[inline]
    pub fn as_mut_vec(&mut self) -> &mut Vec<Expr> {
        match self {
            Arguments::Listed(args) => args,
            Arguments::Packed(packed) => {
                *self = Arguments::Listed(packed.listed.take().unwrap_or_else(|| packed.list()));
                self.as_mut_vec()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::hash::BuildHasher;

    use rustc_hash::FxBuildHasher;

    use super::*;

    #[test]
    fn a_packed_list_acts_as_the_plain_one() {
        let edges: Vec<_> =
            (0..200).map(|n| Expr::call(Expr::symbol("Z"), [Expr::Int(n)])).collect();
        let sizes: Vec<_> = edges.iter().map(Expr::size).collect();
        let source = Arc::new(Normal::new(sym::List.into(), edges.clone()));
        let uses: [fn(Normal) -> Normal; 6] = [
            |list| list,
            |list| list.clone(),
            |list| Normal::new(sym::List.into(), list.into_args()),
            |mut list| {
                list.edit(0, |arg| *arg = Expr::Int(1));
                list
            },
            |mut list| {
                list.insert(1, Expr::Int(1));
                list
            },
            |mut list| {
                list.insert(1, list.args()[0].clone());
                list
            },
        ];
        for places in [&[7][..], &[0, 63, 64, 128, 199]] {
            for used in uses {
                let packed = source.selection(&places.iter().copied().collect(), &sizes);
                let args = places.iter().map(|&at| edges[at].clone()).collect();
                let [packed, plain] = [packed, Normal::new(sym::List.into(), args)]
                    .map(|list| Expr::Normal(Arc::new(used(list))));
                assert_eq!(FxBuildHasher.hash_one(&packed), FxBuildHasher.hash_one(&plain));
                assert!(packed == plain && packed.cmp(&plain).is_eq());
            }
        }
        assert!(source.args() == edges);
    }
}

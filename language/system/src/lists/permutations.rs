//! Permutations, written as the list of the images of 1 to n.

use super::{chosen, record};
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    record("PermutationListQ[list]", |_, args| Ok(images(&args[0]).is_some().into()))
        .summary("Whether the list holds each of 1 to its length once.")
        .examples(&[("PermutationListQ /@ {{2, 1}, {2, 2}}", "{True, False}")]),
    record("InversePermutation[permutation]", |_, args| {
        Ok(Expr::list(inverse(&permutation(args, 0)?).into_iter().map(|place| place + 1)))
    })
    .summary("The inverse of a permutation list.")
    .examples(&[("InversePermutation[{2, 3, 1}]", "{3, 1, 2}")]),
    record("PermutationProduct[permutations..]", |_, args| {
        let factors =
            (0..args.len()).map(|index| permutation(args, index)).collect::<Result<Vec<_>>>()?;
        let image = |place: usize| {
            factors.iter().fold(place, |place, factor| *factor.get(place).unwrap_or(&place)) + 1
        };
        Ok(Expr::list((0..factors.iter().map(Vec::len).max().unwrap_or(0)).map(image)))
    })
    .summary("The product of permutation lists, the first acting first.")
    .examples(&[("PermutationProduct[{2, 1, 3}, {1, 3, 2}]", "{3, 1, 2}")]),
    record("Permute[list, permutation]", |_, args| {
        let (length, sources) = (args.parts(0)?.len(), inverse(&permutation(args, 1)?));
        if sources.len() > length {
            return Err(args.expected(1, "no longer than the list"));
        }
        Ok(chosen(&args[0], sources.iter().copied().chain(sources.len()..length)))
    })
    .summary("Moves each item to the position that the permutation list gives.")
    .examples(&[("Permute[{a, b, c}, {2, 3, 1}]", "{c, a, b}")]),
];

/// Counted from 0.
fn images(list: &Expr) -> Option<Vec<usize>> {
    let mut free = vec![true; list.args().len()];
    let image = |item: &Expr| {
        let place = item.as_usize()?.checked_sub(1)?;
        std::mem::take(free.get_mut(place)?).then_some(place)
    };
    list.as_list()?.iter().map(image).collect()
}

fn permutation(args: &Args, index: usize) -> Result<Vec<usize>> {
    args.read(index, "a list of 1 to n in some order", images)
}

fn inverse(images: &[usize]) -> Vec<usize> {
    let mut sources = vec![0; images.len()];
    images.iter().enumerate().for_each(|(source, image)| sources[*image] = source);
    sources
}

//! Subsets, tuples and permutations, each counted before it is listed.

use itertools::Itertools;

use super::record;
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] = &[
    record("Subsets[list, sizes = All, which = All]", subsets)
        .summary(
            "The subsets, by size and then in dictionary order: all, those up to size k, or those \
             of size `{k}`.",
        )
        .examples(&[("Subsets[{a, b, c}, {2}]", "{{a, b}, {a, c}, {b, c}}")]),
    record("Tuples[lists, length?]", tuples)
        .summary("Every choice of one item from each list, or of n items from one list.")
        .examples(&[("Tuples[{0, 1}, 2]", "{{0, 0}, {0, 1}, {1, 0}, {1, 1}}")]),
    record("Permutations[list, lengths?]", permutations)
        .summary("The distinct orders of the items, or of `{k}` of them.")
        .examples(&[("Permutations[{a, a, b}]", "{{a, a, b}, {a, b, a}, {b, a, a}}")]),
    record("Subsequences[list, lengths = All]", |ev, args| {
        let list = args.parts(0)?;
        let lengths = sizes(args, list.len())?;
        ev.check_size(
            lengths.iter().map(|length| ((list.len() + 1 - length) * length) as f64).sum::<f64>(),
        )?;
        let of_length = |length: usize| {
            (0..=if length == 0 { 0 } else { list.len() - length })
                .map(move |start| args[0].with_args(list[start..start + length].to_vec()))
        };
        Ok(Expr::list(lengths.into_iter().flat_map(of_length)))
    })
    .summary("The stretches of neighbours, with lengths as in `Subsets`.")
    .examples(&[("Subsequences[{a, b, c}, {2}]", "{{a, b}, {b, c}}")]),
];

/// The sizes up to `most` that the second argument asks for.
fn sizes(args: &Args, most: usize) -> Result<Vec<usize>> {
    let bound = |bound: &Expr| {
        if bound.is(sym::All) || bound.is(sym::Infinity) { Some(most) } else { bound.as_usize() }
    };
    let (from, to, step) =
        args.read(1, "k, {k}, {from, to} or {from, to, step}", |spec| match spec.as_list() {
            None => Some((0, bound(spec)?, 1)),
            Some([only]) => Some((bound(only)?, bound(only)?, 1)),
            Some([from, to]) => Some((bound(from)?, bound(to)?, 1)),
            Some([from, to, step]) => {
                Some((bound(from)?, bound(to)?, step.as_i64().filter(|step| *step != 0)?))
            }
            Some(_) => None,
        })?;
    let on_step = |size: &usize| (size.abs_diff(from) as u64).is_multiple_of(step.unsigned_abs());
    Ok(if step > 0 {
        (from..=to.min(most)).filter(on_step).collect()
    } else {
        (to..=from.min(most)).rev().filter(on_step).collect()
    })
}

/// Exact while it fits, and then the largest value.
fn binomial(n: usize, k: usize) -> u128 {
    let factors = 0..k.min(n.saturating_sub(k)) as u128;
    let value = factors
        .into_iter()
        .try_fold(1u128, |value, i| Some(value.checked_mul(n as u128 - i)? / (i + 1)));
    if k > n { 0 } else { value.unwrap_or(u128::MAX) }
}

/// The subset at this place, from 0, in the order of `Subsets`.
fn nth_subset(mut place: u128, n: usize, sizes: &[usize]) -> Vec<usize> {
    let mut skip = |count: u128| place.checked_sub(count).map(|rest| place = rest).is_some();
    let size = sizes.iter().copied().find(|size| !skip(binomial(n, *size))).unwrap_or(0);
    let mut subset = Vec::new();
    for item in 0..n {
        if subset.len() < size && !skip(binomial(n - item - 1, size - subset.len() - 1)) {
            subset.push(item);
        }
    }
    subset
}

fn subsets(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let list = args.parts(0)?;
    let sizes = sizes(args, list.len())?;
    let subset = |places: Vec<usize>| super::chosen(&args[0], places);
    if args[2].is(sym::All) {
        ev.check_size(
            sizes
                .iter()
                .map(|size| binomial(list.len(), *size) as f64 * (size + 1) as f64)
                .sum::<f64>(),
        )?;
        let all = sizes.iter().flat_map(|size| (0..list.len()).combinations(*size));
        return Ok(all
            .map(|places| ev.poll().map(|()| subset(places)))
            .collect::<Result<Vec<_>>>()?
            .into());
    }
    let total = sizes
        .iter()
        .fold(0u128, |total, size| total.saturating_add(binomial(list.len(), *size)))
        .min(i128::MAX as u128 / 2) as i128;
    let spec: Vec<i64> = args.read(2, "a count or a range, as in Take", |spec| {
        spec.one_or_many().iter().map(Expr::as_i64).collect()
    })?;
    let place = |index: i64| i128::from(index) + if index < 0 { total } else { -1 };
    let (from, to, step) = match (args[2].has_head(sym::List), &spec[..]) {
        (false, [count @ (0..)]) => (0, place(*count), 1),
        (false, [count]) => (place(*count), total - 1, 1),
        (_, [only]) => (place(*only), place(*only), 1),
        (_, [from, to]) => (place(*from), place(*to), 1),
        (_, [from, to, step @ (1..)]) => (place(*from), place(*to), i128::from(*step)),
        _ => return Err(args.expected(2, "a count or a range, as in Take")),
    };
    let (from, to) = (from.max(0), to.min(total - 1));
    let count = usize::try_from(((to - from).div_euclid(step) + 1).max(0)).unwrap_or(usize::MAX);
    Ok(ev
        .gather("Subsets", count, &mut |_, index| {
            Ok(subset(nth_subset((from + index as i128 * step) as u128, list.len(), &sizes)))
        })?
        .into())
}

fn tuples(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let shape = args.get(1).map(|_| super::counts(args, 1)).transpose()?;
    let lists: Vec<&[Expr]> = match &shape {
        Some(shape) => {
            ev.check_size(shape.iter().map(|length| *length as f64).product::<f64>())?;
            vec![args.parts(0)?; shape.iter().product()]
        }
        None => args.read(0, "a list of lists", |lists| {
            (!lists.is_atom() && !lists.args().iter().any(Expr::is_atom))
                .then(|| lists.args().iter().map(Expr::args).collect())
        })?,
    };
    if lists.iter().any(|list| list.is_empty()) {
        return Ok(Expr::call(sym::List, []));
    }
    ev.check_size(
        lists.iter().map(|list| list.len() as f64).product::<f64>() * (lists.len() + 1) as f64,
    )?;
    let (head, shape) = (args[0].head(), shape.unwrap_or(vec![lists.len()]));
    let all = lists.into_iter().multi_cartesian_product().map(|tuple| {
        let mut entries = tuple.into_iter();
        super::array(ev, &head, &shape, &mut |_| entries.next().cloned().unwrap_or(Expr::NULL))
    });
    Ok(all.collect::<Result<Vec<_>>>()?.into())
}

/// How many sequences of each length up to `most` can be drawn from kinds with these supplies.
fn arrangements(supplies: &[usize], most: usize) -> Vec<f64> {
    let mut counts = vec![1.0];
    for &supply in supplies {
        let mut next = vec![0.0; (counts.len() + supply).min(most + 1)];
        for (length, count) in counts.iter().enumerate() {
            let mut ways = *count;
            for added in 0..=supply.min(most - length) {
                next[length + added] += ways;
                // Longer sequences are no fewer, so a count this large is refused whatever follows.
                if next[length + added] > 1e30 {
                    return vec![f64::INFINITY; most + 1];
                }
                ways *= (length + added + 1) as f64 / (added + 1) as f64;
            }
        }
        counts = next;
    }
    counts
}

fn permutations(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let list = args.parts(0)?;
    let lengths = if args.len() > 1 { sizes(args, list.len())? } else { vec![list.len()] };
    let mut kinds = indexmap::IndexMap::<&Expr, usize>::new();
    list.iter().for_each(|item| *kinds.entry(item).or_default() += 1);
    let mut supplies: Vec<usize> = kinds.values().copied().collect();
    let counts = arrangements(&supplies, lengths.iter().copied().max().unwrap_or(0));
    ev.check_size(lengths.iter().map(|length| counts[*length] * (length + 1) as f64).sum::<f64>())?;
    let (kinds, mut all) = (kinds.into_keys().collect::<Vec<_>>(), Vec::new());
    for length in lengths {
        let (mut prefix, mut first_untried) = (Vec::<usize>::new(), 0);
        loop {
            ev.poll()?;
            if prefix.len() == length {
                all.push(
                    args[0].with_args(prefix.iter().map(|kind| kinds[*kind].clone()).collect()),
                );
            } else if let Some(kind) = (first_untried..kinds.len()).find(|kind| supplies[*kind] > 0)
            {
                supplies[kind] -= 1;
                prefix.push(kind);
                first_untried = 0;
                continue;
            }
            let Some(kind) = prefix.pop() else { break };
            supplies[kind] += 1;
            first_untried = kind + 1;
        }
    }
    Ok(all.into())
}

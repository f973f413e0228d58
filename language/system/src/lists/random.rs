//! Random choices. Every session starts from the same seed, so that a notebook reruns the same.

use std::time::{SystemTime, UNIX_EPOCH};

use kasteleyn_base::Rng;
use num_bigint::{BigInt, BigUint};

use super::{array, chosen, counts, items};
use crate::prelude::*;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::LISTS, signature, function)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    record("SeedRandom[seed?]", |ev, args| {
        let clock = || {
            SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos().to_string()
        };
        let seed = args.first().map_or_else(clock, Expr::input_form);
        let mixed = |state: u64, byte: u8| Rng::new(state ^ u64::from(byte)).next_u64();
        *ev.random() = Rng::new(seed.bytes().fold(0, mixed));
        Ok(Expr::NULL)
    })
    .summary(
        "Restarts the random numbers from a seed, or from the clock. They differ from \
         Mathematica's.",
    )
    .examples(&[(
        "SeedRandom[1]; a = RandomInteger[10^9]; SeedRandom[1]; a == RandomInteger[10^9]",
        "True",
    )]),
    record("RandomInteger[range = 1, lengths = {}]", |ev, args| {
        let (low, high) = args.read(0, "an integer or a pair of them", |range| {
            bounds(range).and_then(|(a, b)| a.to_bigint().zip(b.to_bigint()))
        })?;
        let (count, low) = ((&high - &low).magnitude() + 1u8, low.min(high));
        draws(ev, args, &mut |random| (&low + BigInt::from(below_big(random, &count))).into())
    })
    .summary("An integer from 0 to n, or from `{low, high}`, or an array of them.")
    .examples(&[("Union[RandomInteger[{2, 4}, 200]]", "{2, 3, 4}")]),
    record("RandomReal[range = 1, lengths = {}]", |ev, args| {
        let (low, high) = args.read(0, "a number or a pair of them", |range| {
            bounds(range).and_then(|(a, b)| a.approximate().zip(b.approximate()))
        })?;
        draws(ev, args, &mut |random| (low + (high - low) * fraction(random)).into())
    })
    .summary("A real from 0 to x, or from `{low, high}`, or an array of them.")
    .examples(&[("2 <= RandomReal[{2, 3}] <= 3", "True")]),
    record("RandomChoice[list, lengths = {}]", choice)
        .summary(
            "An item, or an array of items drawn with replacement. `weights -> list` biases them.",
        )
        .examples(&[("Union[RandomChoice[{1, 0, 2} -> {a, b, c}, 200]]", "{a, c}")]),
    record("RandomSample[list, count = All]", |ev, args| {
        let length = items(args, 0)?.len();
        let count = super::choosing::taken(&args[1], length)
            .ok_or_else(|| args.expected(1, "a count no larger than the length"))?
            .len();
        let mut places: Vec<usize> = (0..length).collect();
        (0..count).for_each(|place| {
            places.swap(place, place + below(ev.random(), (length - place) as u64) as usize)
        });
        Ok(chosen(&args[0], places.into_iter().take(count)))
    })
    .summary("Items drawn without replacement: with no count, a shuffle.")
    .examples(&[("Sort[RandomSample[{a, b, c}]]", "{a, b, c}")]),
];

fn fraction(random: &mut Rng) -> f64 {
    (random.next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

/// Not `Rng::below`, whose numbers differ from those that stored notebooks hold.
fn below(random: &mut Rng, count: u64) -> u64 {
    let wide = u128::from(random.next_u64()) << 64 | u128::from(random.next_u64());
    (wide % u128::from(count)) as u64
}

/// The 64 spare bits make the bias of the remainder negligible.
fn below_big(random: &mut Rng, count: &BigUint) -> BigUint {
    BigUint::new((0..count.bits() / 32 + 3).map(|_| random.next_u64() as u32).collect()) % count
}

fn bounds(range: &Expr) -> Option<(&Expr, &Expr)> {
    static ZERO: Expr = Expr::Int(0);
    match range.one_or_many() {
        [high] => Some((&ZERO, high)),
        [low, high] => Some((low, high)),
        _ => None,
    }
}

fn draws(ev: &mut Evaluator, args: &Args, draw: &mut dyn FnMut(&mut Rng) -> Expr) -> Result<Expr> {
    let mut random = ev.random().clone();
    let values = array(ev, &sym::List.into(), &counts(args, 1)?, &mut |_| draw(&mut random));
    *ev.random() = random;
    values
}

fn choice(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let Some((weights, list)) = args[0].as_rule() else {
        let list = args.read(0, "a list with at least one item", |list| {
            list.as_list().filter(|list| !list.is_empty())
        })?;
        return draws(ev, args, &mut |random| {
            list[below(random, list.len() as u64) as usize].clone()
        });
    };
    let mut total = 0.0;
    let running = |weight: &Expr| {
        total += weight.approximate().filter(|weight| *weight >= 0.0)?;
        Some(total)
    };
    let ends: Option<Vec<f64>> = weights.args().iter().map(running).collect();
    let ends = ends
        .filter(|ends| ends.len() == list.args().len() && total.is_normal())
        .ok_or_else(|| args.expected(0, "one weight, 0 or more, for each item"))?;
    draws(ev, args, &mut |random| {
        let point = fraction(random) * total;
        list.args()[ends.partition_point(|end| *end <= point).min(ends.len() - 1)].clone()
    })
}

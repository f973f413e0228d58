//! Searching and replacing by pattern.

use rustc_hash::FxHashMap;

use crate::lists::levels::{Levels, transform, walk};
use crate::lists::most;
use crate::prelude::*;
use kasteleyn_core::value::mask;

const fn record(signature: &'static str, function: Function) -> Builtin {
    Builtin::new(topic::PATTERNS, signature, function).operator(0)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    record("MatchQ[expr, pattern]", |ev, args| Ok(ev.matches(&args[1], &args[0])?.into()))
        .summary("Whether the pattern matches the whole expression.")
        .examples(&[("MatchQ[{Z[1], Z[2]}, {__Z}]", "True")]),
    record("Cases[expr, patternOrRule, levels = {1}, most = Infinity]", |ev, args| {
        Ok(cases(ev, args, 2, most(args, 3)?)?.into())
    })
    .options("Heads -> False")
    .summary("The parts that match, or what a rule makes of them.")
    .examples(&[
        ("Cases[{Z[1], 0, Z[2] + a}, _Z, Infinity]", "{Z[1], Z[2]}"),
        ("Cases[{X[1, 2], y}, X[i_, _] :> i]", "{1}"),
    ]),
    record(
        "FirstCase[expr, patternOrRule, default = Missing[\"NotFound\"], levels = {1}]",
        |ev, args| Ok(cases(ev, args, 3, 1)?.pop().unwrap_or_else(|| args[2].clone())),
    )
    .options("Heads -> False")
    .summary("The first of `Cases`.")
    .examples(&[("FirstCase[{a, 2, 3}, _Integer]", "2")]),
    record("DeleteCases[expr, pattern, levels = {1}, most = Infinity]", |ev, args| {
        let mut left = most(args, 3)?;
        transform(ev, &args[0], Levels::read(args, 2)?, &mut |ev, part, _| {
            let deleted = left > 0 && ev.matches(&args[1], &part)?;
            left -= usize::from(deleted);
            Ok((!deleted).then_some(part))
        })
    })
    .options("Heads -> False")
    .summary("The expression without the parts that match.")
    .examples(&[("DeleteCases[{0, Z[1], {0}}, 0, 2]", "{Z[1], {}}")]),
    record("Position[expr, pattern, levels = {0, Infinity}, most = Infinity]", |ev, args| {
        Ok(positions(ev, args, 2, most(args, 3)?)?.into())
    })
    .options("Heads -> True")
    .summary("The positions of the parts that match. A head has index 0.")
    .examples(&[("Position[{{a, b}, {b}}, b]", "{{1, 2}, {2, 1}}")]),
    record(
        "FirstPosition[expr, pattern, default = Missing[\"NotFound\"], levels = {0, Infinity}]",
        |ev, args| Ok(positions(ev, args, 3, 1)?.pop().unwrap_or_else(|| args[2].clone())),
    )
    .options("Heads -> True")
    .summary("The first of `Position`.")
    .examples(&[("FirstPosition[{a, {b}}, b]", "{2, 1}")]),
    record("Count[expr, pattern, levels = {1}]", |ev, args| {
        Ok(count(ev, args, usize::MAX, false)?.into())
    })
    .options("Heads -> False")
    .summary("How many parts match.")
    .examples(&[("Count[{0, Z[1], 0}, 0]", "2")]),
    record("MemberQ[expr, pattern, levels = {1}]", |ev, args| {
        Ok((count(ev, args, 1, false)? > 0).into())
    })
    .options("Heads -> False")
    .summary("Whether some item matches.")
    .examples(&[("MemberQ[Z[1] Z[2], Z[2]]", "True")]),
    record("FreeQ[expr, pattern, levels = {0, Infinity}]", |ev, args| {
        Ok((count(ev, args, 1, true)? == 0).into())
    })
    .options("Heads -> True")
    .summary("Whether nothing inside matches.")
    .examples(&[("{FreeQ[Z[1] + a, Z], FreeQ[a b c, a c], FreeQ[a, b]}", "{False, False, True}")]),
    record("Replace[expr, rules, levels = {0}]", |ev, args| {
        let levels = Levels::read(args, 2)?;
        with_rules(ev, args, &args[1], &mut |ev, rules| {
            transform(ev, &args[0], levels, &mut |ev, part, _| {
                Ok(Some(rules.apply(ev, &part)?.unwrap_or(part)))
            })
        })
    })
    .options("Heads -> False")
    .summary("Applies the first rule that fits to the whole, or to each part at the levels given.")
    .examples(&[("Replace[{1, {1}}, 1 -> 0, {1}]", "{0, {1}}")]),
    record("ReplaceAll[expr, rules]", |ev, args| {
        with_rules(ev, args, &args[1], &mut |ev, rules| rules.everywhere(ev, &args[0]))
    })
    .summary("`expr /. rules`: replaces each outermost part that a rule fits, once.")
    .examples(&[
        ("{Z[1], Z[2]} /. {Z[1] -> Z[2], Z[2] -> 0}", "{Z[2], 0}"),
        ("a b c /. a c -> d", "b*d"),
    ]),
    record("ReplaceRepeated[expr, rules]", replace_repeated)
        .options("MaxIterations -> Infinity")
        .summary("`expr //. rules`: replaces until nothing changes.")
        .examples(&[("f[f[f[1]]] //. f[x_] :> x", "1")]),
    record("ReplaceList[expr, rules, most = Infinity]", |ev, args| {
        let most = most(args, 2)?;
        let mut results = Vec::new();
        for rule in args[1].one_or_many() {
            let (left, right) =
                rule.as_rule().ok_or_else(|| args.expected(1, "a rule or a list of rules"))?;
            results.extend(ev.all_rewritings(left, right, &args[0], most)?);
        }
        Ok(Expr::list(results.into_iter().take(most)))
    })
    .summary("What the rules make of the whole expression, in every way that they match.")
    .examples(&[("ReplaceList[{a, b, c}, {___, x_, y_, ___} :> x y]", "{a*b, b*c}")]),
    Builtin::new(topic::PATTERNS, "Dispatch[rules]", |_, args| Ok(args[0].clone()))
        .summary("The rules as they are: long lists of rules are always hashed.")
        .examples(&[("a /. Dispatch[{a -> 1}]", "1")]),
];

fn cases(ev: &mut Evaluator, args: &Args, levels: usize, most: usize) -> Result<Vec<Expr>> {
    let mut found = Vec::new();
    walk(ev, &args[0], Levels::read(args, levels)?, &mut |ev, part, _| {
        match args[1].as_rule() {
            _ if most == 0 => {}
            Some((left, right)) => found.extend(ev.rewritten_whole(left, right, part)?),
            None => found.extend(ev.matches(&args[1], part)?.then(|| part.clone())),
        }
        Ok(found.len() < most)
    })?;
    Ok(found)
}

fn positions(ev: &mut Evaluator, args: &Args, levels: usize, most: usize) -> Result<Vec<Expr>> {
    let mut found = Vec::new();
    walk(ev, &args[0], Levels::read(args, levels)?, &mut |ev, part, position| {
        if most > 0 && ev.matches(&args[1], part)? {
            found.push(Expr::list(position));
        }
        Ok(found.len() < most)
    })?;
    Ok(found)
}

fn count(ev: &mut Evaluator, args: &Args, most: usize, within: bool) -> Result<usize> {
    let (levels, pattern) = (Levels::read(args, 2)?, &args[1]);
    if levels.is_first_only()
        && !within
        && !pattern.may_hold(mask::PATTERN)
        && args[0].as_association().is_none()
    {
        return Ok(args[0].args().iter().filter(|item| *item == pattern).take(most).count());
    }
    let mut count = 0;
    walk(ev, &args[0], levels, &mut |ev, part, _| {
        count += usize::from(if within {
            ev.matches_within(pattern, part)?
        } else {
            ev.matches(pattern, part)?
        });
        Ok(count < most)
    })?;
    Ok(count)
}

/// Rules, with those that have no pattern hashed so that a long list costs no more than a short.
struct RuleSet<'r> {
    rules: Vec<(&'r Expr, &'r Expr)>,
    literal: FxHashMap<&'r Expr, usize>,
    /// The places of the others.
    general: Vec<usize>,
}

impl<'r> RuleSet<'r> {
    fn new(ev: &Evaluator, rules: Vec<(&'r Expr, &'r Expr)>) -> RuleSet<'r> {
        let (mut literal, mut general) = (FxHashMap::default(), Vec::new());
        for (place, (left, right)) in rules.iter().enumerate() {
            let is_flat = left
                .as_call()
                .is_some_and(|(head, _)| ev.definitions().attributes(head).has(Attributes::FLAT));
            if is_flat || left.may_hold(mask::PATTERN) || right.may_hold(mask::PATTERN) {
                general.push(place);
            } else {
                literal.entry(*left).or_insert(place);
            }
        }
        RuleSet { rules, literal, general }
    }

    fn apply(&self, ev: &mut Evaluator, expr: &Expr) -> Result<Option<Expr>> {
        let exact = self.literal.get(expr).copied();
        for &place in
            self.general.iter().take_while(|place| exact.is_none_or(|exact| **place < exact))
        {
            let (left, right) = self.rules[place];
            if let Some(result) = ev.rewritten(left, right, expr)? {
                return Ok(Some(result));
            }
        }
        Ok(exact.map(|place| self.rules[place].1.clone()))
    }

    fn everywhere(&self, ev: &mut Evaluator, expr: &Expr) -> Result<Expr> {
        ev.poll()?;
        if let Some(result) = self.apply(ev, expr)? {
            return Ok(result);
        }
        match expr {
            Expr::Normal(normal) => deep(|| {
                let head = self.everywhere(ev, normal.head())?;
                Ok(expr.rebuilt(
                    head,
                    normal
                        .args()
                        .iter()
                        .map(|arg| self.everywhere(ev, arg))
                        .collect::<Result<_>>()?,
                ))
            }),
            Expr::Assoc(table) => deep(|| {
                let head = self.everywhere(ev, &expr.head())?;
                let rules = table
                    .iter()
                    .map(|(key, value)| Ok(Expr::rule(key, self.everywhere(ev, value)?)));
                let rules = rules.collect::<Result<Vec<_>>>()?;
                Ok(if head.is(sym::Association) && rules == table.rules() {
                    expr.clone()
                } else {
                    Expr::call(head, rules)
                })
            }),
            _ => Ok(expr.clone()),
        }
    }
}

/// Runs `work` on a rule, a list of rules or an association, or on each of several such lists.
fn with_rules(
    ev: &mut Evaluator,
    args: &Args,
    rules: &Expr,
    work: &mut dyn FnMut(&mut Evaluator, &RuleSet) -> Result<Expr>,
) -> Result<Expr> {
    let listed = rules.one_or_many();
    let pairs = match rules.as_association() {
        Some(table) => Some(table.iter().collect()),
        None if rules.has_head(sym::List)
            && !listed.is_empty()
            && listed
                .iter()
                .all(|set| set.has_head(sym::List) || set.as_association().is_some()) =>
        {
            return Ok(listed
                .iter()
                .map(|set| deep(|| with_rules(ev, args, set, work)))
                .collect::<Result<Vec<_>>>()?
                .into());
        }
        None => listed.iter().map(Expr::as_rule).collect(),
    };
    let rules =
        RuleSet::new(ev, pairs.ok_or_else(|| args.expected(1, "a rule or a list of rules"))?);
    work(ev, &rules)
}

fn replace_repeated(ev: &mut Evaluator, args: &Args) -> Result<Expr> {
    let (most, limit) =
        (args.option("MaxIterations").as_usize().unwrap_or(usize::MAX), ev.limits().iteration);
    with_rules(ev, args, &args[1], &mut |ev, rules| {
        let mut current = args[0].clone();
        for round in 0..most {
            if round >= limit {
                return Err(Error::exceeded("replacing", "iteration", sym::IterationLimit, limit));
            }
            let replaced = rules.everywhere(ev, &current)?;
            let next = ev.eval(&replaced)?;
            if next == current {
                break;
            }
            current = next;
        }
        Ok(current)
    })
}

//! Heads and symbols that stand for themselves.

use crate::prelude::*;

const fn pattern(signature: &'static str, summary: &'static str) -> Builtin {
    Builtin::inert(topic::PATTERNS, signature).summary(summary)
}

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::inert(topic::LISTS, "List[items...]").summary("`{a, b}`: a list."),
    Builtin::inert(topic::LISTS, "Span[from, to, step?]")
        .summary("`i ;; j ;; k`: a stretch of indices in `[[ ]]`."),
    Builtin::inert(topic::LISTS, "UpTo[n]")
        .summary("As many as there are, up to n.")
        .examples(&[("Take[{a, b}, UpTo[3]]", "{a, b}")]),
    Builtin::inert(topic::LISTS, "Subscript[name, indices..]")
        .summary("An indexed name, which can be an edge or be assigned to."),
    Builtin::inert(topic::ASSOCIATIONS, "Key[key]").summary("A key, as an index in `[[ ]]`."),
    Builtin::inert(topic::ASSOCIATIONS, "Missing[reason...]")
        .summary("Stands for a value that is not there."),
    pattern("Rule[left, right]", "`a -> b`: a rule, whose right side is evaluated now.")
        .attributes(Attributes::SEQUENCE_HOLD),
    pattern(
        "RuleDelayed[left, right]",
        "`a :> b`: a rule, whose right side is evaluated at each use.",
    )
    .attributes(Attributes::SEQUENCE_HOLD.with(Attributes::HOLD_REST)),
    pattern("Blank[head?]", "`_` matches any expression, and `_h` any with head h."),
    pattern("BlankSequence[head?]", "`__` matches one or more arguments."),
    pattern("BlankNullSequence[head?]", "`___` matches any number of arguments."),
    pattern("Pattern[name, pattern]", "`x_` or `x : pattern` names what is matched.")
        .attributes(Attributes::HOLD_FIRST),
    pattern(
        "Optional[pattern, default?]",
        "`x_ : d` may be left out. `x_.` is then 0 in a sum, and 1 in a product or exponent.",
    )
    .examples(&[("{Z[1], 3 Z[2]} /. c_. Z[i_] :> c", "{1, 3}")]),
    pattern("Alternatives[patterns...]", "`p | q` matches what either does.")
        .examples(&[("Cases[{a, b, c}, a | c]", "{a, c}")]),
    pattern("Except[banned, pattern?]", "Matches what the first pattern does not.")
        .examples(&[("Cases[{0, a}, Except[0]]", "{a}")]),
    pattern("Repeated[pattern, count?]", "`p..` matches one or more arguments that each match p."),
    pattern(
        "RepeatedNull[pattern, count?]",
        "`p...` matches any number of arguments that each match p.",
    ),
    pattern("Condition[pattern, test]", "`p /; test` matches only if the test is True.").hold_all(),
    pattern("PatternTest[pattern, f]", "`p?f` matches only if f gives True for it.")
        .attributes(Attributes::HOLD_REST),
    pattern("HoldPattern[pattern]", "The pattern, kept unevaluated.").hold_all(),
    pattern("Verbatim[expr]", "Matches exactly this expression, even if it holds blanks."),
    pattern("PatternSequence[patterns...]", "Matches several arguments in a row."),
    pattern("Longest[pattern]", "Tries the longest match first."),
    pattern("Shortest[pattern]", "Tries the shortest match first, as is the default."),
    pattern("OptionsPattern[defaults?]", "Matches any options; read them with `OptionValue`."),
    pattern("KeyValuePattern[rules]", "Matches an association that has entries like these."),
    pattern("Integer", "The head of an integer, as in `_Integer`."),
    pattern("Real", "The head of a machine real."),
    pattern("String", "The head of a string."),
    Builtin::new(topic::PATTERNS, "Rational[numerator, denominator]", |_, args| {
        Ok(if args.iter().all(Expr::is_integer) {
            args[0].clone() / args[1].clone()
        } else {
            args.unevaluated()
        })
    })
    .summary("The head of a fraction.")
    .examples(&[("2/3 /. Rational[p_, q_] :> {p, q}", "{2, 3}")]),
    Builtin::inert(topic::LOGIC, "True").summary("The truth value true."),
    Builtin::inert(topic::LOGIC, "False").summary("The truth value false."),
    Builtin::inert(topic::CONTROL, "Null").summary("No result. It is not shown."),
    Builtin::inert(topic::CONTROL, "None").summary("No setting."),
    Builtin::inert(topic::CONTROL, "All").summary("Every index, level or item."),
    Builtin::inert(topic::CONTROL, "Automatic")
        .summary("The setting that a function chooses itself."),
    Builtin::inert(topic::CONTROL, "$Failed").summary("The result of something that failed."),
    Builtin::inert(topic::CONTROL, "$Aborted").summary("The result of something that was stopped."),
    Builtin::inert(topic::ALGEBRA, "Infinity").summary("Larger than every number."),
    Builtin::inert(topic::ALGEBRA, "ComplexInfinity").summary("The result of dividing by zero."),
    Builtin::inert(topic::ALGEBRA, "Indeterminate").summary("The result of `0/0`."),
    Builtin::inert(topic::ALGEBRA, "Pi")
        .summary("The ratio of a circle's circumference to its diameter."),
    Builtin::inert(topic::ALGEBRA, "E").summary("The base of the natural logarithm."),
    Builtin::inert(topic::ALGEBRA, "I")
        .summary("A symbol whose square is -1.")
        .examples(&[("I^3", "-I")]),
];

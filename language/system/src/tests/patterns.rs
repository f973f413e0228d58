//! Matching, replacing, and the order of definitions.

use crate::testing::check;

#[test]
fn sequences_and_tests() {
    check(&[
        ("{a, b, c} /. {x__, y__} :> {{x}, {y}}", "{{a}, {b, c}}"),
        ("{a, b, c} /. {Longest[x__], y__} :> {{x}, {y}}", "{{a, b}, {c}}"),
        ("{3, 1, 2} //. {p___, x_, y_, q___} /; x > y :> {p, y, x, q}", "{1, 2, 3}"),
        ("{a, b, a, b} /. {x__, x__} :> Hold[x]", "Hold[a, b]"),
        ("MatchQ[#, {(x_) ..}] & /@ {{a, a}, {a, b}}", "{True, False}"),
        ("MatchQ[#, {Repeated[_, {2, 3}]}] & /@ {{a}, {a, b}, Range[4]}", "{False, True, False}"),
        ("MatchQ[{a, 1, b, 2}, {PatternSequence[_Symbol, _Integer] ..}]", "True"),
        ("MatchQ[#, {__?EvenQ}] & /@ {{2, 4}, {2, 3}}", "{True, False}"),
        ("Cases[{X[1, 1], X[1, 2]}, X[i_, i_]]", "{X[1, 1]}"),
        ("Cases[{Z[1], Y[2], 3}, (h : Z | Y)[i_] :> {h, i}]", "{{Z, 1}, {Y, 2}}"),
        ("Cases[{a -> 1, b}, HoldPattern[_ -> _]]", "{a -> 1}"),
        ("Cases[{1, 2, 3}, n_ :> n^2 /; n > 1]", "{4, 9}"),
        ("{MatchQ[_, Verbatim[_]], MatchQ[a, Verbatim[_]]}", "{True, False}"),
        ("MatchQ[<|a -> 1, b -> 2|>, KeyValuePattern[{b -> _Integer}]]", "True"),
        ("MatchQ[ConstantArray[0, 10^5], {0 ..}]", "True"),
    ]);
}

#[test]
fn flat_and_orderless_heads() {
    check(&[
        ("a + b + c /. x_ + y_ :> {x, y}", "{a, b + c}"),
        ("a + b + c + d /. a + c -> x", "b + d + x"),
        ("a b + a c + d /. x_ y_ + x_ z_ :> x f[y, z]", "d + a*f[b, c]"),
        ("a ** b ** c ** d /. b ** c -> x", "a ** x ** d"),
        (
            "{x, 2 x, x + 3, x^2} /. p_. + q_. x^n_. :> {p, q, n}",
            "{{0, 1, 1}, {0, 2, 1}, {3, 1, 1}, {0, 1, 2}}",
        ),
        ("Cases[{a b c, a b}, a b]", "{a*b}"),
        ("a b c /. Times -> List", "{a, b, c}"),
        ("2 a b /. HoldPattern[Times[n_Integer, r__]] :> {n, {r}}", "{2, {a, b}}"),
        ("SetAttributes[f, Orderless]; f[x_Integer, y_] := {x, y}; f[a, 1]", "{1, a}"),
        ("x /. {{x -> 1}, {x -> 2}, {}}", "{1, 2, x}"),
        ("Z[1] /. {_Z -> 0, Z[1] -> 1}", "0"),
        (
            "{Position[a + b^2, b], Count[{{0}, 0}, 0, Infinity], MemberQ[{{a}}, a], \
             MemberQ[{{a}}, a, 2]}",
            "{{{2, 1}}, 2, False, True}",
        ),
        ("{DeleteCases[{1, 1, 1}, 1, 1, 2], DeleteCases[a + b + 1, _Integer]}", "{{1}, a + b}"),
    ]);
}

#[test]
fn special_cases_come_first() {
    check(&[
        ("f[_] := 0; f[_Integer] := 1; f[2] := 2; f /@ {a, 1, 2}", "{0, 1, 2}"),
        (
            "f[___] := 0; f[__] := 1; f[_] := 2; f[{_}] := 3; {f[], f[a, b], f[a], f[{a}]}",
            "{0, 1, 2, 3}",
        ),
        ("f[x_, y_] := 0; f[x_, x_] := 1; {f[a, b], f[a, a]}", "{0, 1}"),
        ("f[x_] := 0; f[x_] := 1 /; x > 0; f[x_?EvenQ] := 2; f /@ {-1, 2, -2}", "{0, 1, 2}"),
        ("f[x_, 0] := a; f[0, y_] := b; f[0, 0]", "a"),
        ("f[x_] := 1; f[y_] := 2; Length[DownValues[f]]", "1"),
        ("f[x_] := Module[{y = x^2}, y /; y > 4]; f /@ {1, 3}", "{f[1], 9}"),
        ("f[x_] /; x > 0 := p; f[x_] = n; f[x_] =.; f /@ {1, -1}", "{p, f[-1]}"),
    ]);
}

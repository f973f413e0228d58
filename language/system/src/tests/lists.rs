//! The less common forms of the list and mapping functions.

use crate::testing::{check, outcome};

#[test]
fn parts_and_stretches() {
    check(&[
        ("Range[6][[2 ;; ;; 2]]", "{2, 4, 6}"),
        ("{a, b, c}[[;; ;; -1]]", "{c, b, a}"),
        ("{{a, b}[[3 ;;]], {}[[All]], {}[[;;]], {a, b}[[2 ;; 1]]}", "{{}, {}, {}, {}}"),
        ("{a, b, c}[[-2 ;;]]", "{b, c}"),
        ("{{a, b}, {c, d}}[[{2, 1}, 1]]", "{c, a}"),
        ("<|a -> {1, 2}, \"k\" -> {3}|>[[{1, \"k\"}, 1]]", "<|a -> 1, \"k\" -> 3|>"),
        (
            "{Take[{a, b}, 0], Take[{a, b}, All], Drop[{a, b}, 0], Drop[{a, b}, 2], Take[{}, 0]}",
            "{{}, {a, b}, {a, b}, {}, {}}",
        ),
        (
            "{Drop[Range[6], {1, -1, 2}], Drop[Range[6], {2, 4}], Drop[Range[3], -1]}",
            "{{2, 4, 6}, {1, 5, 6}, {1, 2}}",
        ),
        ("Drop[{{a, b}, {c, d}}, None, 1]", "{{b}, {d}}"),
        ("Take[Range[5], {-1, 1, -2}]", "{5, 3, 1}"),
        (
            "{Extract[{a, b}, {}], Extract[{a, {b}}, {2, 1}], Extract[Hold[1 + 1], {1}, Hold]}",
            "{{}, b, Hold[1 + 1]}",
        ),
        (
            "{Delete[{a, b}, {}], Delete[f[a, b], 0], Delete[{{a, b}, c}, {{1, 1}, {2}}]}",
            "{{a, b}, a, b, {{b}}}",
        ),
        ("Insert[{{a}, {b}}, x, {2, 1}]", "{{a}, {x, b}}"),
        (
            "{ReplacePart[{a, b}, 3 -> x], ReplacePart[{a, b}, {{1}, {2}} -> 0], \
             ReplacePart[f[a], 0 -> g]}",
            "{{a, b}, {0, 0}, g[a]}",
        ),
        ("ReplacePart[{{a, b}, {c, d}}, {_, 2} -> 0]", "{{a, 0}, {c, 0}}"),
        (
            "{MapAt[f, {a, b, c}, 2 ;;], MapAt[f, {a}, {{1}, {1}}], MapAt[f, {a}, {}]}",
            "{{a, f[b], f[c]}, {f[f[a]]}, {a}}",
        ),
    ]);
}

#[test]
fn reshaping() {
    check(&[
        ("Partition[Range[5], 3, 1]", "{{1, 2, 3}, {2, 3, 4}, {3, 4, 5}}"),
        ("Partition[Range[5], UpTo[2]]", "{{1, 2}, {3, 4}, {5}}"),
        ("Partition[Range[5], 2, 2, 1, {}]", "{{1, 2}, {3, 4}, {5}}"),
        ("Partition[Range[5], 2, 2, {1, 1}, x]", "{{1, 2}, {3, 4}, {5, x}}"),
        ("Partition[{a, b, c}, 2, 1, -1]", "{{c, a}, {a, b}, {b, c}}"),
        ("Partition[{a, b, c}, 2, 1, {-1, 1}]", "{{c, a}, {a, b}, {b, c}, {c, a}}"),
        ("{Partition[{a}, 2], Partition[{}, 2]}", "{{}, {}}"),
        (
            "Partition[{{1, 2, 3, 4}, {5, 6, 7, 8}}, {2, 2}]",
            "{{{{1, 2}, {5, 6}}, {{3, 4}, {7, 8}}}}",
        ),
        ("Flatten[{{1, 2, 3}, {4}}, {{2}, {1}}]", "{{1, 4}, {2}, {3}}"),
        ("Flatten[{{1, 2}, {3}}, {2}]", "{{1, 3}, {2}}"),
        (
            "{Flatten[f[f[a], {b}]], Flatten[{f[a]}, 1, f], Flatten[{{a}}, 0]}",
            "{f[a, {b}], {a}, {{a}}}",
        ),
        ("Riffle[Range[5], {x, y}]", "{1, x, 2, y, 3, x, 4, y, 5}"),
        ("Riffle[Range[5], x, 3]", "{1, 2, x, 3, 4, x, 5}"),
        (
            "{Riffle[{a, b}, x, {1, -1, 2}], Riffle[{}, x], Riffle[{a}, x]}",
            "{{x, a, x, b, x}, {}, {a}}",
        ),
        (
            "{PadLeft[{a, b}, 5, {x, y}], PadRight[{a, b}, 5, 0, 1], PadLeft[{a}, -2]}",
            "{{y, x, y, a, b}, {0, a, b, 0, 0}, {a, 0}}",
        ),
        (
            "{PadLeft[{{1}, {2, 3}}], PadRight[{{a}}, {2, 2}], PadRight[{}]}",
            "{{{0, 1}, {2, 3}}, {{a, 0}, {0, 0}}, {}}",
        ),
        (
            "{RotateLeft[{{a, b}, {c, d}}, {0, 1}], RotateLeft[{}], RotateLeft[{a, b, c}, -1]}",
            "{{{b, a}, {d, c}}, {}, {c, a, b}}",
        ),
        ("Reverse[{{a, b}, {c, d}}, {1, 2}]", "{{d, c}, {b, a}}"),
        ("Dimensions[Transpose[Array[X, {2, 3, 4}], {2, 3, 1}]]", "{4, 2, 3}"),
        ("{Transpose[{{a, b}, {c, d}}, {1, 1}], Transpose[{{}, {}}]}", "{{a, d}, {}}"),
        ("Dimensions /@ {{}, {{}, {}}, {{a}, b}, x, {Z[1], Z[2]}}", "{{0}, {2, 0}, {2}, {}, {2}}"),
        (
            "{Array[f, 2, 1, Plus], Array[f, {1, 1}, {0, 4}], Array[f, 3, {0, 1}]}",
            "{f[1] + f[2], {{f[0, 4]}}, {f[0], f[1/2], f[1]}}",
        ),
        (
            "{Range[0], Range[1/2, 2], Range[n, n + 1], Length[Range[0, 0.3, 0.1]]}",
            "{{}, {1/2, 3/2}, {n, 1 + n}, 4}",
        ),
    ]);
}

#[test]
fn order_sets_and_counting() {
    check(&[
        ("Sort[{{2, 1}, {3}, {1, 2}, {}}]", "{{}, {3}, {1, 2}, {2, 1}}"),
        ("Sort[{\"b\", x, \"A\", 2.5, \"a\", 1, f[x]}]", "{1, 2.5, \"a\", \"A\", \"b\", x, f[x]}"),
        ("x (x + 1) (x - 1)", "(-1 + x)*x*(1 + x)"),
        ("Sort[{{1, b}, {0, c}, {1, a}}, #1[[1]] <= #2[[1]] &]", "{{0, c}, {1, b}, {1, a}}"),
        ("SortBy[{{1, b}, {1, a}}, {First}]", "{{1, b}, {1, a}}"),
        ("Ordering[{3, 1, 2}, All, Greater]", "{1, 3, 2}"),
        ("Union[{1, -1, 2}, SameTest -> (#1^2 == #2^2 &)]", "{-1, 2}"),
        ("{Union[], Intersection[{a, b}, {}], Complement[{b, a, b}]}", "{{}, {}, {a, b}}"),
        ("Tally[{1, 2, 3}, OddQ[#1] == OddQ[#2] &]", "{{1, 2}, {2, 1}}"),
        (
            "GroupBy[Range[4], {OddQ, # > 2 &}, Length]",
            "<|True -> <|False -> 1, True -> 1|>, False -> <|False -> 1, True -> 1|>|>",
        ),
        ("Subsets[{a, b, c}]", "{{}, {a}, {b}, {c}, {a, b}, {a, c}, {b, c}, {a, b, c}}"),
        (
            "{Subsets[{a, b}, 1], Subsets[{a}, {2}], Subsets[a b c, {2}], Subsets[{a, b}, {2, 1, \
             -1}]}",
            "{{{}, {a}, {b}}, {}, {a*b, a*c, b*c}, {{a, b}, {a}, {b}}}",
        ),
        ("Subsets[Range[6], {2, 4}, {3, -2}] === Subsets[Range[6], {2, 4}][[3 ;; -2]]", "True"),
        ("Subsets[Range[200], All, {202}]", "{{1, 2}}"),
        (
            "{Tuples[{a}, 0], Tuples[{}], Tuples[{{a}, {}}], Tuples[{a}, {1, 2}]}",
            "{{{}}, {{}}, {}, {{{a, a}}}}",
        ),
        ("{Permutations[{}], Permutations[{a, b}, 2]}", "{{{}}, {{}, {a}, {b}, {a, b}, {b, a}}}"),
        ("Length[Permutations[Join[{1, 1}, ConstantArray[0, 28]]]]", "435"),
        ("{Total[{{1, 2}, {3}}, {-1}], Extract[{a, b}, 2]}", "{{3, 3}, b}"),
        ("Pick[{{a, b}, {c, d}}, {{1, 0}, {0, 1}}, 1]", "{{a}, {d}}"),
        (
            "{Total[{}], Total[{{1}, {2, 3}}, Infinity], Total[{{1, 2}, {3, 4}}, {-1}], \
             Total[{Z[1], Z[2]}, 2]}",
            "{0, 6, {3, 7}, Z[1] + Z[2]}",
        ),
        (
            "{Mean[{{1, 2}, {3, 4}}], Differences[{}], Accumulate[{}], Max[1, 2., Sqrt[2]]}",
            "{{2, 3}, {}, {}, 2.}",
        ),
        ("Select[Range[10^4, 10^4 + 40], PrimeQ]", "{10007, 10009, 10037, 10039}"),
        ("OrderedQ[Sort[RandomInteger[10^6, 70000]]]", "True"),
    ]);
}

#[test]
fn mapping_and_associations() {
    check(&[
        (
            "{Map[f, {a, {b}}, {0, 1}], Map[f, {a, {b}}, -2], Map[f, a + b]}",
            "{f[{f[a], f[{b}]}], {a, f[{b}]}, f[a] + f[b]}",
        ),
        ("Map[f, Hold[1 + 1]]", "Hold[f[1 + 1]]"),
        (
            "{Apply[f, {{a}, {{b}}}, {2}], Apply[f, {{a}}, {0, 1}], f @@ x}",
            "{{{a}, {f[b]}}, f[f[a]], x}",
        ),
        ("MapIndexed[#2 &, {{a}, {b}}, {2}]", "{{{1, 1}}, {{2, 1}}}"),
        ("MapIndexed[f, <|a -> 1|>]", "<|a -> f[1, {Key[a]}]|>"),
        ("MapThread[f, {{{a}}, {{b}}}, 2]", "{{f[a, b]}}"),
        (
            "{Thread[f[a == b, c], Equal], Thread[f[x]], Thread[{} -> {}]}",
            "{f[a, c] == f[b, c], f[x], {}}",
        ),
        (
            "{Outer[f, {{a}}, {b}], Outer[f, {}, {a}], Outer[f, {Z[1]}, {Z[2]}]}",
            "{{{{f[a, b]}}}, {}, {{f[Z[1], Z[2]]}}}",
        ),
        ("{FoldList[Times, {a, b}], FoldList[f, {}], Fold[f][{a, b}]}", "{{a, a*b}, {}, f[a, b]}"),
        ("NestWhile[If[# > 1, # - 1, #] &, 5, UnsameQ, 2]", "1"),
        ("NestWhileList[# + 1 &, 0, True &, 1, 2]", "{0, 1, 2}"),
        (
            "{Select[EvenQ][{1, 2}], SortBy[Last][{{1, 2}, {2, 1}}], Append[x][{}], Apply[f][{1}]}",
            "{{2}, {{2, 1}, {1, 2}}, {x}, f[1]}",
        ),
        ("Sum[a[1] a[2], {a[1], 2}, {a[2], 3}]", "18"),
        (
            "{Sum[1/i, {i, 4}], Sum[i, {i, 0}], Product[i, {i, {}}], Sum[{i, 1}, {i, 3}]}",
            "{25/12, 0, 1, {6, 3}}",
        ),
        ("h = <|a -> <|b -> 1|>|>; h[a, c] = 2; h[a][b]++; h", "<|a -> <|b -> 2, c -> 2|>|>"),
        (
            "h = <|a -> {}|>; AppendTo[h[a], 1]; AppendTo[h, b -> 2]; h[[1, 1]] = 5; h[b] =.; h",
            "<|a -> {5}|>",
        ),
        (
            "h = <|a -> 1, b -> 2|>; {Total[h], Length[h], Max[h], First[h], Rest[h], 2 h}",
            "{3, 2, 2, 1, <|b -> 2|>, <|a -> 2, b -> 4|>}",
        ),
        ("{a, b} /. <|a -> 1|>", "{1, b}"),
        (
            "{#k &[<|\"k\" -> 1|>], Position[<|a -> 1|>, 1], Cases[<|a -> 1, b -> x|>, _Integer]}",
            "{1, {{Key[a]}}, {1}}",
        ),
        ("Lookup[{<|a -> 1|>, <||>}, a, 0]", "{1, 0}"),
    ]);
}

#[test]
fn a_bad_argument_warns_and_stays_unevaluated() {
    for code in [
        "{a, b}[[3]]",
        "First[{}]",
        "Take[{a}, 2]",
        "Range[n]",
        "{1, 2} + {1}",
        "Transpose[{{a}, {b, c}}]",
    ] {
        let (value, warnings) = outcome(code);
        assert_eq!(value.unwrap(), kasteleyn_core::Expr::parse(code).unwrap());
        assert_eq!(warnings.len(), 1, "{code}");
    }
}

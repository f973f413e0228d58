use crate::testing::{check, check_warned, error, outcome};

#[test]
fn results_have_the_shapes_that_scripts_take_apart() {
    check(&[
        ("Together[1/a - 1/b]", "(-a + b)/(a*b)"),
        ("Together[a/c + a b/c]", "(a + a*b)/c"),
        ("Together[(a + b)^2/c]", "(a + b)^2/c"),
        ("Together[1/(1 + x) + x/(1 + x)^2]", "(1 + 2*x)/(1 + x)^2"),
        ("Together[x^2/(x^2 - 1) + x/(x^2 - 1)]", "x/(-1 + x)"),
        ("Together[1/(1 - x)]", "(1 - x)^(-1)"),
        ("Factor[1 - x^2]", "-((-1 + x)*(1 + x))"),
        ("Factor[x^2/4 - 1]", "((-2 + x)*(2 + x))/4"),
        ("Factor[x^4 + 4 y^4]", "(x^2 - 2*x*y + 2*y^2)*(x^2 + 2*x*y + 2*y^2)"),
        ("Factor[0]", "0"),
        ("Cancel[(2 x + 2)/4]", "(1 + x)/2"),
        ("Simplify[{2 x == 4, x + y == y + z, x == x + 1}]", "{x == 2, x == z, False}"),
        ("Abs[3 + 4 I]", "5"),
        ("Expand[(1 + x)^2/(1 + y)^2]", "(1 + y)^(-2) + (2*x)/(1 + y)^2 + x^2/(1 + y)^2"),
        ("Expand[(1 + Sqrt[1 + x])^2 y]", "2*y + x*y + 2*Sqrt[1 + x]*y"),
        ("Expand[(a + b) (x + 1), x]", "a + b + (a + b)*x"),
        ("Expand[(1 + I)^2]", "2*I"),
        ("Coefficient[(a + b)^2 x + 1/x, x, {1, -1, 5}]", "{(a + b)^2, 1, 0}"),
        (
            "MonomialList[x^2 + a x y^2 + b x y^2, {x, y}, \"DegreeLexicographic\"]",
            "{(a + b)*x*y^2, x^2}",
        ),
        (
            "Simplify[{1/(1 - x), (x^2 - 1)/(x + 1), (1 + Sqrt[2]) (1 - Sqrt[2])}]",
            "{(1 - x)^(-1), -1 + x, -1}",
        ),
        ("Simplify[x + y - z, z == x + y]", "0"),
    ]);
    check_warned(&[("D[f[x^2], x]", "2*x*Derivative[1][f][x^2]")]);
}

#[test]
fn linear_algebra_works_over_numbers_reals_and_formulas() {
    check(&[
        ("Det[{{0, 1/2, 1}, {2, 0, 0}, {3, 1, 4}}]", "-2"),
        ("Det[{{0.5, 1}, {2, 3}}]", "-0.5"),
        ("Det[{{1/(1 + x), 1}, {1, 1 + x}}]", "0"),
        (
            "Det[IdentityMatrix[9] x + DiagonalMatrix[{1}, 8] + DiagonalMatrix[{1}, -8]]",
            "-x^7 + x^9",
        ),
        ("Inverse[{{a, b}, {c, d}}] . {a, c} // Together", "{1, 0}"),
        ("{1/2, 1/3, 5, 1/4} . {1/3, 2, 0, -1}", "7/12"),
        ("Inverse[{{2, 1}, {4, 3}}]", "{{3/2, -1/2}, {-2, 1}}"),
        ("MatrixRank[{{Sqrt[2], 2}, {1, Sqrt[2]}}]", "1"),
        ("MatrixRank[{{E^x, E^(x + y)}, {1, E^y}}]", "1"),
        ("MatrixRank[{{0.1, 0.2, 0.3}, {0.4, 0.5, 0.6}, {0.7, 0.8, 0.9}}]", "2"),
        ("MatrixRank[{{2^61 - 1, 0}, {0, x}}]", "2"),
        ("NullSpace[{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}]", "{{1, -2, 1}}"),
        ("NullSpace[{{a, b}}]", "{{-(b/a), 1}}"),
        ("RowReduce[{{0, 2, 4}, {0, 1, 2}, {3, 0, 1}}]", "{{1, 0, 1/3}, {0, 1, 2}, {0, 0, 0}}"),
        ("Minors[{{1, 2}, {3, 4}}]", "{{1, 2}, {3, 4}}"),
        ("Solve[{x + y == 1, x + y == 2}, {x, y}]", "{}"),
        ("Solve[(x^2 - 1)/(x - 1) == 2, x]", "{{x -> 1}}"),
        ("Solve[a/x == b, x]", "{{x -> a/b}}"),
    ]);
    check_warned(&[("Solve[x + y == 1, {x, y}]", "{{y -> 1 - x}}")]);
}

#[test]
fn what_has_no_value_warns_and_stays_as_it_is() {
    for (code, cause) in [
        ("Inverse[{{a, b}, {2 a, 2 b}}]", "singular"),
        ("Det[{{1, 2}}]", "square"),
        ("{1, 2} . {1, 2, 3}", "shapes"),
        ("LinearSolve[{{1}, {1}}, {1, 2}]", "no solution"),
        ("Solve[x y == 1, {x, y}]", "not linear"),
        ("FactorInteger[2^70]", "below 2^63"),
    ] {
        let (value, warnings) = outcome(code);
        assert!(!value.unwrap().has_head(kasteleyn_core::sym::List), "{code}");
        assert!(warnings[0].message.contains(cause), "{code}");
    }
}

#[test]
fn blow_ups_meet_a_limit() {
    for code in [
        "(10^12)!",
        "Binomial[10^12, 10^11]",
        "IdentityMatrix[10^6]",
        "Expand[(2 + 2^99 x)^(10^6)]",
        "Expand[(a + b + c + d + e + f + g + h)^5000]",
        "Expand[(1 + x)^(10^9)]",
        "Expand[y (1 + (1 + x)^(10^30))]",
        "Coefficient[(1 + x)^(10^9), x]",
        "$MemoryLimit = 10^6; 2^(10^7)",
    ] {
        assert!(error(code).contains("limit"), "{code}");
    }
}

#[test]
fn what_is_within_the_limits_is_not_refused() {
    check(&[
        ("$MemoryLimit = 10^8; Mod[2^(10^7), 1000]", "376"),
        ("Expand[x^(10^9) (1 + x)]", "x^1000000000 + x^1000000001"),
        ("Coefficient[(1 + y)^(10^9) (1 + x)^2, x]", "2*(1 + y)^1000000000"),
        ("Sqrt[2^(10^7) 3] === 2^(5 10^6) Sqrt[3]", "True"),
        ("(10007^3000 6^300)^(1/3) === 10007^1000 6^100", "True"),
        ("(9973^3000 6^301)^(1/3) === 9973^1000 6^100 6^(1/3)", "True"),
    ]);
}

/// Each would take from many seconds to hours.
#[test]
fn arithmetic_on_long_numbers_obeys_a_time_limit() {
    for work in [
        "Sqrt[n]",
        "n^(2/7)",
        "3^(10^7)",
        "n/m",
        "1/n + 1/m",
        "GCD[n, m]",
        "LCM[n, m]",
        "Mod[n, m]",
        "Round[n, m]",
        "ToString[n]",
        "IntegerDigits[n]",
        "Times @@ Range[10^5]",
    ] {
        let code = format!(
            "n = 2^(10^7) - 12345; m = 2^(6 10^6) - 2^4000037 + 77; x = 7;
             {{TimeConstrained[x = {work}, 0.01, late], x}}"
        );
        check(&[(&code, "{late, 7}")]);
    }
}

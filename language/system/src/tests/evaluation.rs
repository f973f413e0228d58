//! Scoping, holding, arithmetic, and values that must or need not be evaluated again.

use crate::testing::{check, error};

#[test]
fn scopes_do_not_capture() {
    check(&[
        ("f[e_] := Module[{x = 1}, e + x]; f[x]", "1 + x"),
        ("With[{y = x}, Function[x, x + y]][1]", "1 + x"),
        ("f[e_] := {1} /. x_Integer :> e; f[x]", "{x}"),
        (
            "With[{x = 1}, {x, Function[x, x][2], Module[{x = x + 2}, x], 4 /. x_ :> x}]",
            "{1, 2, 3, 4}",
        ),
        ("make[v_, body_] := Function[v, body]; make[t, t^2][3]", "9"),
        ("(# + (#^2 &)[3] &)[1]", "10"),
        ("i = 5; Table[i, {i, 2}]; Catch[Do[Throw[0], {i, 2}]]; i", "5"),
        ("Module[{g}, g[0] = 1; g[n_] := n g[n - 1]; g[5]]", "120"),
        (
            "f[] := (Do[Return[1], {2}]; 2); g[] := Module[{}, Do[Return[1, Module], {2}]; 2]; \
             {f[], g[]}",
            "{2, 1}",
        ),
        ("{Block[{N = 3}, N + 1], Block[{Plus}, Length[1 + 2]], N[1]}", "{4, 2, 1.}"),
        ("SetAttributes[f, HoldFirst]; f[v_] := v++; n = 1; f[n]; n", "2"),
    ]);
}

#[test]
fn a_module_variable_lives_as_long_as_it_is_reachable() {
    check(&[
        ("Module[{x}, x] === Module[{x}, x]", "False"),
        (
            "make[n_] := Module[{c = n}, f[n] := ++c;]; make[1]; make[10]; {f[1], f[10], f[1]}",
            "{2, 11, 3}",
        ),
        ("l = {}; Do[Module[{c = i}, AppendTo[l, Hold[c]]; 0], {i, 2}]; ReleaseHold[l]", "{1, 2}"),
        ("ReleaseHold[Reap[Do[Module[{c = i}, Sow[Hold[c]]; 0], {i, 2}]][[2, 1]]]", "{1, 2}"),
        ("g = Module[{a = 1}, Module[{b}, b := a; b &]]; Module[{a = 2}, a]; g[]", "1"),
        (
            "Module[{keep}, Module[{c = 1}, keep = Hold[c];]; Module[{c = 2}, ReleaseHold[keep]]]",
            "1",
        ),
        (
            "f[n_] := Module[{t}, If[n == 1, t[1] = 5]; IntegerQ[t[1]]]; {f[1], f[2]}",
            "{True, False}",
        ),
    ]);
}

#[test]
fn stored_values_follow_later_definitions() {
    check(&[
        ("l = {{Z[1]}}; l; Z[1] = 2; l", "{{2}}"),
        ("l = {}; AppendTo[l, x]; l[[1]] = {y}; AppendTo[l, Nothing]; y = 1; l", "{{1}}"),
        ("e = {x + 1}; {Table[e, {x, 2}], e}", "{{{2}, {3}}, {1 + x}}"),
        ("f[x_] := 1 /; flag; Table[flag = i > 1; {f[0]}, {i, 2}]", "{{f[0]}, {1}}"),
        ("e = f[b, a]; SetAttributes[f, Orderless]; e", "f[a, b]"),
        ("e = g[v]; g[v] ^= 1; e", "1"),
        ("h = Hold[{1 + 1, x}]; h[[1, 2]] = 3; AppendTo[h[[1]], 4]; ReleaseHold[h]", "{2, 3, 4}"),
        ("s = a + b; s[[1]] = b; s", "2*b"),
        ("m = {{1}}; k = m; m[[1, 1]] = 2; AppendTo[m[[1]], 3]; {m, k}", "{{{2, 3}}, {{1}}}"),
        ("i = 0; v = {0, 0}; v[[++i]] += 5; {i, v}", "{1, {5, 0}}"),
        ("f[1] = {a}; f[1][[1]] = b; AppendTo[f[1], c]; f[1]", "{b, c}"),
    ]);
}

#[test]
fn arithmetic_is_canonical() {
    check(&[
        (
            "{2^63, -2^63 - 1, 2^62 + 2^62 - 1}",
            "{9223372036854775808, -9223372036854775809, 9223372036854775807}",
        ),
        (
            "{-(a + b), 2 (a + b), (a + b) - (a + b), x^a x^b/x, (x^2)^3, (a b)^2}",
            "{-a - b, 2*(a + b), 0, x^(-1 + a + b), x^6, a^2*b^2}",
        ),
        (
            "{Sqrt[2] Sqrt[6], Sqrt[2]^2, Sqrt[2]/2, Sqrt[-4], 27^(2/3), Sqrt[x^2], Sqrt[x]^2}",
            "{2*Sqrt[3], 2, 1/Sqrt[2], 2*I, 9, Sqrt[x^2], x}",
        ),
        (
            "{Infinity + 1, -2 Infinity, 1/Infinity, Infinity - Infinity, 1^(10^30)}",
            "{Infinity, -Infinity, 0, Indeterminate, 1}",
        ),
        (
            "{0.1 + 0.2 == 0.3, 1.5 x, 2.^0.5 > 1.41, 1.*^-7, 10.^6}",
            "{True, 1.5*x, True, 1.*^-7, 1.*^6}",
        ),
        (
            "{-x/2, -a/b, 3 x/(2 y), 1/(a b), a - b/c, x^(1/3), (-1)^x}",
            "{-1/2*x, -(a/b), (3*x)/(2*y), 1/(a*b), a - b/c, x^(1/3), (-1)^x}",
        ),
        (
            "{\"a\" == \"b\", {1} == {1, 2}, {x} == {y}, True == False, 10^400 < 10^401}",
            "{False, False, {x} == {y}, False, True}",
        ),
    ]);
}

#[test]
fn parallel_loops_agree_with_plain_ones() {
    check(&[
        (
            "f[n_] := Module[{s = 0}, Do[s += i, {i, n}]; s]; ParallelMap[f, Range[150]] === f /@ \
             Range[150]",
            "True",
        ),
        (
            "e = {x}; e; {ParallelTable[Block[{x = i}, e], {i, 2}], ParallelTable[e, {x, 2}], e}",
            "{{{1}, {2}}, {{1}, {2}}, {x}}",
        ),
        ("m = {{0}}; m; r = ParallelTable[m[[1, 1]] = y; m, {1}]; y = 2; r", "{{{2}}}"),
        ("ParallelTable[ParallelTable[i + j, {j, 2}], {i, 2}]", "{{2, 3}, {3, 4}}"),
        ("Catch[ParallelMap[If[# > 2, Throw[#], #] &, Range[100]]]", "3"),
        (
            "DuplicateFreeQ[ParallelTable[{RandomInteger[10^15], Module[{t}, t]}, {70}] // \
             Flatten]",
            "True",
        ),
        (
            "{ParallelMap[f, {}], ParallelMap[f, g[a]], Quiet[Check[ParallelMap[1/# &, {0}], no]]}",
            "{{}, g[f[a]], no}",
        ),
    ]);
}

#[test]
fn each_limit_is_named_and_can_be_changed() {
    for (code, variable) in [
        ("$RecursionLimit = 100; f[n_] := 1 + f[n + 1]; f[0]", "$RecursionLimit"),
        ("$IterationLimit = 100; f[n_] := f[n + 1]; f[0]", "$IterationLimit"),
        ("$IterationLimit = 100; 0 //. n_Integer :> n + 1", "$IterationLimit"),
        ("$NestingLimit = 100; Nest[f, x, 200]", "$NestingLimit"),
        ("Nest[{#, #} &, x, 100]", "$SizeLimit"),
        ("Nest[#^2 &, 3^10^4, 1]^10^9", "$SizeLimit"),
        ("Table[0, {10^5}, {10^5}]", "$SizeLimit"),
        ("Tuples[{0, 1}, 100]", "$SizeLimit"),
        ("Permutations[PadLeft[ConstantArray[1, 10^4], 2 10^4]]", "$SizeLimit"),
        ("Array[f, {10^6, 10^6}]", "$SizeLimit"),
        ("$MemoryLimit = 10^6; Range[10^6]", "$MemoryLimit"),
    ] {
        let message = error(code);
        assert!(message.contains("limit") && message.contains(variable), "{code}: {message}");
    }
    check(&[
        ("Block[{$NestingLimit = Infinity}, Depth[Nest[f, x, 30000]]]", "30001"),
        ("Block[{$SizeLimit = 50}, 0]; Length[Range[99]]", "99"),
    ]);
}

#[test]
fn deep_values_need_no_deep_stack() {
    let code = "d = Nest[{#} &, x, 15000]; e = d /. x -> y; {d === e, Order[d, e], \
                Length[Union[{d, e, d}]], Length[Counts[{d, e}]], Flatten[e], \
                StringLength[ToString[d]], MatchQ[d, d /. x -> _]}";
    let small_stack = std::thread::Builder::new().stack_size(512 << 10);
    small_stack
        .spawn(move || check(&[(code, "{False, 1, 2, 2, {y}, 30001, True}")]))
        .unwrap()
        .join()
        .unwrap();
}

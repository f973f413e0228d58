use proptest::prelude::*;

use crate::*;

fn full_form(source: &str) -> String {
    let parsed = parse(source);
    assert_eq!(parsed.errors, [], "in {source:?}");
    parsed.statements.iter().map(Node::to_string).collect::<Vec<_>>().join(" ¶ ")
}

/// Each line is a source, ` ⟹ `, and its full form. `⏎` is a line end, and `¶` parts statements.
fn check(table: &str) {
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (source, expected) = line.split_once(" ⟹ ").unwrap();
        for line_end in ["\n", "\r\n", "\r"] {
            assert_eq!(full_form(&source.replace('⏎', line_end)), expected, "in {source:?}");
        }
    }
}

#[test]
fn arithmetic() {
    check(
        "a - b + 2 c ⟹ Plus[a, Times[-1, b], Times[2, c]]
        a - 2 b - 3 - c d ⟹ Plus[a, Times[-2, b], -3, Times[-1, c, d]]
        a - (b c) ⟹ Plus[a, Times[-1, Times[b, c]]]
        -a b/c d ⟹ Times[-1, a, b, Power[c, -1], d]
        a/b/c ⟹ Times[a, Power[b, -1], Power[c, -1]]
        a/-b c ⟹ Times[a, Power[Times[-1, b], -1], c]
        -2^2 ⟹ Times[-1, Power[2, 2]]
        a^-b c ⟹ Times[Power[a, Times[-1, b]], c]
        a^b^c ⟹ Power[a, Power[b, c]]
        2 a . b^2 ** c ⟹ Times[2, Dot[a, NonCommutativeMultiply[Power[b, 2], c]]]
        -3! 2^3! ⟹ Times[-1, Factorial[3], Power[2, Factorial[3]]]
        2x(y)Z[1]{3} ⟹ Times[2, x, y, Z[1], List[3]]
        n++ + --m ⟹ Plus[Increment[n], PreDecrement[m]]
        f''[x] ⟹ Derivative[2][f][x]",
    );
}

#[test]
fn numbers() {
    check(
        "{007, 1., .5, 1.5`20, 2`, 1.5*^-3, 2*^3} ⟹ List[7, 1.0, 0.5, 1.5, 2.0, 0.0015, 2000]
        2*^-3 ⟹ Times[2, Power[10, -3]]
        {2^^101, 16^^ffffffffffffffffff} ⟹ List[5, 4722366482869645213695]
        1/.5 ⟹ Times[1, Power[0.5, -1]]
        {0.., 1...} ⟹ List[Repeated[0], RepeatedNull[1]]
        #1.#2 ⟹ Dot[Slot[1], Slot[2]]
        %1.%2 ⟹ Dot[Out[1], Out[2]]",
    );
}

#[test]
fn functions_and_parts() {
    check(
        r#"f @ g @ x // h ⟹ h[f[g[x]]]
        f /@ g @@ x + 1 ⟹ Plus[Map[f, Apply[g, x]], 1]
        f @@@ x ⟹ Apply[f, x, List[1]]
        #^2 & /@ x + 1 ⟹ Plus[Map[Function[Power[Slot[1], 2]], x], 1]
        {#2, ##, ##3, #k} &[a] ⟹ Function[List[Slot[2], SlotSequence[1], SlotSequence[3], Slot["k"]]][a]
        x // f & ⟹ Function[f][x]
        f @* g @ x ⟹ Composition[f, g][x]
        a ~f~ b ~g~ c ⟹ g[f[a, b], c]
        f[a[[b[[1]]]]][[2]] ⟹ Part[f[Part[a, Part[b, 1]]], 2]
        a[[;;, 2;;, ;;n+1, 1;;-1;;2, ;;;;2]] ⟹ Part[a, Span[1, All], Span[2, All], Span[1, Plus[n, 1]], Span[1, -1, 2], Span[1, All, 2]]
        If[a,,b] ⟹ If[a, Null, b]
        <|a -> <||>|> ⟹ Association[Rule[a, Association[]]]
        {%, %%, %3} ⟹ List[Out[], Out[-2], Out[3]]"#,
    );
}

#[test]
fn logic_patterns_and_definitions() {
    check(
        r#"!a == b && c || d ⟹ Or[And[Not[Equal[a, b]], c], d]
        a < b <= c ⟹ Inequality[a, Less, b, LessEqual, c]
        a != b != c === d ⟹ SameQ[Unequal[a, b, c], d]
        {_, __h, x___, x_., x _} ⟹ List[Blank[], BlankSequence[h], Pattern[x, BlankNullSequence[]], Optional[Pattern[x, Blank[]]], Times[x, Blank[]]]
        a + k_h : 2 ⟹ Plus[a, Optional[Pattern[k, Blank[h]], 2]]
        x : a | b : c ⟹ Pattern[x, Alternatives[a, Pattern[b, c]]]
        x : _ : 1 ⟹ Optional[Pattern[x, Blank[]], 1]
        _?f[x] ⟹ PatternTest[Blank[], f][x]
        _?f : 1 ⟹ Optional[PatternTest[Blank[], f], 1]
        _.. ⟹ Repeated[Blank[]]
        x /. a /; t -> b -> c //. r ⟹ ReplaceRepeated[ReplaceAll[x, Rule[Condition[a, t], Rule[b, c]]], r]
        f[x] := y = z /; t ⟹ SetDelayed[f[x], Set[y, Condition[z, t]]]
        x =.; y = .5; ⟹ CompoundExpression[Unset[x], Set[y, 0.5], Null]
        g /: f[g] := 1 ⟹ TagSetDelayed[g, f[g], 1]
        f::usage = "a" <> b ⟹ Set[MessageName[f, "usage"], StringJoin["a", b]]"#,
    );
}

#[test]
fn lines_and_files() {
    check(
        r#"a = 1⏎+ 2⏎(3) ⟹ Set[a, 1] ¶ Plus[2] ¶ 3
        a =⏎⏎ 1 +⏎2 ⟹ Set[a, Plus[1, 2]]
        a;⏎b ⟹ CompoundExpression[a, Null] ¶ b
        (a;⏎b⏎c) ⟹ CompoundExpression[a, Times[b, c]]
        a (* (* b *)⏎ *) c (* d *)⏎e ⟹ Times[a, c] ¶ e
        <<bipartiteSUSY`; << dir/a-b.m ⟹ CompoundExpression[Get["bipartiteSUSY`"], Get["dir/a-b.m"]]
        x + 1 >> "a b.m"⏎y >>> c.m ⟹ Put[Plus[x, 1], "a b.m"] ¶ PutAppend[y, "c.m"]
        ?pathMatrix⏎??strat*⏎?Global`* ⟹ Information["pathMatrix"] ¶ Information["strat*"] ¶ Information["Global`*"]"#,
    );
}

#[test]
fn pasted_text() {
    check(
        r#"In[3]:= a⏎⏎Out[3]= {1,⏎ 2}⏎⏎In[4]:= b ⟹ a ¶ b
        Out[3]//MatrixForm= {1} ⟹ List[1]
        12\⏎  34 + ab\⏎c + \⏎d ⟹ Plus[1234, abc, d]
        \[Alpha]\:03b2 \[Rule] \[CapitalOmega]\[ScriptCapitalN] ⟹ Rule[αβ, Ω𝒩]
        a\[LeftDoubleBracket]1\[RightDoubleBracket]⟦2⟧ → π ⟹ Rule[Part[Part[a, 1], 2], Pi]
        a\[InvisibleSpace]b\[IndentingNewLine]c − 1 ≤ ∞ ⟹ Times[a, b] ¶ LessEqual[Plus[c, -1], Infinity]
        System`XX + Global`x + other`y ⟹ Plus[XX, x, other`y]
        "a\"\\\n\[Alpha]\⏎b C:\data⏎" ⟹ "a\"\\\nαb C:\\data\n"
        1 <-> 2 ⟹ UndirectedEdge[1, 2]"#,
    );
    assert_eq!(full_form("\u{feff}a\u{a0}=\u{a0}“b”"), r#"Set[a, "b"]"#);
}

#[test]
fn names_of_characters_read_back() {
    for c in "αωΩΣϵεϕΦüÜℓ𝒩ℤ∞\u{f522}".chars() {
        assert_eq!(named_character(&character_name(c).unwrap()), Some(c));
    }
    assert_eq!(character_name('Σ').unwrap(), "CapitalSigma");
    assert_eq!(character_name('中'), None);
}

#[test]
fn one_slip_gives_one_message_and_spares_the_next_statement() {
    for (slip, guilty, message) in [
        ("x = {1, 2", "{", "never closed"),
        ("f[g[1, 2]", "[", "never closed"),
        ("f[{1, 2]", "{", "never closed"),
        ("f[{1, 2]]", "]", "does not match"),
        ("f[1, 2)]", ")", "no `(`"),
        ("1 + ]", "]", "no `[`"),
        ("f[1,\n\n", "[", "never closed"),
        ("If[a,\nb;\nc,\nd", "[", "never closed"),
        ("If[f[a]],\n b,\n c]", "]", "no `[`"),
        ("Print[\"abc]", "\"abc]", "string"),
        ("(* open\n\n", "(*", "comment"),
        ("1 + * 2", "*", "before it"),
        ("{1 +, 2}", "+", "after it"),
        ("a\n/. b -> c", "/.", "before it"),
        ("a, b, c", ",", "outside"),
        ("f(a, b)", ",", "inside"),
        ("[1, 2]", "[", "before it"),
        (r"2 \!\(\*SqrtBox[\(x\)]\)", r"\!\(\*SqrtBox[\(x\)]\)", "two-dimensional"),
        ("a ² b", "²", "no meaning"),
        ("\\[Alpah] + 1", "\\[Alpah]", "named character"),
    ] {
        let source = format!("{slip}\nlast = g[\"s\"]");
        let parsed = parse(&source);
        let [error] = &parsed.errors[..] else { panic!("{slip:?}: {:?}", parsed.errors) };
        assert_eq!(&source[error.span.range()], guilty, "{slip:?}");
        assert!(error.message.contains(message), "{slip:?}: {error}");
        assert_eq!(
            parsed.statements.last().unwrap().to_string(),
            "Set[last, g[\"s\"]]",
            "{slip:?}"
        );
    }
    assert_eq!(parse("f[1\ng[2\n3 + * 4").errors.len(), 3);
}

#[test]
fn completeness() {
    for (expected, sources) in [
        (Completeness::Complete, &["", "(* c *)", "a;", "f[1]\n", "a ;;"][..]),
        (
            Completeness::Incomplete,
            &["f[1,", "a +", "\"a\nb c", "(* c", "{a +\n", "f[x_] :=\n", "a \\"],
        ),
        (Completeness::Invalid, &["1 + ]", "f[1}", "* 2", "a, b"]),
    ] {
        for source in sources {
            assert_eq!(is_complete(source), expected, "{source:?}");
        }
    }
}

#[test]
fn depth_is_limited_and_the_limit_can_be_raised() {
    let n = 30_000;
    for source in [
        "{".repeat(n) + &"}".repeat(n),
        "(".repeat(n) + "1" + &")".repeat(n),
        "a^".repeat(n) + "a",
        "f".to_owned() + &"[1]".repeat(n),
        "a".to_owned() + &"//f".repeat(n),
        "! ".repeat(n) + "a",
    ] {
        let refused = parse(&format!("{source}\nnext"));
        assert_eq!(refused.errors.iter().map(|e| e.kind).collect::<Vec<_>>(), [ErrorKind::TooDeep]);
        assert_eq!(refused.statements[1].to_string(), "next");
        let accepted = parse_with(&source, &Options { max_depth: usize::MAX, contexts: &[] });
        assert_eq!(accepted.errors, []);
        assert_eq!(accepted.statements[0].clone().to_string(), accepted.statements[0].to_string());
    }
    assert_eq!(parse(&("a + ".repeat(n) + "a")).errors, []);
}

#[test]
fn files_decode_the_same_however_saved() {
    let text = "x = \"Plücker – €\"\ny\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let files: [Vec<u8>; 10] = [
        b"x = \"Pl\xfccker \xe2\x80\x93 \xe2\x82\xac\"\ny\n".into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        b"x = \"Pl\xfccker \x96 \x80\"\r\ny\r\n".into(),
    ];
    for file in files {
        assert_eq!(decode(&file), text);
    }
}

fn token_soup() -> impl Strategy<Value = String> {
    let pieces = r#"a b1 α 2 .5 "s" " ( ) [ ] [[ ]] { } <| |> 〚 〛 , ; ;; + - * / ^ ! ++ = := =. -> /. // @ @@@ & # ## % _ _. : :: ? ~ ' < == .. /: << >> (* *) \ \[Rule] ` In[1]:= Out[1]= ¬ ²"#;
    let pieces: Vec<_> = pieces.split(' ').chain([" ", "\n", "\n\n\n", "\r\n"]).collect();
    prop::collection::vec(prop::sample::select(pieces), 0..12).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_sound_spans_and_a_full_form_that_reads_back(source in token_soup()) {
        let parsed = parse(&source);
        for error in &parsed.errors {
            prop_assert!(source.get(error.span.range()).is_some_and(|text| !text.is_empty()));
        }
        for statement in &parsed.statements {
            for node in statement.descendants() {
                prop_assert!(source.get(node.span.range()).is_some());
                prop_assert!(!matches!(node.kind, Kind::Error) || !parsed.errors.is_empty());
            }
            if parsed.errors.is_empty() {
                prop_assert_eq!(full_form(&statement.to_string()), statement.to_string());
            }
        }
    }
}

#[test]
fn the_contexts_of_packages_are_dropped() {
    let options = crate::Options { contexts: &["quivers"], ..Default::default() };
    let parsed = crate::parse_with("{quivers`a, Quivers`Private`b, quivers`more`c}", &options);
    let names: Vec<_> = parsed.statements[0].args_of("List").unwrap().iter().collect();
    let names: Vec<_> = names.iter().filter_map(|name| name.as_symbol()).collect();
    assert_eq!(names, ["a", "b", "quivers`more`c"]);
}

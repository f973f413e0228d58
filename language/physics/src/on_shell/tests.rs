use crate::testing::{check, error, outcome, value};

#[test]
fn bad_arguments_name_their_cause() {
    for (code, cause) in [
        ("pluckerRelations[10^30, 10^31]", "limit"),
        ("topCell[4, 2]", "G(4,2)"),
        ("topCell[2, n]", "n must be"),
        ("topCell[2, 10^30]", "limit"),
        ("permutationDiagram[{3, 4, 1, 2}]", "write 5"),
        ("permutationDiagram[{1, -2}]", "permutation"),
        ("mhvDiagram[{{1, 2}}]", "triplets"),
        ("mhvDiagram[{{0, 1, 2}}]", "triplets"),
        ("grassmannNecklace[mhvDiagram[{{1, 2, 3}, {1, 2, 4}, {1, 2, 5}}]]", "not planar"),
        ("onShellForm[permutationDiagram[{4, 3, 6, 5}]]", "not top-dimensional"),
        ("onShellForm[topCell[2, 4], Summed -> 1]", "True or False"),
        ("onShellVarieties[2, 4, Shard -> {3, 2}]", "Shard must be"),
        ("onShellVarieties[2, 4, Checkpoint -> 3]", "Checkpoint must be"),
    ] {
        assert!(error(code).contains(cause), "{}", error(code));
    }
}

#[test]
fn two_diagrams_may_come_as_blocks() {
    check(&[(
        "equivalentVarietiesQ[Sequence @@ topCell[2, 5], Sequence @@ topCell[3, 5]]",
        "True",
    )]);
}

#[test]
fn a_map_that_is_not_one_to_one_is_reported() {
    // The G(3,6) variety whose form has opposite signs at its two preimages.
    let diagram = "{{a,b,0,0,0,0},{c,0,d,0,0,0},{0,e,f,0,0,0},{0,0,0,g,0,0},{0,0,0,0,h,0},{0,0,0,\
                   0,0,i},{j,0,0,k,l,0},{0,m,0,n,0,o},{0,0,p,0,q,r}},
        {{s,0,0,0,0,0},{0,t,0,0,0,0},{0,0,u,0,0,0},{0,0,0,v,0,0},{0,0,0,0,w,0},{0,0,0,0,0,x},{0,0,\
                   0,0,0,0},{0,0,0,0,0,0},{0,0,0,0,0,0}}, {}, {}";
    let (form, warnings) = outcome(&format!("onShellForm[{diagram}]"));
    assert!(form.unwrap().to_string().contains("Sqrt"));
    assert!(warnings[0].to_string().contains("not one to one but 2 to one"));
    check(&[(&format!("onShellForm[{diagram}, Summed -> True]"), "0")]);
}

#[test]
fn shards_are_saved_merged_and_resumed() {
    let folder = tempfile::tempdir().unwrap();
    let within = |code: &str| format!("SetDirectory[{:?}]; {code}", folder.path());
    for (shard, name) in [(1, "a"), (2, "b")] {
        let (found, warnings) = outcome(&within(&format!(
            "onShellVarieties[2, 5, Shard -> {{{shard}, 2}}, Checkpoint -> {name:?}]"
        )));
        assert!(found.is_ok() && warnings[0].to_string().contains("incomplete"));
    }
    let whole = value("onShellVarieties[2, 5]");
    // Both shards are done, so asking for the first one only does no more work, and does not warn.
    for options in [r#"Merge -> {"a", "b"}, Checkpoint -> "all""#, r#""Checkpoint" -> "all""#] {
        let (found, warnings) =
            outcome(&within(&format!("onShellVarieties[2, 5, Shard -> {{1, 2}}, {options}]")));
        assert_eq!((found.unwrap(), warnings.len()), (whole.clone(), 0));
    }
    std::fs::write(folder.path().join("notes"), "precious").unwrap();
    assert!(
        error(&within(r#"onShellVarieties[2, 5, Checkpoint -> "notes"]"#))
            .contains("no checkpoint")
    );
    assert_eq!(std::fs::read_to_string(folder.path().join("notes")).unwrap(), "precious");
    assert!(error(&within(r#"onShellVarieties[2, 5, Merge -> {"missing"}]"#)).contains("missing"));
    assert!(
        error(&within(r#"onShellVarieties[2, 5, Checkpoint -> "no/folder"]"#))
            .contains("cannot write")
    );
}

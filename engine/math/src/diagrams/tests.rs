use super::*;
use crate::testing;

#[test]
fn names_are_in_canonical_order_and_read_back() {
    let texts = [
        "a",
        "A",
        "ab",
        "B",
        "z",
        "Subscript[X, 1, 2]",
        "Subscript[Y, 1, 1]",
        "X[7]",
        "X[-1, 2]",
        "X[1/2, 2]",
        "X[1, 2]",
        "X[1, 10]",
        "X[2, 1]",
        "X[\"q\\\"\", 1]",
        "X[a, 1]",
        "X[a[1], 1]",
        "XX[1, 1]",
        "Y[1, 1]",
    ];
    let names = texts.map(|text| text.parse::<EdgeName>().unwrap());
    assert!(names.windows(2).all(|pair| pair[0] < pair[1]));
    assert_eq!(names.map(|name| name.to_string()), texts);
}

#[test]
fn diagrams_read_back() {
    for diagram in testing::assorted(60) {
        assert_eq!(diagram.to_string().parse(), Ok(diagram));
    }
}

#[test]
fn nodes_are_numbered_by_sort() {
    let diagram = testing::g35();
    assert!(diagram.external_nodes().eq([3, 4, 5, 6, 11]));
    assert_eq!((diagram.edge(8).white(), diagram.edge(8).black()), (2, 11));
    assert_eq!(diagram.external_edges(), (8..13).collect());
}

#[test]
fn faults_are_located() {
    for (text, block, words) in [
        ("{{{a, b}, {c}}, {{}, {}}, {}, {}}", Block::TopLeft, "row 2 of topleft has 1 entry"),
        ("{{{a}, {b}}, {{c}}, {}, {}}", Block::TopRight, "topright has 1 row, but topleft has 2"),
        ("{{{a}}, {{}}, {{b, 0}}, {{}}}", Block::BottomLeft, "bottomleft has 2 columns"),
        ("{{{a}}, {{b}}, {{c}}, {}}", Block::BottomRight, "bottomright has 0 rows"),
        ("{{{a}}, {{0}}, {{0}}, {{d}}}", Block::BottomRight, "d in row 1, column 1 of bottomright"),
        ("{{{a}}, {{a}}, {}, {}}", Block::TopRight, "a occurs twice"),
        (
            "{{{a}}, {{b + c}}, {}, {}}",
            Block::TopRight,
            "column 1 of topright has the edges b and c",
        ),
    ] {
        let error = text.parse::<Diagram>().unwrap_err();
        assert_eq!(error.block(), Some(block), "{error}");
        assert!(error.message().contains(words) && error.hint().is_some(), "{error}");
    }
}

#[test]
fn empty_blocks_need_no_rows() {
    let shape = |text: &str| text.parse::<Diagram>().unwrap().shape();
    assert_eq!(shape("{{}, {}, {}, {}}"), Shape::default());
    assert_eq!(shape("{{{a}}, {}, {{b}}, {}}"), Shape::new(1, 1, 1, 0));
    assert_eq!(shape("{{}, {}, {{}, {}}, {{0}, {0}}}"), Shape::new(0, 2, 0, 1));
}

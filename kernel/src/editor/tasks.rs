//! The answer to each of the page's requests. Lists follow the drawing's order of nodes and edges.

use kasteleyn_core::{Context, Result};
use kasteleyn_math::reducibility::{self, Criterion};
use kasteleyn_math::{Diagram, EdgeSet, embedding, matchings};
use kasteleyn_physics::editor::Drawing;
use serde_json::{Value, json};

use super::messages::{SharedDrawing, Task};
use super::{moves, printouts};

pub(super) fn perform(task: &Task, drawing: &Drawing, context: &Context) -> Result<Value> {
    let shared = |drawing: Drawing| json!(SharedDrawing::from(&drawing));
    Ok(match task {
        Task::Labels => labels(drawing),
        Task::Summary => summary(&drawing.diagram()?, context)?,
        Task::Orientation => {
            let diagram = drawing.diagram()?;
            match matchings::default_matching(&diagram, context)? {
                Some(matching) => membership(drawing, &diagram, &[matching])?,
                None => Value::Null,
            }
        }
        Task::Removable => {
            let diagram = drawing.diagram()?;
            let classes =
                reducibility::removable_edges(&diagram, Criterion::Grassmannian, context)?;
            membership(drawing, &diagram, &classes)?
        }
        Task::Square { corners } => shared(moves::square(drawing, *corners, context)?),
        Task::Collapse => shared(moves::collapse(drawing, context)?),
        Task::Reduce => shared(moves::reduce(drawing, context)?),
        Task::Tidy => shared(moves::tidy(drawing, context)?),
        Task::Print { title } => json!(printouts::print(title, drawing, context)?),
        Task::Text { title } => json!(printouts::text(title, drawing, context)?),
    })
}

fn labels(drawing: &Drawing) -> Value {
    let numbers = drawing.node_numbers();
    let nodes = || drawing.nodes().iter().zip(&numbers);
    let column = |number| nodes().filter(|&(node, other)| node.external && other <= number).count();
    let externals: Vec<_> =
        nodes().map(|(node, number)| node.external.then(|| column(number))).collect();
    let edges: Vec<_> = drawing.edge_names().iter().map(ToString::to_string).collect();
    let numbers: Vec<_> = numbers.iter().map(|number| number + 1).collect();
    json!({"nodes": numbers, "externals": externals, "edges": edges})
}

fn summary(diagram: &Diagram, context: &Context) -> Result<Value> {
    let Some(k) = matchings::source_count(diagram) else { return Ok(Value::Null) };
    Ok(json!({
        "k": k,
        "n": diagram.external_count(),
        "dimension": reducibility::grassmannian_dimension(diagram, context)?,
        "planar": embedding::is_planar(diagram, true),
        "reduced": reducibility::is_reduced(diagram, Criterion::Grassmannian, context)?,
    }))
}

/// For each edge of the drawing, whether it is in one of the sets.
fn membership(drawing: &Drawing, diagram: &Diagram, sets: &[EdgeSet]) -> Result<Value> {
    let is_member = |name| {
        let edge = diagram.edge_index(name)?;
        Ok(sets.iter().any(|set| set.contains(edge)))
    };
    drawing.edge_names().iter().map(is_member).collect()
}

#[cfg(test)]
mod tests {
    use kasteleyn_core::{Expr, Labels};
    use kasteleyn_draw::segments_cross;
    use kasteleyn_physics::convert::read_diagram;
    use kasteleyn_physics::editor::Node;
    use kasteleyn_session::{display, new_session};
    use serde::Deserialize;

    use super::super::spread::NODE_GAP;
    use super::*;

    /// The square box, drawn in an order that is not the diagram's: each corner, then its leg.
    fn square_box() -> Drawing {
        let corners = [(-1, -1, false), (1, -1, true), (1, 1, false), (-1, 1, true)];
        let nodes = corners.into_iter().flat_map(|(x, y, white)| {
            let corner = Node { x: 60 * x, y: 60 * y, white, external: false };
            [corner, Node { x: 130 * x, y: 130 * y, white: !white, external: true }]
        });
        let edges = (0..4).flat_map(|i| [(2 * i, 2 * i + 1), (2 * i, (2 * i + 2) % 8)]);
        Drawing::new(nodes.collect(), edges.collect()).unwrap()
    }

    fn answer(task: Task, drawing: &Drawing) -> Value {
        perform(&task, drawing, &Context::new()).unwrap()
    }

    fn changed(task: Task, drawing: &Drawing) -> Drawing {
        Drawing::try_from(&SharedDrawing::deserialize(answer(task, drawing)).unwrap()).unwrap()
    }

    #[test]
    fn facts_come_in_the_drawings_order() {
        let drawing = square_box();
        let labels = answer(Task::Labels, &drawing);
        assert_eq!(labels["nodes"], json!([5, 3, 1, 7, 6, 4, 2, 8]));
        assert_eq!(labels["externals"], json!([null, 1, null, 3, null, 2, null, 4]));
        let names = ["Z[7]", "Z[1]", "Z[5]", "Z[2]", "Z[8]", "Z[4]", "Z[6]", "Z[3]"];
        assert_eq!(labels["edges"], json!(names));
        assert_eq!(answer(Task::Removable, &drawing), json!([[false, true]; 4].concat()));
        let summary = json!({"k": 2, "n": 4, "dimension": 4, "planar": true, "reduced": true});
        assert_eq!(answer(Task::Summary, &drawing), summary);
    }

    #[test]
    fn the_orientation_covers_each_internal_node_once() {
        let drawing = square_box();
        let matched = answer(Task::Orientation, &drawing);
        for corner in [0, 2, 4, 6] {
            let edges = drawing.edges().iter().enumerate();
            let covering =
                edges.filter(|&(i, &(a, b))| matched[i] == true && [a, b].contains(&corner));
            assert_eq!(covering.count(), 1);
        }
    }

    #[test]
    fn a_square_move_and_a_collapse_swap_the_colours_in_place() {
        let moved = changed(Task::Square { corners: [0, 2, 4, 6] }, &square_box());
        assert!(square_box().nodes().iter().all(|node| moved.nodes().contains(node)));
        let collapsed = changed(Task::Collapse, &moved);
        assert_eq!(collapsed.nodes().len(), 8);
        for old in square_box().nodes() {
            let shrink = if old.external { 1 } else { 2 };
            let new = Node { x: old.x / shrink, y: old.y / shrink, white: !old.white, ..*old };
            assert!(collapsed.nodes().contains(&new), "{new:?}");
        }
    }

    fn of_code(code: &str) -> Drawing {
        let blocks = new_session().value_of(code, &Context::new()).unwrap();
        Drawing::laid_out(&read_diagram(&blocks).unwrap(), &Context::new()).unwrap()
    }

    /// The cycles of four internal nodes, each in its order.
    fn squares(drawing: &Drawing) -> Vec<[usize; 4]> {
        let both_ways = drawing.edges().iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        let is_internal = |node: usize| !drawing.nodes()[node].external;
        let arcs: Vec<_> = both_ways.filter(|&(a, b)| is_internal(a) && is_internal(b)).collect();
        let pairs = arcs.iter().flat_map(|&(a, b)| arcs.iter().map(move |&(c, d)| [a, b, c, d]));
        let is_square = |&[a, b, c, d]: &[usize; 4]| {
            a < b.min(c) && b < d && arcs.contains(&(b, c)) && arcs.contains(&(d, a))
        };
        pairs.filter(is_square).collect()
    }

    #[test]
    fn square_moves_keep_the_nodes_apart_and_the_edges_uncrossed() {
        let mut dented = square_box().nodes().to_vec();
        (dented[0].x, dented[0].y) = (40, 40);
        let dented = Drawing::new(dented, square_box().edges().to_vec()).unwrap();
        for mut drawing in [square_box(), dented, of_code("topCell[3, 6]")] {
            for turn in 0..6 {
                let squares = squares(&drawing);
                let moved =
                    changed(Task::Square { corners: squares[turn % squares.len()] }, &drawing);
                let at = |node: usize| moved.nodes()[node].at();
                let is_old = |node: usize| drawing.nodes().contains(&moved.nodes()[node]);
                for a in (0..moved.nodes().len()).filter(|&node| !is_old(node)) {
                    let others = (0..moved.nodes().len()).filter(|&b| b != a);
                    let gap = others.map(|b| at(a).distance(at(b))).fold(f64::MAX, f64::min);
                    assert!(gap > NODE_GAP - 3.0, "a gap of {gap} after turn {turn}");
                }
                for &(a, b) in moved.edges() {
                    let crosses =
                        |&(c, d): &(usize, usize)| segments_cross(at(a), at(b), at(c), at(d));
                    assert!(!moved.edges().iter().any(crosses), "a crossing after turn {turn}");
                }
                drawing = moved;
            }
        }
    }

    #[test]
    fn the_path_matrix_is_headed_by_the_external_numbers() {
        let printed = answer(Task::Print { title: "Path matrix".into() }, &square_box());
        let context = Context::new();
        let code = format!("pathMatrix[{}]", square_box().blocks().unwrap().input_form());
        let matrix = new_session().value_of(&code, &context).unwrap();
        let has_one = |column: usize, row: &Expr| row.args()[column].as_i64() == Some(1);
        let source = |row| (0..4).find(|&column| has_one(column, row)).unwrap() + 1;
        let rows = matrix.args().iter().map(|row| source(row).into()).collect();
        let labels = Labels::new(rows, (1..=4usize).map(Into::into).collect());
        let expected = display().bundle(&matrix.clone().with_labels(labels), &context);
        let html = printed["html"].as_str().unwrap();
        assert!(html.starts_with(expected.get("text/html").unwrap()));
        assert!(html.contains("node numbers: 3, 4, 7, 8."));
        assert_eq!(printed["overlay"], "externals");
    }

    #[test]
    fn a_result_that_is_shown_shortened_is_copied_whole() {
        let (drawing, title) = (of_code("topCell[4, 9]"), || "Perfect matchings".to_owned());
        let printed = answer(Task::Print { title: title() }, &drawing);
        assert!(printed["text"].is_null());
        let copied = answer(Task::Text { title: title() }, &drawing);
        let check = format!("{} === perfectMatchings[topCell[4, 9]]", copied.as_str().unwrap());
        assert_eq!(new_session().value_of(&check, &Context::new()).unwrap().input_form(), "True");
    }

    #[test]
    fn reducing_removes_a_bubble_and_moves_nothing() {
        let plain = square_box();
        let edges = [plain.edges(), &[(0, 2)]].concat();
        let bubble = Drawing::new(plain.nodes().to_vec(), edges).unwrap();
        assert_eq!(answer(Task::Summary, &bubble)["reduced"], false);
        let reduced = changed(Task::Reduce, &bubble);
        assert_eq!(reduced.edges().len(), 8);
        assert!(plain.nodes().iter().all(|node| reduced.nodes().contains(node)));
    }

    #[test]
    fn tidying_keeps_the_diagram() {
        let tidied = changed(Task::Tidy, &square_box());
        assert_ne!(tidied, square_box());
        assert_eq!(tidied.blocks().unwrap(), square_box().blocks().unwrap());
    }

    #[test]
    fn every_menu_item_computes() {
        for (title, function) in printouts::MENU {
            let printed = answer(Task::Print { title: title.into() }, &square_box());
            assert!(!printed["text"].as_str().unwrap().contains(function), "{title}");
        }
    }
}

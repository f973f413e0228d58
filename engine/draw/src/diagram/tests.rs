use std::f64::consts::TAU;

use kasteleyn_base::Rng;
use kasteleyn_math::embedding::{Embedding, disk_order, label_faces};
use kasteleyn_math::testing::{self, diagram};
use kasteleyn_math::{Colour as NodeColour, Context, Diagram, EdgeName, EdgeSet, ErrorKind};

use super::{DiagramStyle, diagram_picture, node_positions};
use crate::geometry::{Point, point};
use crate::scene::{Colour, Picture, Role, Shape};

const CONIFOLD: &str = "{{{X[1,2]+X[2,1]+Y[1,2]+Y[2,1]}},{{}},{},{}}";
const DP0: &str =
    "{{{X[1,3],Y[3,2],Z[2,1]},{Y[2,1],Z[1,3],X[3,2]},{Z[3,2],X[2,1],Y[1,3]}},{},{},{}}";

fn styled(diagram: &Diagram, style: DiagramStyle) -> Picture {
    diagram_picture(diagram, &style, &Context::new()).unwrap()
}

fn plain(diagram: &Diagram) -> Picture {
    styled(diagram, DiagramStyle::default())
}

/// Grows a diagram by every step that keeps it on a disk, so it has parallel edges, pendant trees,
/// bivalent chains, separate parts and isolated nodes.
fn random_on_disk(seed: u64) -> Diagram {
    let mut rng = Rng::new(seed);
    let colours = [NodeColour::White, NodeColour::Black];
    let (internal, external) = (2 + rng.below(13), rng.below(7));
    let nodes: Vec<_> =
        (0..internal + external).map(|node| (colours[rng.below(2)], node >= internal)).collect();
    let mut edges = Vec::new();
    let mut grown = Diagram::from_graph(&nodes, edges.clone()).unwrap();
    for step in 0..internal * (2 + rng.below(5)) {
        edges.push((
            EdgeName::indexed("Z", [step as i64]),
            rng.below(internal),
            rng.below(nodes.len()),
        ));
        match Diagram::from_graph(&nodes, edges.clone()) {
            Ok(larger) if disk_order(&larger).is_some() => grown = larger,
            _ => _ = edges.pop(),
        }
    }
    grown
}

#[test]
fn planar_diagrams_have_no_crossings_and_no_overlapping_labels() {
    for seed in 0..200 {
        let diagram = match seed % 2 {
            0 => random_on_disk(seed),
            _ => testing::random_planar(seed, 3 + seed as usize % 5, 1 + seed as usize % 7),
        };
        let picture = styled(
            &diagram,
            DiagramStyle { face_labels: Some(seed % 3 == 0), ..Default::default() },
        );
        assert_eq!(picture.edge_lines().len(), diagram.edge_count());
        let labels = picture.with_role(Role::Label).count() - face_labels(&picture).len();
        assert_eq!(labels, diagram.edge_count());
        assert_eq!(picture.crossing_count(), 0, "{diagram}");
        assert!(!picture.edge_meets_node(), "{diagram}");
        assert!(!picture.labels_overlap(), "{diagram}");
    }
}

#[test]
fn legs_lie_on_the_circle_in_boundary_order() {
    for diagram in (0..12).map(|seed| testing::random_planar(seed, 6, 5)) {
        let places = node_positions(&diagram, &Context::new()).unwrap();
        let order = disk_order(&diagram).unwrap();
        let radius = places[order[0]].length();
        assert!(order.iter().all(|&leg| (places[leg].length() - radius).abs() < 1e-9));
        assert!(diagram.internal_nodes().all(|node| places[node].length() < radius));
        let gap = |i: usize| places[order[(i + 1) % 6]].angle() - places[order[i]].angle();
        let turn: f64 = (0..6).map(|i| gap(i).rem_euclid(TAU)).sum();
        assert!((turn - TAU).abs() < 1e-9, "{diagram}");
    }
}

#[test]
fn non_planar_diagrams_have_few_crossings() {
    assert_eq!(plain(&testing::g35()).crossing_count(), 1);
    assert_eq!(plain(&diagram("{{{a,b,c},{d,e,f},{g,h,i}},{},{},{}}")).crossing_count(), 1);
    for diagram in testing::assorted(24).chain(testing::assorted_labelled(12)) {
        let picture = plain(&diagram);
        assert!(!picture.edge_meets_node() || picture.description().contains("torus"), "{diagram}");
        assert!(!picture.labels_overlap(), "{diagram}");
    }
}

/// Squares inside one another, which a drawing by plain means crushes exponentially.
fn nested_squares(rings: usize) -> Diagram {
    let colour = |node: usize| [NodeColour::White, NodeColour::Black][(node + node / 4) % 2];
    let nodes: Vec<_> = (0..4 * rings + 4).map(|node| (colour(node), node >= 4 * rings)).collect();
    let ends =
        (0..4 * rings).flat_map(|node| [(node, node / 4 * 4 + (node + 1) % 4), (node, node + 4)]);
    let edges = ends.zip(1..).map(|((a, b), index)| (EdgeName::indexed("Z", [index]), a, b));
    Diagram::from_graph(&nodes, edges.collect::<Vec<_>>()).unwrap()
}

/// A path with a twig at every node and one leg, which plain means crush likewise.
fn caterpillar(length: usize) -> Diagram {
    let colour = |node: usize| [NodeColour::White, NodeColour::Black][(node + node / 2) % 2];
    let nodes: Vec<_> = (0..2 * length).map(|node| (colour(node), node == 1)).collect();
    let edge = |node: usize| (EdgeName::indexed("Z", [node]), node, node + node % 2 - 2);
    Diagram::from_graph(&nodes, (1..2 * length).map(edge)).unwrap()
}

#[test]
fn large_diagrams_have_no_crossings() {
    for diagram in [testing::grid(10, 20), nested_squares(49), caterpillar(100)] {
        assert!(diagram.node_count() >= 200);
        let picture = styled(&diagram, DiagramStyle { edge_names: false, ..Default::default() });
        assert_eq!(picture.crossing_count(), 0);
    }
}

#[test]
fn a_tiling_repeats_without_crossings_and_names_each_edge_once() {
    for (text, faces) in [(CONIFOLD, 2), (DP0, 3)] {
        let tiling = diagram(text);
        let picture = plain(&tiling);
        assert!(picture.description().contains("torus"));
        assert_eq!(picture.crossing_count(), 0);
        assert!(picture.node_boxes().len() > 2 * tiling.node_count());
        assert!(!picture.labels_overlap());
        assert_eq!(picture.words().iter().filter(|w| w.contains('_')).count(), tiling.edge_count());
        let mut numbers: Vec<String> =
            face_labels(&picture).into_iter().map(|(label, _)| label).collect();
        numbers.sort();
        numbers.dedup();
        assert_eq!(numbers.len(), faces);
    }
}

fn face_labels(picture: &Picture) -> Vec<(String, Point)> {
    let labels = picture.items.iter().filter_map(|item| match &item.shape {
        Shape::Text(text) if text.colour == Colour::BLUE => {
            Some((text.label.text.clone(), text.at))
        }
        _ => None,
    });
    labels.collect()
}

#[test]
fn a_face_label_lies_inside_the_edges_that_bear_it() {
    let context = Context::new();
    let labelled = label_faces(&testing::grid(3, 6), &context).unwrap();
    let mirrored: Vec<Point> =
        node_positions(&labelled, &context).unwrap().iter().map(|p| point(-p.x, p.y)).collect();
    let embedding = Embedding::from_labels(&labelled, &context).unwrap();
    for positions in [None, Some(mirrored)] {
        let style = DiagramStyle { face_labels: Some(true), positions, ..Default::default() };
        let picture = styled(&labelled, style);
        let (labels, nodes) = (face_labels(&picture), picture.node_boxes());
        assert_eq!(labels.len(), 10);
        for face in embedding.faces().iter().filter(|face| !face.is_external()) {
            let at = labels.iter().find(|(label, _)| *label == face.label().to_string()).unwrap().1;
            let swept = face.walks()[0].iter().map(|&dart| {
                let [a, b] =
                    [embedding.tail(dart), embedding.head(dart)].map(|n| nodes[n].centre() - at);
                a.cross(b).atan2(a.dot(b))
            });
            assert!((swept.sum::<f64>().abs() - TAU).abs() < 1e-6, "face {}", face.label());
        }
    }
}

#[test]
fn arrows_follow_the_perfect_orientation() {
    let diagram = diagram("{{{a}},{{b}},{},{}}");
    let matching: EdgeSet = [0].into_iter().collect();
    let positions = Some(vec![point(0.0, 0.0), point(-1.0, 0.0), point(1.0, 0.0)]);
    let style = DiagramStyle {
        highlight: matching.clone(),
        orientation: Some(matching),
        positions,
        ..Default::default()
    };
    // Matched `a` runs from the black node on the left to the white one, and `b` goes on from there.
    let heads: Vec<(Colour, bool)> = (styled(&diagram, style).items.iter())
        .filter_map(|item| match (&item.shape, item.role, item.fill) {
            (Shape::Curve(head), Role::Decoration, Some(colour)) => {
                Some((colour, head.start.x > item.bounds().centre().x))
            }
            _ => None,
        })
        .collect();
    assert_eq!(heads, [(Colour::RED, true), (Colour::INK, true)]);
}

#[test]
fn each_edge_is_crossed_by_two_zig_zags() {
    for diagram in [testing::square_box(), testing::grid(3, 6)] {
        let picture = styled(&diagram, DiagramStyle { zig_zags: true, ..Default::default() });
        let strands = picture.items.iter().filter_map(|item| match &item.shape {
            Shape::Curve(curve) if item.role == Role::Decoration && item.stroke.is_some() => {
                Some(curve.flattened())
            }
            _ => None,
        });
        let strands: Vec<Vec<Point>> = strands.collect();
        assert_eq!(strands.len(), diagram.external_count());
        for edge in picture.edge_lines() {
            let met: usize = strands.iter().map(|s| crate::geometry::crossings(s, &edge)).sum();
            assert_eq!(met, 2);
        }
    }
}

#[test]
fn the_same_diagram_gives_the_same_picture() {
    for diagram in [testing::g35(), testing::two_squares(), diagram(DP0)] {
        assert_eq!(plain(&diagram).to_svg(), plain(&diagram).to_svg());
    }
}

#[test]
fn degenerate_input_gives_a_finite_picture() {
    let all = DiagramStyle { face_labels: Some(true), zig_zags: true, ..Default::default() };
    for text in [
        "{{},{},{},{}}",
        "{{{0}},{{}},{},{}}",
        "{{{a}},{},{},{}}",
        "{{{a+b}},{},{},{}}",
        "{{{0}},{{0}},{{0}},{{0}}}",
    ] {
        let diagram = diagram(text);
        for positions in [None, Some(vec![Point::ZERO; diagram.node_count()])] {
            let picture = styled(&diagram, DiagramStyle { positions, ..all.clone() });
            assert!(!picture.to_svg().contains("NaN") && picture.size().0 < 2000.0, "{text}");
        }
    }
}

#[test]
fn an_interrupt_stops_the_layout() {
    let context = Context::new();
    context.cancel();
    let stopped = diagram_picture(&testing::g35(), &DiagramStyle::default(), &context);
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled);
}

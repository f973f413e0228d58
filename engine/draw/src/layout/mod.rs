//! Where the nodes and edges of a picture go, in units of about one edge's length.

mod disk;
mod energy;
pub(crate) mod layers;
mod map;
mod planarize;
mod relax;
mod strands;
pub(crate) mod stress;
mod torus;
mod tutte;
mod unfold;

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use kasteleyn_math::embedding::{Embedding, planar_rotations};
use kasteleyn_math::{Context, Diagram, Result};

use crate::geometry::{Point, centroid};
use crate::scene::Curve;
use disk::Rim;
use map::Map;
use strands::Bundle;
pub(crate) use strands::clearance;

/// A non-planar diagram with more edges is drawn by distances, without a search for few crossings.
const MOST_PLANARIZED_EDGES: usize = 800;

/// What a diagram is drawn on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Surface {
    Plane,
    /// The legs end on this circle around the origin.
    Disk {
        radius: f64,
    },
    /// The drawing repeats under these translations.
    Torus {
        periods: [Point; 2],
    },
}

impl Surface {
    /// The translations to the drawing itself and the copies near it.
    pub fn near_copies(self) -> Vec<Point> {
        let Surface::Torus { periods: [a, b] } = self else { return vec![Point::ZERO] };
        let row = |i: i32| (-2..=2).map(move |j| a * f64::from(i) + b * f64::from(j));
        (-2..=2).flat_map(row).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub nodes: Vec<Point>,
    /// From the white node to the black one, or on a torus to a copy of it.
    pub edges: Vec<Curve>,
    pub surface: Surface,
}

impl Layout {
    /// The drawing of an embedding on the disk or the sphere.
    pub fn on_disk(diagram: &Diagram, embedding: &Embedding, context: &Context) -> Result<Layout> {
        let mut map = embedded_map(diagram, embedding);
        let boundary = embedding.boundaries().concat();
        let rim = Rim::add(&mut map, diagram.node_count(), &boundary, Some(embedding));
        let bundles = map.bundle(diagram.edge_count());
        Layout::within_rim(diagram, &map, &rim, bundles, context)
    }

    /// The periodic drawing of an embedding, if it is a tiling of the torus.
    pub fn on_torus(
        diagram: &Diagram,
        embedding: &Embedding,
        context: &Context,
    ) -> Result<Option<Layout>> {
        let mut map = embedded_map(diagram, embedding);
        let tiles = diagram.external_count() == 0 && map.components().iter().all(|&root| root == 0);
        let Some(windings) = embedding.torus_windings().filter(|_| tiles) else { return Ok(None) };
        for (link, winding) in map.links.iter_mut().zip(windings) {
            link.shift = winding.map(|turns| turns as i32);
        }
        let bundles = map.bundle(diagram.edge_count());
        let (places, periods) = torus::positions(&map, diagram.node_count(), context)?;
        let mut bundles = routed(&map, bundles, &places, periods);
        // Bring every node, with the edges that start there, into the cell at the origin.
        let [short, long] = torus::shortest_basis(periods);
        let periods = [long * long.x.signum(), short * -short.y.signum()];
        let home = |p: Point| into_cell(p, periods);
        for bundle in &mut bundles {
            let shift = home(bundle.route[0]) - bundle.route[0];
            bundle.route.iter_mut().for_each(|p| *p += shift);
        }
        let nodes = places[..diagram.node_count()].iter().map(|&p| home(p)).collect();
        Layout::new(nodes, bundles, Surface::Torus { periods }, context).map(Some)
    }

    /// A drawing with the legs on a circle and few crossings.
    pub fn with_crossings(diagram: &Diagram, context: &Context) -> Result<Layout> {
        let (count, edges) = (diagram.node_count(), edge_ends(diagram));
        let legs: Vec<usize> = diagram.external_nodes().collect();
        if edges.len() <= MOST_PLANARIZED_EDGES
            && let Some(mut found) = planarize::planarize(count, &edges, &legs, context)?
        {
            let rim = Rim::add(&mut found.map, count, &found.boundary, None);
            return Layout::within_rim(diagram, &found.map, &rim, found.bundles, context);
        }
        let places = stress::positions(count, &edges, context)?;
        let centre = centroid(&places);
        // Distances alone crowd the nodes of a tangled graph.
        let extent = places.iter().map(|p| p.distance(centre)).fold(0.1, f64::max);
        let radius = extent.max(0.7 * (count as f64).sqrt());
        let mut nodes: Vec<Point> =
            places.iter().map(|&p| (p - centre) * (radius / extent)).collect();
        let radius = (radius + 0.7).max(legs.len() as f64 / 10.0);
        let mut around = legs;
        around.sort_by(|&a, &b| nodes[a].angle().total_cmp(&nodes[b].angle()));
        let start = around.first().map_or(0.0, |&leg| nodes[leg].angle());
        for (index, &leg) in around.iter().enumerate() {
            nodes[leg] = Point::at_angle(start + TAU * index as f64 / around.len() as f64) * radius;
        }
        let surface = if around.is_empty() { Surface::Plane } else { Surface::Disk { radius } };
        Layout::straight(diagram, nodes, surface, context)
    }

    /// The drawing with the nodes at these positions, in any unit.
    pub fn at_positions(
        diagram: &Diagram,
        positions: &[Point],
        context: &Context,
    ) -> Result<Layout> {
        let nodes = normalised(positions, &edge_ends(diagram));
        Layout::straight(diagram, nodes, Surface::Plane, context)
    }

    fn straight(
        diagram: &Diagram,
        nodes: Vec<Point>,
        surface: Surface,
        context: &Context,
    ) -> Result<Layout> {
        let mut parallel: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        for (edge, ends) in edge_ends(diagram).into_iter().enumerate() {
            parallel.entry(ends).or_default().push(edge);
        }
        let bundle = |((white, black), edges): ((usize, usize), _)| Bundle {
            edges,
            route: vec![nodes[white], nodes[black]],
        };
        let bundles = parallel.into_iter().map(bundle).collect();
        Layout::new(nodes, bundles, surface, context)
    }

    fn within_rim(
        diagram: &Diagram,
        map: &Map,
        rim: &Rim,
        bundles: Vec<Vec<usize>>,
        context: &Context,
    ) -> Result<Layout> {
        let (mut places, radius) = rim.positions(map, context)?;
        let bundles = routed(map, bundles, &places, [Point::ZERO; 2]);
        places.truncate(diagram.node_count());
        let surface =
            if diagram.external_count() > 0 { Surface::Disk { radius } } else { Surface::Plane };
        Layout::new(places, bundles, surface, context)
    }

    fn new(
        nodes: Vec<Point>,
        bundles: Vec<Bundle>,
        surface: Surface,
        context: &Context,
    ) -> Result<Layout> {
        let edges = strands::curves(bundles, &nodes, &surface.near_copies(), context)?;
        Ok(Layout { nodes, edges, surface })
    }

    pub fn scaled(&self, factor: f64) -> Layout {
        Layout {
            nodes: self.nodes.iter().map(|&p| p * factor).collect(),
            edges: self.edges.iter().map(|edge| edge.mapped(|p| p * factor)).collect(),
            surface: match self.surface {
                Surface::Plane => Surface::Plane,
                Surface::Disk { radius } => Surface::Disk { radius: radius * factor },
                Surface::Torus { periods } => {
                    Surface::Torus { periods: periods.map(|p| p * factor) }
                }
            },
        }
    }
}

/// Positions at which straight edges do not cross, if there are any. The graph must be simple.
pub(crate) fn planar_positions(
    node_count: usize,
    edges: &[(usize, usize)],
    context: &Context,
) -> Result<Option<Vec<Point>>> {
    let Some(rotations) = planar_rotations(node_count, edges) else { return Ok(None) };
    let mut map = Map::new(node_count, edges);
    for (node, rotation) in rotations.into_iter().enumerate() {
        map.set_rotation(node, rotation.into_iter());
    }
    let (mut places, _) = Rim::add(&mut map, node_count, &[], None).positions(&map, context)?;
    places.truncate(node_count);
    Ok(Some(places))
}

/// The positions scaled so that the median edge has length 1, and moved to the origin.
pub(crate) fn normalised(positions: &[Point], edges: &[(usize, usize)]) -> Vec<Point> {
    let centre = centroid(positions);
    let extent = positions.iter().map(|p| p.distance(centre)).fold(0.0, f64::max);
    let lengths = edges.iter().map(|&(from, to)| positions[from].distance(positions[to]));
    let mut lengths: Vec<f64> = lengths.filter(|&length| length > 0.0).collect();
    lengths.sort_by(f64::total_cmp);
    let typical = lengths.get(lengths.len() / 2).copied();
    // One far node must not make the picture enormous.
    let unit = typical.unwrap_or(extent / 2.0).max(extent / (positions.len() as f64 + 4.0));
    positions.iter().map(|&p| if unit > 0.0 { (p - centre) / unit } else { Point::ZERO }).collect()
}

/// The coordinates of a point in a basis.
pub(crate) fn in_basis(p: Point, [a, b]: [Point; 2]) -> [f64; 2] {
    [p.cross(b) / a.cross(b), a.cross(p) / a.cross(b)]
}

/// The copy of a point in the parallelogram that the periods span from the origin.
pub(crate) fn into_cell(p: Point, periods: [Point; 2]) -> Point {
    let [i, j] = in_basis(p, periods);
    p - periods[0] * i.floor() - periods[1] * j.floor()
}

fn edge_ends(diagram: &Diagram) -> Vec<(usize, usize)> {
    diagram.edges().iter().map(|edge| (edge.white(), edge.black())).collect()
}

fn embedded_map(diagram: &Diagram, embedding: &Embedding) -> Map {
    let mut map = Map::new(diagram.node_count(), &edge_ends(diagram));
    for node in 0..diagram.node_count() {
        map.set_rotation(node, embedding.rotation(node).iter().copied());
    }
    map
}

fn routed(
    map: &Map,
    bundles: Vec<Vec<usize>>,
    places: &[Point],
    periods: [Point; 2],
) -> Vec<Bundle> {
    let bundle = |edges: Vec<usize>| {
        let sites = map.route(edges[0]).into_iter();
        Bundle {
            route: sites.map(|site| places[site.node] + site.offset(periods)).collect(),
            edges,
        }
    };
    bundles.into_iter().map(bundle).collect()
}

//! Tilings of the torus and their toric geometry.

use kasteleyn_math::dimer::{self, Monomial, Point, Polygon, Tiling};
use num_bigint::BigUint;

use crate::convert::{Edges, TORIC_DIAGRAM};
use crate::prelude::*;

const AMOEBAE: &str = "Kenyon, Okounkov, Sheffield, arXiv:math-ph/0311005";

pub(crate) const BUILTINS: &[Builtin] = &[
    Builtin::typed(topic::DIMERS, "toricDiagram[diagram]", typed!(toric_diagram))
        .remembered()
        .summary(
            "The toric diagram of a tiling of the torus, as a sorted list of `{{x, y}, \
             multiplicity}`.",
        )
        .definition(
            "The points are the windings of the perfect matchings around the torus, and a \
             multiplicity is the number of matchings at a point. They are in a normal form under \
             GL(2,Z) and shifts, so that equal geometries have equal points. The counts come from \
             the Kasteleyn determinant, exactly and without listing matchings.\n\nThe face labels \
             must give a torus without external edges, with every face a disk.",
        )
        .reference(AMOEBAE)
        .examples(&[
            (
                "toricDiagram[braneTiling[\"conifold\"]]",
                "{{{0, 0}, 1}, {{0, 1}, 1}, {{1, 0}, 1}, {{1, 1}, 1}}",
            ),
            ("Max[Last /@ toricDiagram[#]] & /@ toricPhases[braneTiling[\"F0\"]]", "{4, 5}"),
        ]),
    Builtin::typed(
        topic::DIMERS,
        "characteristicPolynomial[diagram, z, w, withedgeweights = True]",
        typed!(polynomial),
    )
    .summary("The determinant of a tiling's Kasteleyn matrix, with signs and windings.")
    .definition(
        "It has a term for each perfect matching: the product of its edges, times `z^x w^y` for \
         its point `{x, y}` in `toricDiagram`. The Kasteleyn signs are chosen so that a term is \
         positive when `x` and `y` are both even. If `withedgeweights` is False all edges are 1, \
         and the coefficients are the multiplicities, up to sign.",
    )
    .reference(AMOEBAE)
    .examples(&[
        ("characteristicPolynomial[braneTiling[\"conifold\"], z, w, False]", "1 - w - z - w*z"),
        ("Length[characteristicPolynomial[braneTiling[\"dP0\"], z, w]]", "6"),
    ]),
    Builtin::typed(topic::DIMERS, "consistentTilingQ[diagram]", typed!(is_consistent))
        .summary("Whether a diagram on the torus is a consistent tiling.")
        .definition(
            "True if its faces are disks and, on the plane that covers the torus, no zig-zag path \
             is closed, none crosses itself, and no two cross twice in the same order. The number \
             of faces is then twice the area of the toric diagram. Face labels that give another \
             surface are an error.",
        )
        .reference("Ishii, Ueda, arXiv:1012.5449")
        .examples(&[
            ("consistentTilingQ[braneTiling[\"dP3\"]]", "True"),
            ("consistentTilingQ[{{X[1,2] + X[2,1] + X[1,1] + Y[1,1]}}, {{}}, {}, {}]", "False"),
        ]),
    Builtin::typed(topic::DIMERS, "braneTiling[polygon, p?, q?]", typed!(brane_tiling))
        .summary("A consistent tiling of the torus with a given toric diagram.")
        .definition(
            "`polygon` is a list of lattice points, of which the convex hull counts, or a result \
             of `toricDiagram`, or one of the names \"C3\", \"conifold\", \"SPP\", \"F0\" to \
             \"F2\" and \"dP0\" to \"dP3\". `braneTiling[\"Y\", p, q]` is the cone over \
             Y^(p,q).\n\nThe tiling is built from a straight zig-zag path for each step around \
             the polygon, and Seiberg dualities then lower its number of fields. With up to 10 \
             faces it is the first of its `toricPhases`. Equivalent polygons give the same \
             tiling. The limit is 2000 faces.",
        )
        .reference("Fock, Marshakov, arXiv:1401.1606")
        .examples(&[
            (
                "braneTiling[{{0, 0}, {1, 0}, {0, 1}}]",
                "{{{X[1,1] + Y[1,1] + Z[1,1]}}, {{}}, {}, {}}",
            ),
            ("getNumberFaces[braneTiling[\"Y\", 3, 2]]", "6"),
        ]),
    Builtin::typed(topic::DIMERS, "toricPhases[diagram]", typed!(toric_phases))
        .remembered()
        .summary("Every tiling that Seiberg dualities reach from a consistent tiling.")
        .definition(
            "A duality is the square move on a face with four sides, followed by collapsing \
             bivalent nodes. Tilings count as one if they differ by relabelling, by W to -W, or \
             by reversal of all arrows. They get new labels and come in order of their numbers of \
             fields, so the list is the same from every phase.",
        )
        .reference("Hanany, Seong, arXiv:1201.2614")
        .examples(&[(
            "Length[Variables[#]] & /@ toricPhases[braneTiling[\"dP3\"]]",
            "{12, 14, 14, 18}",
        )]),
    Builtin::typed(topic::DIMERS, "rCharges[diagram]", typed!(r_charges))
        .summary(
            "The superconformal R-charges of a consistent tiling, as rules from edges to reals.",
        )
        .definition(
            "Charges add up to 2 around each node, and 1 - R adds up to 2 around each face. Among \
             those, these maximise the central charge a. They are found from the equivalent \
             minimum of the Sasaki-Einstein volume, which is unique, and are right to about 13 \
             digits.",
        )
        .reference("Butti, Zaffaroni, arXiv:hep-th/0506232")
        .examples(&[(
            "rCharges[braneTiling[\"conifold\"]]",
            "{X[1,2] -> 0.5, X[2,1] -> 0.5, Y[1,2] -> 0.5, Y[2,1] -> 0.5}",
        )]),
];

fn toric_diagram(ev: &mut Evaluator, diagram: Diagram) -> Result<Option<Expr>> {
    let entry = |(point, count): (Point, BigUint)| Expr::list([Expr::list(point), count.into()]);
    let points = Tiling::new(&diagram, ev.context())?.toric_diagram(ev.context());
    Ok(ev
        .or_null(points)?
        .map(|points| Expr::list(points.into_iter().map(entry)).with_meaning(TORIC_DIAGRAM)))
}

fn polynomial(
    ev: &mut Evaluator,
    diagram: Diagram,
    z: Expr,
    w: Expr,
    weighted: bool,
) -> Result<Option<Expr>> {
    let tiling = Tiling::new(&diagram, ev.context())?;
    let terms = tiling.characteristic_polynomial(weighted, ev.context());
    let Some(terms) = ev.or_null(terms)? else { return Ok(None) };
    ev.check_size(terms.iter().map(|term| term.edges().len() + 3).sum::<usize>())?;
    let edges = Edges::of(tiling.diagram());
    let term = |term: &Monomial| {
        let powers = [&z, &w].into_iter().zip(term.exponents()).filter(|(_, power)| *power != 0);
        let powers = powers
            .map(|(variable, power)| Expr::call(sym::Power, [variable.clone(), power.into()]));
        let weights = term.edges().iter().map(|edge| edges.get(edge));
        Expr::call(
            sym::Times,
            powers.chain(weights).chain([term.coefficient().clone().into()]).collect::<Vec<_>>(),
        )
    };
    Ok(Some(Expr::call(sym::Plus, terms.iter().map(term).collect::<Vec<_>>())))
}

fn is_consistent(ev: &mut Evaluator, diagram: Diagram) -> Result<bool> {
    Ok(dimer::is_consistent(&diagram, ev.context())?)
}

/// `{x, y}`, or `{{x, y}, multiplicity}`.
fn read_point(value: &Expr) -> Option<Point> {
    let [first, second] = value.as_list()? else { return None };
    match first.as_list() {
        Some([x, y]) => Some([x.as_i64()?, y.as_i64()?]),
        _ => Some([first.as_i64()?, second.as_i64()?]),
    }
}

fn brane_tiling(
    ev: &mut Evaluator,
    polygon: Written<Expr>,
    p: Written<Option<i64>>,
    q: Written<Option<i64>>,
) -> Result<Diagram> {
    let found = match polygon.as_str() {
        Some("Y" | "y") => Polygon::y(p.argument.int()?, q.argument.int()?),
        _ if p.argument.value().is_some() => {
            return Err(p.argument.bad("only the name \"Y\" takes the numbers p and q."));
        }
        Some(name) => Polygon::named(name),
        None => {
            let wanted = "a list of lattice points {x, y}, or a name in quotes such as \"dP1\"";
            let points = |list: &Expr| list.as_list()?.iter().map(read_point).collect();
            Polygon::hull(&polygon.argument.read::<Vec<_>>(wanted, points)?)
        }
    };
    let polygon = found.map_err(|error| polygon.argument.blame_math(error))?;
    Ok(dimer::brane_tiling(&polygon, ev.context())?)
}

fn toric_phases(ev: &mut Evaluator, diagram: Diagram) -> Result<Vec<Diagram>> {
    Ok(Tiling::new(&diagram, ev.context())?.toric_phases(ev.context())?)
}

fn r_charges(ev: &mut Evaluator, diagram: Diagram) -> Result<Vec<Expr>> {
    let tiling = Tiling::new(&diagram, ev.context())?;
    let (edges, charges) = (Edges::of(tiling.diagram()), tiling.r_charges()?);
    Ok(edges.all().iter().zip(charges).map(|(edge, charge)| Expr::rule(edge, charge)).collect())
}

//! On-shell forms.

use kasteleyn_math::on_shell_form::{self, MinorPolynomial, MinorProduct, OnShellForm};
use num_rational::BigRational;

use crate::convert::minor_value;
use crate::prelude::*;

pub(crate) const BUILTINS: &[Builtin] =
    &[Builtin::typed(topic::POSITROIDS, "onShellForm[diagram]", typed!(form))
        .remembered()
        .options("Summed -> False")
        .summary(
            "The on-shell form of a reduced top-dimensional diagram, as a factored function of \
             minors.",
        )
        .definition(
            "It is the function f, up to sign, such that the dlog form of the loop variables is f \
             times the measure of G(k,n). A minor is `HoldForm[minor][1, 2]`, with columns in \
             default order. Every factor is irreducible; one that is no single minor is one of \
             many equal sums, by the Plücker relations. The result is checked against the \
             Jacobian at a random point.\n\nWhere several values of the loop variables give one \
             point of the Grassmannian, a warning says how many. An f with two values is written \
             with a square root; one with more gives Null. `Summed -> True` gives instead the sum \
             of f over the preimages, which is always rational.",
        )
        .reference(
            "Franco, Galloni, Penante and Wen, arXiv:1502.02034; Bourjaily, Franco, Galloni and \
             Wen, arXiv:1607.01781",
        )
        .examples(&[
            (
                "ReleaseHold[onShellForm[topCell[2, 4]]]",
                "1/(minor[1, 2]*minor[1, 4]*minor[2, 3]*minor[3, 4])",
            ),
            ("onShellForm[mhvDiagram[{{1, 2, 3}, {1, 4, 5}, {2, 4, 6}, {3, 5, 6}}]]", ""),
        ])];

fn form(ev: &mut Evaluator, diagram: Diagram, summed: bool) -> Result<Option<Expr>> {
    let find = if summed { on_shell_form::summed_form } else { on_shell_form::on_shell_form };
    let Some(form) = ev.or_null(find(&diagram, ev.context()))? else { return Ok(None) };
    if form.map_degree() > 1 && !summed {
        let meaning = match form.root_part() {
            Some(_) => "The form has two values, one for each sign of the square root.",
            None => "The form has the same value at each preimage.",
        };
        let message = format!(
            "The map to the Grassmannian is not one to one but {} to one. {meaning}",
            form.map_degree()
        );
        ev.report(
            Error::new(message).with_hint("Summed -> True gives the sum over the preimages."),
        );
    }
    Ok(Some(form_value(&form)))
}

fn form_value(form: &OnShellForm) -> Expr {
    let root = form.root_part().map(|[outside, inside]| {
        Expr::product([product_value(outside), product_value(inside).pow(fraction(-1, 2))])
    });
    Expr::sum(root.into_iter().chain([product_value(form.rational_part())]))
}

fn fraction(above: i64, below: i64) -> Expr {
    BigRational::new(above.into(), below.into()).into()
}

fn product_value(product: &MinorProduct) -> Expr {
    let (above, below) = product.constant();
    let factors =
        product.factors().iter().map(|(factor, exponent)| polynomial_value(factor).pow(*exponent));
    Expr::product(factors.chain([fraction(above, below)]))
}

fn polynomial_value(polynomial: &MinorPolynomial) -> Expr {
    Expr::sum(polynomial.terms().map(|(coefficient, minors)| {
        Expr::product(minors.iter().map(|columns| minor_value(columns)).chain([coefficient.into()]))
    }))
}

//! How values show themselves in evcxr, the Rust kernel for Jupyter, which calls a method named
//! `evcxr_display` and reads what it prints.

use crate::{Diagram, EdgeName};
use itertools::Itertools;
use kasteleyn_base::markup::{escape_xml, print_for_evcxr};

fn name_html(name: &EdgeName) -> String {
    format!(
        "<i>{}</i><sub>{}</sub>",
        escape_xml(name.head()),
        escape_xml(&name.indices().iter().join(","))
    )
}

/// The Kasteleyn matrix, with node numbers from 1 and rules between the blocks.
fn kasteleyn_html(diagram: &Diagram) -> String {
    let whites = diagram.shape().white();
    let rule = |node: usize, first: usize, side: &str| {
        let starts_block =
            diagram.is_external(node) && (node == first || !diagram.is_external(node - 1));
        if starts_block { format!("border-{side}:1px solid;") } else { String::new() }
    };
    let entry = |white: usize, black: usize| {
        let edges =
            diagram.incident(white).iter().filter(|&&edge| diagram.edge(edge).black() == black);
        let sum = edges.map(|&edge| name_html(diagram.name(edge))).join(" + ");
        let style = rule(white, 0, "top") + &rule(black, whites, "left");
        format!(
            "<td style=\"text-align:center;{style}\">{}</td>",
            if sum.is_empty() { "0" } else { &sum }
        )
    };
    let blacks = || whites..diagram.node_count();
    let heading = |node: usize| format!("<th>{}</th>", node + 1);
    let row = |white| {
        format!("<tr>{}{}</tr>", heading(white), blacks().map(|black| entry(white, black)).join(""))
    };
    format!(
        "<table><tr><th></th>{}</tr>{}</table>",
        blacks().map(heading).join(""),
        (0..whites).map(row).join("")
    )
}

impl Diagram {
    /// Shows the Kasteleyn matrix in evcxr.
    pub fn evcxr_display(&self) {
        print_for_evcxr(&self.to_string(), &kasteleyn_html(self));
    }
}

impl EdgeName {
    /// Shows the name, with its indices as subscripts, in evcxr.
    pub fn evcxr_display(&self) {
        print_for_evcxr(&self.to_string(), &name_html(self));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_matrix_has_its_entries_and_rules() {
        let diagram = "{{{X[1,2] + a}}, {{0}}, {}, {}}".parse().unwrap();
        assert_eq!(
            super::kasteleyn_html(&diagram),
            "<table><tr><th></th><th>2</th><th>3</th></tr><tr><th>1</th>\
             <td style=\"text-align:center;\"><i>a</i><sub></sub> + <i>X</i><sub>1,2</sub></td>\
             <td style=\"text-align:center;border-left:1px solid;\">0</td></tr></table>"
        );
    }
}

//! HTML that reads well in a trusted notebook and in an untrusted one.
//!
//! JupyterLab strips MathML and `<style>` from an untrusted output. So each formula is there twice:
//! as hidden MathML, and as TeX for MathJax. The style swaps them, and its selectors start from the
//! style element itself, so that a trusted output does not reach into an untrusted neighbour.

use kasteleyn_base::markup::escape_xml;

use crate::notation::Notation;
use crate::{latex, mathml};

/// Colours come from the page's text, so both themes work. Tall parentheses are drawn as borders,
/// since glyphs stretch only where a mathematical font is installed.
pub const STYLE: &str = "\
    style+.kasteleyn-output .kasteleyn-mathml{display:inline!important}style+.kasteleyn-output \
     .kasteleyn-tex{display:none}.kasteleyn-output math{font-size:1.15em;padding:.15em \
     0;font-family:\"Latin Modern Math\",\"STIX Two Math\",\"Cambria Math\",\"DejaVu Math TeX \
     Gyre\",math,serif}.kasteleyn-output mtd{padding:.25em .5em}.kasteleyn-output \
     .kasteleyn-left>mtr>mtd{text-align:left;text-align:-webkit-left;justify-items:start}.kasteleyn-output \
     .kasteleyn-above{border-top:1px solid #8889}.kasteleyn-output \
     .kasteleyn-before{border-left:1px solid #8889}.kasteleyn-output \
     .kasteleyn-label>*{font-size:.85em;opacity:.75}.kasteleyn-output \
     .kasteleyn-tall{border:solid;border-width:0 .07em;border-radius:.5em/1.2em;padding:0 \
     .2em;margin:0 .1em}.kasteleyn-output .kasteleyn-tall>mo{display:none}";

/// One output, around formulas, notes and pictures.
pub(crate) fn document(body: &str) -> String {
    format!(
        "<style>{STYLE}</style><div class=\"kasteleyn-output\" \
         style=\"overflow-x:auto;overflow-y:hidden;padding:4px 0\">{body}</div>"
    )
}

/// Pieces are separate formulas, so that a long list or sum wraps.
pub(crate) fn formula(notation: &Notation) -> String {
    let pieces = notation.pieces();
    let mathml: Vec<_> = pieces.iter().map(mathml::inline).collect();
    let tex = |piece| format!("$\\displaystyle {}$", escape_xml(&latex::displayed(piece)));
    let tex: Vec<_> = pieces.iter().map(tex).collect();
    format!(
        "<span class=\"kasteleyn-mathml\" style=\"display:none\">{}</span><span \
         class=\"kasteleyn-tex\">{}</span>",
        mathml.join("<wbr>"),
        tex.join(" "),
    )
}

pub(crate) fn note(text: &str) -> String {
    format!("<div><small><em>{}</em></small></div>", escape_xml(text))
}

/// A picture with its data beside it, or below it in a narrow window.
pub(crate) fn side_by_side(picture: &str, data: &str) -> String {
    let part = "display:inline-block;vertical-align:middle;max-width:100%;margin-right:1em";
    format!("<div style=\"{part}\">{picture}</div> <div style=\"{part}\">{data}</div>")
}

"""A notebook written as a physicist writes: macros, numbered equations, spinor brackets in tables,
wide matrices and many diagrams. Run as a script, it saves itself under the name given."""

import sys

import nbformat
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as prose
from nbformat.v4 import new_notebook

MACROS = r"""
$$
\newcommand{\ab}[1]{\langle #1 \rangle}
\renewcommand{\sb}[1]{[#1]}
\newcommand{\Gr}[2][k]{G_{+}(#1,#2)}
\newcommand{\nn}{\nonumber}
\def\N{\mathcal{N}}
\DeclareMathOperator{\Vol}{Vol}
\DeclareMathOperator*{\Disc}{Disc}
$$
<!-- TODO: ask the referee -->
> **Abstract.** We list the on-shell diagrams of $\N = 4$ super Yang-Mills theory that enter the
> six-point amplitude \eqref{eq:nmhv}, with their cells in $\Gr{n}$ and $\Gr[3]{6}$. See
> [the tables](#Brackets-and-residues) and https://example.org/on-shell.
"""

CONVENTIONS = r"""
## Conventions

For massless momenta $p_{\alpha\dot\alpha} = \lambda_\alpha \tilde\lambda_{\dot\alpha}$ we have
$\not{p}\, u(p) = 0$, $\slashed{D}\psi = m\psi$ and $\not\!\partial$, with $ k = 2 $ for MHV, $a~b$ tied,
\(s_{ij} = \ab{ij}\sb{ji}\), $x \not\in S$, $x' \neq x''$ and $C^\perp \cdot \lambda = 0$. The
Parke-Taylor formula is
\begin{equation}
A_n^{\rm MHV} = {\delta^{4|8}\!\left(\sum_{i=1}^n \lambda_i \tilde\eta_i\right) \over
\ab{12}\ab{23}\cdots\ab{n1}} ,
\label{eq:pt}
\end{equation}
and the Grassmannian integral that generalises \eqref{eq:pt} is
\begin{align}
\mathscr{L}_{n,k} &= \int \frac{d^{k\times n} C}{\Vol GL(k)}\,
  \frac{\prod_{a=1}^{k} \delta^{4|4}(C_a \cdot \mathcal{Z})}{(1\cdots k)(2 \cdots
k{+}1)\cdots(n\cdots k{-}1)} \label{eq:L} \\
&= \sum_{\sigma} \operatorname*{Res}_{z = z_\sigma} \frac{\mathcal{A}(z)}{z} \nn \\
&= \Disc_{s>0} \boxed{\bm{\Omega}_\sigma \wedge \mathbf{x}} \quad \mbox{for all $n \geq 4$} .
\tag{$\star$} \label{eq:star}
\end{align}
There are ${n \choose k}$ minors in $\mathbb{C}^{\binom{n}{k}}$, and Eq. $\ref{eq:L}$ gives
\eqref{eq:star}. In the older style,
\begin{eqnarray}
\ket{\psi} &=& \sum_{I \subset [n]} \Delta_I(C) \ket{I} \nonumber \\
&& + \braket{\phi|\psi} \, \hat{H} \vec{v} - \bar\psi \gamma^\mu \widetilde{AB}\, \overline{MHV} ,
\end{eqnarray}
$$
\Omega = \frac{d\alpha_1}{\alpha_1} \wedge \frac{d\alpha_2}{\alpha_2}
- \sqrt[3]{1 + e^{-x^{2^{n}}}} + \underbrace{1 + \dots + 1}_{n \text{ times}} \xrightarrow{\epsilon
\to 0} \Bigl[ \left. \pdv{f}{x} \right|_{x=0} \Bigr]
$$
\[ \theta(x) = \begin{cases} 1 & \text{if } x > 0, \\ 0 & \text{otherwise,} \end{cases} \qquad
\left\{ C \,\middle|\, \frac{\Delta_{13}}{\Delta_{24}} > 0 \right\}, \qquad \sum_{\substack{i<j \\ j
\le n}} \mathfrak{su}(N),
\qquad \left(\begin{array}{c|c} A & B \\ \hline C & \color{red} D \end{array}\right) \]
The gauge is fixed by
\begin{pmatrix} 1 & 0 & -c_{13} & -c_{14} \\ 0 & 1 & c_{23} & c_{24} \end{pmatrix}
and the six-point amplitude, too long for a line, is
\begin{equation}\label{eq:nmhv}
A_6 = \frac{\langle 1|2+3|4]^3}{s_{234}\sb{23}\sb{34}\ab{56}\ab{61}\langle 5|3+4|2]}
+ \frac{\langle 3|4+5|6]^3}{s_{345}\sb{61}\sb{12}\ab{34}\ab{45}\langle 5|3+4|2]}
+ \frac{\langle 5|6+1|2]^3}{s_{561}\sb{45}\sb{56}\ab{12}\ab{23}\langle 1|5+6|4]}
+ \frac{\ab{12}^3\sb{45}^3}{s_{123}\ab{23}\sb{56}\langle 1|2+3|4]\langle 3|4+5|6]} .
\end{equation}
"""

TABLES = r"""
## Brackets and residues

| Cell | Residue | $|\sigma|$ | Remark |
|---|:-:|--:|---|
| $(123) = 0$ | $\dfrac{\langle 4|5+6|1]^3}{\ab{45}\sb{12}}$ | 8 | a *BCFW* term |
| $(234) = 0$ | $|\ab{12}|^2$ | 17 | see \eqref{eq:pt} |
| $(345) = 0$ | $\langle 1|P|2]$ | 29 | spurious: it cancels between neighbouring cells of any triangulation |

1. Bridges act as $c_b \mapsto c_b + \alpha c_a$:
   - a **white-black** bridge, `addBridge`;
   - its conjugate, by Łukasz and Erdős.
2. Square moves leave $\Omega$ alone.<sup>1</sup>

<p align="center"><img src="attachment:box.svg" width="90" alt="a box"><br>
<em>Figure 1: the box, $n = 4$.</em></p>
"""

BOX = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60">'
    '<path d="M0 0L15 15H45L60 0M0 60L15 45H45L60 60M15 15V45M45 15V45" fill="none" stroke="gray"/></svg>'
)

CELLS = [
    prose(MACROS),
    prose(CONVENTIONS),
    prose(TABLES, attachments={"box.svg": {"image/svg+xml": BOX}}),
    prose("## The top cell of $\\Gr[3]{7}$"),
    code("(* The square box first. *)\nbox = topCell[2, 4]"),
    code("pathMatrix[box]"),
    code("pathMatrix[topCell[3, 7]]"),
    code("MatrixForm[Table[x[i, j]^2, {i, 4}, {j, 30}]]"),
    code("Expand[(a + b + c)^7]/Expand[(a - 2 b + d)^6]"),
    prose("## Twenty diagrams"),
    code("Table[turnIntoGraph[topCell[2 + Mod[i, 2], 5 + Mod[i, 3]]], {i, 20}]"),
    prose("## A long table"),
    code(
        "TableForm[Table[{n, n^3, 1/n, Z[n]}, {n, 200}],\n"
        '  TableHeadings -> {None, {"n", "cube", "inverse", "edge"}}]'
    ),
    code('Print["The last is ", 200^3]; 200!'),
]


def notebook() -> nbformat.NotebookNode:
    metadata = {
        "title": r"On-shell diagrams of $\mathcal{N} = 4$: a supplement",
        "authors": [{"name": "Ada Ölander", "affiliation": "Institute of Examples"}, {"name": "B. Author"}],
    }
    made: nbformat.NotebookNode = new_notebook(cells=CELLS, metadata=metadata)
    return made


if __name__ == "__main__":
    nbformat.write(notebook(), sys.argv[1])

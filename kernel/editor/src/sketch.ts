// The drawing as an output that needs no kernel. The kernel's, in saved.rs, adds PNG and PDF.

import { html, svg } from "./dom";
import { type Drawing, nodesMissing } from "./drawing";
import { NODE_RADIUS, curves } from "./geometry";
import type { Bundle, Printout } from "./kernel";

const [INK, RED] = ["#141418", "#d03420"];
const MARGIN = 3 * NODE_RADIUS;

function sketch(drawing: Drawing): string {
  const span = (axis: "x" | "y"): [number, number] => {
    const values = drawing.nodes.length > 0 ? drawing.nodes.map((node) => node[axis]) : [0];
    return [Math.min(...values) - MARGIN, Math.max(...values) - Math.min(...values) + 2 * MARGIN];
  };
  const [[x, width], [y, height]] = [span("x"), span("y")];
  const edges = curves(drawing).map((curve, index) => {
    const edge = drawing.edges[index];
    const isFaulty = edge && nodesMissing(drawing, edge) > 0;
    const stroke = { stroke: isFaulty ? RED : INK, "stroke-dasharray": isFaulty ? "6 4" : "none" };
    return svg("path", { d: curve.path, fill: "none", ...stroke });
  });
  const nodes = drawing.nodes.map(({ x, y, white, external }) =>
    svg("circle", { cx: x, cy: y, r: NODE_RADIUS, fill: white ? "#fff" : INK, stroke: external ? RED : INK }),
  );
  const paper = svg("rect", { x, y, width, height, fill: "#fff" });
  const frame = { width, height, viewBox: `${x} ${y} ${width} ${height}`, "stroke-width": 2 };
  return new XMLSerializer().serializeToString(svg("svg", frame, paper, ...edges, ...nodes));
}

export function image(drawing: Drawing): HTMLImageElement {
  const alt = `A drawing with ${drawing.nodes.length} nodes and ${drawing.edges.length} edges`;
  return html("img", {
    alt,
    style: "max-width:100%",
    src: `data:image/svg+xml;base64,${btoa(sketch(drawing))}`,
  });
}

/** `opening` is the HTML with which the kernel starts this output. */
export function sketchedOutput(
  opening: string,
  drawing: Drawing,
  code: string,
  printouts: readonly Printout[],
): Bundle {
  const parts = [
    image(drawing).outerHTML,
    html("p", {}, "To go on with this drawing, run:").outerHTML,
    html("pre", { style: "white-space:pre-wrap;word-break:normal" }, code).outerHTML,
    ...printouts.map(
      (printout) =>
        html("p", {}, html("b", {}, printout.title), printout.stale ? " of an earlier drawing" : "")
          .outerHTML + printout.html,
    ),
  ];
  return {
    "text/html": `${opening}${parts.join("")}</div>`,
    "text/plain": code,
    "image/svg+xml": sketch(drawing),
  };
}

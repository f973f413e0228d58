// What is written under the canvas: the live line, work in hand, and results.

import { Region, button, html, row } from "./dom";
import * as edits from "./drawing";
import type { Editor } from "./editor";
import { curves, squareFaces } from "./geometry";
import type { Printout } from "./kernel";

export class Reports {
  readonly line = new Region(html("div", { class: "kst-row kst-status", role: "status" }));
  readonly details = new Region(row("details"));
  readonly work = new Region(html("div", { class: "kst-works" }));
  readonly printouts = new Region(html("div", { class: "kst-printouts" }));

  constructor(private readonly editor: Editor) {}

  update(): void {
    const { editor } = this;
    const { drawing, facts, tool, notice } = editor;
    this.line.show([drawing, facts.summary ?? String(facts.summary), editor.sharing.isUnheard], () =>
      this.status(),
    );
    this.details.show([notice, tool, drawing, tool === "remove" && facts.labels], () => this.toolDetails());

    // The kernel reports only on work that has taken a while.
    const slow = editor.work.filter((work) => work.job.progress !== undefined);
    this.work.show(
      slow.map((work) => work.job.id),
      () =>
        slow.map((work) =>
          row(
            "work",
            html("progress"),
            work.title,
            html("small"),
            button("Cancel", "", () => editor.cancel(work)),
          ),
        ),
    );
    this.work.element.querySelectorAll("small").forEach((note, index) => {
      note.textContent = slow[index]?.job.progress ?? "";
    });

    const printouts = editor.model.get("printouts");
    this.printouts.show([printouts, editor.model.get("reference")], () =>
      printouts.map((printout, index) => this.printout(printout, index)),
    );
  }

  private status(): (Node | string)[] {
    const { editor } = this;
    const { drawing } = editor;
    if (editor.sharing.isUnheard) {
      return [
        warning("The kernel is not answering, so cells do not have the latest edits. Copy code keeps them."),
      ];
    }
    if (drawing.nodes.length === 0) {
      const hint = "Drag to draw an edge. Click a node to swap its colour; right-click to make it external.";
      return [html("span", { class: "kst-hint" }, hint)];
    }
    if (!edits.isDiagram(drawing)) return this.faults();
    const { summary } = editor.facts;
    if (summary === undefined) return [html("span", { class: "kst-hint" }, "…")];
    if (summary === null) return [html("span", {}, "No perfect matching")];
    const fact = (...parts: (Node | string)[]): Node => html("span", { class: "kst-fact" }, ...parts);
    return [
      fact(html("i", {}, "k"), ` = ${summary.k}`),
      fact(html("i", {}, "n"), ` = ${summary.n}`),
      fact(`dimension ${summary.dimension}`),
      fact(summary.planar ? "planar" : "non-planar"),
      fact(summary.reduced ? "reduced" : "reducible"),
    ];
  }

  private faults(): Node[] {
    const { editor } = this;
    const { drawing } = editor;
    const faulty = drawing.edges.filter((edge) => edits.nodesMissing(drawing, edge) > 0);
    const [first] = faulty;
    if (!first)
      return [warning("An external node has more than one edge. Right-click it to make it internal.")];
    const ends = edits.nodesMissing(drawing, first) === 1 ? "two nodes of one colour" : "two external nodes";
    const mendAll = (): void => {
      const paths = curves(drawing);
      const mended = drawing.edges.reduce((result, edge, index) => {
        const curve = paths[index];
        return curve && faulty.includes(edge) ? edits.mendEdge(result, edge, curve.at) : result;
      }, drawing);
      editor.edit(mended);
    };
    const offer = faulty.length > 1 ? "Insert nodes" : "Insert a node";
    return [warning(`An edge joins ${ends}.`), button(offer, "Make every marked edge bipartite", mendAll)];
  }

  private toolDetails(): (Node | string)[] {
    const { editor } = this;
    const { drawing } = editor;
    if (editor.notice) return [html("span", {}, editor.notice)];
    if (editor.tool === "square") {
      const some = edits.isDiagram(drawing) && squareFaces(drawing).length > 0;
      return [html("span", { class: "kst-hint" }, some ? "Click a shaded face." : "No face is a square.")];
    }
    const numbers = editor.facts.labels?.nodes;
    if (editor.tool !== "remove" || !numbers || drawing.edges.length === 0) return [];
    const list = drawing.edges
      .map((edge, index) => ({ index, ends: edge.map((node) => numbers[node] ?? 0).sort((a, b) => a - b) }))
      .map(({ index, ends }) => ({ index, name: ends.join("–") }))
      .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
      .map(({ index, name }) =>
        button(name, "Remove this edge", () => editor.edit(edits.removeEdge(drawing, index))),
      );
    return [html("span", { class: "kst-hint" }, "Click a node, an edge, or one of"), ...list];
  }

  private printout(printout: Printout, index: number): HTMLElement {
    const body = html("div", { class: "kst-body" });
    // The kernel made this HTML, and escaped the text in it.
    body.innerHTML = printout.html;
    const reference = this.editor.model.get("reference");
    // Code is shown only while it gives this very result.
    const code = reference === null ? "" : (printout.code?.join(reference) ?? "");
    const heading = row(
      "heading",
      html("b", {}, printout.title),
      html(
        "span",
        { class: "kst-hint kst-spacer" },
        printout.stale ? "of an earlier drawing" : html("code", {}, code),
      ),
      button("Copy", "Copy the whole result as code", () => this.editor.copyResult(printout)),
      button("Dismiss", "Remove this result", () => this.editor.dismiss(index)),
    );
    return html("section", { class: `kst-printout ${printout.stale ? "kst-stale" : ""}` }, heading, body);
  }
}

function warning(text: string): HTMLElement {
  return html("span", { class: "kst-warning" }, text);
}

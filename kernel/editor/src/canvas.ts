// The drawing area, and what the pointer does in it.

import { svg } from "./dom";
import * as edits from "./drawing";
import type { Drawing, Point } from "./drawing";
import type { Editor } from "./editor";
import { type Box, NODE_RADIUS, PAGE, clamp, contains, curves, distance, nodeNear, viewOf } from "./geometry";
import { picture } from "./picture";

/** In screen pixels: a press that moves less is a click, and a node this near is under the pointer. */
const CLICK_SLOP = 5;
const LEAST_REACH = 10;
/** No double click lasts longer, in milliseconds. */
const DOUBLE_CLICK = 1000;

interface Press {
  readonly start: Point;
  readonly drawing: Drawing;
  readonly node?: number;
  readonly target: Element;
  /** What letting go now would give, once the press has become a drag. */
  preview?: Drawing;
  /** Whether it is the second press of a double click. */
  isRepeat?: boolean;
}

export class Canvas {
  readonly element = svg("svg", { class: "kst-canvas", role: "img", "aria-label": "The drawing" });
  private view: Box = PAGE;
  private layouts = -1;
  private press?: Press;
  /** When a click last added a node or swapped its colour. */
  private drewAt = -Infinity;

  constructor(private readonly editor: Editor) {
    this.element.addEventListener("pointerdown", (event) => this.down(event));
    this.element.addEventListener("mousedown", (event) => {
      if (this.press) this.press.isRepeat = event.detail > 1;
    });
    this.element.addEventListener("pointermove", (event) => this.move(event));
    this.element.addEventListener("pointerup", () => this.up());
    this.element.addEventListener("pointercancel", () => this.abandon());
    this.element.addEventListener("contextmenu", (event) => this.toggleExternal(event));
  }

  update(): void {
    const { editor } = this;
    // The kernel's echo of the last stroke is another object, and must not end this one.
    if (this.press && !edits.isSame(this.press.drawing, editor.drawing)) this.press = undefined;
    // The view stays still while it can, so that nothing moves from under the pointer.
    const fits = editor.drawing.nodes.every((node) => contains(this.view, node));
    if (!fits || this.layouts !== editor.layouts || editor.drawing.nodes.length === 0) {
      this.view = viewOf(editor.drawing);
      this.layouts = editor.layouts;
    }
    const { x, y, width, height } = this.view;
    this.element.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    this.element.dataset.tool = editor.tool;
    const preview = this.press?.preview;
    this.element.replaceChildren(
      ...picture(editor, preview ?? editor.drawing, !preview || editor.tool === "move"),
    );
  }

  /** Gives up the press in hand, and says whether there was one. */
  abandon(): boolean {
    const { press } = this;
    this.press = undefined;
    this.update();
    return press !== undefined;
  }

  private get unitsPerPixel(): number {
    return 1 / (this.element.getScreenCTM()?.a ?? 1);
  }

  private locate(event: MouseEvent): { point: Point; node?: number } {
    const onScreen = new DOMPoint(event.clientX, event.clientY);
    const point = clamp(onScreen.matrixTransform(this.element.getScreenCTM()?.inverse()), this.view);
    const reach = Math.max(NODE_RADIUS + 7, LEAST_REACH * this.unitsPerPixel);
    return { point, node: nodeNear(this.editor.drawing, point, reach) };
  }

  private down(event: PointerEvent): void {
    // On a Mac, a click with Control held is a right click.
    if (event.button !== 0 || event.ctrlKey || !event.isPrimary) return;
    const { point, node } = this.locate(event);
    this.press = { start: point, node, drawing: this.editor.drawing, target: event.target as Element };
    this.element.setPointerCapture(event.pointerId);
  }

  private move(event: PointerEvent): void {
    const { press } = this;
    if (!press) return;
    const { point, node } = this.locate(event);
    const { drawing, start } = press;
    const travelled = distance(start, point);
    if (!press.preview && travelled < CLICK_SLOP * this.unitsPerPixel) return;
    if (this.editor.tool === "move" && press.node !== undefined) {
      const { x, y } = edits.nodeAt(drawing, press.node);
      const to = clamp({ x: x + point.x - start.x, y: y + point.y - start.y }, this.view);
      press.preview = edits.changeNode(drawing, press.node, to);
    } else if (this.editor.tool === "draw") {
      const atStart = node === press.node && (node !== undefined || travelled < 2 * NODE_RADIUS);
      // A drag that has not yet left its start is still a click; one that has come back is nothing.
      if (!atStart)
        press.preview = edits.connect(drawing, press.node ?? start, node ?? point, this.editor.next);
      else if (press.preview) press.preview = drawing;
    }
    this.update();
  }

  private up(): void {
    const { press } = this;
    this.press = undefined;
    if (press?.preview) this.editor.edit(press.preview);
    else if (press) this.click(press);
  }

  private click({ start, drawing, node, target, isRepeat }: Press): void {
    const { editor } = this;
    // The first click changed what is under the pointer. Only Draw's own clicks are meant to follow fast.
    if (isRepeat && performance.now() - this.drewAt > DOUBLE_CLICK) return;
    this.drewAt = -Infinity;
    const data = (name: string): string | undefined =>
      target.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? undefined;
    const [mend, edge, corners] = [data("mend"), data("edge"), data("corners")];
    if (mend !== undefined) {
      const [ends, curve] = [drawing.edges[Number(mend)], curves(drawing)[Number(mend)]];
      if (ends && curve) editor.edit(edits.mendEdge(drawing, ends, curve.at));
    } else if (editor.tool === "draw" && node === undefined) {
      this.drewAt = performance.now();
      editor.edit(edits.addNode(drawing, start, editor.next));
    } else if (editor.tool === "draw" && node !== undefined) {
      this.drewAt = performance.now();
      editor.edit(edits.changeNode(drawing, node, { white: !edits.nodeAt(drawing, node).white }));
    } else if (editor.tool === "remove" && node !== undefined) {
      editor.edit(edits.removeNode(drawing, node));
    } else if (editor.tool === "remove" && edge !== undefined) {
      editor.edit(edits.removeEdge(drawing, Number(edge)));
    } else if (corners !== undefined) {
      editor.change("square", "Square move", corners.split(",").map(Number));
    }
  }

  private toggleExternal(event: MouseEvent): void {
    event.preventDefault();
    event.stopPropagation();
    this.press = undefined;
    const { node } = this.locate(event);
    if (node === undefined) return;
    const { drawing } = this.editor;
    this.editor.edit(edits.changeNode(drawing, node, { external: !edits.nodeAt(drawing, node).external }));
  }
}

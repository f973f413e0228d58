// An editor on screen. One editor may have several views.

import { Canvas } from "./canvas";
import { Controls } from "./controls";
import { html, row } from "./dom";
import type { Editor } from "./editor";
import { handleClicks, handleKeys, keepingFocus } from "./input";
import type { Keeper } from "./keeping";
import { Reports } from "./reports";
import { Shelf, keepButton } from "./shelf";

/** Fills `element`, and gives the function that ends the view. */
export function show(editor: Editor, keeper: Keeper, element: HTMLElement): () => void {
  const canvas = new Canvas(editor);
  const controls = new Controls(editor);
  const reports = new Reports(editor);
  const shelf = new Shelf(editor, keeper);
  const root = html(
    "div",
    { class: "kst-editor", tabindex: 0 },
    ...controls.above,
    canvas.element,
    reports.line.element,
    reports.details.element,
    controls.below,
    shelf.element,
    reports.work.element,
    reports.printouts.element,
  );
  // The saved copy shows only when the editor does not. A copied cell has one of the same class.
  const saved = `.${editor.model.get("saved_id")}`;
  const afterEditor = `.jp-OutputArea-child:has(.kst-editor) + .jp-OutputArea-child:has(${saved})`;
  const outsideLab = `${saved}:not(.jp-OutputArea-child *)`;
  element.append(html("style", {}, `${afterEditor}, ${outsideLab} { display: none !important }`), root);

  handleClicks(root);
  handleKeys(root, {
    undo: () => editor.travel("past"),
    redo: () => editor.travel("future"),
    abandon: () => canvas.abandon(),
    rerun: () => editor.kernel.askToResume(),
  });
  return editor.watch(() => {
    if (!editor.connected) return element.replaceChildren(stopped(editor, keeper));
    keepingFocus(root, () => [canvas, controls, reports, shelf].forEach((part) => part.update()));
  });
}

function stopped(editor: Editor, keeper: Keeper): HTMLElement {
  const isKept = editor.isUntouched || keeper.isInCode;
  const said = "This editor's kernel has stopped.";
  if (isKept) return row("stopped", `${said} Run the cell to go on.`);
  if (keeper.hasCell) {
    return row("stopped", `${said} To go on, keep the drawing in the cell and run that.`, keepButton(keeper));
  }
  // Here only the kernel writes the saved copy, and it may have missed the last edits.
  return row("stopped", `${said} To go on with the drawing, run:`, html("code", {}, editor.code));
}

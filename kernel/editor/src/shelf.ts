// The row that joins the editor to the notebook: its name, its earlier drawings, and its code.

import { drawingIn } from "./code";
import { Region, button, html, row } from "./dom";
import type { Draft } from "./drafts";
import { isSame } from "./drawing";
import type { Editor } from "./editor";
import type { Keeper } from "./keeping";
import { image } from "./sketch";

export class Shelf {
  readonly element: HTMLElement;
  private readonly name = html("input", { type: "text", placeholder: "name", "aria-label": "Name", size: 8 });
  private readonly reference = new Region(html("span", { class: "kst-hint kst-spacer kst-reference" }));
  private readonly offers = new Region(html("span", { class: "kst-offers" }));
  private readonly gallery = new Region(row("gallery"));
  private readonly keep: HTMLButtonElement;
  private readonly copy: HTMLButtonElement;
  private isOpen = false;

  constructor(
    private readonly editor: Editor,
    private readonly keeper: Keeper,
  ) {
    const rename = (): void => keeper.rename(this.name.value.trim());
    this.name.title = "A name by which drawnDiagram knows this editor";
    this.name.spellcheck = false;
    this.name.addEventListener("change", rename);
    // Shift+Enter runs the cell before the box reports a change.
    this.name.addEventListener("keydown", (event) => event.key === "Enter" && rename());
    this.keep = keepButton(keeper);
    this.copy = button("Copy code", "Copy the code that reopens this drawing", () =>
      editor.copy(editor.code, "Copied. Paste it in a cell to reopen this drawing."),
    );
    const line = row("shelf", this.name, this.reference.element, this.offers.element, this.keep, this.copy);
    this.element = html("div", {}, line, this.gallery.element);
  }

  update(): void {
    const { editor, keeper } = this;
    const { model, drawing } = editor;
    if (!this.name.matches(":focus")) this.name.value = model.get("name");
    const reference = model.get("reference");
    this.reference.show([reference, model.get("name")], () =>
      reference === null
        ? [model.get("name") ? "Another editor has this name." : "Name it to use it in a cell."]
        : ["In a cell: ", html("code", {}, reference)],
    );

    this.copy.disabled = drawing.nodes.length === 0;
    this.keep.hidden = !keeper.hasCell;
    this.keep.disabled = this.copy.disabled || keeper.isInCode;
    this.keep.classList.toggle("kst-urged", !this.keep.disabled && !editor.isUntouched);

    const drafts = keeper.drafts.offered;
    const isNews = ({ code }: Draft): boolean => !isSame(drawingIn(code) ?? drawing, drawing);
    const earlier = drafts.filter(isNews);
    const last = editor.isUntouched ? drafts.find(({ slot }) => slot === model.get("slot")) : undefined;
    this.isOpen &&= earlier.length > 0;
    this.offers.show([last, last && isNews(last), earlier.length, this.isOpen], () => {
      const restore = last && isNews(last) && this.restorer("Restore last drawing", last);
      if (restore) restore.classList.add("kst-urged");
      const opener = button(
        `Earlier drawings (${earlier.length})`,
        "What was drawn in this cell before",
        () => {
          this.isOpen = !this.isOpen;
          editor.redraw();
        },
      );
      opener.setAttribute("aria-expanded", String(this.isOpen));
      return [...(restore ? [restore] : []), ...(earlier.length > 0 ? [opener] : [])];
    });
    const shown = this.isOpen ? earlier : [];
    this.gallery.show(shown, () => shown.flatMap((draft) => this.card(draft)));
  }

  private restorer(label: string, { code }: Draft): HTMLButtonElement {
    return button(label, "Bring this drawing back; this can be undone", () => {
      const drawing = drawingIn(code);
      this.isOpen = false;
      if (drawing) this.editor.restore(drawing);
    });
  }

  private card(draft: Draft): HTMLElement[] {
    const drawing = drawingIn(draft.code);
    if (!drawing) return [];
    const when = new Date(draft.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const forget = button("Forget", "Delete this drawing for good", () => {
      this.keeper.drafts.forget(draft);
      this.editor.redraw();
    });
    const caption = html("small", { class: "kst-hint" }, draft.time > 0 ? when : "From any notebook");
    const actions = html("div", {}, this.restorer("Restore", draft), " ", forget);
    return [html("div", { class: "kst-draft" }, image(drawing), caption, actions)];
  }
}

export function keepButton(keeper: Keeper): HTMLButtonElement {
  const tip = "Write the drawing into the cell's code, so that running the cell gives it again";
  return button("Keep in cell", tip, () => keeper.keepInCell());
}

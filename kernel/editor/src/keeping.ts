// Keeps the notebook in step with the editor, so that what is on screen is what a save writes.
//
// An editor has two outputs: its widget, and after it the saved copy. Each edit is written into that copy
// at once, with no need of the kernel, whose fuller form then takes its place.

import { type Call, callsIn, drawingIn, renaming } from "./code";
import { Drafts } from "./drafts";
import { isSame } from "./drawing";
import type { Editor } from "./editor";
import type { SavedOutput } from "./kernel";
import { type Cell, Notebook, formOf, outputsOf, setOutput } from "./lab";
import { sketchedOutput } from "./sketch";

const WIDGET = "application/vnd.jupyter.widget-view+json";
/** How the saved copy of any editor starts, and of one in the first release, which kept no drafts. */
const SAVED_COPY = /^<div class="kasteleyn-drawing-/;
const FIRST_RELEASE = /^<div class="kasteleyn-drawing-\w+">/;

/** The metadata of a saved copy that the page has written. */
interface Stamp {
  readonly revision: string;
  readonly sketch?: true;
}

function writeName(cell: Cell, call: Call, name: string): void {
  const { start, end, text } = renaming(cell.sharedModel.getSource(), call, name);
  cell.sharedModel.updateSource(start, end, text);
}

export class Keeper {
  private readonly notebook?: Notebook;
  /** The id of the cell that the editor is in. */
  private home: string;
  private fromKernel?: SavedOutput;
  private source?: string;

  constructor(private readonly editor: Editor) {
    const { model, lifetime } = editor;
    this.home = model.get("cell");
    this.notebook = Notebook.of(model);
    model.on("change:revision", () => this.keep());
    editor.kernel.onSaved((output) => {
      this.fromKernel = output;
      this.writeOutput();
    });
    this.notebook?.onChange("cells", lifetime, () => this.settle());
    this.notebook?.onChange("content", lifetime, () => this.follow());
    this.settle();
    if (model.get("revision")) editor.kernel.askForSaved();
    // Without the file there is nothing to rescue.
    else this.rescue().catch(() => undefined);
  }

  get drafts(): Drafts {
    return new Drafts(`${this.notebook?.path ?? ""}:${this.home}`, this.cell);
  }

  /** Whether the page can write in the editor's cell. */
  get hasCell(): boolean {
    return this.cell !== undefined;
  }

  get isInCode(): boolean {
    return this.cell?.sharedModel.getSource().includes(this.editor.code) ?? false;
  }

  /** Puts the drawing in place of the call that opened the editor, or failing that in a new cell. */
  keepInCell(): void {
    const { cell, call, editor } = this;
    if (!cell) return;
    if (call) cell.sharedModel.updateSource(call.start, call.end, editor.code);
    else this.notebook?.insertBelow(cell, editor.code);
    editor.tell(
      call ? "" : "No call of drawGraph in this cell stands alone, so the code is in a new cell below.",
    );
  }

  /** The cell's code gets the name too, so that it lasts. */
  rename(name: string): void {
    const { cell, call, editor } = this;
    if (name === editor.model.get("name")) return;
    editor.rename(name);
    if (cell && call) {
      writeName(cell, call, name);
    } else if (name) {
      editor.tell(`To make the name last, give drawGraph ${JSON.stringify(name)} as its last argument.`);
    }
  }

  private get cell(): Cell | undefined {
    return this.notebook?.cell(this.home);
  }

  private get call(): Call | undefined {
    return this.cell && this.callIn(this.cell);
  }

  private callIn(cell: Cell): Call | undefined {
    const copies = outputsOf(cell).map((output) => formOf(output, "text/html"));
    const editors = copies.filter((html) => SAVED_COPY.test(html));
    const calls = callsIn(cell.sharedModel.getSource());
    return calls.length === editors.length ? calls[editors.findIndex(this.isOwn)] : undefined;
  }

  private readonly isOwn = (html: string): boolean => html.startsWith(this.editor.model.get("saved_opening"));

  /** Where this editor's saved copy is among a cell's outputs, or -1. */
  private placeIn(cell: Cell | undefined): number {
    return cell ? outputsOf(cell).findIndex((output) => this.isOwn(formOf(output, "text/html"))) : -1;
  }

  private keep(): void {
    const { model, drawing, isUntouched } = this.editor;
    if (this.notebook && this.placeIn(this.cell) < 0) return;
    if (!isUntouched) this.drafts.remember(model.get("draft"), model.get("slot"), drawing);
    this.writeOutput();
  }

  private writeOutput(): void {
    const { cell, fromKernel, editor } = this;
    const index = this.placeIn(cell);
    if (!cell || index < 0) return;
    const revision = editor.model.get("revision");
    const old = (cell.outputs?.get(index).metadata.kasteleyn ?? { revision: "" }) as Stamp;
    if (fromKernel?.revision === revision && (old.revision !== revision || old.sketch)) {
      setOutput(cell, index, fromKernel.data, { kasteleyn: { revision } satisfies Stamp });
    } else if (old.revision !== revision) {
      const opening = editor.model.get("saved_opening");
      const data = sketchedOutput(opening, editor.drawing, editor.code, editor.model.get("printouts"));
      setOutput(cell, index, data, { kasteleyn: { revision, sketch: true } satisfies Stamp });
    }
  }

  /** The outputs may come after the editor, as when a file is reverted or a cell's deletion undone. */
  private follow(): void {
    this.writeOutput();
    const source = this.cell?.sharedModel.getSource();
    if (source !== this.source) this.editor.redraw();
    this.source = source;
  }

  /** The editor follows a cell that is moved, and a cell that is copied gets an editor of its own. */
  private settle(): void {
    const holders = (this.notebook?.cells ?? []).filter((cell) => {
      const index = this.placeIn(cell);
      return index > 0 && WIDGET in (cell.outputs?.get(index - 1).data ?? {});
    });
    const home = holders.find((cell) => cell.id === this.home) ?? holders[0];
    if (home && home.id !== this.home) {
      this.home = home.id;
      this.editor.share({ cell: home.id });
    }
    for (const copy of holders) if (copy !== home) this.separate(copy);
    this.keep();
  }

  /** The copy is as the editor was when it was copied. Until the kernel answers, it is a picture. */
  private separate(copy: Cell): void {
    const [{ id }, index] = [copy, this.placeIn(copy)];
    const saved = outputsOf(copy)[index] ?? {};
    const drawing = drawingIn(formOf(saved, "text/plain"));
    setOutput(copy, index - 1, {});
    // Otherwise running the copy would take the name from this editor.
    const call = this.callIn(copy);
    if (call && this.editor.model.get("name")) writeName(copy, call, "");
    if (!drawing || !this.editor.connected) return;
    const printouts = this.editor
      .printoutsFor(drawing)
      .filter(({ html }) => formOf(saved, "text/html").includes(html));
    this.editor.kernel.start(
      "duplicate",
      { drawing, cell: id, printouts },
      {
        done: (outputs) => {
          const cell = this.notebook?.cell(id);
          const index = this.placeIn(cell);
          if (!cell || index < 1) return;
          setOutput(cell, index, outputs.saved);
          setOutput(cell, index - 1, outputs.view);
        },
        failed: (message) => this.editor.tell(`The copied cell has no editor: ${message}`),
      },
    );
  }

  /** Running a cell clears a drawing that the first release saved, so it is fetched from the file. */
  private async rescue(): Promise<void> {
    const { notebook, editor } = this;
    const slot = editor.model.get("slot");
    const isNeeded = (): boolean => this.hasCell && !this.drafts.own.some((draft) => draft.slot === slot);
    if (!notebook || !isNeeded()) return;
    const outputs = await notebook.outputsOnDisk(this.home);
    const saved = outputs.filter((output) => FIRST_RELEASE.test(formOf(output, "text/html")))[slot];
    const drawing = saved && drawingIn(formOf(saved, "text/plain"));
    if (!drawing?.nodes.length || isSame(drawing, editor.model.get("original")) || !isNeeded()) return;
    this.drafts.remember(`first-release-${slot}`, slot, drawing);
    editor.redraw();
  }
}

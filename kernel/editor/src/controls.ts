// The buttons and tick-boxes above and below the canvas.

import { button, html, row } from "./dom";
import { EMPTY, type Kind, isDiagram } from "./drawing";
import type { Editor, Tool } from "./editor";
import type { Overlay } from "./kernel";

const TOOLS: [Tool, string, string][] = [
  ["draw", "Draw", "Drag to draw an edge, click a node to swap its colour, right-click for external"],
  ["move", "Move", "Drag a node"],
  ["remove", "Remove", "Click a node or an edge"],
  ["square", "Square move", "Click a square face"],
];

const OVERLAYS: [Overlay, string, string][] = [
  ["nodes", "Node numbers", "The number of each node in the Kasteleyn matrix"],
  ["edges", "Edge names", "The name of each edge in the Kasteleyn matrix"],
  ["externals", "External numbers", "The column of each external node in the Grassmannian"],
  ["orientation", "Perfect orientation", "The default perfect orientation, which the path matrix uses"],
  ["removable", "Removable edges", "The edges whose removal leaves a reduced diagram one dimension lower"],
];

/** The controls are built once, so that they keep the keyboard's focus, and then only updated. */
export class Controls {
  readonly above: HTMLElement[];
  readonly below: HTMLElement;
  private readonly updates: (() => void)[] = [];

  constructor(private readonly editor: Editor) {
    const drawn = (): boolean => editor.drawing.nodes.length > 0;
    const sound = (): boolean => drawn() && isDiagram(editor.drawing);
    const tools = TOOLS.map(([tool, label, tip]) =>
      this.choice(
        label,
        tip,
        () => editor.tool === tool,
        () => editor.choose({ tool }),
      ),
    );
    this.above = [
      row(
        "tools",
        group("Tool", ...tools),
        group(
          "Colour of the next node",
          this.kind("White", "white", true),
          this.kind("Black", "white", false),
        ),
        group(
          "Place of the next node",
          this.kind("Internal", "external", false),
          this.kind("External", "external", true),
        ),
        html("span", { class: "kst-spacer" }),
        group(
          "History",
          this.action(
            "Undo",
            "Ctrl+Z",
            () => editor.model.get("history").past.length > 0,
            () => editor.travel("past"),
          ),
          this.action(
            "Redo",
            "Ctrl+Shift+Z",
            () => editor.model.get("history").future.length > 0,
            () => editor.travel("future"),
          ),
        ),
        this.action("Clear all", "Start again; this can be undone", drawn, () => editor.edit(EMPTY)),
      ),
      row("overlays", ...OVERLAYS.map((overlay) => this.tickBox(...overlay))),
    ];
    const print = (label: string, title: string, tip: string, enabled: () => boolean): HTMLElement =>
      this.action(label, tip, enabled, () => editor.print(title));
    this.below = row(
      "actions",
      this.computeMenu(sound),
      print("Print graph", "Graph", "Put the picture in the notebook", drawn),
      print(
        "Print Kasteleyn components",
        "Kasteleyn components",
        "Put the four blocks in the notebook",
        sound,
      ),
      html("span", { class: "kst-spacer" }),
      this.action("Collapse", "Collapse the bivalent nodes", sound, () =>
        editor.change("collapse", "Collapse"),
      ),
      this.action("Reduce", "Remove edges until the diagram is reduced", sound, () =>
        editor.change("reduce", "Reduce"),
      ),
      this.action("Tidy", "Lay the diagram out afresh", sound, () => editor.change("tidy", "Tidy")),
    );
  }

  update(): void {
    for (const update of this.updates) update();
  }

  private action(label: string, tip: string, enabled: () => boolean, act: () => void): HTMLButtonElement {
    const element = button(label, tip, act);
    this.updates.push(() => (element.disabled = !enabled()));
    return element;
  }

  private choice(label: string, tip: string, chosen: () => boolean, choose: () => void): HTMLElement {
    const element = button(label, tip, choose);
    this.updates.push(() => element.setAttribute("aria-pressed", String(chosen())));
    return element;
  }

  private kind(label: string, key: keyof Kind, value: boolean): HTMLElement {
    const { editor } = this;
    const name = label.toLowerCase();
    const element = this.choice(
      label,
      `The next node is ${name}`,
      () => editor.next[key] === value,
      () => editor.choose({ tool: "draw", next: { ...editor.next, [key]: value } }),
    );
    if (name !== "internal") element.prepend(html("span", { class: `kst-swatch kst-${name}` }));
    return element;
  }

  private tickBox(overlay: Overlay, label: string, tip: string): HTMLElement {
    const box = html("input", { type: "checkbox" });
    box.addEventListener("change", () => this.editor.show(overlay, box.checked));
    this.updates.push(() => (box.checked = this.editor.shows(overlay)));
    return html("label", { title: tip, class: `kst-show-${overlay}` }, box, label);
  }

  private computeMenu(enabled: () => boolean): HTMLElement {
    const menu = html("div", { class: "kst-menu", role: "menu", hidden: "" });
    const setOpen = (open: boolean): void => {
      menu.hidden = !open;
      opener.setAttribute("aria-expanded", String(open));
    };
    const opener = this.action("Compute", "Evaluate a function on the drawing", enabled, () => {
      setOpen(opener.getAttribute("aria-expanded") !== "true");
      opener.focus();
    });
    opener.setAttribute("aria-haspopup", "menu");
    for (const title of this.editor.model.get("computations")) {
      const item = button(title, "", () => {
        setOpen(false);
        opener.focus();
        this.editor.print(title);
      });
      item.setAttribute("role", "menuitem");
      menu.append(item);
    }
    const holder = html("div", { class: "kst-compute" }, opener, menu);
    // Safari gives a clicked button no focus, which would close the menu before the click.
    menu.addEventListener("mousedown", (event) => event.preventDefault());
    holder.addEventListener("focusout", (event) => {
      if (!holder.contains(event.relatedTarget as Node | null)) setOpen(false);
    });
    holder.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || menu.hidden) return;
      event.preventDefault();
      opener.focus();
      setOpen(false);
    });
    return holder;
  }
}

function group(label: string, ...buttons: HTMLElement[]): HTMLElement {
  return html("div", { class: "kst-group", role: "group", "aria-label": label }, ...buttons);
}

// The little that the editor uses of JupyterLab. anywidget's model leads there; other front ends have none.

import type { Model } from "./kernel";

interface Signal<T = unknown> {
  connect(slot: (sender: unknown, value: T) => void): unknown;
  disconnect(slot: (sender: unknown, value: T) => void): unknown;
}

interface List<T> {
  readonly length: number;
  get(index: number): T;
}

export interface Output {
  readonly data: Record<string, unknown>;
  readonly metadata: Record<string, unknown>;
}

export interface Cell {
  readonly id: string;
  readonly outputs?: List<Output> & { set(index: number, output: Output & { output_type: string }): void };
  readonly sharedModel: {
    getSource(): string;
    updateSource(start: number, end: number, text: string): void;
  };
  getMetadata(key: string): unknown;
  setMetadata(key: string, value: unknown): void;
  deleteMetadata(key: string): void;
}

interface Context {
  readonly path: string;
  readonly localPath: string;
  readonly urlResolver: { getDownloadUrl(path: string): Promise<string> };
  readonly model: {
    readonly cells: (List<Cell> & { readonly changed: Signal }) | null;
    readonly contentChanged: Signal;
    readonly sharedModel: { insertCell(index: number, cell: { cell_type: string; source: string }): unknown };
  };
}

interface Manager {
  readonly context?: Context | null;
  readonly kernel?: { readonly disposed: Signal; readonly statusChanged: Signal<string> } | null;
}

function listen<T>(signal: Signal<T> | undefined, until: AbortSignal, act: (value: T) => void): void {
  const slot = (_: unknown, value: T): void => act(value);
  signal?.connect(slot);
  until.addEventListener("abort", () => signal?.disconnect(slot));
}

/** A widget is told of a restart, but not of a kernel that is shut down, replaced or dead. */
export function onKernelEnd(model: Model, until: AbortSignal, act: () => void): void {
  const kernel = (model.widget_manager as Manager | undefined)?.kernel;
  listen(kernel?.disposed, until, act);
  listen(kernel?.statusChanged, until, (status) => {
    if (["dead", "terminating", "restarting", "autorestarting"].includes(status)) act();
  });
}

export class Notebook {
  private constructor(private readonly context: Context) {}

  static of(model: Model): Notebook | undefined {
    const context = (model.widget_manager as Manager | undefined)?.context;
    return context?.model.cells ? new Notebook(context) : undefined;
  }

  get path(): string {
    return this.context.path;
  }

  get cells(): Cell[] {
    const { cells } = this.context.model;
    return cells ? Array.from({ length: cells.length }, (_, index) => cells.get(index)) : [];
  }

  cell(id: string): Cell | undefined {
    return this.cells.find((cell) => cell.id === id);
  }

  insertBelow(cell: Cell, source: string): void {
    this.context.model.sharedModel.insertCell(this.cells.indexOf(cell) + 1, { cell_type: "code", source });
  }

  /** `act` waits for the change to end, since the notebook cannot be edited in the middle of one. */
  onChange(what: "cells" | "content", until: AbortSignal, act: () => void): void {
    const { cells, contentChanged } = this.context.model;
    listen(what === "cells" ? cells?.changed : contentChanged, until, () => queueMicrotask(act));
  }

  /** The outputs of a cell as its notebook was last saved. */
  async outputsOnDisk(id: string): Promise<Partial<Output>[]> {
    const url = await this.context.urlResolver.getDownloadUrl(this.context.localPath);
    const response = await fetch(url, { cache: "no-store" });
    const file = (await response.json()) as { cells: { id?: string; outputs?: Partial<Output>[] }[] };
    return file.cells.find((cell) => cell.id === id)?.outputs ?? [];
  }
}

/** One form of an output. A file holds it as a list of lines. */
export function formOf(output: Partial<Output>, media: string): string {
  const form = output.data?.[media];
  return typeof form === "string" ? form : Array.isArray(form) ? form.join("") : "";
}

export function outputsOf({ outputs }: Cell): Output[] {
  return outputs ? Array.from({ length: outputs.length }, (_, index) => outputs.get(index)) : [];
}

export function setOutput(cell: Cell, index: number, data: Output["data"], metadata = {}): void {
  cell.outputs?.set(index, { output_type: "display_data", data, metadata });
}

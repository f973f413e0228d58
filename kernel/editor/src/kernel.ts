// What the editor and the kernel say to each other. The other side is kernel/src/editor.

import type { Drawing } from "./drawing";
import type { History } from "./history";

export type Overlay = "nodes" | "edges" | "externals" | "orientation" | "removable";

/** A result under the canvas. */
export interface Printout {
  readonly title: string;
  /** The code that gives it in a cell: what comes before the drawing, and what after. */
  readonly code: readonly [string, string] | null;
  readonly html: string;
  /** What the Copy button copies. A long text is left out, and made again from `drawing` when wanted. */
  readonly text: string | null;
  readonly drawing?: Drawing;
  /** The shape of the drawing that it came from. */
  readonly shape: string;
  /** Whether the drawing now has another shape. */
  readonly stale: boolean;
}

/** What the kernel says of an editor. */
interface KernelState {
  /** The class of the ordinary output that holds the drawing in the saved notebook, and how its HTML starts. */
  saved_id: string;
  saved_opening: string;
  computations: readonly string[];
  /** The drawing that the cell's code gives, and the code for its edges' names. */
  original: Drawing;
  edge_names: string | null;
  /** Which of its cell's editors this is. */
  slot: number;
  /** The code that gives this drawing in a cell, unless another editor has taken that over. */
  reference: string | null;
}

/** What the page may change. */
export interface PageState {
  cell: string;
  name: string;
  drawing: Drawing;
  history: History;
  /** The draft that the edits in hand go to. */
  draft: string;
  overlays: readonly Overlay[];
  printouts: readonly Printout[];
  /** New with each change to what is saved, and "" before the first. */
  revision: string;
  /** Whether the page writes the saved output, which a late display update would then put back in time. */
  kept_by_page: boolean;
}

type SharedState = KernelState & PageState;

/** The part of anywidget's model that the editor uses. */
export interface Model {
  get<K extends keyof SharedState>(key: K): SharedState[K];
  set(changes: Partial<PageState>): void;
  send(content: unknown): void;
  on(event: string, listener: (content: never) => void): void;
  widget_manager?: unknown;
}

export interface Labels {
  readonly nodes: readonly number[];
  readonly externals: readonly (number | null)[];
  readonly edges: readonly string[];
}

export interface Summary {
  readonly k: number;
  readonly n: number;
  readonly dimension: number;
  readonly planar: boolean;
  readonly reduced: boolean;
}

/** The answer to each task. A diagram without a perfect matching has no summary and no orientation. */
export interface Answers {
  labels: Labels;
  summary: Summary | null;
  /** For each edge, whether it runs from black to white. */
  orientation: readonly boolean[] | null;
  removable: readonly boolean[];
  square: Drawing;
  collapse: Drawing;
  reduce: Drawing;
  tidy: Drawing;
  /** `overlay` shows the labels that the result uses. */
  print: Pick<Printout, "code" | "html" | "text"> & { overlay: Overlay | null };
  text: string;
  /** The two outputs of a new editor. */
  duplicate: { view: Bundle; saved: Bundle };
}

export interface Details {
  drawing: Drawing;
  corners?: number[];
  title?: string;
  cell?: string;
  printouts?: readonly Printout[];
}

export type Bundle = Record<string, unknown>;

export interface SavedOutput {
  readonly revision: string;
  readonly data: Bundle;
}

export function freshId(): string {
  return Math.random().toString(36).slice(2, 12);
}

interface Incoming {
  job?: string;
  answer?: unknown;
  error?: string;
  progress?: string;
  saved?: SavedOutput;
}

export interface Job {
  readonly id: string;
  progress?: string;
  cancel(): void;
}

export interface Callbacks<T> {
  done(answer: T): void;
  failed(message: string): void;
  progressed?(): void;
}

/** Runs tasks in the kernel. Nothing waits for them, and a cancelled one calls nobody back. */
export class Kernel {
  private readonly running = new Map<string, { job: Job; callbacks: Callbacks<never> }>();
  // Several pages may show one editor, and each hears the answers to all.
  private readonly page = freshId();
  private started = 0;

  constructor(private readonly model: Model) {
    model.on("msg:custom", this.receive);
  }

  onSaved(listener: (output: SavedOutput) => void): void {
    this.model.on("msg:custom", (message: Incoming) => message.saved && listener(message.saved));
  }

  askForSaved(): void {
    this.model.send({ save: true });
  }

  /** Has the next run of the cell go on with its editors as they are. */
  askToResume(): void {
    this.model.send({ resume: true });
  }

  start<K extends keyof Answers>(task: K, details: Details, callbacks: Callbacks<Answers[K]>): Job {
    const id = `${this.page}-${++this.started}`;
    const job = {
      id,
      cancel: (): void => {
        if (this.running.delete(id)) this.model.send({ cancel: id });
      },
    };
    this.running.set(id, { job, callbacks });
    this.model.send({ job: id, task, ...details });
    return job;
  }

  private readonly receive = (message: Incoming): void => {
    const id = message.job ?? "";
    const entry = this.running.get(id);
    if (!entry) return;
    if (message.progress !== undefined) {
      entry.job.progress = message.progress;
      entry.callbacks.progressed?.();
      return;
    }
    this.running.delete(id);
    if (message.error === undefined) entry.callbacks.done(message.answer as never);
    else entry.callbacks.failed(message.error);
  };
}

// The state of one editor: the drawing, its history, and what the kernel has said about it.

import { codeOf } from "./code";
import { type Drawing, type Kind, isDiagram, isSame, shapeOf } from "./drawing";
import { type History, type Moment, edited, travelled } from "./history";
import {
  type Answers,
  type Details,
  type Job,
  Kernel,
  type Model,
  type Overlay,
  type PageState,
  type Printout,
  freshId,
} from "./kernel";
import { Notebook, onKernelEnd } from "./lab";
import { Sharing } from "./sharing";

export type Tool = "draw" | "move" | "remove" | "square";
export type Change = "square" | "collapse" | "reduce" | "tidy";
type Fact = "labels" | "summary" | "orientation" | "removable";

export interface Work {
  readonly title: string;
  readonly job: Job;
  /** Set for work whose answer is of use only while the drawing stays as it was. */
  readonly task?: Fact | Change;
}

const FACT_TITLES: Record<Fact, string> = {
  labels: "Labels",
  summary: "Summary",
  orientation: "Perfect orientation",
  removable: "Removable edges",
};
const SLOW_OVERLAYS = ["orientation", "removable"] as const;

export class Editor {
  tool: Tool = "draw";
  next: Kind = { white: true, external: false };
  facts: Partial<Pick<Answers, Fact>> = {};
  work: Work[] = [];
  notice = "";
  connected = true;
  /** Goes up whenever the drawing is replaced by one that may need another view. */
  layouts = 0;
  readonly kernel: Kernel;
  readonly sharing: Sharing;
  private readonly ending = new AbortController();
  private readonly views = new Set<() => void>();
  /** The shape that `facts` are of. */
  private shape?: string;

  constructor(readonly model: Model) {
    this.kernel = new Kernel(model);
    this.sharing = new Sharing(model, this.redraw);
    model.on("change", this.refresh);
    model.on("comm_live_update", this.disconnect);
    onKernelEnd(model, this.lifetime, this.disconnect);
  }

  get lifetime(): AbortSignal {
    return this.ending.signal;
  }

  get drawing(): Drawing {
    return this.model.get("drawing");
  }

  /** Whether running the cell again would lose nothing. */
  get isUntouched(): boolean {
    return this.drawing.nodes.length === 0 || isSame(this.drawing, this.model.get("original"));
  }

  /** The code that reopens the drawing. */
  get code(): string {
    const keepsNames = shapeOf(this.drawing) === shapeOf(this.model.get("original"));
    return codeOf(this.drawing, keepsNames ? this.model.get("edge_names") : null, this.model.get("name"));
  }

  /** Calls `update` whenever there is something new to show, until the result is called. */
  watch(update: () => void): () => void {
    this.views.add(update);
    this.refresh();
    return () => this.views.delete(update);
  }

  readonly redraw = (): void => this.views.forEach((update) => update());

  tell(notice: string): void {
    this.notice = notice;
    this.redraw();
  }

  shows(overlay: Overlay): boolean {
    return this.model.get("overlays").includes(overlay);
  }

  show(overlay: Overlay, shown: boolean): void {
    const others = this.model.get("overlays").filter((other) => other !== overlay);
    this.share({ overlays: shown ? [...others, overlay] : others });
  }

  choose(choice: { tool: Tool; next?: Kind }): void {
    Object.assign(this, choice);
    this.tell("");
  }

  edit(drawing: Drawing): void {
    if (isSame(drawing, this.drawing)) return this.redraw();
    this.moveTo(edited(this.moment, drawing));
  }

  /** Brings back an earlier drawing, and leaves the present one among the drafts. */
  restore(drawing: Drawing): void {
    this.layouts++;
    this.moveTo(edited(this.moment, drawing), true);
  }

  travel(way: keyof History): void {
    const moment = travelled(this.moment, way);
    if (moment) this.moveTo(moment);
  }

  rename(name: string): void {
    this.revise({ name });
  }

  /** Has the kernel change the drawing. Any edit meanwhile cancels that. */
  change(task: Change, title: string, corners?: number[]): void {
    this.cancelWhere((work) => work.task !== undefined && !(work.task in FACT_TITLES));
    this.begin(task, title, { corners }, (drawing) => {
      if (task === "tidy") this.layouts++;
      if (task !== "tidy" && shapeOf(drawing) === this.shape) {
        this.notice = `${title} leaves this diagram as it is.`;
      } else {
        this.edit(drawing);
      }
    });
  }

  print(title: string): void {
    const { drawing } = this;
    const shape = shapeOf(drawing);
    this.begin("print", title, { title }, ({ overlay, ...result }) => {
      const others = this.model.get("printouts").filter((old) => old.title !== title || old.shape !== shape);
      const stale = shape !== shapeOf(this.drawing);
      const printout = { ...result, title, shape, stale, ...(result.text === null && { drawing }) };
      this.revise({ printouts: [printout, ...others] });
      if (overlay) this.show(overlay, true);
    });
  }

  /** The results, each marked by whether it is of this drawing. */
  printoutsFor(drawing: Drawing): Printout[] {
    const shape = shapeOf(drawing);
    return this.model.get("printouts").map((old) => ({ ...old, stale: old.shape !== shape }));
  }

  /** Shows the text where there is no clipboard, as on a page served without HTTPS from another machine. */
  copy(text: string, done: string): void {
    const write = async (): Promise<void> => navigator.clipboard.writeText(text);
    write().then(
      () => this.tell(done),
      () => this.tell(text),
    );
  }

  copyResult({ title, text, drawing = this.drawing }: Printout): void {
    const copy = (whole: string): void => this.copy(whole, `${title}: copied.`);
    if (text === null) this.begin("text", title, { title, drawing }, copy);
    else copy(text);
  }

  dismiss(index: number): void {
    this.revise({ printouts: this.model.get("printouts").filter((_, i) => i !== index) });
  }

  cancel(work: Work): void {
    this.cancelWhere((other) => other === work);
    for (const overlay of SLOW_OVERLAYS) if (work.task === overlay) this.show(overlay, false);
    this.redraw();
  }

  share(changes: Partial<PageState>): void {
    if (this.connected) this.sharing.share(changes);
  }

  close(): void {
    this.ending.abort();
    this.disconnect();
  }

  private get moment(): Moment {
    return { drawing: this.drawing, history: this.model.get("history") };
  }

  /** Asks for whatever is shown but not yet known. */
  private readonly refresh = (): void => {
    if (this.views.size === 0 || !this.connected) return this.redraw();
    if (shapeOf(this.drawing) !== this.shape) {
      this.shape = shapeOf(this.drawing);
      this.facts = {};
      this.cancelWhere((work) => work.task !== undefined);
      this.learn("labels");
      if (isDiagram(this.drawing)) this.learn("summary");
    }
    for (const overlay of SLOW_OVERLAYS) {
      const asked = overlay in this.facts || this.work.some((work) => work.task === overlay);
      if (!this.shows(overlay)) this.cancelWhere((work) => work.task === overlay);
      else if (!asked && isDiagram(this.drawing)) this.learn(overlay);
    }
    this.redraw();
  };

  private readonly disconnect = (): void => {
    this.connected = false;
    this.work = [];
    this.sharing.close();
    this.redraw();
  };

  private learn<K extends Fact>(fact: K): void {
    this.begin(fact, FACT_TITLES[fact], {}, (answer) => {
      this.facts = { ...this.facts, [fact]: answer };
    });
  }

  private begin<K extends Fact | Change | "print" | "text">(
    task: K,
    title: string,
    details: Partial<Details>,
    use: (answer: Answers[K]) => void,
  ): void {
    const end = (act: () => void): void => {
      this.work = this.work.filter((work) => work.job !== job);
      act();
      this.redraw();
    };
    const job = this.kernel.start(
      task,
      { drawing: this.drawing, ...details },
      {
        done: (answer) => end(() => use(answer)),
        failed: (message) => end(() => (this.notice = `${title}: ${message}`)),
        progressed: this.redraw,
      },
    );
    const name: Fact | Change | "print" | "text" = task;
    this.work.push({ title, job, task: name === "print" || name === "text" ? undefined : name });
  }

  private cancelWhere(test: (work: Work) => boolean): void {
    for (const work of this.work.filter(test)) work.job.cancel();
    this.work = this.work.filter((work) => !test(work));
  }

  /** Work that starts afresh goes to a new draft, so that it overwrites no other. */
  private moveTo({ drawing, history }: Moment, isFresh = this.isUntouched): void {
    this.notice = "";
    this.cancelWhere((work) => work.task !== undefined && !(work.task in FACT_TITLES));
    const draft = isFresh ? freshId() : this.model.get("draft");
    this.revise({ drawing, history, draft, printouts: this.printoutsFor(drawing) });
  }

  /** Changes what is saved. */
  private revise(changes: Partial<PageState>): void {
    this.share({ ...changes, revision: freshId(), kept_by_page: Notebook.of(this.model) !== undefined });
  }
}

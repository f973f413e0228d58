// Sends the page's changes to the kernel until it has them.
//
// The widget's own syncing would not do. It holds changes back behind an unanswered one, so a cell could
// run without them and one lost message would stop them all. And after a lost connection it puts the
// kernel's older state in place of the page's.

import { type Model, type PageState, freshId } from "./kernel";

/** How long the kernel may take to acknowledge a change, in milliseconds. */
const PATIENCE = 8000;

type Changes = Partial<PageState>;

export class Sharing {
  /** Whether changes have gone unanswered, as when the network is down. */
  isUnheard = false;
  private pending?: { change: Changes; id: string };
  private timer?: number;

  constructor(
    private readonly model: Model,
    private readonly redraw: () => void,
  ) {
    model.on("msg:custom", this.receive);
    model.on("change", () => queueMicrotask(this.insist));
  }

  share(changes: Changes): void {
    const news = this.news(changes);
    if (Object.keys(news).length === 0) return;
    this.pending = { change: { ...this.pending?.change, ...news }, id: freshId() };
    this.model.set(news);
    this.send();
  }

  close(): void {
    clearTimeout(this.timer);
    this.pending = undefined;
  }

  private news(changes: Changes): Changes {
    const differs = ([key, value]: [string, unknown]): boolean => {
      const old = this.model.get(key as keyof PageState);
      return old !== value && JSON.stringify(old) !== JSON.stringify(value);
    };
    return Object.fromEntries(Object.entries(changes).filter(differs));
  }

  private send(): void {
    this.model.send(this.pending);
    this.wait();
  }

  private wait(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.isUnheard = true;
      this.redraw();
      this.send();
    }, PATIENCE);
  }

  /** Puts back what a reconnection has overwritten. */
  private readonly insist = (): void => this.share(this.pending?.change ?? {});

  /** Every page hears every change, in the kernel's order, so all end on the last one. */
  private readonly receive = ({ changed, id }: { changed?: Changes; id?: string }): void => {
    if (!changed) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    if (id === this.pending?.id) this.pending = undefined;
    if (this.pending) this.wait();
    this.model.set(this.news({ ...changed, ...this.pending?.change }));
    if (!this.isUnheard) return;
    this.isUnheard = false;
    this.redraw();
  };
}

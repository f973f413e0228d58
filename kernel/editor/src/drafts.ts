// The drawings made in one cell, which running it again would otherwise lose.
//
// They are in the cell's metadata, which is saved, copied and moved with the cell, and in the browser's
// storage, which needs no saving.

import { codeOf, drawingIn } from "./code";
import type { Drawing } from "./drawing";
import type { Cell } from "./lab";

const METADATA = "kasteleyn";
const PREFIX = "kasteleyn-drafts:";
/** The first release kept one drawing for the whole browser. */
const LONE_DRAWING = "kasteleyn-drawing";
/** Each editor of a cell keeps this many of its newest drafts, and its largest. */
const NEWEST = 8;
const CELLS_IN_BROWSER = 50;

export interface Draft {
  readonly id: string;
  /** Which of the cell's editors it is from. */
  readonly slot: number;
  readonly time: number;
  readonly code: string;
}

export class Drafts {
  /** `place` tells the cell from all others that this browser sees. */
  constructor(
    private readonly place: string,
    private readonly cell?: Cell,
  ) {}

  /** The newest is first. */
  get own(): Draft[] {
    const all = [...draftsIn(this.cell?.getMetadata(METADATA)), ...draftsIn(stored(PREFIX + this.place))];
    all.sort((a, b) => b.time - a.time);
    return all.filter((draft, index) => all.findIndex(({ id }) => id === draft.id) === index);
  }

  get offered(): Draft[] {
    return [...this.own, ...loneDraft()];
  }

  remember(id: string, slot: number, drawing: Drawing): void {
    const [all, code] = [this.own, codeOf(drawing)];
    const siblings = all.filter((draft) => draft.slot === slot);
    // A drawing that is here already leaves every draft as it is, and only comes to the front.
    const twin = siblings.find((draft) => draft.code === code);
    if (twin && twin === siblings[0]) return this.write(all);
    const draft = { id: twin?.id ?? id, slot, time: Math.max(Date.now(), (all[0]?.time ?? 0) + 1), code };
    const ranked = [draft, ...siblings.filter((other) => other.id !== draft.id)];
    const largest = ranked.reduce((most, other) => (other.code.length > most.code.length ? other : most));
    const kept = ranked.filter((other, rank) => rank < NEWEST || other === largest);
    this.write([...kept, ...all.filter((other) => other.slot !== slot)].sort((a, b) => b.time - a.time));
  }

  forget({ id }: Draft): void {
    if (id === LONE_DRAWING) store(LONE_DRAWING, undefined);
    else this.write(this.own.filter((draft) => draft.id !== id));
  }

  private write(drawings: Draft[]): void {
    const value = drawings.length > 0 ? { drawings } : undefined;
    if (JSON.stringify(draftsIn(this.cell?.getMetadata(METADATA))) !== JSON.stringify(drawings)) {
      if (value) this.cell?.setMetadata(METADATA, value);
      else this.cell?.deleteMetadata(METADATA);
    }
    if (stored(PREFIX + this.place) === undefined) makeRoom();
    store(PREFIX + this.place, value);
  }
}

/** What is not a draft, as after an edit by hand, is passed over. */
function draftsIn(value: unknown): Draft[] {
  const drawings = (value as { drawings?: unknown } | null | undefined)?.drawings;
  return (Array.isArray(drawings) ? drawings : []).flatMap((item) => {
    const { id, slot, time, code } = (item ?? {}) as Partial<Record<keyof Draft, unknown>>;
    const isDraft =
      typeof id === "string" &&
      typeof slot === "number" &&
      typeof time === "number" &&
      typeof code === "string";
    return isDraft ? [{ id, slot, time, code }] : [];
  });
}

function loneDraft(): Draft[] {
  try {
    const code = codeOf((stored(LONE_DRAWING) as { drawing: Drawing }).drawing);
    return drawingIn(code) ? [{ id: LONE_DRAWING, slot: -1, time: 0, code }] : [];
  } catch {
    return [];
  }
}

// Storage may be full or forbidden. The cell's metadata then holds the drafts alone.

function stored(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "");
  } catch {
    return undefined;
  }
}

function store(key: string, value: unknown): void {
  try {
    if (value === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    return;
  }
}

function makeRoom(): void {
  try {
    const cells = Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => ({ key, time: draftsIn(stored(key))[0]?.time ?? 0 }))
      .sort((a, b) => b.time - a.time);
    for (const { key } of cells.slice(CELLS_IN_BROWSER - 1)) localStorage.removeItem(key);
  } catch {
    return;
  }
}

// @generated from kernel/editor/src by 'npm run build'. Do not edit.

// src/code.ts
var HEAD = "drawGraph";
function codeOf(drawing, edgeNames = null, name = "") {
  const list = (items) => `{${items.join(", ")}}`;
  const nodes = drawing.nodes.map(
    ({ x, y, white, external }) => list([`"${external ? "external " : ""}${white ? "white" : "black"}"`, x, y])
  );
  const edges = drawing.edges.map(([a, b]) => list([a + 1, b + 1]));
  const names = edgeNames === null ? "" : `, "Names" -> ${edgeNames}`;
  const stored2 = `<|"Version" -> 1, "Nodes" -> ${list(nodes)}, "Edges" -> ${list(edges)}${names}|>`;
  return `${HEAD}[${stored2}${name && `, ${JSON.stringify(name)}`}]`;
}
function drawingIn(code) {
  const fields = /^drawGraph\[<\|"Version" -> 1, "Nodes" -> \{(.*?)\}, "Edges" -> \{([\d{}, ]*)\}/.exec(code);
  if (!fields) return void 0;
  const [, nodeList = "", edgeList = ""] = fields;
  const nodes = [...nodeList.matchAll(/\{"(external )?(white|black)", (-?\d{1,6}), (-?\d{1,6})\}/g)].map(
    ([, external, colour, x, y]) => ({
      x: Number(x),
      y: Number(y),
      white: colour === "white",
      external: external !== void 0
    })
  );
  const edges = [...edgeList.matchAll(/\{(\d+), (\d+)\}/g)].map(([, a, b]) => [
    Number(a) - 1,
    Number(b) - 1
  ]);
  const drawing = { nodes, edges };
  const isSound = edges.every(([a, b]) => a !== b && a in nodes && b in nodes);
  return isSound && code.startsWith(codeOf(drawing).slice(0, -"|>]".length)) ? drawing : void 0;
}
function masked(source) {
  const piece = /\(\*|\*\)|"(?:[^"\\]|\\.)*"|./sy;
  let [result, depth] = ["", 0];
  for (let match; match = piece.exec(source); ) {
    let [text] = match;
    if (depth > 0 && text.startsWith('"')) [text, piece.lastIndex] = ['"', match.index + 1];
    if (text === "(*") depth++;
    result += depth > 0 ? " ".repeat(text.length) : text.startsWith('"') ? '"'.repeat(text.length) : text;
    if (text === "*)" && depth > 0) depth--;
  }
  return result;
}
function callsIn(source) {
  const text = masked(source);
  const calls = [];
  let depth = 0;
  let open;
  for (const { 0: token, index } of text.matchAll(/[\p{L}$][\p{L}\d$]*|<\||\|>|[[\]{}(),]/gu)) {
    if (token === HEAD) {
      const startsStatement = /(^|;|[\p{L}\d$"\]})][ \t\r]*\n)\s*$/u.test(text.slice(0, index));
      if (depth > 0 || !startsStatement || text[index + HEAD.length] !== "[") return [];
      open = { start: index, args: [index + HEAD.length + 1] };
    } else if (["[", "{", "(", "<|"].includes(token)) {
      depth++;
    } else if (token === "," && depth === 1) {
      open?.args.push(index + 1);
    } else if (["]", "}", ")", "|>"].includes(token) && --depth === 0 && open) {
      const isBare = text.slice(open.args[0], index).trim() === "";
      calls.push({ start: open.start, end: index + 1, args: isBare ? [] : open.args });
      open = void 0;
    }
  }
  return open ? [] : calls;
}
function renaming(source, { end, args }, name) {
  const close = end - 1;
  const last = args.at(-1) ?? close;
  const isNamed = args.length === 2 || args.length === 5 || /^\s*"+\s*$/.test(masked(source).slice(last, close));
  const follows = args.length > Number(isNamed);
  const start = isNamed ? last - Number(follows) : close;
  return { start, end: close, text: name && `${follows ? ", " : ""}${JSON.stringify(name)}` };
}

// src/drawing.ts
var EMPTY = { nodes: [], edges: [] };
function nodeAt(drawing, index) {
  const node = drawing.nodes[index];
  if (!node) throw new RangeError(`the drawing has no node ${index}`);
  return node;
}
function shapeOf(drawing) {
  const kinds = drawing.nodes.map((node) => Number(node.white) + 2 * Number(node.external));
  return `${kinds.join("")}:${drawing.edges.join(";")}`;
}
function isSame(a, b) {
  const places = (drawing) => drawing.nodes.map(({ x, y }) => `${x},${y}`).join(";");
  return shapeOf(a) === shapeOf(b) && places(a) === places(b);
}
function addNode(drawing, at, kind) {
  const node = { x: Math.round(at.x), y: Math.round(at.y), white: kind.white, external: kind.external };
  return { ...drawing, nodes: [...drawing.nodes, node] };
}
function changeNode(drawing, index, change) {
  const nodes = drawing.nodes.map((node, i) => i === index ? { ...node, ...change } : node);
  return { ...drawing, nodes };
}
function removeNode(drawing, index) {
  const renumber = (node) => node > index ? node - 1 : node;
  return {
    nodes: drawing.nodes.filter((_, i) => i !== index),
    edges: drawing.edges.filter((edge) => !edge.includes(index)).map(([a, b]) => [renumber(a), renumber(b)])
  };
}
function removeEdge(drawing, index) {
  return { ...drawing, edges: drawing.edges.filter((_, i) => i !== index) };
}
function connect(drawing, from, to, next) {
  let result = drawing;
  let external = next.external;
  const place = (end, other) => {
    if (typeof end === "number") return end;
    const neighbour = typeof other === "number" ? nodeAt(result, other) : void 0;
    const white = neighbour ? !neighbour.white : next.white;
    result = addNode(result, end, { white, external: external && !neighbour?.external });
    external = false;
    return result.nodes.length - 1;
  };
  const a = place(from, to);
  const b = place(to, a);
  return { ...result, edges: [...result.edges, [a, b]] };
}
function nodesMissing(drawing, [a, b]) {
  const [first, second] = [nodeAt(drawing, a), nodeAt(drawing, b)];
  if (first.white === second.white) return 1;
  return first.external && second.external ? 2 : 0;
}
function mendEdge(drawing, edge, along) {
  const count = nodesMissing(drawing, edge);
  let result = removeEdge(drawing, drawing.edges.indexOf(edge));
  let last = edge[0];
  for (let step = 1; step <= count; step++) {
    result = connect(result, last, along(step / (count + 1)), { white: true, external: false });
    last = result.nodes.length - 1;
  }
  return { ...result, edges: [...result.edges, [last, edge[1]]] };
}
function neighbours(drawing) {
  const lists = drawing.nodes.map(() => []);
  for (const [a, b] of drawing.edges) {
    lists[a]?.push(b);
    lists[b]?.push(a);
  }
  return lists;
}
function overloadedNodes(drawing) {
  return neighbours(drawing).flatMap(
    (list, index) => list.length > 1 && nodeAt(drawing, index).external ? [index] : []
  );
}
function isDiagram(drawing) {
  const sound = drawing.edges.every((edge) => nodesMissing(drawing, edge) === 0);
  return sound && overloadedNodes(drawing).length === 0;
}

// src/history.ts
var LONGEST = 2e5;
function splice(from, to) {
  const same = (index) => JSON.stringify(from.at(index)) === JSON.stringify(to.at(index));
  const shared = Math.min(from.length, to.length);
  let [before, after] = [0, 0];
  while (before < shared && same(before)) before++;
  while (before + after < shared && same(-1 - after)) after++;
  return [before, from.length - before - after, to.slice(before, to.length - after)];
}
function spliced(items, [start, count, others]) {
  return [...items.slice(0, start), ...others, ...items.slice(start + count)];
}
function withStep(steps, from, to) {
  const all = [...steps, [splice(from.nodes, to.nodes), splice(from.edges, to.edges)]];
  while (all.length > 1 && JSON.stringify(all).length > LONGEST) all.shift();
  return all;
}
function edited(now, drawing) {
  return { drawing, history: { past: withStep(now.history.past, drawing, now.drawing), future: [] } };
}
function travelled(now, way) {
  const step = now.history[way].at(-1);
  if (!step) return void 0;
  const drawing = { nodes: spliced(now.drawing.nodes, step[0]), edges: spliced(now.drawing.edges, step[1]) };
  const onward = now.history[way].slice(0, -1);
  const back = withStep(now.history[way === "past" ? "future" : "past"], drawing, now.drawing);
  return {
    drawing,
    history: way === "past" ? { past: onward, future: back } : { past: back, future: onward }
  };
}

// src/kernel.ts
function freshId() {
  return Math.random().toString(36).slice(2, 12);
}
var Kernel = class {
  constructor(model) {
    this.model = model;
    model.on("msg:custom", this.receive);
  }
  model;
  running = /* @__PURE__ */ new Map();
  // Several pages may show one editor, and each hears the answers to all.
  page = freshId();
  started = 0;
  onSaved(listener) {
    this.model.on("msg:custom", (message) => message.saved && listener(message.saved));
  }
  askForSaved() {
    this.model.send({ save: true });
  }
  /** Has the next run of the cell go on with its editors as they are. */
  askToResume() {
    this.model.send({ resume: true });
  }
  start(task, details, callbacks) {
    const id = `${this.page}-${++this.started}`;
    const job = {
      id,
      cancel: () => {
        if (this.running.delete(id)) this.model.send({ cancel: id });
      }
    };
    this.running.set(id, { job, callbacks });
    this.model.send({ job: id, task, ...details });
    return job;
  }
  receive = (message) => {
    const id = message.job ?? "";
    const entry = this.running.get(id);
    if (!entry) return;
    if (message.progress !== void 0) {
      entry.job.progress = message.progress;
      entry.callbacks.progressed?.();
      return;
    }
    this.running.delete(id);
    if (message.error === void 0) entry.callbacks.done(message.answer);
    else entry.callbacks.failed(message.error);
  };
};

// src/lab.ts
function listen(signal, until, act) {
  const slot = (_, value) => act(value);
  signal?.connect(slot);
  until.addEventListener("abort", () => signal?.disconnect(slot));
}
function onKernelEnd(model, until, act) {
  const kernel = model.widget_manager?.kernel;
  listen(kernel?.disposed, until, act);
  listen(kernel?.statusChanged, until, (status) => {
    if (["dead", "terminating", "restarting", "autorestarting"].includes(status)) act();
  });
}
var Notebook = class _Notebook {
  constructor(context) {
    this.context = context;
  }
  context;
  static of(model) {
    const context = model.widget_manager?.context;
    return context?.model.cells ? new _Notebook(context) : void 0;
  }
  get path() {
    return this.context.path;
  }
  get cells() {
    const { cells } = this.context.model;
    return cells ? Array.from({ length: cells.length }, (_, index) => cells.get(index)) : [];
  }
  cell(id) {
    return this.cells.find((cell) => cell.id === id);
  }
  insertBelow(cell, source) {
    this.context.model.sharedModel.insertCell(this.cells.indexOf(cell) + 1, { cell_type: "code", source });
  }
  /** `act` waits for the change to end, since the notebook cannot be edited in the middle of one. */
  onChange(what, until, act) {
    const { cells, contentChanged } = this.context.model;
    listen(what === "cells" ? cells?.changed : contentChanged, until, () => queueMicrotask(act));
  }
  /** The outputs of a cell as its notebook was last saved. */
  async outputsOnDisk(id) {
    const url = await this.context.urlResolver.getDownloadUrl(this.context.localPath);
    const response = await fetch(url, { cache: "no-store" });
    const file = await response.json();
    return file.cells.find((cell) => cell.id === id)?.outputs ?? [];
  }
};
function formOf(output, media) {
  const form = output.data?.[media];
  return typeof form === "string" ? form : Array.isArray(form) ? form.join("") : "";
}
function outputsOf({ outputs }) {
  return outputs ? Array.from({ length: outputs.length }, (_, index) => outputs.get(index)) : [];
}
function setOutput(cell, index, data, metadata = {}) {
  cell.outputs?.set(index, { output_type: "display_data", data, metadata });
}

// src/sharing.ts
var PATIENCE = 8e3;
var Sharing = class {
  constructor(model, redraw) {
    this.model = model;
    this.redraw = redraw;
    model.on("msg:custom", this.receive);
    model.on("change", () => queueMicrotask(this.insist));
  }
  model;
  redraw;
  /** Whether changes have gone unanswered, as when the network is down. */
  isUnheard = false;
  pending;
  timer;
  share(changes) {
    const news = this.news(changes);
    if (Object.keys(news).length === 0) return;
    this.pending = { change: { ...this.pending?.change, ...news }, id: freshId() };
    this.model.set(news);
    this.send();
  }
  close() {
    clearTimeout(this.timer);
    this.pending = void 0;
  }
  news(changes) {
    const differs = ([key, value]) => {
      const old = this.model.get(key);
      return old !== value && JSON.stringify(old) !== JSON.stringify(value);
    };
    return Object.fromEntries(Object.entries(changes).filter(differs));
  }
  send() {
    this.model.send(this.pending);
    this.wait();
  }
  wait() {
    this.timer ??= setTimeout(() => {
      this.timer = void 0;
      this.isUnheard = true;
      this.redraw();
      this.send();
    }, PATIENCE);
  }
  /** Puts back what a reconnection has overwritten. */
  insist = () => this.share(this.pending?.change ?? {});
  /** Every page hears every change, in the kernel's order, so all end on the last one. */
  receive = ({ changed, id }) => {
    if (!changed) return;
    clearTimeout(this.timer);
    this.timer = void 0;
    if (id === this.pending?.id) this.pending = void 0;
    if (this.pending) this.wait();
    this.model.set(this.news({ ...changed, ...this.pending?.change }));
    if (!this.isUnheard) return;
    this.isUnheard = false;
    this.redraw();
  };
};

// src/editor.ts
var FACT_TITLES = {
  labels: "Labels",
  summary: "Summary",
  orientation: "Perfect orientation",
  removable: "Removable edges"
};
var SLOW_OVERLAYS = ["orientation", "removable"];
var Editor = class {
  constructor(model) {
    this.model = model;
    this.kernel = new Kernel(model);
    this.sharing = new Sharing(model, this.redraw);
    model.on("change", this.refresh);
    model.on("comm_live_update", this.disconnect);
    onKernelEnd(model, this.lifetime, this.disconnect);
  }
  model;
  tool = "draw";
  next = { white: true, external: false };
  facts = {};
  work = [];
  notice = "";
  connected = true;
  /** Goes up whenever the drawing is replaced by one that may need another view. */
  layouts = 0;
  kernel;
  sharing;
  ending = new AbortController();
  views = /* @__PURE__ */ new Set();
  /** The shape that `facts` are of. */
  shape;
  get lifetime() {
    return this.ending.signal;
  }
  get drawing() {
    return this.model.get("drawing");
  }
  /** Whether running the cell again would lose nothing. */
  get isUntouched() {
    return this.drawing.nodes.length === 0 || isSame(this.drawing, this.model.get("original"));
  }
  /** The code that reopens the drawing. */
  get code() {
    const keepsNames = shapeOf(this.drawing) === shapeOf(this.model.get("original"));
    return codeOf(this.drawing, keepsNames ? this.model.get("edge_names") : null, this.model.get("name"));
  }
  /** Calls `update` whenever there is something new to show, until the result is called. */
  watch(update) {
    this.views.add(update);
    this.refresh();
    return () => this.views.delete(update);
  }
  redraw = () => this.views.forEach((update) => update());
  tell(notice) {
    this.notice = notice;
    this.redraw();
  }
  shows(overlay) {
    return this.model.get("overlays").includes(overlay);
  }
  show(overlay, shown) {
    const others = this.model.get("overlays").filter((other) => other !== overlay);
    this.share({ overlays: shown ? [...others, overlay] : others });
  }
  choose(choice) {
    Object.assign(this, choice);
    this.tell("");
  }
  edit(drawing) {
    if (isSame(drawing, this.drawing)) return this.redraw();
    this.moveTo(edited(this.moment, drawing));
  }
  /** Brings back an earlier drawing, and leaves the present one among the drafts. */
  restore(drawing) {
    this.layouts++;
    this.moveTo(edited(this.moment, drawing), true);
  }
  travel(way) {
    const moment = travelled(this.moment, way);
    if (moment) this.moveTo(moment);
  }
  rename(name) {
    this.revise({ name });
  }
  /** Has the kernel change the drawing. Any edit meanwhile cancels that. */
  change(task, title, corners) {
    this.cancelWhere((work) => work.task !== void 0 && !(work.task in FACT_TITLES));
    this.begin(task, title, { corners }, (drawing) => {
      if (task === "tidy") this.layouts++;
      if (task !== "tidy" && shapeOf(drawing) === this.shape) {
        this.notice = `${title} leaves this diagram as it is.`;
      } else {
        this.edit(drawing);
      }
    });
  }
  print(title) {
    const { drawing } = this;
    const shape = shapeOf(drawing);
    this.begin("print", title, { title }, ({ overlay, ...result }) => {
      const others = this.model.get("printouts").filter((old) => old.title !== title || old.shape !== shape);
      const stale = shape !== shapeOf(this.drawing);
      const printout = { ...result, title, shape, stale, ...result.text === null && { drawing } };
      this.revise({ printouts: [printout, ...others] });
      if (overlay) this.show(overlay, true);
    });
  }
  /** The results, each marked by whether it is of this drawing. */
  printoutsFor(drawing) {
    const shape = shapeOf(drawing);
    return this.model.get("printouts").map((old) => ({ ...old, stale: old.shape !== shape }));
  }
  /** Shows the text where there is no clipboard, as on a page served without HTTPS from another machine. */
  copy(text, done) {
    const write = async () => navigator.clipboard.writeText(text);
    write().then(
      () => this.tell(done),
      () => this.tell(text)
    );
  }
  copyResult({ title, text, drawing = this.drawing }) {
    const copy = (whole) => this.copy(whole, `${title}: copied.`);
    if (text === null) this.begin("text", title, { title, drawing }, copy);
    else copy(text);
  }
  dismiss(index) {
    this.revise({ printouts: this.model.get("printouts").filter((_, i) => i !== index) });
  }
  cancel(work) {
    this.cancelWhere((other) => other === work);
    for (const overlay of SLOW_OVERLAYS) if (work.task === overlay) this.show(overlay, false);
    this.redraw();
  }
  share(changes) {
    if (this.connected) this.sharing.share(changes);
  }
  close() {
    this.ending.abort();
    this.disconnect();
  }
  get moment() {
    return { drawing: this.drawing, history: this.model.get("history") };
  }
  /** Asks for whatever is shown but not yet known. */
  refresh = () => {
    if (this.views.size === 0 || !this.connected) return this.redraw();
    if (shapeOf(this.drawing) !== this.shape) {
      this.shape = shapeOf(this.drawing);
      this.facts = {};
      this.cancelWhere((work) => work.task !== void 0);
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
  disconnect = () => {
    this.connected = false;
    this.work = [];
    this.sharing.close();
    this.redraw();
  };
  learn(fact) {
    this.begin(fact, FACT_TITLES[fact], {}, (answer) => {
      this.facts = { ...this.facts, [fact]: answer };
    });
  }
  begin(task, title, details, use) {
    const end = (act) => {
      this.work = this.work.filter((work) => work.job !== job);
      act();
      this.redraw();
    };
    const job = this.kernel.start(
      task,
      { drawing: this.drawing, ...details },
      {
        done: (answer) => end(() => use(answer)),
        failed: (message) => end(() => this.notice = `${title}: ${message}`),
        progressed: this.redraw
      }
    );
    const name = task;
    this.work.push({ title, job, task: name === "print" || name === "text" ? void 0 : name });
  }
  cancelWhere(test) {
    for (const work of this.work.filter(test)) work.job.cancel();
    this.work = this.work.filter((work) => !test(work));
  }
  /** Work that starts afresh goes to a new draft, so that it overwrites no other. */
  moveTo({ drawing, history }, isFresh = this.isUntouched) {
    this.notice = "";
    this.cancelWhere((work) => work.task !== void 0 && !(work.task in FACT_TITLES));
    const draft = isFresh ? freshId() : this.model.get("draft");
    this.revise({ drawing, history, draft, printouts: this.printoutsFor(drawing) });
  }
  /** Changes what is saved. */
  revise(changes) {
    this.share({ ...changes, revision: freshId(), kept_by_page: Notebook.of(this.model) !== void 0 });
  }
};

// src/drafts.ts
var METADATA = "kasteleyn";
var PREFIX = "kasteleyn-drafts:";
var LONE_DRAWING = "kasteleyn-drawing";
var NEWEST = 8;
var CELLS_IN_BROWSER = 50;
var Drafts = class {
  /** `place` tells the cell from all others that this browser sees. */
  constructor(place, cell) {
    this.place = place;
    this.cell = cell;
  }
  place;
  cell;
  /** The newest is first. */
  get own() {
    const all = [...draftsIn(this.cell?.getMetadata(METADATA)), ...draftsIn(stored(PREFIX + this.place))];
    all.sort((a, b) => b.time - a.time);
    return all.filter((draft, index) => all.findIndex(({ id }) => id === draft.id) === index);
  }
  get offered() {
    return [...this.own, ...loneDraft()];
  }
  remember(id, slot, drawing) {
    const [all, code] = [this.own, codeOf(drawing)];
    const siblings = all.filter((draft2) => draft2.slot === slot);
    const twin = siblings.find((draft2) => draft2.code === code);
    if (twin && twin === siblings[0]) return this.write(all);
    const draft = { id: twin?.id ?? id, slot, time: Math.max(Date.now(), (all[0]?.time ?? 0) + 1), code };
    const ranked = [draft, ...siblings.filter((other) => other.id !== draft.id)];
    const largest = ranked.reduce((most, other) => other.code.length > most.code.length ? other : most);
    const kept = ranked.filter((other, rank) => rank < NEWEST || other === largest);
    this.write([...kept, ...all.filter((other) => other.slot !== slot)].sort((a, b) => b.time - a.time));
  }
  forget({ id }) {
    if (id === LONE_DRAWING) store(LONE_DRAWING, void 0);
    else this.write(this.own.filter((draft) => draft.id !== id));
  }
  write(drawings) {
    const value = drawings.length > 0 ? { drawings } : void 0;
    if (JSON.stringify(draftsIn(this.cell?.getMetadata(METADATA))) !== JSON.stringify(drawings)) {
      if (value) this.cell?.setMetadata(METADATA, value);
      else this.cell?.deleteMetadata(METADATA);
    }
    if (stored(PREFIX + this.place) === void 0) makeRoom();
    store(PREFIX + this.place, value);
  }
};
function draftsIn(value) {
  const drawings = value?.drawings;
  return (Array.isArray(drawings) ? drawings : []).flatMap((item) => {
    const { id, slot, time, code } = item ?? {};
    const isDraft = typeof id === "string" && typeof slot === "number" && typeof time === "number" && typeof code === "string";
    return isDraft ? [{ id, slot, time, code }] : [];
  });
}
function loneDraft() {
  try {
    const code = codeOf(stored(LONE_DRAWING).drawing);
    return drawingIn(code) ? [{ id: LONE_DRAWING, slot: -1, time: 0, code }] : [];
  } catch {
    return [];
  }
}
function stored(key) {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "");
  } catch {
    return void 0;
  }
}
function store(key, value) {
  try {
    if (value === void 0) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
  } catch {
    return;
  }
}
function makeRoom() {
  try {
    const cells = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map((key) => ({ key, time: draftsIn(stored(key))[0]?.time ?? 0 })).sort((a, b) => b.time - a.time);
    for (const { key } of cells.slice(CELLS_IN_BROWSER - 1)) localStorage.removeItem(key);
  } catch {
    return;
  }
}

// src/dom.ts
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}
function button(label2, tip, act) {
  const element = html("button", { type: "button", title: tip }, label2);
  element.addEventListener("click", act);
  return element;
}
var Region = class {
  constructor(element) {
    this.element = element;
  }
  element;
  key;
  show(key, build) {
    const text = JSON.stringify(key);
    if (text !== this.key) this.element.replaceChildren(...build());
    this.key = text;
  }
};
function row(name, ...children) {
  return html("div", { class: `kst-row kst-${name}` }, ...children);
}

// src/geometry.ts
var NODE_RADIUS = 9;
var PARALLEL_GAP = 22;
var PAGE = { x: 0, y: 0, width: 800, height: 420 };
function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
function shifted(from, angle, length) {
  return { x: from.x + length * Math.cos(angle), y: from.y + length * Math.sin(angle) };
}
function bearing(from, to) {
  return Math.atan2(to.y - from.y, to.x - from.x);
}
var Curve = class {
  constructor(from, to, bulge) {
    this.from = from;
    this.to = to;
    this.bulge = bulge;
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    this.control = shifted(middle, bearing(from, to) + Math.PI / 2, 2 * bulge);
  }
  from;
  to;
  bulge;
  control;
  at = (t) => {
    const mix = (axis) => (1 - t) ** 2 * this.from[axis] + 2 * t * (1 - t) * this.control[axis] + t ** 2 * this.to[axis];
    return { x: mix("x"), y: mix("y") };
  };
  get path() {
    return `M${this.from.x} ${this.from.y}Q${this.control.x} ${this.control.y} ${this.to.x} ${this.to.y}`;
  }
};
function curves(drawing) {
  const pair = (a, b) => `${Math.min(a, b)},${Math.max(a, b)}`;
  const totals = /* @__PURE__ */ new Map();
  const ranks = drawing.edges.map(([a, b]) => {
    const rank = totals.get(pair(a, b)) ?? 0;
    totals.set(pair(a, b), rank + 1);
    return rank;
  });
  return drawing.edges.map(([a, b], index) => {
    const offset = (ranks[index] ?? 0) - ((totals.get(pair(a, b)) ?? 1) - 1) / 2;
    return new Curve(nodeAt(drawing, a), nodeAt(drawing, b), Math.sign(b - a) * offset * PARALLEL_GAP);
  });
}
function nodeNear(drawing, point, reach) {
  let nearest;
  drawing.nodes.forEach((node, index) => {
    if (distance(node, point) <= reach) [nearest, reach] = [index, distance(node, point)];
  });
  return nearest;
}
function openDirection(node, others) {
  const angles = others.map((other) => bearing(node, other)).sort((a, b) => a - b);
  let best = { gap: 0, angle: -Math.PI / 4 };
  angles.forEach((angle, index) => {
    const gap = (angles[index + 1] ?? (angles[0] ?? 0) + 2 * Math.PI) - angle;
    if (gap > best.gap) best = { gap, angle: angle + gap / 2 };
  });
  return best.angle;
}
function contains(box, point) {
  const [x, y] = [point.x - box.x, point.y - box.y];
  return Math.min(x, y, box.width - x, box.height - y) >= NODE_RADIUS - 1;
}
function clamp(point, box) {
  const within = (value, start, length) => Math.round(Math.min(Math.max(value, start + NODE_RADIUS), start + length - NODE_RADIUS));
  return { x: within(point.x, box.x, box.width), y: within(point.y, box.y, box.height) };
}
function viewOf(drawing) {
  if (drawing.nodes.every((node) => contains(PAGE, node))) return PAGE;
  const extent = (axis) => {
    const values = drawing.nodes.map((node) => node[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [(low + high) / 2, high - low + 80];
  };
  const [[centreX, spanX], [centreY, spanY]] = [extent("x"), extent("y")];
  const width = Math.max(PAGE.width, spanX, spanY / 0.75);
  const height = Math.max(width * PAGE.height / PAGE.width, spanY);
  return { x: centreX - width / 2, y: centreY - height / 2, width, height };
}
function side(a, b, c) {
  return Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
}
function cross(a, b, c, d) {
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}
function encloses(corners, point) {
  const crossings = corners.filter((a, index) => {
    const b = corners[(index + 1) % corners.length] ?? a;
    const straddles = a.y > point.y !== b.y > point.y;
    return straddles && point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y);
  });
  return crossings.length % 2 === 1;
}
function squareFaces(drawing) {
  const internal = (index) => !nodeAt(drawing, index).external;
  const around = neighbours(drawing).map((list) => [...new Set(list)].filter(internal));
  const faces2 = [];
  around.forEach((list, a) => {
    const later = internal(a) ? list.filter((node) => node > a) : [];
    for (const b of later) {
      for (const d of later.filter((node) => node > b)) {
        for (const c of around[b]?.filter((node) => node > a && around[d]?.includes(node)) ?? []) {
          if (isFace(drawing, [a, b, c, d])) faces2.push([a, b, c, d]);
        }
      }
    }
  });
  return faces2;
}
function isFace(drawing, cycle) {
  const [a, b, c, d] = cycle.map((index) => nodeAt(drawing, index));
  if (cross(a, b, c, d) || cross(b, c, d, a)) return false;
  return drawing.nodes.every((node, index) => cycle.includes(index) || !encloses([a, b, c, d], node));
}

// src/sketch.ts
var [INK, RED] = ["#141418", "#d03420"];
var MARGIN = 3 * NODE_RADIUS;
function sketch(drawing) {
  const span = (axis) => {
    const values = drawing.nodes.length > 0 ? drawing.nodes.map((node) => node[axis]) : [0];
    return [Math.min(...values) - MARGIN, Math.max(...values) - Math.min(...values) + 2 * MARGIN];
  };
  const [[x, width], [y, height]] = [span("x"), span("y")];
  const edges = curves(drawing).map((curve, index) => {
    const edge = drawing.edges[index];
    const isFaulty = edge && nodesMissing(drawing, edge) > 0;
    const stroke = { stroke: isFaulty ? RED : INK, "stroke-dasharray": isFaulty ? "6 4" : "none" };
    return svg("path", { d: curve.path, fill: "none", ...stroke });
  });
  const nodes = drawing.nodes.map(
    ({ x: x2, y: y2, white, external }) => svg("circle", { cx: x2, cy: y2, r: NODE_RADIUS, fill: white ? "#fff" : INK, stroke: external ? RED : INK })
  );
  const paper = svg("rect", { x, y, width, height, fill: "#fff" });
  const frame = { width, height, viewBox: `${x} ${y} ${width} ${height}`, "stroke-width": 2 };
  return new XMLSerializer().serializeToString(svg("svg", frame, paper, ...edges, ...nodes));
}
function image(drawing) {
  const alt = `A drawing with ${drawing.nodes.length} nodes and ${drawing.edges.length} edges`;
  return html("img", {
    alt,
    style: "max-width:100%",
    src: `data:image/svg+xml;base64,${btoa(sketch(drawing))}`
  });
}
function sketchedOutput(opening, drawing, code, printouts) {
  const parts = [
    image(drawing).outerHTML,
    html("p", {}, "To go on with this drawing, run:").outerHTML,
    html("pre", { style: "white-space:pre-wrap;word-break:normal" }, code).outerHTML,
    ...printouts.map(
      (printout) => html("p", {}, html("b", {}, printout.title), printout.stale ? " of an earlier drawing" : "").outerHTML + printout.html
    )
  ];
  return {
    "text/html": `${opening}${parts.join("")}</div>`,
    "text/plain": code,
    "image/svg+xml": sketch(drawing)
  };
}

// src/keeping.ts
var WIDGET = "application/vnd.jupyter.widget-view+json";
var SAVED_COPY = /^<div class="kasteleyn-drawing-/;
var FIRST_RELEASE = /^<div class="kasteleyn-drawing-\w+">/;
function writeName(cell, call, name) {
  const { start, end, text } = renaming(cell.sharedModel.getSource(), call, name);
  cell.sharedModel.updateSource(start, end, text);
}
var Keeper = class {
  constructor(editor) {
    this.editor = editor;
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
    else this.rescue().catch(() => void 0);
  }
  editor;
  notebook;
  /** The id of the cell that the editor is in. */
  home;
  fromKernel;
  source;
  get drafts() {
    return new Drafts(`${this.notebook?.path ?? ""}:${this.home}`, this.cell);
  }
  /** Whether the page can write in the editor's cell. */
  get hasCell() {
    return this.cell !== void 0;
  }
  get isInCode() {
    return this.cell?.sharedModel.getSource().includes(this.editor.code) ?? false;
  }
  /** Puts the drawing in place of the call that opened the editor, or failing that in a new cell. */
  keepInCell() {
    const { cell, call, editor } = this;
    if (!cell) return;
    if (call) cell.sharedModel.updateSource(call.start, call.end, editor.code);
    else this.notebook?.insertBelow(cell, editor.code);
    editor.tell(
      call ? "" : "No call of drawGraph in this cell stands alone, so the code is in a new cell below."
    );
  }
  /** The cell's code gets the name too, so that it lasts. */
  rename(name) {
    const { cell, call, editor } = this;
    if (name === editor.model.get("name")) return;
    editor.rename(name);
    if (cell && call) {
      writeName(cell, call, name);
    } else if (name) {
      editor.tell(`To make the name last, give drawGraph ${JSON.stringify(name)} as its last argument.`);
    }
  }
  get cell() {
    return this.notebook?.cell(this.home);
  }
  get call() {
    return this.cell && this.callIn(this.cell);
  }
  callIn(cell) {
    const copies = outputsOf(cell).map((output) => formOf(output, "text/html"));
    const editors = copies.filter((html2) => SAVED_COPY.test(html2));
    const calls = callsIn(cell.sharedModel.getSource());
    return calls.length === editors.length ? calls[editors.findIndex(this.isOwn)] : void 0;
  }
  isOwn = (html2) => html2.startsWith(this.editor.model.get("saved_opening"));
  /** Where this editor's saved copy is among a cell's outputs, or -1. */
  placeIn(cell) {
    return cell ? outputsOf(cell).findIndex((output) => this.isOwn(formOf(output, "text/html"))) : -1;
  }
  keep() {
    const { model, drawing, isUntouched } = this.editor;
    if (this.notebook && this.placeIn(this.cell) < 0) return;
    if (!isUntouched) this.drafts.remember(model.get("draft"), model.get("slot"), drawing);
    this.writeOutput();
  }
  writeOutput() {
    const { cell, fromKernel, editor } = this;
    const index = this.placeIn(cell);
    if (!cell || index < 0) return;
    const revision = editor.model.get("revision");
    const old = cell.outputs?.get(index).metadata.kasteleyn ?? { revision: "" };
    if (fromKernel?.revision === revision && (old.revision !== revision || old.sketch)) {
      setOutput(cell, index, fromKernel.data, { kasteleyn: { revision } });
    } else if (old.revision !== revision) {
      const opening = editor.model.get("saved_opening");
      const data = sketchedOutput(opening, editor.drawing, editor.code, editor.model.get("printouts"));
      setOutput(cell, index, data, { kasteleyn: { revision, sketch: true } });
    }
  }
  /** The outputs may come after the editor, as when a file is reverted or a cell's deletion undone. */
  follow() {
    this.writeOutput();
    const source = this.cell?.sharedModel.getSource();
    if (source !== this.source) this.editor.redraw();
    this.source = source;
  }
  /** The editor follows a cell that is moved, and a cell that is copied gets an editor of its own. */
  settle() {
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
  separate(copy) {
    const [{ id }, index] = [copy, this.placeIn(copy)];
    const saved = outputsOf(copy)[index] ?? {};
    const drawing = drawingIn(formOf(saved, "text/plain"));
    setOutput(copy, index - 1, {});
    const call = this.callIn(copy);
    if (call && this.editor.model.get("name")) writeName(copy, call, "");
    if (!drawing || !this.editor.connected) return;
    const printouts = this.editor.printoutsFor(drawing).filter(({ html: html2 }) => formOf(saved, "text/html").includes(html2));
    this.editor.kernel.start(
      "duplicate",
      { drawing, cell: id, printouts },
      {
        done: (outputs) => {
          const cell = this.notebook?.cell(id);
          const index2 = this.placeIn(cell);
          if (!cell || index2 < 1) return;
          setOutput(cell, index2, outputs.saved);
          setOutput(cell, index2 - 1, outputs.view);
        },
        failed: (message) => this.editor.tell(`The copied cell has no editor: ${message}`)
      }
    );
  }
  /** Running a cell clears a drawing that the first release saved, so it is fetched from the file. */
  async rescue() {
    const { notebook, editor } = this;
    const slot = editor.model.get("slot");
    const isNeeded = () => this.hasCell && !this.drafts.own.some((draft) => draft.slot === slot);
    if (!notebook || !isNeeded()) return;
    const outputs = await notebook.outputsOnDisk(this.home);
    const saved = outputs.filter((output) => FIRST_RELEASE.test(formOf(output, "text/html")))[slot];
    const drawing = saved && drawingIn(formOf(saved, "text/plain"));
    if (!drawing?.nodes.length || isSame(drawing, editor.model.get("original")) || !isNeeded()) return;
    this.drafts.remember(`first-release-${slot}`, slot, drawing);
    editor.redraw();
  }
};

// src/picture.ts
var ROOM = 28;
function picture(editor, drawing, hasFacts) {
  const { labels, orientation, removable } = hasFacts ? editor.facts : {};
  const paths = curves(drawing);
  const below = editor.tool === "square" && isDiagram(drawing) ? faces(drawing) : [];
  const above = [];
  const taken = [...drawing.nodes];
  drawing.edges.forEach((edge, index) => {
    const curve = paths[index];
    if (!curve) return;
    const faulty = nodesMissing(drawing, edge) > 0;
    const marked = editor.shows("removable") && removable?.[index];
    const kind = faulty ? "kst-faulty" : marked ? "kst-removable" : "";
    below.push(
      svg(
        "g",
        { class: `kst-edge ${kind}`, "data-edge": index },
        svg("path", { class: "kst-reach", d: curve.path }),
        svg("path", { class: "kst-line", d: curve.path })
      )
    );
    if (faulty && editor.tool !== "remove") above.push(offer(curve.at(0.5), index));
    if (orientation && editor.shows("orientation")) {
      below.push(arrow(curve, nodeAt(drawing, edge[0]).white !== orientation[index]));
    }
    const name = labels?.edges[index];
    if (name && editor.shows("edges")) above.push(edgeName(curve, name, taken));
  });
  const overloaded = overloadedNodes(drawing);
  neighbours(drawing).forEach((others, index) => {
    const node = nodeAt(drawing, index);
    const kinds = [
      node.white ? "kst-white" : "kst-black",
      node.external ? "kst-external" : "",
      overloaded.includes(index) ? "kst-faulty" : ""
    ];
    const circle = (name, r) => svg("circle", { class: name, cx: node.x, cy: node.y, r });
    below.push(
      svg(
        "g",
        { class: `kst-node ${kinds.join(" ")}` },
        circle("kst-halo", NODE_RADIUS + 7),
        circle("kst-disc", NODE_RADIUS)
      )
    );
    const open = openDirection(
      node,
      others.map((other) => nodeAt(drawing, other))
    );
    const number = editor.shows("nodes") || editor.tool === "remove" ? labels?.nodes[index] : void 0;
    const column = editor.shows("externals") ? labels?.externals[index] : void 0;
    const apart = number && column ? 0.65 : 0;
    if (number) above.push(label("kst-node-number", shifted(node, open + apart, 21), number));
    if (column) above.push(label("kst-external-number", shifted(node, open - apart, 23), column));
  });
  return [...below, ...above];
}
function faces(drawing) {
  return squareFaces(drawing).map((corners) => {
    const points = corners.map((index) => nodeAt(drawing, index)).map(({ x, y }) => `${x},${y}`);
    return svg("polygon", { class: "kst-face", points: points.join(" "), "data-corners": corners.join() });
  });
}
function label(name, at, text) {
  return svg("text", { class: name, x: at.x, y: at.y }, String(text));
}
function edgeName(curve, name, taken) {
  const [, head = name, indices = ""] = /^([^[]+)\[(.+)\]$/.exec(name.replaceAll(" ", "")) ?? [];
  const halfWidth = 4 * head.length + 2.6 * indices.length;
  const normal = bearing(curve.from, curve.to) + Math.PI / 2;
  const clearance = 12 + Math.abs(Math.cos(normal)) * (halfWidth - 4);
  const sides = curve.bulge === 0 ? [-1, 1] : [Math.sign(curve.bulge)];
  const room = (at) => taken.reduce((least, to) => Math.min(least, distance(at, to)), ROOM);
  const place = [0.5, 0.38, 0.62].flatMap((t) => sides.map((side2) => shifted(curve.at(t), normal, side2 * clearance))).reduce((best, at) => room(at) > room(best) ? at : best);
  taken.push(place);
  const text = label("kst-edge-name", place, head);
  text.append(svg("tspan", { dy: 4 }, indices));
  return text;
}
function arrow(curve, forward) {
  const { x, y } = curve.at(0.5);
  const degrees = bearing(curve.from, curve.to) * 180 / Math.PI + (forward ? 0 : 180);
  const transform = `translate(${x} ${y}) rotate(${degrees})`;
  return svg("path", { class: "kst-arrow", d: "M7 0L-6 5.5L-3 0L-6 -5.5Z", transform });
}
function offer({ x, y }, edge) {
  return svg(
    "g",
    { class: "kst-offer", "data-mend": edge, transform: `translate(${x} ${y})` },
    svg("title", {}, "Insert a node"),
    svg("circle", { r: 9 }),
    svg("path", { d: "M-4.5 0H4.5M0 -4.5V4.5" })
  );
}

// src/canvas.ts
var CLICK_SLOP = 5;
var LEAST_REACH = 10;
var DOUBLE_CLICK = 1e3;
var Canvas = class {
  constructor(editor) {
    this.editor = editor;
    this.element.addEventListener("pointerdown", (event) => this.down(event));
    this.element.addEventListener("mousedown", (event) => {
      if (this.press) this.press.isRepeat = event.detail > 1;
    });
    this.element.addEventListener("pointermove", (event) => this.move(event));
    this.element.addEventListener("pointerup", () => this.up());
    this.element.addEventListener("pointercancel", () => this.abandon());
    this.element.addEventListener("contextmenu", (event) => this.toggleExternal(event));
  }
  editor;
  element = svg("svg", { class: "kst-canvas", role: "img", "aria-label": "The drawing" });
  view = PAGE;
  layouts = -1;
  press;
  /** When a click last added a node or swapped its colour. */
  drewAt = -Infinity;
  update() {
    const { editor } = this;
    if (this.press && !isSame(this.press.drawing, editor.drawing)) this.press = void 0;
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
      ...picture(editor, preview ?? editor.drawing, !preview || editor.tool === "move")
    );
  }
  /** Gives up the press in hand, and says whether there was one. */
  abandon() {
    const { press } = this;
    this.press = void 0;
    this.update();
    return press !== void 0;
  }
  get unitsPerPixel() {
    return 1 / (this.element.getScreenCTM()?.a ?? 1);
  }
  locate(event) {
    const onScreen = new DOMPoint(event.clientX, event.clientY);
    const point = clamp(onScreen.matrixTransform(this.element.getScreenCTM()?.inverse()), this.view);
    const reach = Math.max(NODE_RADIUS + 7, LEAST_REACH * this.unitsPerPixel);
    return { point, node: nodeNear(this.editor.drawing, point, reach) };
  }
  down(event) {
    if (event.button !== 0 || event.ctrlKey || !event.isPrimary) return;
    const { point, node } = this.locate(event);
    this.press = { start: point, node, drawing: this.editor.drawing, target: event.target };
    this.element.setPointerCapture(event.pointerId);
  }
  move(event) {
    const { press } = this;
    if (!press) return;
    const { point, node } = this.locate(event);
    const { drawing, start } = press;
    const travelled2 = distance(start, point);
    if (!press.preview && travelled2 < CLICK_SLOP * this.unitsPerPixel) return;
    if (this.editor.tool === "move" && press.node !== void 0) {
      const { x, y } = nodeAt(drawing, press.node);
      const to = clamp({ x: x + point.x - start.x, y: y + point.y - start.y }, this.view);
      press.preview = changeNode(drawing, press.node, to);
    } else if (this.editor.tool === "draw") {
      const atStart = node === press.node && (node !== void 0 || travelled2 < 2 * NODE_RADIUS);
      if (!atStart)
        press.preview = connect(drawing, press.node ?? start, node ?? point, this.editor.next);
      else if (press.preview) press.preview = drawing;
    }
    this.update();
  }
  up() {
    const { press } = this;
    this.press = void 0;
    if (press?.preview) this.editor.edit(press.preview);
    else if (press) this.click(press);
  }
  click({ start, drawing, node, target, isRepeat }) {
    const { editor } = this;
    if (isRepeat && performance.now() - this.drewAt > DOUBLE_CLICK) return;
    this.drewAt = -Infinity;
    const data = (name) => target.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? void 0;
    const [mend, edge, corners] = [data("mend"), data("edge"), data("corners")];
    if (mend !== void 0) {
      const [ends, curve] = [drawing.edges[Number(mend)], curves(drawing)[Number(mend)]];
      if (ends && curve) editor.edit(mendEdge(drawing, ends, curve.at));
    } else if (editor.tool === "draw" && node === void 0) {
      this.drewAt = performance.now();
      editor.edit(addNode(drawing, start, editor.next));
    } else if (editor.tool === "draw" && node !== void 0) {
      this.drewAt = performance.now();
      editor.edit(changeNode(drawing, node, { white: !nodeAt(drawing, node).white }));
    } else if (editor.tool === "remove" && node !== void 0) {
      editor.edit(removeNode(drawing, node));
    } else if (editor.tool === "remove" && edge !== void 0) {
      editor.edit(removeEdge(drawing, Number(edge)));
    } else if (corners !== void 0) {
      editor.change("square", "Square move", corners.split(",").map(Number));
    }
  }
  toggleExternal(event) {
    event.preventDefault();
    event.stopPropagation();
    this.press = void 0;
    const { node } = this.locate(event);
    if (node === void 0) return;
    const { drawing } = this.editor;
    this.editor.edit(changeNode(drawing, node, { external: !nodeAt(drawing, node).external }));
  }
};

// src/controls.ts
var TOOLS = [
  ["draw", "Draw", "Drag to draw an edge, click a node to swap its colour, right-click for external"],
  ["move", "Move", "Drag a node"],
  ["remove", "Remove", "Click a node or an edge"],
  ["square", "Square move", "Click a square face"]
];
var OVERLAYS = [
  ["nodes", "Node numbers", "The number of each node in the Kasteleyn matrix"],
  ["edges", "Edge names", "The name of each edge in the Kasteleyn matrix"],
  ["externals", "External numbers", "The column of each external node in the Grassmannian"],
  ["orientation", "Perfect orientation", "The default perfect orientation, which the path matrix uses"],
  ["removable", "Removable edges", "The edges whose removal leaves a reduced diagram one dimension lower"]
];
var Controls = class {
  constructor(editor) {
    this.editor = editor;
    const drawn = () => editor.drawing.nodes.length > 0;
    const sound = () => drawn() && isDiagram(editor.drawing);
    const tools = TOOLS.map(
      ([tool, label2, tip]) => this.choice(
        label2,
        tip,
        () => editor.tool === tool,
        () => editor.choose({ tool })
      )
    );
    this.above = [
      row(
        "tools",
        group("Tool", ...tools),
        group(
          "Colour of the next node",
          this.kind("White", "white", true),
          this.kind("Black", "white", false)
        ),
        group(
          "Place of the next node",
          this.kind("Internal", "external", false),
          this.kind("External", "external", true)
        ),
        html("span", { class: "kst-spacer" }),
        group(
          "History",
          this.action(
            "Undo",
            "Ctrl+Z",
            () => editor.model.get("history").past.length > 0,
            () => editor.travel("past")
          ),
          this.action(
            "Redo",
            "Ctrl+Shift+Z",
            () => editor.model.get("history").future.length > 0,
            () => editor.travel("future")
          )
        ),
        this.action("Clear all", "Start again; this can be undone", drawn, () => editor.edit(EMPTY))
      ),
      row("overlays", ...OVERLAYS.map((overlay) => this.tickBox(...overlay)))
    ];
    const print = (label2, title, tip, enabled) => this.action(label2, tip, enabled, () => editor.print(title));
    this.below = row(
      "actions",
      this.computeMenu(sound),
      print("Print graph", "Graph", "Put the picture in the notebook", drawn),
      print(
        "Print Kasteleyn components",
        "Kasteleyn components",
        "Put the four blocks in the notebook",
        sound
      ),
      html("span", { class: "kst-spacer" }),
      this.action(
        "Collapse",
        "Collapse the bivalent nodes",
        sound,
        () => editor.change("collapse", "Collapse")
      ),
      this.action(
        "Reduce",
        "Remove edges until the diagram is reduced",
        sound,
        () => editor.change("reduce", "Reduce")
      ),
      this.action("Tidy", "Lay the diagram out afresh", sound, () => editor.change("tidy", "Tidy"))
    );
  }
  editor;
  above;
  below;
  updates = [];
  update() {
    for (const update of this.updates) update();
  }
  action(label2, tip, enabled, act) {
    const element = button(label2, tip, act);
    this.updates.push(() => element.disabled = !enabled());
    return element;
  }
  choice(label2, tip, chosen, choose) {
    const element = button(label2, tip, choose);
    this.updates.push(() => element.setAttribute("aria-pressed", String(chosen())));
    return element;
  }
  kind(label2, key, value) {
    const { editor } = this;
    const name = label2.toLowerCase();
    const element = this.choice(
      label2,
      `The next node is ${name}`,
      () => editor.next[key] === value,
      () => editor.choose({ tool: "draw", next: { ...editor.next, [key]: value } })
    );
    if (name !== "internal") element.prepend(html("span", { class: `kst-swatch kst-${name}` }));
    return element;
  }
  tickBox(overlay, label2, tip) {
    const box = html("input", { type: "checkbox" });
    box.addEventListener("change", () => this.editor.show(overlay, box.checked));
    this.updates.push(() => box.checked = this.editor.shows(overlay));
    return html("label", { title: tip, class: `kst-show-${overlay}` }, box, label2);
  }
  computeMenu(enabled) {
    const menu = html("div", { class: "kst-menu", role: "menu", hidden: "" });
    const setOpen = (open) => {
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
    menu.addEventListener("mousedown", (event) => event.preventDefault());
    holder.addEventListener("focusout", (event) => {
      if (!holder.contains(event.relatedTarget)) setOpen(false);
    });
    holder.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || menu.hidden) return;
      event.preventDefault();
      opener.focus();
      setOpen(false);
    });
    return holder;
  }
};
function group(label2, ...buttons) {
  return html("div", { class: "kst-group", role: "group", "aria-label": label2 }, ...buttons);
}

// src/input.ts
function handleKeys(root, keys) {
  root.addEventListener("keydown", (event) => {
    const withControl = event.ctrlKey || event.metaKey;
    const letter = withControl && !event.altKey ? event.key.toLowerCase() : "";
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (event.key === "Enter" && (withControl || event.shiftKey || event.altKey)) return keys.rerun();
    if (letter === "z" || letter === "y") {
      event.stopPropagation();
      if (isTyping) return;
      event.preventDefault();
      if (letter === "z" && !event.shiftKey) keys.undo();
      else keys.redo();
    } else if (!withControl && !event.altKey && !/^F\d+$/.test(event.key)) {
      event.stopPropagation();
      const isLeaving = event.key === "Escape" && !event.defaultPrevented && !keys.abandon();
      if (isLeaving) root.closest(".jp-Cell")?.focus({ preventScroll: true });
    }
  });
}
function handleClicks(root) {
  root.addEventListener("mousedown", (event) => event.stopPropagation());
  let pressed = null;
  const guard = (event) => {
    const control = event.target.closest("button, label");
    if (event.detail <= 1) pressed = control;
    if (!control || control === pressed) return;
    event.preventDefault();
    event.stopPropagation();
  };
  root.addEventListener("click", guard, { capture: true });
}
function keepingFocus(root, update) {
  const hadFocus = root.matches(":focus-within");
  update();
  if (hadFocus && !root.querySelector(":focus:enabled")) root.focus({ preventScroll: true });
}

// src/reports.ts
var Reports = class {
  constructor(editor) {
    this.editor = editor;
  }
  editor;
  line = new Region(html("div", { class: "kst-row kst-status", role: "status" }));
  details = new Region(row("details"));
  work = new Region(html("div", { class: "kst-works" }));
  printouts = new Region(html("div", { class: "kst-printouts" }));
  update() {
    const { editor } = this;
    const { drawing, facts, tool, notice } = editor;
    this.line.show(
      [drawing, facts.summary ?? String(facts.summary), editor.sharing.isUnheard],
      () => this.status()
    );
    this.details.show([notice, tool, drawing, tool === "remove" && facts.labels], () => this.toolDetails());
    const slow = editor.work.filter((work) => work.job.progress !== void 0);
    this.work.show(
      slow.map((work) => work.job.id),
      () => slow.map(
        (work) => row(
          "work",
          html("progress"),
          work.title,
          html("small"),
          button("Cancel", "", () => editor.cancel(work))
        )
      )
    );
    this.work.element.querySelectorAll("small").forEach((note, index) => {
      note.textContent = slow[index]?.job.progress ?? "";
    });
    const printouts = editor.model.get("printouts");
    this.printouts.show(
      [printouts, editor.model.get("reference")],
      () => printouts.map((printout, index) => this.printout(printout, index))
    );
  }
  status() {
    const { editor } = this;
    const { drawing } = editor;
    if (editor.sharing.isUnheard) {
      return [
        warning("The kernel is not answering, so cells do not have the latest edits. Copy code keeps them.")
      ];
    }
    if (drawing.nodes.length === 0) {
      const hint = "Drag to draw an edge. Click a node to swap its colour; right-click to make it external.";
      return [html("span", { class: "kst-hint" }, hint)];
    }
    if (!isDiagram(drawing)) return this.faults();
    const { summary } = editor.facts;
    if (summary === void 0) return [html("span", { class: "kst-hint" }, "\u2026")];
    if (summary === null) return [html("span", {}, "No perfect matching")];
    const fact = (...parts) => html("span", { class: "kst-fact" }, ...parts);
    return [
      fact(html("i", {}, "k"), ` = ${summary.k}`),
      fact(html("i", {}, "n"), ` = ${summary.n}`),
      fact(`dimension ${summary.dimension}`),
      fact(summary.planar ? "planar" : "non-planar"),
      fact(summary.reduced ? "reduced" : "reducible")
    ];
  }
  faults() {
    const { editor } = this;
    const { drawing } = editor;
    const faulty = drawing.edges.filter((edge) => nodesMissing(drawing, edge) > 0);
    const [first] = faulty;
    if (!first)
      return [warning("An external node has more than one edge. Right-click it to make it internal.")];
    const ends = nodesMissing(drawing, first) === 1 ? "two nodes of one colour" : "two external nodes";
    const mendAll = () => {
      const paths = curves(drawing);
      const mended = drawing.edges.reduce((result, edge, index) => {
        const curve = paths[index];
        return curve && faulty.includes(edge) ? mendEdge(result, edge, curve.at) : result;
      }, drawing);
      editor.edit(mended);
    };
    const offer2 = faulty.length > 1 ? "Insert nodes" : "Insert a node";
    return [warning(`An edge joins ${ends}.`), button(offer2, "Make every marked edge bipartite", mendAll)];
  }
  toolDetails() {
    const { editor } = this;
    const { drawing } = editor;
    if (editor.notice) return [html("span", {}, editor.notice)];
    if (editor.tool === "square") {
      const some = isDiagram(drawing) && squareFaces(drawing).length > 0;
      return [html("span", { class: "kst-hint" }, some ? "Click a shaded face." : "No face is a square.")];
    }
    const numbers = editor.facts.labels?.nodes;
    if (editor.tool !== "remove" || !numbers || drawing.edges.length === 0) return [];
    const list = drawing.edges.map((edge, index) => ({ index, ends: edge.map((node) => numbers[node] ?? 0).sort((a, b) => a - b) })).map(({ index, ends }) => ({ index, name: ends.join("\u2013") })).sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })).map(
      ({ index, name }) => button(name, "Remove this edge", () => editor.edit(removeEdge(drawing, index)))
    );
    return [html("span", { class: "kst-hint" }, "Click a node, an edge, or one of"), ...list];
  }
  printout(printout, index) {
    const body = html("div", { class: "kst-body" });
    body.innerHTML = printout.html;
    const reference = this.editor.model.get("reference");
    const code = reference === null ? "" : printout.code?.join(reference) ?? "";
    const heading = row(
      "heading",
      html("b", {}, printout.title),
      html(
        "span",
        { class: "kst-hint kst-spacer" },
        printout.stale ? "of an earlier drawing" : html("code", {}, code)
      ),
      button("Copy", "Copy the whole result as code", () => this.editor.copyResult(printout)),
      button("Dismiss", "Remove this result", () => this.editor.dismiss(index))
    );
    return html("section", { class: `kst-printout ${printout.stale ? "kst-stale" : ""}` }, heading, body);
  }
};
function warning(text) {
  return html("span", { class: "kst-warning" }, text);
}

// src/shelf.ts
var Shelf = class {
  constructor(editor, keeper) {
    this.editor = editor;
    this.keeper = keeper;
    const rename = () => keeper.rename(this.name.value.trim());
    this.name.title = "A name by which drawnDiagram knows this editor";
    this.name.spellcheck = false;
    this.name.addEventListener("change", rename);
    this.name.addEventListener("keydown", (event) => event.key === "Enter" && rename());
    this.keep = keepButton(keeper);
    this.copy = button(
      "Copy code",
      "Copy the code that reopens this drawing",
      () => editor.copy(editor.code, "Copied. Paste it in a cell to reopen this drawing.")
    );
    const line = row("shelf", this.name, this.reference.element, this.offers.element, this.keep, this.copy);
    this.element = html("div", {}, line, this.gallery.element);
  }
  editor;
  keeper;
  element;
  name = html("input", { type: "text", placeholder: "name", "aria-label": "Name", size: 8 });
  reference = new Region(html("span", { class: "kst-hint kst-spacer kst-reference" }));
  offers = new Region(html("span", { class: "kst-offers" }));
  gallery = new Region(row("gallery"));
  keep;
  copy;
  isOpen = false;
  update() {
    const { editor, keeper } = this;
    const { model, drawing } = editor;
    if (!this.name.matches(":focus")) this.name.value = model.get("name");
    const reference = model.get("reference");
    this.reference.show(
      [reference, model.get("name")],
      () => reference === null ? [model.get("name") ? "Another editor has this name." : "Name it to use it in a cell."] : ["In a cell: ", html("code", {}, reference)]
    );
    this.copy.disabled = drawing.nodes.length === 0;
    this.keep.hidden = !keeper.hasCell;
    this.keep.disabled = this.copy.disabled || keeper.isInCode;
    this.keep.classList.toggle("kst-urged", !this.keep.disabled && !editor.isUntouched);
    const drafts = keeper.drafts.offered;
    const isNews = ({ code }) => !isSame(drawingIn(code) ?? drawing, drawing);
    const earlier = drafts.filter(isNews);
    const last = editor.isUntouched ? drafts.find(({ slot }) => slot === model.get("slot")) : void 0;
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
        }
      );
      opener.setAttribute("aria-expanded", String(this.isOpen));
      return [...restore ? [restore] : [], ...earlier.length > 0 ? [opener] : []];
    });
    const shown = this.isOpen ? earlier : [];
    this.gallery.show(shown, () => shown.flatMap((draft) => this.card(draft)));
  }
  restorer(label2, { code }) {
    return button(label2, "Bring this drawing back; this can be undone", () => {
      const drawing = drawingIn(code);
      this.isOpen = false;
      if (drawing) this.editor.restore(drawing);
    });
  }
  card(draft) {
    const drawing = drawingIn(draft.code);
    if (!drawing) return [];
    const when = new Date(draft.time).toLocaleString(void 0, { dateStyle: "medium", timeStyle: "short" });
    const forget = button("Forget", "Delete this drawing for good", () => {
      this.keeper.drafts.forget(draft);
      this.editor.redraw();
    });
    const caption = html("small", { class: "kst-hint" }, draft.time > 0 ? when : "From any notebook");
    const actions = html("div", {}, this.restorer("Restore", draft), " ", forget);
    return [html("div", { class: "kst-draft" }, image(drawing), caption, actions)];
  }
};
function keepButton(keeper) {
  const tip = "Write the drawing into the cell's code, so that running the cell gives it again";
  return button("Keep in cell", tip, () => keeper.keepInCell());
}

// src/view.ts
function show(editor, keeper, element) {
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
    reports.printouts.element
  );
  const saved = `.${editor.model.get("saved_id")}`;
  const afterEditor = `.jp-OutputArea-child:has(.kst-editor) + .jp-OutputArea-child:has(${saved})`;
  const outsideLab = `${saved}:not(.jp-OutputArea-child *)`;
  element.append(html("style", {}, `${afterEditor}, ${outsideLab} { display: none !important }`), root);
  handleClicks(root);
  handleKeys(root, {
    undo: () => editor.travel("past"),
    redo: () => editor.travel("future"),
    abandon: () => canvas.abandon(),
    rerun: () => editor.kernel.askToResume()
  });
  return editor.watch(() => {
    if (!editor.connected) return element.replaceChildren(stopped(editor, keeper));
    keepingFocus(root, () => [canvas, controls, reports, shelf].forEach((part) => part.update()));
  });
}
function stopped(editor, keeper) {
  const isKept = editor.isUntouched || keeper.isInCode;
  const said = "This editor's kernel has stopped.";
  if (isKept) return row("stopped", `${said} Run the cell to go on.`);
  if (keeper.hasCell) {
    return row("stopped", `${said} To go on, keep the drawing in the cell and run that.`, keepButton(keeper));
  }
  return row("stopped", `${said} To go on with the drawing, run:`, html("code", {}, editor.code));
}

// src/index.ts
function widget() {
  let editor;
  let keeper;
  return {
    initialize({ model }) {
      editor = new Editor(model);
      keeper = new Keeper(editor);
      return () => editor.close();
    },
    render: ({ el }) => show(editor, keeper, el)
  };
}
export {
  widget as default
};

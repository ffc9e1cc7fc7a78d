// The drawing under review: what the server last said of it, and the changes on their way there.

import { call, problemsOf } from "./api.js";
import { showError, withProgress } from "./status.js";

export class OpenDrawing {
  /** @type {"findings" | "marks" | "complete"} */
  tab = "findings";
  /** @type {number | null} */
  finding = null;
  /** @type {MarkPlace | null} */
  mark = null;
  /**
   * The spec's earlier texts, for undoing.
   * @type {string[]}
   */
  history = [];
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #waiting = 0;

  /**
   * @param {string} path
   * @param {Review} review
   * @param {(drawing: OpenDrawing, reveal: boolean) => void} render
   */
  constructor(path, review, render) {
    this.path = path;
    this.review = review;
    this.render = (reveal = false) => render(this, reveal);
  }

  get #feature() {
    return this.review.focus?.name ?? null;
  }

  /** A corrected mark has another text, and stands where it stood. */
  get selectedMark() {
    const here = this.review.marks.all.filter((it) => it.key === this.mark?.key);
    return here.find((it) => it.text === this.mark?.text) ?? here[0];
  }

  /** The callouts that the picture highlights. */
  get highlighted() {
    if (this.tab === "marks") return this.selectedMark ? [this.selectedMark] : [];
    if (this.tab === "complete") {
      return this.review.focus?.form.flatMap((it) => this.marksOf(it.feature)) ?? [];
    }
    return this.review.findings.find((it) => it.number === this.finding)?.callouts ?? [];
  }

  marksOf(/** @type {string} */ feature) {
    return this.review.marks.all.filter((it) => it.features.includes(feature));
  }

  /** The size that has this name. */
  size(/** @type {string | null} */ name) {
    return name ? this.marksOf(name).find((it) => it.is_size) : undefined;
  }

  showFinding(/** @type {number | null} */ number) {
    this.tab = "findings";
    this.finding = number;
    this.render(true);
  }

  showMark(/** @type {MarkPlace | null} */ mark) {
    this.tab = "marks";
    this.mark = mark;
    this.render(true);
  }

  /** Opens a feature's form, or with none the list of what can be completed. */
  showFeature(/** @type {string | null} */ feature) {
    const load = async () => {
      this.review = await call("review", { path: this.path, feature });
      this.tab = "complete";
    };
    return this.#enqueue("Checking", load, true).catch(showError);
  }

  /** Reads the drawing again, since it or the rules may have changed. */
  refresh() {
    return this.#enqueue("Checking", () => this.#reload(), false);
  }

  /**
   * Saves a change in the spec. If that fails, `refused` is told why.
   * @param {SpecChange} edit
   * @param {(problems: Problem[]) => void} [refused]
   */
  change(edit, refused) {
    const save = async () => {
      const before = this.review.spec.text;
      this.review = await call("change", this.#request(edit));
      if (this.review.spec.text !== before) this.history.push(before);
      if (edit.action === "add") this.tab = "complete";
      if (edit.action !== "set") this.finding = null;
    };
    return this.#save(save, refused, edit.action === "add");
  }

  /**
   * Saves the spec with a whole new text.
   * @param {string} text
   * @param {(problems: Problem[]) => void} refused
   */
  rewrite(text, refused) {
    const save = async () => {
      const before = this.review.spec.text;
      this.review = await call("rewrite", this.#request(text));
      this.history.push(before);
    };
    return this.#save(save, refused, false);
  }

  undo() {
    const save = async () => {
      const text = this.history.at(-1);
      if (text === undefined) return;
      this.review = await call("rewrite", this.#request(text));
      this.history.pop();
    };
    return this.#save(save, undefined, false);
  }

  /** Resolves once every change so far has been saved or refused. */
  settled() {
    return this.#queue;
  }

  /**
   * @template Edit
   * @param {Edit} edit
   */
  #request(edit) {
    return { path: this.path, feature: this.#feature, version: this.review.spec.version, edit };
  }

  async #reload() {
    const review = await call("review", { path: this.path, feature: this.#feature });
    // Undoing must not take back what someone else has written.
    if (review.spec.version !== this.review.spec.version) this.history = [];
    this.review = review;
  }

  /**
   * @param {() => Promise<void>} save
   * @param {((problems: Problem[]) => void) | undefined} refused
   * @param {boolean} reveal
   */
  #save(save, refused, reveal) {
    const saveOrExplain = async () => {
      const version = this.review.spec.version;
      try {
        await save();
      } catch (error) {
        await this.#reload().catch(() => undefined);
        const isStale = this.review.spec.version !== version;
        if (refused) refused(problemsOf(error));
        if (!refused || isStale) showError(error);
      }
    };
    return this.#enqueue("Saving", saveOrExplain, reveal);
  }

  /**
   * Work is done in turn, since each change builds on the spec that the one before has left.
   * @param {string} label
   * @param {() => Promise<void>} work
   * @param {boolean} reveal
   */
  #enqueue(label, work, reveal) {
    this.#waiting += 1;
    const done = withProgress(label, this.#queue.then(work)).finally(() => {
      this.#waiting -= 1;
      if (this.#waiting === 0) this.render(reveal);
    });
    this.#queue = done.catch(() => undefined);
    return done;
  }
}

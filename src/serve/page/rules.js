// The view of the rulesets: the list of them, and the editor of one.

import { call } from "./api.js";
import { button, byId, element, fill, refill } from "./dom.js";
import { Effects } from "./effects.js";
import { attempt } from "./status.js";
import { TableEditor } from "./table_editor.js";
import { TextEditor } from "./text_editor.js";

/** @type {FolderListing | undefined} */
let listing;
/** @type {RulesetEditor | undefined} */
let current;

export async function showRules() {
  listing = await call("listing", null);
  showList();
  if (current) return current.effects.update();
  const hint = "Pick a ruleset. To change a bundled one, open it and make a copy of your own.";
  fill(byId("ruleset-text", HTMLElement), element("p", { class: "empty" }, hint));
}

function showList() {
  const item = (/** @type {string} */ path, /** @type {boolean} */ isBundled) => {
    const isOpen = current?.path === path && current.isBundled === isBundled;
    const click = () => attempt(`Opening ${path}`, () => open(path, isBundled));
    const key = `${isBundled ? "bundled" : "own"} ${path}`;
    return [
      button(path, click, { class: "ruleset", "data-key": key, "aria-expanded": String(isOpen) }),
      isOpen && current?.fileList(),
    ];
  };
  const own = listing?.rulesets ?? [];
  refill(
    byId("rulesets", HTMLElement),
    element("h2", {}, "In this folder"),
    own.length === 0 && element("p", { class: "faint" }, "None yet."),
    own.map((path) => item(path, false)),
    element("h2", {}, "Bundled"),
    listing?.bundled.map((name) => item(name, true)),
  );
}

/**
 * @param {string} path
 * @param {boolean} isBundled
 * @param {string} [file] The name of the file to show first.
 */
async function open(path, isBundled, file) {
  if (current?.isEdited && !confirm(`Leave ${current.path} without saving your changes?`)) return;
  const ruleset = await call(isBundled ? "ruleset/bundled" : "ruleset/open", { path });
  current?.effects.stop();
  current = new RulesetEditor(path, isBundled, ruleset);
  current.showFile(current.firstFile(file));
  current.effects.update();
}

class RulesetEditor {
  /**
   * The texts that differ from their files, by path.
   * @type {Map<string, string>}
   */
  #edited = new Map();
  /** @type {TextEditor | TableEditor | undefined} */
  #editor;
  /** @type {Problem[]} */
  #problems = [];
  #showsTablesAsText = false;

  /**
   * @param {string} path
   * @param {boolean} isBundled
   * @param {OpenRuleset} ruleset
   */
  constructor(path, isBundled, ruleset) {
    this.path = path;
    this.isBundled = isBundled;
    this.ruleset = ruleset;
    this.effects = new Effects({
      draft: () => (isBundled ? null : this.#draft()),
      drawings: () => listing?.drawings ?? [],
      goTo: (place) => this.#goTo(place),
      showProblems: (problems) => {
        this.#problems = problems;
        this.#editor?.showProblems(problems);
      },
    });
  }

  get isEdited() {
    return this.#edited.size > 0;
  }

  /** The file of this name, or else the `.rules` file that is named after the ruleset, or any. */
  firstFile(/** @type {string | undefined} */ name) {
    const paths = this.ruleset.texts.map((it) => it.path);
    const namesake = `${this.path.split("/").at(-1)}.rules`;
    const endings = [`/${name}`, `/${namesake}`, ".rules"];
    return endings.flatMap((ending) => paths.filter((it) => it.endsWith(ending)))[0] ?? paths[0];
  }

  fileList() {
    const item = (/** @type {TextFile} */ { path }) => {
      const attributes = {
        class: "file",
        "data-key": path,
        "aria-current": String(path === this.#editor?.path),
      };
      const label = [this.#nameOf(path), this.#edited.has(path) && element("em", {}, "edited")];
      return button(label, () => this.showFile(path), attributes);
    };
    const isTest = (/** @type {TextFile} */ it) => Number(it.path.includes("/tests/"));
    return this.ruleset.texts.toSorted((a, b) => isTest(a) - isTest(b)).map(item);
  }

  showFile(/** @type {string | undefined} */ path) {
    const saved = this.ruleset.texts.find((it) => it.path === path);
    if (!saved) return;
    const changed = (/** @type {string} */ text) => {
      if (text === saved.text) this.#edited.delete(saved.path);
      else this.#edited.set(saved.path, text);
      this.#showState();
      this.effects.updateSoon();
    };
    const file = { ...saved, text: this.#edited.get(saved.path) ?? saved.text };
    const Editor = isTable(saved.path) && !this.#showsTablesAsText ? TableEditor : TextEditor;
    this.#editor = new Editor(file, changed, this.isBundled);
    this.#editor.showProblems(this.#problems);
    fill(byId("ruleset-text", HTMLElement), this.#editor.element);
    this.#showState();
  }

  save() {
    if (!this.isEdited) return;
    attempt("Saving", async () => {
      const draft = this.#draft();
      const ruleset = await call("ruleset/save", draft);
      // The editor holds these objects, and what was typed meanwhile stays edited.
      for (const file of this.ruleset.texts) {
        if (!draft.texts.some((it) => it.path === file.path)) continue;
        Object.assign(
          file,
          ruleset.texts.find((it) => it.path === file.path),
        );
        if (this.#edited.get(file.path) === file.text) this.#edited.delete(file.path);
      }
      this.#showState();
      this.effects.update();
    });
  }

  #nameOf(/** @type {string} */ path) {
    const folder = this.isBundled ? `<bundled>/${this.path}/` : `${this.path}/`;
    return path.startsWith(folder) ? path.slice(folder.length) : path;
  }

  /** @returns {RulesetDraft} */
  #draft() {
    const texts = this.ruleset.texts.flatMap((file) => {
      const text = this.#edited.get(file.path);
      return text === undefined ? [] : [{ ...file, text }];
    });
    return { path: this.path, texts };
  }

  #goTo(/** @type {Place} */ place) {
    const path = place.file.replaceAll("\\", "/");
    if (path !== this.#editor?.path) this.showFile(path);
    if (path === this.#editor?.path) this.#editor.goTo(place);
  }

  #showState() {
    const path = this.#editor?.path ?? "";
    const toggle = () => {
      this.#showsTablesAsText = !this.#showsTablesAsText;
      this.showFile(path);
    };
    refill(
      byId("ruleset-tools", HTMLElement),
      element("h1", {}, this.#nameOf(path)),
      isTable(path) &&
        button(this.#showsTablesAsText ? "As a table" : "As text", toggle, { "data-key": "as" }),
      this.isBundled ? this.#bundledTools(path) : this.#ownTools(),
    );
    showList();
  }

  #bundledTools(/** @type {string} */ file) {
    const copy = async () => {
      const path = await call("ruleset/copy", { path: this.path });
      listing = await call("listing", null);
      try {
        await call("ruleset/use", { path });
      } finally {
        await open(path, false, this.#nameOf(file));
      }
    };
    const state = this.ruleset.is_in_use
      ? "Bundled, and read-only."
      : "Your copy is used in its place.";
    return [
      element("span", { class: "state" }, state),
      this.ruleset.is_in_use &&
        button("Copy it to edit", () => attempt("Copying", copy), {
          class: "primary",
          id: "copy-ruleset",
        }),
    ];
  }

  #ownTools() {
    const use = async () => {
      await call("ruleset/use", { path: this.path });
      this.ruleset.is_in_use = true;
      this.#showState();
    };
    const discard = () => {
      this.#edited.clear();
      attempt("Opening", () => open(this.path, false, this.#nameOf(this.#editor?.path ?? "")));
    };
    const disabled = !this.isEdited;
    const state = this.ruleset.is_in_use
      ? "Used in this folder."
      : "Used only by the specs that name it.";
    return [
      element("span", { class: "state" }, state),
      !this.ruleset.is_in_use && button("Use it for every drawing", () => attempt("Saving", use)),
      button("Discard", discard, { disabled, "data-key": "discard" }),
      button("Save", () => this.save(), {
        class: "primary",
        id: "save-ruleset",
        disabled,
        "data-key": "save",
      }),
    ];
  }
}

function isTable(/** @type {string} */ path) {
  return /\.[ct]sv$/i.test(path);
}

addEventListener("beforeunload", (event) => {
  if (current?.isEdited) event.preventDefault();
});
byId("rules", HTMLElement).addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  current?.save();
});

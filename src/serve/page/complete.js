// The tab that completes a drawing: what can be added, and what the spec already says.

/** @import { OpenDrawing } from "./open_drawing.js" */

import { button, element, fill, form, labelled, select } from "./dom.js";
import { featurePanel } from "./feature.js";
import { section } from "./findings.js";
import { sizeOptions } from "./marks.js";
import { TextEditor } from "./text_editor.js";
import { problemList, prose, titled } from "./words.js";

/**
 * The spec's text while it is being edited, and why it was refused.
 * @type {{version: string | null, path: string, editor: HTMLElement} | null}
 */
let editing = null;

export function completePanel(/** @type {OpenDrawing} */ drawing) {
  const { focus, added, marks } = drawing.review;
  if (focus) return featurePanel(drawing, focus);
  const row = (/** @type {string} */ name, /** @type {string} */ label) =>
    button([element("b", {}, label), element("span", {}, name)], () => drawing.showFeature(name), {
      class: "row",
      "data-feature": name,
    });
  const settlement = (/** @type {string} */ words, /** @type {number} */ index) =>
    element(
      "div",
      { class: "heading" },
      element("p", {}, prose(words)),
      button("Take back", () => drawing.change({ action: "unsettle", index })),
    );
  return element(
    "div",
    { class: "scroller", "data-key": "complete" },
    section("Add a calculation", addForm(drawing)),
    section(
      "Fill in",
      row("drawing", "Material and general tolerance"),
      added.map((it) => row(it.name, titled(it.kind))),
    ),
    marks.settlements.length > 0 &&
      section("Marks that you have settled", marks.settlements.map(settlement)),
    element(
      "details",
      { class: "group", "data-key": "spec text" },
      element("summary", {}, "The spec as text"),
      specText(drawing),
    ),
  );
}

function addForm(/** @type {OpenDrawing} */ drawing) {
  const { kinds, not_checked } = drawing.review;
  const sizes = sizeOptions(drawing);
  const kind = select(
    kinds.map((it) => [it.name, titled(it.name)]),
    "press_fit",
    { name: "kind" },
  );
  const size = select([["", "none"], ...sizes], "", { name: "size" });
  const doc = element("p", { class: "faint" });
  const describe = () => {
    const chosen = kinds.find((it) => it.name === kind.value);
    fill(doc, chosen?.doc);
    size.disabled = !chosen?.takes_surface;
    // A line such as "2 press fits (…) need …" names the sizes that invite this kind.
    const noun = new RegExp(`^\\d+ ${kind.value.replaceAll("_", " ")}s? \\(`);
    const invitations = not_checked.filter((it) => noun.test(it.message));
    size.value = invitations.flatMap((it) => it.features).find((it) => drawing.size(it)) ?? "";
  };
  kind.addEventListener("change", describe);
  describe();
  const add = () => {
    const mates = drawing.size(size.value)?.features.filter((name) => name !== size.value) ?? [];
    const surfaces = size.disabled || !size.value ? [] : [size.value, ...mates];
    return drawing.change({ action: "add", kind: kind.value, surfaces });
  };
  const controls = [labelled("What", kind), labelled("On the size", size)];
  return [
    form(add, { class: "inline add" }, controls, element("button", { class: "primary" }, "Add")),
    doc,
  ];
}

function specText(/** @type {OpenDrawing} */ drawing) {
  const { spec } = drawing.review;
  if (editing?.path !== spec.path || editing.version !== spec.version) {
    const editor = specEditor(spec, (text, refused) => drawing.rewrite(text, refused), []);
    editing = { path: spec.path, version: spec.version, editor };
  }
  return editing.editor;
}

/**
 * @param {TextFile} spec
 * @param {(text: string, refused: (problems: Problem[]) => void) => unknown} save
 * @param {Problem[]} problems
 */
export function specEditor(spec, save, problems) {
  const editor = new TextEditor(spec, () => undefined, false);
  const list = element("div", { role: "alert" });
  const refused = (/** @type {Problem[]} */ problems) => {
    editor.showProblems(problems);
    fill(list, problemList(problems));
  };
  editor.showProblems(problems);
  const saveButton = button(`Save ${spec.path}`, () => save(editor.text, refused));
  return element(
    "div",
    { class: "stack spec" },
    editor.element,
    list,
    element("div", {}, saveButton),
  );
}

// The form of one feature, above the checks that it changes.

/** @import { OpenDrawing } from "./open_drawing.js" */

import { button, element, markup, select } from "./dom.js";
import { badge, problemList, prose, sentence, titled } from "./words.js";

/** Or an empty field. */
const BARE_NUMBER = /^[-+]?[\d.,]*(e[-+]?\d+)?$/i;

/**
 * What the page remembers of one form.
 * `shown` keeps a field in its place once no rule waits for it any more.
 * @typedef {object} FormMemory
 * @property {string} id
 * @property {Set<string>} shown
 * @property {Set<string>} folded
 * @property {Map<string, {text: string, problems: Problem[]}>} refused
 */

/** @type {FormMemory} */
let memory = { id: "", shown: new Set(), folded: new Set(), refused: new Map() };

/**
 * @param {OpenDrawing} drawing
 * @param {FocusedFeature} feature
 */
export function featurePanel(drawing, { name, is_added, form, checks }) {
  const id = `${drawing.path} ${name}`;
  if (memory.id !== id) memory = { id, shown: new Set(), folded: new Set(), refused: new Map() };
  const remove = () => drawing.change({ action: "remove", feature: name });
  const toolbar = element(
    "div",
    { class: "heading" },
    button("← Back", () => drawing.showFeature(null), { "data-key": "back" }),
    is_added && button("Remove it", remove, { id: "remove-feature" }),
  );
  const needed = form.flatMap(({ feature, fields }) =>
    fields.filter((it) => it.is_needed).map((it) => `${feature}.${it.input}`),
  );
  const sections = form.map((it) => formSection(drawing, it));
  return [
    element("div", { class: "scroller", "data-key": `form ${name}` }, toolbar, sections),
    checks.length > 0 &&
      element(
        "div",
        { class: "scroller checks", "data-key": `checks ${name}` },
        element("h2", {}, "Its checks"),
        checks.map((it) => checkLine(it, needed)),
      ),
  ];
}

/** A text in which the name of each needed input leads to its field. */
function withLinks(/** @type {string} */ text, /** @type {string[]} */ needed) {
  const link = (/** @type {string} */ word) => {
    const goToField = () => document.getElementsByName(word)[0]?.focus();
    return needed.includes(word) ? button(word, goToField, { class: "link" }) : word;
  };
  return text.split(/(,? )/).map(link);
}

/**
 * @param {CheckCard} check
 * @param {string[]} needed
 */
function checkLine({ rule, mark, message, fact, remedy, working }, needed) {
  const summary = element(
    "summary",
    {},
    badge(mark),
    element(
      "span",
      {},
      element("span", { class: "sentence" }, sentence(message)),
      fact && element("span", { class: "faint" }, withLinks(fact, needed)),
      remedy && element("span", { class: "remedy sentence" }, sentence(remedy)),
    ),
  );
  const attributes = { class: `check-line ${mark.class}`, "data-key": rule, "data-rule": rule };
  return element(
    "details",
    attributes,
    summary,
    element("div", { class: "working" }, markup(working)),
  );
}

/**
 * @param {OpenDrawing} drawing
 * @param {FormSection} section
 */
function formSection(drawing, { feature, kind, doc, role, drawn, fields }) {
  const keyOf = (/** @type {FormField} */ field) => `${feature}.${field.input}`;
  const open = fields.filter((it) => it.fixed === null);
  for (const field of open) {
    const key = keyOf(field);
    const isWanted = field.is_needed || (field.is_main && !memory.folded.has(key));
    (isWanted ? memory.shown : memory.folded).add(key);
  }
  const row = (/** @type {FormField} */ field) => fieldRow(drawing, feature, keyOf(field), field);
  const main = open.filter((it) => memory.shown.has(keyOf(it)));
  const others = open.filter((it) => !main.includes(it));
  const read = fields.filter((it) => it.fixed !== null && !drawn.includes(it.fixed));
  const facts = [
    ...drawn,
    ...read
      .filter((it) => it.is_main && !it.is_list)
      .map((it) => `${titled(it.input)}: ${it.fixed}`),
  ];
  return element(
    "fieldset",
    {},
    element(
      "legend",
      {},
      titled(role ?? kind),
      element("span", {}, feature !== (role ?? kind) && feature),
    ),
    !role && element("p", { class: "faint" }, prose(doc)),
    facts.length > 0 &&
      element("p", { class: "drawn" }, "On the drawing: ", element("b", {}, facts.join(" · "))),
    main.map(row),
    others.length > 0 &&
      element(
        "details",
        { "data-key": `more ${feature}` },
        element("summary", { "data-key": `unfold ${feature}` }, `More inputs (${others.length})`),
        others.map(row),
      ),
  );
}

/**
 * @param {OpenDrawing} drawing
 * @param {string} feature
 * @param {string} key
 * @param {FormField} field
 */
function fieldRow(drawing, feature, key, field) {
  const { input, unit } = field;
  const refusal = memory.refused.get(key);
  const text = refusal?.text ?? withoutUnit(field.given ?? "", unit);
  const id = `field-${encodeURIComponent(key)}`;
  const control = fieldControl(field, text, {
    id,
    name: key,
    "data-key": key,
    "data-sent": text,
    "aria-describedby": unit ? `${id}-unit ${id}-doc` : `${id}-doc`,
    "aria-invalid": refusal && "true",
  });
  const send = () => {
    const text = control.value.trim();
    if (text === control.dataset.sent || !control.isConnected) return;
    control.dataset.sent = text;
    const { refused } = memory;
    refused.delete(key);
    drawing.change({ action: "set", feature, input, text }, (problems) =>
      refused.set(key, { text, problems }),
    );
  };
  control.addEventListener("change", send);
  // A field that is replaced while it is typed in gets no `change` for what was typed before.
  control.addEventListener("blur", () => queueMicrotask(send));
  const define = () => drawing.change({ action: "define", feature, input });
  return element(
    "div",
    { class: "field" },
    element("label", { for: id }, titled(input), field.is_needed && element("em", {}, "needed")),
    element(
      "div",
      { class: "control" },
      control,
      unit && unitLabel(unit, control),
      field.is_reference &&
        !field.is_list &&
        button("New", define, { "aria-label": `New ${input}` }),
      control instanceof HTMLInputElement && suggestions(field, control),
    ),
    element(
      "p",
      { id: `${id}-doc` },
      prose(field.doc),
      field.is_list && " Put ; between the items.",
    ),
    refusal &&
      element(
        "div",
        { role: "alert" },
        problemList(refusal.problems, () => "Not saved, and not in the verdict"),
      ),
  );
}

/** The field shows its unit beside it. */
function withoutUnit(/** @type {string} */ text, /** @type {string | null} */ unit) {
  const number = text.endsWith(` ${unit}`) ? text.slice(0, text.lastIndexOf(" ")) : text;
  return BARE_NUMBER.test(number) ? number : text;
}

/**
 * The unit of a bare number. It is not shown beside a text that has a unit of its own.
 * @param {string} unit
 * @param {HTMLInputElement | HTMLSelectElement} control
 */
function unitLabel(unit, control) {
  const label = element("span", { class: "unit", id: `${control.id}-unit` });
  const update = () => (label.textContent = BARE_NUMBER.test(control.value.trim()) ? unit : "");
  control.addEventListener("input", update);
  update();
  return label;
}

/**
 * @param {FormField} field
 * @param {string} text
 * @param {Attributes} attributes
 */
function fieldControl(field, text, attributes) {
  if (field.choices.length === 0 || field.is_list) {
    const typed = {
      type: "text",
      value: text,
      placeholder: field.default,
      autocomplete: "off",
      spellcheck: "false",
    };
    return element("input", { ...attributes, ...typed });
  }
  /** @type {[string, string][]} */
  const options = field.choices.map(({ value, label }) => [
    value,
    label ? `${label} (${value})` : value,
  ]);
  if (text && !options.some(([value]) => value === text)) options.push([text, text]);
  return select([["", field.default ? `(${field.default})` : "—"], ...options], text, attributes);
}

/**
 * @param {FormField} field
 * @param {HTMLInputElement} control
 */
function suggestions(field, control) {
  if (field.choices.length === 0) return null;
  const id = `${control.id}-choices`;
  control.setAttribute("list", id);
  return element(
    "datalist",
    { id },
    field.choices.map((it) => element("option", { value: it.value }, it.label)),
  );
}

// Making elements. A string is always text, and only `markup` reads HTML.

/**
 * An attribute that is a function is a listener, as in `click: save`.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  return fill(withAttributes(document.createElement(tag), attributes), children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fill(withAttributes(made, attributes), children);
}

/**
 * @template {Element} Made
 * @param {Made} made
 * @param {Attributes} attributes
 */
function withAttributes(made, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(name, value);
    else if (value === true) made.setAttribute(name, "");
    else if (value !== false && value != null) made.setAttribute(name, String(value));
  }
  return made;
}

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function flat(child) {
  if (Array.isArray(child)) return child.flatMap(flat);
  return child ? [child] : [];
}

/**
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...flat(children));
  return parent;
}

/**
 * Like `fill`. An element with a `data-key` keeps its focus, its typed text, its scrolling, and
 * whether it is unfolded.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function refill(parent, ...children) {
  const keyed = () => [...parent.querySelectorAll("[data-key]")];
  const before = new Map(keyed().map((it) => [it.getAttribute("data-key"), it]));
  const scrolled = new Map([...before].map(([key, it]) => [key, it.scrollTop]));
  const focused = document.activeElement;
  fill(parent, children);
  for (const now of keyed()) {
    const old = before.get(now.getAttribute("data-key"));
    if (old instanceof HTMLDetailsElement && now instanceof HTMLDetailsElement) now.open = old.open;
  }
  for (const now of keyed()) {
    const key = now.getAttribute("data-key");
    now.scrollTop = scrolled.get(key) ?? 0;
    if (focused && before.get(key) === focused) passFocus(focused, now);
  }
}

/**
 * @param {Element} old
 * @param {Element} now
 */
function passFocus(old, now) {
  if (now instanceof HTMLElement) now.focus({ preventScroll: true });
  const areInputs = old instanceof HTMLInputElement && now instanceof HTMLInputElement;
  if (areInputs && old.type === "text" && old.value.trim() !== old.dataset.sent) {
    now.value = old.value;
    now.setSelectionRange(old.selectionStart, old.selectionEnd);
  }
}

/**
 * @template {Element} Wanted
 * @param {string} id
 * @param {new () => Wanted} type
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no #${id}`);
}

/**
 * HTML or SVG that the server has made, and in which it has escaped every text.
 * @param {string} html
 */
export function markup(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content;
}

/**
 * @param {Child} label
 * @param {() => unknown} click
 * @param {Attributes} attributes
 */
export function button(label, click, attributes = {}) {
  return element("button", { type: "button", click, ...attributes }, label);
}

/**
 * A form that is handled on the page.
 * @param {() => unknown} submit
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function form(submit, attributes, ...children) {
  const handle = (/** @type {Event} */ event) => {
    event.preventDefault();
    submit();
  };
  return element("form", { submit: handle, ...attributes }, children);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export function labelled(label, control) {
  return element("label", { class: "labelled" }, element("span", {}, label), control);
}

/**
 * @param {[value: string, label: string][]} options
 * @param {string} chosen
 * @param {Attributes} attributes
 */
export function select(options, chosen, attributes = {}) {
  const option = (/** @type {[string, string]} */ [value, label]) =>
    element("option", { value, selected: value === chosen }, label);
  return element("select", attributes, options.map(option));
}

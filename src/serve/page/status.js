// What the page says about work in progress, and about work that failed.

import { problemsOf } from "./api.js";
import { button, byId, fill } from "./dom.js";
import { problemList } from "./words.js";

/** Shorter work shows no progress, in milliseconds. */
const DELAY = 200;

const alert = byId("alert", HTMLElement);

/** @type {Set<{label: string}>} */
const running = new Set();

function showProgress() {
  const last = [...running].at(-1);
  byId("progress", HTMLElement).hidden = !last;
  byId("progress-label", HTMLElement).textContent = last ? `${last.label}…` : "";
}

/**
 * @template Result
 * @param {string} label
 * @param {Promise<Result>} work
 */
export async function withProgress(label, work) {
  const task = { label };
  const timer = setTimeout(() => {
    running.add(task);
    showProgress();
  }, DELAY);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    running.delete(task);
    showProgress();
  }
}

export function showError(/** @type {unknown} */ error) {
  fill(alert, problemList(problemsOf(error)), button("Dismiss", clearError));
}

export function clearError() {
  fill(alert);
}

/**
 * Does some work with progress, and shows why it failed if it does.
 * @param {string} label
 * @param {() => Promise<unknown>} work
 */
export async function attempt(label, work) {
  clearError();
  await withProgress(label, work()).catch(showError);
}

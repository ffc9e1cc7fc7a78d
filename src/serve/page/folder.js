// The list of the folder's drawings, and how a new one gets there.

import { Refusal, call, problemsOf, upload } from "./api.js";
import { byId, element, fill } from "./dom.js";
import { attempt } from "./status.js";

const chosen = byId("chosen", HTMLInputElement);
const filter = byId("filter", HTMLInputElement);

/** @type {FolderListing | undefined} */
let listing;

export function addressOf(/** @type {string} */ drawing) {
  return `#${new URLSearchParams({ drawing })}`;
}

export async function showFolder() {
  listing = await call("listing", null);
  byId("folder-name", HTMLElement).textContent = listing.folder;
  showList();
}

function showList() {
  const words = filter.value.toLowerCase();
  const paths = (listing?.drawings ?? []).filter((path) => path.toLowerCase().includes(words));
  const remark = (/** @type {string} */ text) => element("li", { class: "faint" }, text);
  fill(
    byId("drawings", HTMLElement),
    paths.map(item),
    paths.length === 0 && remark(words ? "No drawing has such a name." : "No drawing yet."),
    listing?.is_cut_short && remark("There are more. Start the workbench in a smaller folder."),
  );
}

function item(/** @type {string} */ path) {
  const ending = path.split(".").at(-1)?.toUpperCase();
  const sort = element("span", { class: "sort" }, ending === "TOML" ? "SPEC" : ending);
  return element("li", {}, element("a", { href: addressOf(path) }, sort, path));
}

/** Copies files into the folder. A lone one is opened, and several are shown in the list. */
export function keepFiles(/** @type {File[]} */ files) {
  return attempt(`Reading ${files.map((file) => file.name).join(", ")}`, async () => {
    const limit = (await call("listing", null)).upload_limit;
    /** @type {Problem[]} */
    const problems = [];
    const paths = [];
    for (const file of files) {
      try {
        paths.push(await keep(file, limit));
      } catch (error) {
        problems.push(...problemsOf(error));
      }
    }
    if (files.length > 1) await showFolder();
    if (problems.length > 0) throw new Refusal(problems);
    location.hash = paths.length === 1 && paths[0] ? addressOf(paths[0]) : "";
  });
}

/** A browser cannot read the refusal of a file that it is still sending, so the size is checked here too. */
function keep(/** @type {File} */ file, /** @type {number} */ limit) {
  if (file.size <= limit) return upload(file);
  const message = `\`${file.name}\` is larger than ${limit / 2 ** 20} MiB`;
  throw new Refusal([{ message, help: "copy it into the folder instead" }]);
}

filter.addEventListener("input", showList);
byId("choose", HTMLElement).addEventListener("click", () => chosen.click());
chosen.addEventListener("change", () => {
  const files = [...(chosen.files ?? [])];
  chosen.value = "";
  if (files.length > 0) keepFiles(files);
});

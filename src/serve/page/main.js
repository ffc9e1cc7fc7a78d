// Shows the view that the address asks for, and takes files that are dropped on the page.

import { byId } from "./dom.js";
import { keepFiles, showFolder } from "./folder.js";
import { showReview } from "./review.js";
import { showRules } from "./rules.js";
import { attempt } from "./status.js";

function showView() {
  const address = new URLSearchParams(location.hash.slice(1));
  const drawing = address.get("drawing");
  const view = drawing ? "review" : address.has("rules") ? "rules" : "folder";
  for (const name of ["folder", "review", "rules"]) {
    byId(name, HTMLElement).hidden = name !== view;
    byId(`to-${name}`, HTMLElement).ariaCurrent = name === view ? "page" : null;
  }
  byId("downloads", HTMLElement).hidden = !drawing;
  document.title = drawing ? `${drawing} – drawcheck` : "drawcheck";
  if (drawing) return attempt(`Reading ${drawing}`, () => showReview(drawing));
  return attempt("Looking through the folder", view === "rules" ? showRules : showFolder);
}

addEventListener("hashchange", showView);
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("is-dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("is-dropping"));
addEventListener("drop", (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  document.body.classList.remove("is-dropping");
  keepFiles(files);
});
showView();

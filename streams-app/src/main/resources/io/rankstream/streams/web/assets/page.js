// What the live page and the saved report share: the theme, and which of the main views shows.
import { byId } from "rankstream/dom.js";
import { stored } from "rankstream/storage.js";

const root = document.documentElement;

export function reveal(view) {
  for (const id of ["result", "empty", "missing", "drifted"]) byId(id).hidden = id !== view;
}

export function revealMissing(title, link, href) {
  byId("missing-title").textContent = title;
  byId("missing-link").textContent = link;
  byId("missing-link").href = href;
  reveal("missing");
}

/** The form in which the server gives a window for drawing ranks over time. */
export const trendPoint = ({ windowEnd, ballots, centre, drift }) => ({
  windowEnd,
  ballots,
  leaders: centre.slice(0, 20),
  driftSince: drift?.since ?? null,
  driftSize: drift?.size ?? 0,
});

root.dataset.theme = stored("localStorage", "theme") ?? "";
byId("theme").addEventListener("click", () => {
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = stored("localStorage", "theme", dark ? "light" : "dark");
});

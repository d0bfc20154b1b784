// Drift in words, and the list of the polls that drifted.
import { byId, html, setText } from "rankstream/dom.js";
import { save } from "rankstream/downloads.js";
import { count, moment, percent, whole } from "rankstream/format.js";
import { linkTo } from "rankstream/links.js";
import { named, squeezeAll, visible } from "rankstream/names.js";

const PAGE = 50;
const MOST_IN_CSV = 1000;

/** One pair's change, as the parts of a sentence. */
function whatMoved({ rising, falling, before, after }) {
  const [up, down] = squeezeAll([rising, falling], 420, 1);
  return [named(rising, up), ` went from ${percent(before)} to ${percent(after)} against `, named(falling, down), "."];
}

export function drawDriftNotice({ drift }) {
  byId("drift").hidden = !drift;
  if (!drift) return;
  const size = drift.size > 0 ? `, of size ${drift.size.toFixed(2)}` : "";
  byId("drift").replaceChildren(
    html("strong", {}, `Drift since ${moment(drift.since)}${size}: `),
    ...(drift.changes.length > 0 ? whatMoved(drift.changes[0]) : [visible(drift.message)]),
  );
}

/** It holds one page at a time, however many polls there are. */
export class DriftList {
  #source;
  #offset = 0;
  #total = 0;
  #asked = 0;
  #drawn = "";

  constructor(source) {
    this.#source = source;
    byId("drift-search").addEventListener("input", () => this.#turnTo(0));
    byId("drift-back").addEventListener("click", () => this.#turnTo(this.#offset - PAGE));
    byId("drift-on").addEventListener("click", () => this.#turnTo(this.#offset + PAGE));
    byId("drift-csv").hidden = !source.listAsCsv;
    byId("drift-csv").addEventListener("click", () => this.#saveCsv().catch(this.#fail));
  }

  async refresh() {
    const asked = ++this.#asked;
    const { polls, total } = await this.#source.list(this.#query(this.#offset, PAGE));
    if (asked !== this.#asked) return;
    if (polls.length === 0 && this.#offset > 0) return this.#turnTo(0);
    this.#total = total;
    const matching = byId("drift-search").value ? " with that name" : "";
    setText(byId("drift-title"), total === 0 ? `No poll${matching} has drifted.` : `${count(total, "poll")}${matching} drifted.`);
    setText(byId("drift-range"), total > PAGE ? `${whole(this.#offset + 1)}–${whole(this.#offset + polls.length)}` : "");
    byId("drift-back").hidden = byId("drift-on").hidden = total <= PAGE;
    byId("drift-back").ariaDisabled = String(this.#offset === 0);
    byId("drift-on").ariaDisabled = String(this.#offset + PAGE >= total);
    const drawn = JSON.stringify(polls.map(({ poll, title, drift }) => [poll, title, drift]));
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    const focused = document.activeElement?.dataset.drifted;
    byId("drift-list").replaceChildren(...polls.map(row));
    [...byId("drift-list").querySelectorAll("a")].find((link) => link.dataset.drifted === focused)?.focus();
  }

  #query = (offset, limit) => ({ drift: true, q: byId("drift-search").value, offset, limit });

  #fail = (error) => setText(byId("drift-range"), error.message);

  #turnTo(offset) {
    if (offset < 0 || (offset > 0 && offset >= this.#total)) return;
    this.#offset = offset;
    this.refresh().catch(this.#fail);
  }

  async #saveCsv() {
    const pages = [];
    for (let offset = 0; offset === 0 || offset < this.#total; offset += MOST_IN_CSV) {
      const page = await this.#source.listAsCsv(this.#query(offset, MOST_IN_CSV));
      pages.push(offset === 0 ? page : page.slice(page.indexOf("\n") + 1));
    }
    save("drift", "csv", ["\ufeff", ...pages]);
  }
}

function row({ poll, title, drift: { size, since, changes } }) {
  return html(
    "li",
    {},
    html("span", { class: "size", "--share": `${100 * size}%` }, size.toFixed(2)),
    html("a", { href: linkTo(poll), "data-drifted": poll }, named(poll, visible(title ?? poll))),
    html("time", { class: "quiet", datetime: since }, `since ${moment(since)}`),
    html("p", {}, changes.length > 0 ? whatMoved(changes[0]) : "No one pair of items stands out."),
  );
}

// The consensus as a table, with each item's rank interval.
import { colourOf } from "./colours.js";
import { html } from "./dom.js";
import { percent, whole } from "./format.js";
import { named } from "./names.js";

/** One row for each item of the centre. The interval and the first choices are undefined where the snapshot has none. */
export function standings({ centre, ranks, firstChoices }) {
  const intervals = new Map(ranks.map((rank) => [rank.item, rank]));
  const firsts = new Map(firstChoices.map((first) => [first.item, first.ballots]));
  return centre.map((item, i) => ({ ...intervals.get(item), item, rank: i + 1, firsts: firsts.get(item) }));
}

export function drawConsensus(plot, snapshot, shown) {
  const rows = standings(snapshot).slice(0, shown);
  const last = rows.reduce((most, row) => Math.max(most, row.rank, row.high ?? 0), 1);
  const before = new Map([...plot.querySelectorAll("tbody tr")].map((row) => [row.dataset.item, row.offsetTop]));
  const head = html("tr", {},
    html("th", { class: "place", scope: "col" }, "#"),
    html("th", { class: "item", scope: "col" }, "Item"),
    html("th", { "aria-hidden": true }, html("div", { class: "ends" }, html("span", {}, "1"), html("span", {}, whole(last)))),
    html("th", { class: "span", scope: "col" }, "Range"),
    html("th", { class: "first", scope: "col" }, "Put first"));
  const body = rows.map((row) => line(row, last, snapshot.ballots));
  plot.replaceChildren(html("table", { class: "ranking" }, html("thead", {}, head), html("tbody", {}, body)));
  glide(body, before);
}

function line({ item, rank, low, high, firsts }, last, ballots) {
  const at = (place) => `${(100 * (place - 1)) / Math.max(1, last - 1)}%`;
  const track = { class: "track", "--colour": colourOf(item), "--rank": at(rank), "--low": at(low ?? rank), "--high": at(high ?? rank) };
  return html("tr", { "data-item": item },
    html("td", { class: "place" }, String(rank)),
    html("th", { class: "item", scope: "row" }, named(item)),
    html("td", { "aria-hidden": true }, html("div", track, html("i", { class: "range" }), html("i", { class: "point" }))),
    html("td", { class: "span" }, low === undefined ? "" : low === high ? String(low) : `${low}–${high}`),
    html("td", { class: "first" }, firsts === undefined ? "" : percent(firsts / ballots)));
}

/** Slides each row from where it was, so that the eye can follow an overtake. */
function glide(rows, before) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const moves = rows.map((row) => (before.get(row.dataset.item) ?? row.offsetTop) - row.offsetTop);
  rows.forEach((row, i) => {
    if (moves[i] !== 0) row.animate({ translate: [`0 ${moves[i]}px`, "0 0"] }, { duration: 450, easing: "ease-out" });
  });
}

// The consensus as a table, with each item's rank interval.
import { colourOf } from "./colours.js";
import { html, rem } from "./dom.js";
import { percent, whole } from "./format.js";
import { named, roomFor, squeeze } from "./names.js";

/** One row for each item of the centre. The interval and the first choices are undefined where the snapshot has none. */
export function standings({ centre, ranks, firstChoices }) {
  const intervals = new Map(ranks.map((rank) => [rank.item, rank]));
  const firsts = new Map(firstChoices.map((first) => [first.item, first.ballots]));
  return centre.map((item, i) => ({ ...intervals.get(item), item, rank: i + 1, firsts: firsts.get(item) }));
}

export function drawConsensus(plot, snapshot, shown) {
  const rows = standings(snapshot).slice(0, shown);
  const last = rows.reduce((most, row) => Math.max(most, row.rank, row.high ?? 0), 1);
  const names = rows.map((row) => row.item);
  const widest = 0.4 * plot.clientWidth;
  const size = roomFor(names, 1, widest) < widest ? 1 : 0.82;
  const room = roomFor(names, size, widest);
  // Among thousands of items, an even scale would put all the rows shown on one spot.
  const stretch = last > 3 * rows.length ? Math.log : (place) => place - 1;
  const at = (place) => `${(100 * stretch(place)) / (stretch(last) || 1)}%`;
  const before = new Map([...plot.querySelectorAll("tbody tr")].map((row) => [row.dataset.item, row.offsetTop]));
  const head = html(
    "tr",
    {},
    html("th", { class: "place", scope: "col" }, "#"),
    html("th", { class: "item", scope: "col" }, "Item"),
    html(
      "th",
      { "aria-hidden": true },
      html(
        "div",
        { class: "ends" },
        ["1", stretch === Math.log ? "log" : "", whole(last)].map((label) => html("span", {}, label)),
      ),
    ),
    html("th", { class: "span", scope: "col" }, "Range"),
    html("th", { class: "first", scope: "col" }, "Put first"),
  );
  const body = rows.map((row) => line(row, squeeze(row.item, 1.8 * room, size), at, snapshot.ballots));
  const table = { class: "ranking", "--rows": rows.length, "--size": `${size}rem`, "--names": `${room + rem()}px` };
  plot.replaceChildren(html("table", table, html("thead", {}, head), html("tbody", {}, body)));
  glide(body, before);
}

function line({ item, rank, low, high, firsts }, label, at, ballots) {
  const track = {
    class: "track",
    "--colour": colourOf(item),
    "--rank": at(rank),
    "--low": at(low ?? rank),
    "--high": at(high ?? rank),
  };
  return html(
    "tr",
    { "data-item": item },
    html("td", { class: "place" }, String(rank)),
    html("th", { class: "item", scope: "row" }, named(item, label)),
    html(
      "td",
      { "aria-hidden": true },
      html("div", track, html("i", { class: "range" }), html("i", { class: "point" })),
    ),
    html("td", { class: "span" }, low === undefined ? "" : low === high ? String(low) : `${low}–${high}`),
    html("td", { class: "first" }, firsts === undefined ? "" : percent(firsts / ballots)),
  );
}

/** Slides each row from where it was, so that the eye can follow an overtake. */
function glide(rows, before) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const moves = rows.map((row) => (before.get(row.dataset.item) ?? row.offsetTop) - row.offsetTop);
  rows.forEach((row, i) => {
    if (moves[i] !== 0) row.animate({ translate: [`0 ${moves[i]}px`, "0 0"] }, { duration: 450, easing: "ease-out" });
  });
}

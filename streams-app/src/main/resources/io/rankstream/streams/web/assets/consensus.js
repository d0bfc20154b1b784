// The consensus as a table with each item's rank interval, and the scores as one with their errors.
import { colourOf } from "rankstream/colours.js";
import { html, isNarrow, rem } from "rankstream/dom.js";
import { percent, signed, whole } from "rankstream/format.js";
import { named, roomFor, squeezeAll } from "rankstream/names.js";

const Z_95 = 1.96;

/** Whether the items at two places of the centre cannot be told apart: by their scores, or else head to head. */
export function areLevel({ scores, headToHead }, i, k) {
  if (scores) return Math.abs(scores[i]?.score - scores[k]?.score) < 1e-6;
  return headToHead[i]?.[k] !== undefined && headToHead[i][k] === headToHead[k][i];
}

/** One row for each item of the centre. What the snapshot does not give is undefined. `place` is "=" in a tie. */
export function standings(snapshot) {
  const { centre, ranks, firstChoices, scores } = snapshot;
  const intervals = new Map(ranks.map((rank) => [rank.item, rank]));
  const firsts = new Map(firstChoices.map((first) => [first.item, first.ballots]));
  return centre.map((item, i) => ({
    ...scores?.[i],
    ...intervals.get(item),
    item,
    rank: i + 1,
    place: i > 0 && areLevel(snapshot, i - 1, i) ? "=" : String(i + 1),
    firsts: firsts.get(item),
  }));
}

export function drawConsensus(plot, snapshot, shown) {
  const rows = standings(snapshot).slice(0, shown);
  const last = rows.reduce((most, row) => Math.max(most, row.rank, row.high ?? 0), 1);
  // Among thousands of items, an even scale would put all the rows shown on one spot.
  const stretch = last > 3 * rows.length ? Math.log : (place) => place - 1;
  const at = (place) => stretch(place) / (stretch(last) || 1);
  const share = (firsts) => (firsts === undefined ? "" : percent(firsts / snapshot.ballots));
  drawIntervals(plot, rows, {
    ends: ["1", stretch === Math.log ? "log" : "", whole(last)],
    headings: ["Range", snapshot.scores ? "Pairings" : "Put first"],
    interval: ({ rank, low, high }) => [low ?? rank, rank, high ?? rank].map(at),
    cells: ({ low, high, firsts, comparisons }) => [
      low === undefined ? "" : low === high ? String(low) : `${low}–${high}`,
      snapshot.scores ? whole(comparisons) : share(firsts),
    ],
  });
}

/** A track for these rows' scores: its two ends, and `interval`, which gives a row's bar and dot as shares of it. */
export function scoreTrack(rows) {
  const margin = ({ stdError }) => Z_95 * (stdError ?? 0);
  // One item that was hardly compared must not squeeze the others' bars to nothing.
  const low = Math.min(...rows.map((row) => row.score - Math.min(Z_95, margin(row))));
  const high = Math.max(...rows.map((row) => row.score + Math.min(Z_95, margin(row))));
  const at = (score) => (high === low ? 0.5 : Math.min(1, Math.max(0, (score - low) / (high - low))));
  return {
    ends: [signed(low), signed(high)],
    interval: (row) => [row.score - margin(row), row.score, row.score + margin(row)].map(at),
  };
}

/** Whether some items are linked to the others by no chain of comparisons. */
export const hasGroups = ({ scores }) => Boolean(scores?.some(({ group }) => group > 1));

export function drawScores(plot, snapshot, shown) {
  const rows = standings(snapshot).slice(0, shown);
  const grouped = hasGroups(snapshot);
  drawIntervals(plot, rows, {
    ...scoreTrack(rows),
    headings: ["Score", "Error"],
    cells: ({ score, stdError }) => [signed(score), stdError === null ? "unknown" : stdError.toFixed(2)],
    note: ({ provisional, group }) => [provisional && "provisional", grouped && `group ${group}`].filter(Boolean).join(", "),
  });
  if (grouped) plot.append(html("p", { class: "remark" }, "No ballot links the groups, so scores compare only within one."));
}

/** `interval` gives a row's low end, estimate and high end as shares of the track, and `cells` its last two columns. */
function drawIntervals(plot, rows, { ends, headings, interval, cells, note }) {
  const names = rows.map((row) => row.item);
  const widest = 0.4 * plot.clientWidth;
  const fits = roomFor(names, 1, widest) < widest;
  // On a phone, a name that is long or has two columns beside it gets the card's whole width, with its bar underneath.
  const stacked = (!fits || Boolean(note)) && isNarrow(plot);
  const size = fits ? 1 : 0.88;
  const noteRoom = note ? roomFor(rows.map(note), 0.72, widest) : 0;
  const room = stacked ? plot.clientWidth - 2.5 * rem() : Math.max(roomFor(names, size, widest), noteRoom);
  const labels = squeezeAll(names, (stacked ? 2.6 : 1.8) * room, size);
  const before = new Map([...plot.querySelectorAll("tbody tr")].map((row) => [row.dataset.item, row.offsetTop]));
  const kinds = ["span", note ? "span" : "first"];
  const head = html(
    "tr",
    {},
    html("th", { class: "place", scope: "col" }, "#"),
    html("th", { class: "item", scope: "col" }, "Item"),
    html("td", { class: "bars", "aria-hidden": true }, html("div", { class: "ends" }, ends.map((end) => html("span", {}, end)))),
    headings.map((heading, i) => html("th", { class: kinds[i], scope: "col" }, heading)),
  );
  const body = rows.map((row, i) => {
    const [low, rank, high] = interval(row).map((share) => `${100 * share}%`);
    const track = { class: "track", "--colour": colourOf(row.item), "--rank": rank, "--low": low, "--high": high };
    return html(
      "tr",
      { "data-item": row.item },
      html("td", { class: "place" }, row.place),
      html("th", { class: "item", scope: "row" }, named(row.item, labels[i]), note?.(row) && html("small", {}, note(row))),
      html("td", { class: "bars", "aria-hidden": true }, html("div", track, html("i", { class: "range" }), html("i", { class: "point" }))),
      cells(row).map((cell, k) => html("td", { class: kinds[k] }, cell)),
    );
  });
  const table = { class: stacked ? "ranking stacked" : "ranking", "--rows": rows.length, "--size": `${size}rem`, "--names": `${room + rem()}px` };
  plot.replaceChildren(html("table", table, html("thead", {}, head), html("tbody", {}, body)));
  glide(body, before);
}

/** Slides each row from where it was, so that the eye can follow an overtake. */
export function glide(rows, before) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const moves = rows.map((row) => (before.get(row.dataset.item) ?? row.offsetTop) - row.offsetTop);
  rows.forEach((row, i) => {
    if (moves[i] !== 0) row.animate({ translate: [`0 ${moves[i]}px`, "0 0"] }, { duration: 450, easing: "ease-out" });
  });
}

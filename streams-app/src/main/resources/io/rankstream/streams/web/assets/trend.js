// Ranks over time: a line for each leading item, through the poll's windows.
import { chart, dot, driftMark, gridLine, nothing, scale, text, timeAxis } from "rankstream/axes.js";
import { COLOURED, colourOf } from "rankstream/colours.js";
import { html, isNarrow, rem, svg } from "rankstream/dom.js";
import { count, moment } from "rankstream/format.js";
import { named, roomFor, shorten, squeezeAll, visible } from "rankstream/names.js";

const LABEL_SIZE = 0.78;
const FORMER_LEADERS = 120;
const MOST_MARKS = 4;

/** The last of `windows` is the snapshot's own, so that the lines end in the order that the page shows. */
export function drawTrend(plot, snapshot, windows, linkTo) {
  if (windows.length < 2) return nothing(plot, "Nothing to draw: this needs two windows, and there is one.");
  const leaders = snapshot.centre.slice(0, COLOURED);
  const lowest = Math.min(COLOURED, Math.max(...windows.map((window) => window.leaders.length)));
  const former = formerLeaders(windows, leaders, lowest);
  const times = windows.map((window) => Date.parse(window.windowEnd));
  const widest = 0.3 * plot.clientWidth;
  // A phone has no room for long names beside the lines, so there they go underneath.
  const keyed = isNarrow(plot) && roomFor(leaders, LABEL_SIZE, widest) >= widest;
  const room = keyed ? rem() : roomFor(leaders, LABEL_SIZE, widest);
  const labels = squeezeAll(leaders, keyed ? 1.7 * plot.clientWidth : room, LABEL_SIZE);
  const key = leaders.map((item, i) => html("li", { "--colour": colourOf(item) }, named(item, labels[i])));
  const options = {
    label: `The ranks of the leading items over ${count(windows.length, "window")}`,
    remark: html("div", { class: "remark" }, keyed && html("ol", { class: "key" }, key), turnover(windows, leaders)),
    margins: { left: 1.5, right: 0.9 + room / rem(), bottom: 2.4 },
  };
  chart(plot, options, (box) => {
    const { x, marks } = timeAxis(box, times[0], times.at(-1));
    const y = scale(0.6, lowest + 0.6, box.top, box.bottom);
    const path = (item) =>
      route(
        windows.map((window, i) => [x(times[i]), window.leaders.indexOf(item) + 1]),
        lowest,
        y,
      );
    const halfway = (i, neighbour) => x((times[i] + (times[neighbour] ?? times[i])) / 2);
    return [
      marks,
      Array.from({ length: lowest }, (_, i) => gridLine(box, y(i + 1), String(i + 1))),
      driftMarks(box, windows, x),
      former.map(({ item }) => svg("path", { class: "line past", d: path(item) })),
      leaders
        .map((item, i) =>
          svg(
            "g",
            { "--colour": colourOf(item) },
            svg("path", { class: i === 0 ? "line lead" : "line", d: path(item) }),
            dot(box.right, y(i + 1), 0.32 * box.unit, visible(item)),
            text(box.right + 0.7 * box.unit, y(i + 1), "strong", keyed ? String(i + 1) : labels[i], svg("title", {}, visible(item))),
          ),
        )
        .reverse(),
      former.map(({ item, stay: { rank, from, to } }) => {
        const [left, right] = [halfway(from, from - 1), halfway(to, to + 1)];
        if (right - left < 3 * box.unit) return null;
        const neighbours = windows[from].leaders.slice(0, lowest);
        const label = squeezeAll(neighbours, right - left - 0.4 * box.unit, LABEL_SIZE)[rank - 1];
        return text(left + 0.2 * box.unit, y(rank) - 0.55 * box.unit, "halo former", label);
      }),
      windows.map((window, i) => picker(box, halfway(i, i - 1), halfway(i, i + 1), window, lowest, linkTo)),
    ];
  });
}

/** The items that were once in the ranks shown, most prominent first, each with its longest stay at one rank. */
function formerLeaders(windows, leaders, lowest) {
  const found = new Map();
  windows.forEach((window, i) =>
    window.leaders.slice(0, lowest).forEach((item, place) => {
      if (leaders.includes(item)) return;
      const entry = found.get(item) ?? found.set(item, { item, weight: 0 }).get(item);
      const goesOn = entry.latest?.rank === place + 1 && entry.latest.to === i - 1;
      entry.latest = { rank: place + 1, from: goesOn ? entry.latest.from : i, to: i };
      if (!entry.stay || i - entry.latest.from > entry.stay.to - entry.stay.from) entry.stay = entry.latest;
      entry.weight += 1 / (place + 1);
    }),
  );
  return [...found.values()].sort((a, b) => b.weight - a.weight).slice(0, FORMER_LEADERS);
}

/** Says so when the lines at the two ends are mostly not the same items. */
function turnover([first], leaders) {
  const before = first.leaders.slice(0, COLOURED);
  const gone = before.filter((item) => !leaders.includes(item)).length;
  if (gone === 0 || 2 * gone < before.length) return null;
  const which = gone === before.length ? "All" : String(gone);
  return html("p", {}, `${which} of the top ${before.length} at ${moment(first.windowEnd)} ${gone === 1 ? "has" : "have"} been replaced since.`);
}

/** Eases from rank to rank. An item below the lowest rank shown leaves by the bottom edge. */
function route(points, lowest, y) {
  const shown = (rank) => rank >= 1 && rank <= lowest;
  const height = (rank) => y(shown(rank) ? rank : lowest + 0.6);
  return points
    .map(([x, rank], i) => {
      const [fromX, fromRank] = points[i - 1] ?? [];
      if (i === 0 || (!shown(rank) && !shown(fromRank))) return `M${x},${height(rank)}`;
      const middle = (fromX + x) / 2;
      return `C${middle},${height(fromRank)} ${middle},${height(rank)} ${x},${height(rank)}`;
    })
    .join("");
}

/** Several windows in a row report the same shift. One that is dated after the first such report is a new one. */
function driftMarks(box, windows, x) {
  const runs = [];
  windows.forEach(({ driftSince, windowEnd }, i) => {
    if (driftSince === null) return;
    const [since, end] = [driftSince, windowEnd].map((time) => x(Date.parse(time)));
    if (!windows[i - 1]?.driftSince || since > runs.at(-1).reported) runs.push({ from: since, reported: end });
    runs.at(-1).to = end;
  });
  if (runs.length > MOST_MARKS) return driftShades(box, windows, x);
  return runs.map(({ from, to }, i) => driftMark(box, from, to, !(runs[i + 1]?.from - from < 2.5 * box.unit)));
}

/** Where drift is the rule, a mark for each shift says nothing. So each window is shaded by its size, and one is named. */
function driftShades(box, windows, x) {
  const largest = windows.reduce((most, window) => (window.driftSize > most.driftSize ? window : most));
  const at = ({ windowEnd }) => x(Date.parse(windowEnd));
  const shades = windows.slice(1).map((window, i) => {
    const strength = window.driftSince === null ? 0 : largest.driftSize > 0 ? (window.driftSize / largest.driftSize) ** 2 : 0.25;
    const from = at(windows[i]);
    return svg("rect", { x: from, y: box.top, width: at(window) - from, height: box.bottom - box.top, "--shade": 0.35 * strength });
  });
  const middle = Math.min(box.right - 4 * box.unit, Math.max(box.left + 4 * box.unit, at(largest)));
  const label = largest.driftSize > 0 ? `largest drift, ${largest.driftSize.toFixed(2)}` : "drift";
  return svg("g", { class: "shift" }, shades, text(middle, box.top - 0.7 * box.unit, "middle", label));
}

/** The keyboard reaches the same windows through the list above the charts. */
function picker(box, left, right, { windowEnd, ballots, leaders, driftSize }, lowest, linkTo) {
  const order = leaders.slice(0, lowest).map((item, i) => `\n${i + 1}. ${shorten(item, 90)}`);
  const strip = svg(
    "rect",
    { class: "pick", x: left, width: Math.max(0, right - left), y: box.top, height: box.bottom - box.top },
    svg("title", {}, `${moment(windowEnd)} · ${count(ballots, "ballot")}`, driftSize > 0 && ` · drift ${driftSize.toFixed(2)}`, order),
  );
  strip.addEventListener("click", () => (location.hash = linkTo(windowEnd)));
  return strip;
}

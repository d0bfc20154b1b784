// Ranks over time: a line for each leading item, through the poll's windows.
import { chart, dot, driftMark, gridLine, nothing, scale, text, timeAxis } from "./axes.js";
import { COLOURED, colourOf } from "./colours.js";
import { html, rem, svg } from "./dom.js";
import { count, moment, percent } from "./format.js";
import { named, roomFor, shorten, squeeze, visible } from "./names.js";

const LABEL_SIZE = 0.78;
const FORMER_LEADERS = 24;

/** The last of `windows` is the snapshot's own, so that the lines end in the order that the page shows. */
export function drawTrend(plot, snapshot, windows, linkTo) {
  if (windows.length < 2) return nothing(plot, "Nothing to draw: this needs two windows, and there is one.");
  const leaders = snapshot.centre.slice(0, COLOURED);
  const former = [...new Set(windows.flatMap((window) => window.leaders.slice(0, 3)))].filter(
    (item) => !leaders.includes(item),
  );
  const times = windows.map((window) => Date.parse(window.windowEnd));
  const room = roomFor(leaders, LABEL_SIZE, 0.3 * plot.clientWidth);
  const options = {
    label: `The ranks of the leading items over ${count(windows.length, "window")}`,
    remark: snapshot.drift && driftRemark(snapshot.drift),
    margins: { left: 1.5, right: 0.9 + room / rem() },
  };
  chart(plot, options, (box) => {
    const { x, marks } = timeAxis(box, times[0], times.at(-1));
    const y = scale(0.6, leaders.length + 0.6, box.top, box.bottom);
    const path = (item) =>
      route(
        windows.map((window, i) => [x(times[i]), window.leaders.indexOf(item) + 1]),
        leaders.length,
        y,
      );
    const halfway = (i, neighbour) => x((times[i] + (times[neighbour] ?? times[i])) / 2);
    return [
      marks,
      leaders.map((_, i) => gridLine(box, y(i + 1), String(i + 1))),
      driftMarks(box, windows, x),
      former.slice(-FORMER_LEADERS).map((item) => svg("path", { class: "line past", d: path(item) })),
      leaders
        .map((item, i) =>
          svg(
            "g",
            { "--colour": colourOf(item) },
            svg("path", { class: i === 0 ? "line lead" : "line", d: path(item) }),
            dot(box.right, y(i + 1), 0.32 * box.unit, visible(item)),
            text(
              box.right + 0.7 * box.unit,
              y(i + 1),
              "strong",
              squeeze(item, room, LABEL_SIZE),
              svg("title", {}, visible(item)),
            ),
          ),
        )
        .reverse(),
      windows.map((window, i) => picker(box, halfway(i, i - 1), halfway(i, i + 1), window, linkTo)),
    ];
  });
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
  return runs.map(({ from, to }, i) => driftMark(box, from, to, !(runs[i + 1]?.from - from < 2.5 * box.unit)));
}

function driftRemark({ since, message, changes: [change] }) {
  const what = change
    ? [
        named(change.rising, shorten(change.rising, 40)),
        ` went from ${percent(change.before)} to ${percent(change.after)} against `,
        named(change.falling, shorten(change.falling, 40)),
        ".",
      ]
    : visible(message);
  return html("p", { class: "remark drift" }, html("strong", {}, `Drift since ${moment(since)}: `), what);
}

/** The keyboard reaches the same windows through the list above the charts. */
function picker(box, left, right, { windowEnd, ballots }, linkTo) {
  const strip = svg(
    "rect",
    { class: "pick", x: left, width: Math.max(0, right - left), y: box.top, height: box.bottom - box.top },
    svg("title", {}, `${moment(windowEnd)} · ${count(ballots, "ballot")}`),
  );
  strip.addEventListener("click", () => (location.hash = linkTo(windowEnd)));
  return strip;
}

// θ by stage, and θ pane by pane. A null θ is infinite, and is drawn as ∞ at the top.
import { chart, dot, driftMark, nothing, offScale, polyline, stageAxis, text, timeAxis, valueAxis } from "rankstream/axes.js";
import { html, svg } from "rankstream/dom.js";
import { count, decimal, moment } from "rankstream/format.js";

const Z_95 = 1.96;
const INFINITE = " ∞ means that no ballot departs from the consensus.";

const infinity = (box, x) => text(x, box.top - 0.6 * box.unit, "infinite", "∞");

const whisker = (x, from, to, cap) =>
  svg("path", { class: "whisker", d: `M${x - cap},${from}h${2 * cap}M${x},${from}V${to}M${x - cap},${to}h${2 * cap}` });

export function drawStages(plot, { model, t, theta, thetaCorrected, thetaStdError }) {
  if (theta.length === 0) return nothing(plot, "There is no stage to fit.");
  const stages = theta.map((value, i) => {
    const corrected = thetaCorrected[i] ?? value;
    // A ring on top of its dot would only be clutter.
    const differs = value !== null && Math.abs(corrected - value) > 0.03 * value;
    return { value, corrected: differs ? corrected : null, error: Z_95 * (thetaStdError[i] ?? 0) };
  });
  const name = (stage) => {
    if (model === "spearman") return "all";
    if (theta.length === 1 && t > 1) return `1–${t}`;
    return model === "igm-tied" && stage === theta.length ? `${stage}+` : String(stage);
  };
  const tip = ({ value, error }, i) =>
    `Stage ${name(i + 1)}: θ = ${decimal(value)}${error ? ` ± ${decimal(error)}` : ""}`;
  const legend = `Each bar is a 95% interval${stages.some((stage) => stage.corrected !== null) ? "; a ring is θ corrected for bias" : ""}.`;
  const remark = html("p", { class: "remark" }, legend, theta.includes(null) && INFINITE);
  chart(plot, { label: stages.slice(0, 12).map(tip).join("; "), remark }, (box) => {
    // A θ near zero on few ballots has an error without bound, which is cut off at the top.
    const largest = Math.max(...stages.map(({ value, corrected }) => Math.max(value, corrected)));
    const most = Math.min(2 * largest + 1, Math.max(largest, ...stages.map(({ value, error }) => value + error)));
    const { y, marks } = valueAxis(box, 1.05 * most);
    const { x, marks: labels } = stageAxis(box, stages.length, name);
    const band = x(2) - x(1);
    const radius = Math.max(2, Math.min(0.27 * box.unit, band / 3));
    return [
      marks,
      labels,
      stages.map((stage, i) => {
        const { value, corrected, error } = stage;
        const at = x(i + 1);
        if (value === null) return infinity(box, at);
        return [
          whisker(at, y(Math.max(0, value - error)), Math.max(box.top, y(value + error)), 1.4 * radius),
          y(value + error) < box.top && offScale(box, at, tip(stage, i)),
          dot(at, y(value), radius, tip(stage, i)),
          corrected !== null &&
            dot(at, y(corrected), radius + 1, `${tip(stage, i)}; ${decimal(corrected)} less its bias`, "ring"),
          band > 3.6 * box.unit && text(at + 0.7 * box.unit, y(value), "strong halo", value.toFixed(2)),
        ];
      }),
    ];
  });
}

export function drawPanes(plot, { panes, drift }) {
  if (panes.length < 2) return nothing(plot, "Nothing to draw: this needs ballots from two slices of time.");
  const times = panes.map((pane) => Date.parse(pane.start));
  const tip = ({ start, theta, ballots }) => `${moment(start)}: θ = ${decimal(theta)} on ${count(ballots, "ballot")}`;
  const remark = html(
    "p",
    { class: "remark" },
    `Newest pane, ${tip(panes.at(-1))}.`,
    panes.some((pane) => pane.theta === null) && INFINITE,
  );
  chart(plot, { label: `θ over ${count(panes.length, "pane")}`, remark, margins: { right: 1.6, bottom: 2.4 } }, (box) => {
    const { y, marks } = valueAxis(box, Math.max(...panes.map((pane) => pane.theta)));
    const { x, marks: labels } = timeAxis(box, times[0], times.at(-1));
    const points = panes.map((pane, i) => [x(times[i]), pane.theta === null ? box.top : y(pane.theta)]);
    const radius = (panes.length > 40 ? 0.16 : 0.27) * box.unit;
    return [
      marks,
      labels,
      drift && driftMark(box, x(Date.parse(drift.since)), box.right),
      polyline(points, "line"),
      panes.map((pane, i) =>
        pane.theta === null ? infinity(box, points[i][0]) : dot(...points[i], radius, tip(pane)),
      ),
    ];
  });
}

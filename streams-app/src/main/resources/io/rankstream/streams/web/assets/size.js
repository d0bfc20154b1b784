// Why this t: the effective length of each model size that was tried, against the size itself.
import { chart, dot, nothing, offScale, polyline, stageAxis, text, valueAxis } from "rankstream/axes.js";
import { html } from "rankstream/dom.js";
import { decimal } from "rankstream/format.js";

export function drawSize(plot, { t, selection }) {
  if (selection.length === 0)
    return nothing(plot, `Here t = ${t} comes from the model or its settings, not from a search.`);
  const last = Math.max(t, ...selection.map((trial) => trial.t));
  const finite = selection.filter((trial) => trial.effectiveLength !== null);
  // The effective length grows without bound as θ nears zero, and only its values near t decide anything.
  const most = Math.min(3 * last, Math.max(last, ...finite.map((trial) => trial.effectiveLength)));
  const isOff = (trial) => trial.effectiveLength === null || trial.effectiveLength > most;
  const tip = (trial) => `t = ${trial.t}: effective length ${decimal(trial.effectiveLength)}`;
  const reason = explain(t, finite) + (selection.some(isOff) ? " ▲ is above the scale." : "");
  chart(plot, { label: reason, remark: html("p", { class: "remark" }, reason), margins: { top: 1.7 } }, (box) => {
    const { y, marks } = valueAxis(box, most);
    const { x, marks: labels } = stageAxis(box, last);
    const place = (trial) => [x(trial.t), isOff(trial) ? box.top : y(trial.effectiveLength)];
    const key = box.top - 1.3 * box.unit;
    const chosen = selection.find((trial) => trial.t === t);
    const radius = (selection.length > 20 ? 0.2 : 0.27) * box.unit;
    return [
      marks,
      labels,
      polyline(
        Array.from({ length: last }, (_, i) => [x(i + 1), y(i + 1)]),
        "guide",
      ),
      polyline(selection.map(place), "line"),
      selection.map((trial) => (isOff(trial) ? offScale(box, x(trial.t), tip(trial)) : dot(...place(trial), radius, tip(trial)))),
      chosen && dot(...place(chosen), 0.55 * box.unit, `Chosen: t = ${t}`, "ring"),
      polyline(
        [
          [box.left, key],
          [box.left + 1.2 * box.unit, key],
        ],
        "guide",
      ),
      text(box.left + 1.5 * box.unit, key, "", "t"),
      polyline(
        [
          [box.left + 3 * box.unit, key],
          [box.left + 4 * box.unit, key],
        ],
        "line",
      ),
      text(
        box.left + 4.4 * box.unit,
        key,
        "",
        box.right - box.left > 25 * box.unit
          ? "effective length: how deep the ballots’ order goes"
          : "effective length",
      ),
    ];
  });
}

function explain(t, trials) {
  if (trials.length === 0) return `Ballots agree too little for any depth to be measured, so t = ${t}.`;
  const distance = (trial) => Math.abs(trial.effectiveLength - trial.t);
  const nearest = trials.reduce((best, trial) => (distance(trial) < distance(best) ? trial : best));
  const found = `The lines come nearest at ${nearest.t}`;
  return nearest.t > t ? `${found}; the cutoff holds t to ${t}.` : `${found}, so t = ${t}.`;
}

// What the SVG charts share: a canvas that fills its card, scales, ticks and axes.
import { html, rem, svg } from "rankstream/dom.js";
import { clock, day, decimal } from "rankstream/format.js";

const DAY = 86_400_000;
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200].map(
  (s) => s * 1000,
);

/** Says why there is nothing to draw, and moves the card below those that have something. */
export function nothing(plot, why) {
  plot.parentElement.classList.add("waiting");
  plot.replaceChildren(html("p", { class: "remark" }, why));
}

/**
 * Fills the plot with a chart and a remark under it. `draw` takes the box inside the margins and returns the marks.
 * It runs again whenever the card changes size, since a neighbour in the row may stretch it.
 */
export function chart(plot, { label, remark, margins = {} }, draw) {
  plot.parentElement.classList.remove("waiting");
  const canvas = plot.querySelector(".canvas") ?? html("div", { class: "canvas" });
  if (!canvas.isConnected) {
    plot.replaceChildren(canvas);
    new ResizeObserver(() => canvas.paint()).observe(canvas);
  }
  canvas.nextSibling?.remove();
  if (remark) plot.append(remark);
  canvas.paint = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    if (width === 0) return;
    const unit = rem();
    const { left = 2.5, right = 0.8, top = 1.2, bottom = 1.6 } = margins;
    const box = {
      left: left * unit,
      right: width - right * unit,
      top: top * unit,
      bottom: height - bottom * unit,
      unit,
    };
    canvas.replaceChildren(svg("svg", { width, height, role: "img", "aria-label": label }, draw(box)));
  };
  canvas.paint();
}

export const scale = (low, high, from, to) => (value) =>
  high === low ? (from + to) / 2 : from + ((value - low) / (high - low)) * (to - from);

export const text = (x, y, kind, ...content) => svg("text", { x, y, class: kind }, content);

export const polyline = (points, kind) => svg("polyline", { class: kind, points: points.join(" ") });

export const dot = (cx, cy, r, tip, kind = "dot") => svg("circle", { class: kind, cx, cy, r }, svg("title", {}, tip));

/** The least of 1, 2 or 5 times a power of ten that is at least `rough`. */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
}

export function gridLine(box, y, label) {
  return [
    svg("line", { class: "grid", x1: box.left, x2: box.right, y1: y, y2: y }),
    text(box.left - 0.5 * box.unit, y, "end", label),
  ];
}

/** An axis from zero to a round number at or above `most`. */
export function valueAxis(box, most) {
  const step = roundStep((most || 1) / 5);
  const steps = Math.ceil((most || 1) / step);
  const y = scale(0, steps * step, box.bottom, box.top);
  return { y, marks: Array.from({ length: steps + 1 }, (_, i) => gridLine(box, y(i * step), decimal(i * step))) };
}

/** An axis of the whole numbers from 1 to `last`, each in the middle of a band. */
export function stageAxis(box, last, label = String) {
  const x = scale(0.5, last + 0.5, box.left, box.right);
  const step = Math.max(1, roundStep((last * 2.2 * box.unit) / (box.right - box.left)));
  const stages = Array.from({ length: last }, (_, i) => i + 1).filter((stage) => stage === 1 || stage % step === 0);
  return { x, marks: stages.map((stage) => text(x(stage), box.bottom + box.unit, "middle", label(stage))) };
}

export function timeAxis(box, first, last) {
  const x = scale(first, last, box.left, box.right);
  const rough = ((last - first) * 6 * box.unit) / Math.max(box.unit, box.right - box.left);
  const step = TIME_STEPS.find((length) => length >= rough) ?? DAY * Math.max(1, roundStep(rough / DAY));
  const zone = new Date(last).getTimezoneOffset() * 60_000;
  const marks = [];
  for (let time = Math.ceil((first - zone) / step) * step + zone; time <= last; time += step) {
    const label =
      step >= DAY || (step >= 3_600_000 && (time - zone) % DAY === 0) ? day(time) : clock(time, step < 60_000);
    marks.push(text(x(time), box.bottom + box.unit, "middle", label));
  }
  if (step < DAY) marks.push(text(box.right, box.bottom + 2 * box.unit, "end", day(last)));
  return { x, marks };
}

/** Marks a value that is too large for the axis, which would flatten all the others if it were drawn to scale. */
export const offScale = (box, x, tip) => text(x, box.top, "beyond", "▲", svg("title", {}, tip));

/** Marks where opinion shifted. */
export function driftMark(box, from, to, labelled = true) {
  const inView = from >= box.left;
  const x = Math.max(box.left, from);
  return svg(
    "g",
    { class: "shift" },
    svg("rect", { x, y: box.top, width: Math.max(0, to - x), height: box.bottom - box.top }),
    inView && svg("line", { x1: x, x2: x, y1: box.top, y2: box.bottom }),
    inView && labelled && text(x, box.top - 0.55 * box.unit, "middle", "drift"),
  );
}

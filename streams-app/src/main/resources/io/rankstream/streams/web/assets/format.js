// Numbers and times as people read them. Times are in the reader's own zone.

const DAY = 86_400_000;
const AGES = [
  [DAY, "day"],
  [3_600_000, "hour"],
  [60_000, "minute"],
  [1000, "second"],
];

export const whole = (value) => value.toLocaleString("en");

export const count = (value, noun) => `${whole(value)} ${noun}${value === 1 ? "" : "s"}`;

export const percent = (share) => (share > 0 && share < 0.005 ? "<1%" : `${Math.round(100 * share)}%`);

/** Three significant digits. Null is how a snapshot writes infinity. */
export function decimal(value) {
  if (value === null) return "∞";
  return Math.abs(value) >= 1e6 ? value.toExponential(1).replace("+", "") : String(Number(value.toPrecision(3)));
}

export function ago(millis) {
  if (millis < 3000) return "just now";
  const [unit, noun] = AGES.find(([length]) => millis >= length);
  return `${count(Math.floor(millis / unit), noun)} ago`;
}

export function day(time) {
  const date = new Date(time);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return date.toLocaleDateString("en-GB", { day: "numeric", month: "short", year });
}

const hasSeconds = (time) => new Date(time).getSeconds() !== 0;

export function clock(time, seconds = hasSeconds(time)) {
  return new Date(time).toLocaleTimeString("en-GB", { timeStyle: seconds ? "medium" : "short" });
}

/** Always with its date: a page may be left open, printed or saved, and then read on another day. */
export const moment = (time, seconds) => `${day(time)}, ${clock(time, seconds)}`;

/** With two decimals and its sign. */
export const signed = (value) => `${value <= -0.005 ? "−" : "+"}${Math.abs(value).toFixed(2)}`;

export function windowSpan({ windowStart, windowEnd, warnings }) {
  if (windowEnd === null) return "All ballots";
  if (warnings.some(({ code }) => code === "incomplete-window"))
    return `Ballots before ${moment(windowEnd)}, as far as they had come`;
  if (windowStart === null) return `All ballots before ${moment(windowEnd)}`;
  const sameDay = day(windowStart) === day(windowEnd);
  const seconds = hasSeconds(windowStart) || hasSeconds(windowEnd);
  return `Ballots from ${moment(windowStart, seconds)} to ${(sameDay ? clock : moment)(windowEnd, seconds)}`;
}

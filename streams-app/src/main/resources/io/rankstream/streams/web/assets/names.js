// Shows users' names, which may be of any length, script or direction.
import { html, rem } from "rankstream/dom.js";

const CONTROLS = /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;
const LONGEST = 120;
const ruler = document.createElement("canvas").getContext("2d");

/** Spells out the characters that would be invisible or would reorder the text around them. */
export const visible = (text) =>
  text.replace(CONTROLS, (c) => `\\u${c.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`);

/** At most `most` characters. A long name loses its middle, since URLs differ at their ends. */
export function shorten(text, most) {
  const characters = [...visible(text)];
  if (characters.length <= most) return characters.join("");
  const tail = Math.floor((most - 1) / 2);
  return `${characters.slice(0, most - 1 - tail).join("")}…${characters.slice(characters.length - tail).join("")}`;
}

/** Measures bold text of `size` rem, in pixels. */
function measurer(size) {
  ruler.font = `600 ${size * rem()}px ${getComputedStyle(document.body).fontFamily}`;
  return (text) => ruler.measureText(text).width;
}

/** The pixels that a column of these names needs, up to `most`. */
export function roomFor(names, size, most) {
  const measure = measurer(size);
  return names.reduce(
    (room, name) => (room < most ? Math.min(most, Math.max(room, measure(shorten(name, LONGEST)))) : room),
    0,
  );
}

/** The longest form of the name that fits in `width` pixels. A URL first gives up the start that all URLs share. */
function squeeze(text, width, size, cut = shorten) {
  const measure = measurer(size);
  const longest = text.length > LONGEST ? cut(text, LONGEST) : visible(text);
  if (measure(longest) <= width) return longest;
  const rest = text.replace(/^https?:\/\/(www\.)?(?=.)/, "");
  let most = Math.min(LONGEST, visible(rest).length);
  while (most > 3 && measure(cut(rest, most)) > width) most -= Math.ceil(most / 20);
  return cut(rest, most);
}

/** A name as an element that keeps its direction to itself, with the whole of it as a tooltip. */
export const named = (text, shown = shorten(text, LONGEST)) => html("bdi", { title: visible(text) }, shown);

/**
 * Labels for a list of names, each of at most `width` pixels and no two alike. Names that a cut in the middle would
 * make alike lose the start that they share instead, and any that are still alike are numbered.
 */
export function squeezeAll(names, width, size) {
  const labels = names.map((name) => squeeze(name, width, size));
  const twins = (i, among) => among.flatMap((label, k) => (label === among[i] ? [k] : []));
  const apart = labels.map((label, i) => {
    const alike = twins(i, labels).map((k) => [...visible(names[k])]);
    if (alike.length === 1) return label;
    const own = [...visible(names[i])];
    const differs = own.findIndex((character, at) => alike.some((other) => other[at] !== character));
    const from = differs < 0 ? own.length - 1 : differs;
    // A whole word or number reads better than the end of one.
    const lead = own.slice(Math.max(0, from - 4), from).join("").match(/[\p{L}\p{N}]*$/u)[0];
    return squeeze(`…${lead}${own.slice(from).join("")}`, width, size, (text, most) => `${[...text].slice(0, most).join("")}…`);
  });
  return apart.map((label, i) => (twins(i, apart).length > 1 ? squeeze(`${i + 1}. ${label}`, width, size) : label));
}

// Shows users' names, which may be of any length, script or direction.
import { html, rem } from "./dom.js";

const CONTROLS = /[\u0000-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;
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

/** The width in pixels of bold text of `size` rem. */
export function measure(text, size) {
  ruler.font = `600 ${size * rem()}px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

/** The longest form of the name that fits in `width` pixels. */
export function squeeze(text, width, size) {
  let most = 60;
  while (most > 3 && measure(shorten(text, most), size) > width) most -= 2;
  return shorten(text, most);
}

/** A name as an element that keeps its direction to itself, with the whole of it as a tooltip. */
export const named = (text, shown = shorten(text, 90)) => html("bdi", { title: visible(text) }, shown);

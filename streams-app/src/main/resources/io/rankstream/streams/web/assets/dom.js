// Builds elements. Strings only ever become text nodes or attribute values, so no name can turn into markup.

const SVG = "http://www.w3.org/2000/svg";

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);

/** Changes the text only if it differs, so that a screen reader does not repeat it and a selection survives. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** The root font size in pixels. Charts measure in it, and so grow with the page. */
export const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** Whether an element is as narrow as on a phone. */
export const isNarrow = (element) => element.clientWidth < 26 * rem();

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    // The content security policy forbids a style attribute, but not setting a property.
    if (name.startsWith("--")) element.style.setProperty(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

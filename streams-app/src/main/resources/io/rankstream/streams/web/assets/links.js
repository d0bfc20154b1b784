// Where the reader is: the poll and the window, or the list of drift, kept in the URL's fragment so that it works in a saved file too.

export function linkTo(poll, windowEnd) {
  return `#poll=${encodeURIComponent(poll)}${windowEnd ? `&window=${windowEnd}` : ""}`;
}

export function here() {
  const parts = new URLSearchParams(location.hash.slice(1));
  return { poll: parts.get("poll") || null, windowEnd: parts.get("window") || null, drift: parts.has("drift") };
}

// Saves the snapshot on the page as CSV or JSON.
import { standings } from "./consensus.js";
import { html } from "./dom.js";

/** Saves the JSON as it came, since a count can be too large for a JavaScript number. */
export const saveJson = ({ snapshot, json }) => save(snapshot, "json", "application/json", `${json}\n`);

export function saveCsv({ snapshot }) {
  const rows = standings(snapshot).map(({ rank, item, low, high, firsts }) =>
    [rank, field(item), low, high, firsts].join(","),
  );
  // The byte order mark is how Excel tells that a file is UTF-8.
  save(snapshot, "csv", "text/csv", `\ufeff${["rank,item,low,high,first_choices", ...rows].join("\r\n")}\r\n`);
}

/** An apostrophe in front keeps a spreadsheet from running a name as a formula. */
const field = (name) => `"${name.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;

function save({ poll }, extension, type, content) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  const stem =
    poll
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60) || "poll";
  html("a", { href, download: `${stem}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

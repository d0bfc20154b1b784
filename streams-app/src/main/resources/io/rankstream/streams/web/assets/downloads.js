// Saves files from the page: the snapshot as CSV or JSON, and whatever else has been fetched.
import { standings } from "rankstream/consensus.js";
import { html } from "rankstream/dom.js";

/** A spreadsheet that splits at semicolons starts a cell after each, even within quotes. */
const FORMULA = /(^|;)(?=[\s"]*[-=+@＝＋－＠])|^(?=[\t\r])/g;

/** Saves the JSON as it came, since a count can be too large for a JavaScript number. */
export const saveJson = ({ snapshot, json }) => save(snapshot.poll, "json", [json, "\n"]);

export function saveCsv({ snapshot }) {
  const rows = standings(snapshot).map(({ rank, item, low, high, firsts, score, stdError, comparisons, group }) =>
    [rank, field(item), low, high, firsts, ...(snapshot.scores ? [score, stdError, comparisons, group] : [])].join(","),
  );
  const head = `rank,item,low,high,first_choices${snapshot.scores ? ",score,std_error,comparisons,group" : ""}`;
  // The byte order mark is how Excel tells that a file is UTF-8.
  save(snapshot.poll, "csv", ["\ufeff", [head, ...rows].join("\r\n"), "\r\n"]);
}

/** An apostrophe in front keeps a spreadsheet from running a name as a formula. */
const field = (name) => `"${name.replace(FORMULA, "$1'").replaceAll('"', '""')}"`;

/** A text's letters and digits, as a name for a file or a poll. */
export const stem = (text) =>
  [...text.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")].slice(0, 60).join("").replace(/^-|-$/g, "") || "poll";

export function save(name, extension, parts) {
  const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
  html("a", { href, download: `${stem(name)}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Starts the saved report, whose snapshots are in the page itself, one to a line.
import { byId } from "rankstream/dom.js";
import { DriftList } from "rankstream/drift.js";
import { here } from "rankstream/links.js";
import { reveal, revealMissing, trendPoint } from "rankstream/page.js";
import { PollList } from "rankstream/polls.js";
import { drawResult } from "rankstream/result.js";

const polls = new Map();
for (const json of byId("snapshots").textContent.split("\n").filter(Boolean)) {
  const snapshot = JSON.parse(json);
  if (!polls.has(snapshot.poll)) polls.set(snapshot.poll, []);
  polls.get(snapshot.poll).push({ snapshot, json, publishedAt: null });
}

const source = {
  async list({ q, offset, limit, drift }) {
    const found = [...polls.values()]
      .map((windows) => windows.at(-1).snapshot)
      .filter(({ poll }) => poll.toLowerCase().includes(q.trim().normalize().toLowerCase()))
      .filter((snapshot) => !drift || snapshot.drift);
    if (drift) found.sort((a, b) => b.drift.size - a.drift.size);
    const page = found.slice(offset, offset + limit);
    return { total: found.length, polls: page.map((snapshot) => ({ ...snapshot, leader: snapshot.centre[0] })) };
  },
};
const list = new PollList(source);
const drifted = new DriftList(source);

function show() {
  const { poll, windowEnd, drift } = here();
  if (drift) return drifted.refresh().then(() => reveal("drifted"));
  const windows = polls.get(poll ?? polls.keys().next().value) ?? [];
  const shown = windowEnd === null ? windows.at(-1) : windows.find(({ snapshot }) => snapshot.windowEnd === windowEnd);
  if (!shown) return revealMissing("This report has no such result.", "Go to its start", "#");
  reveal("result");
  list.select(shown.snapshot.poll);
  drawResult({ ...shown, windows: windows.map(({ snapshot }) => trendPoint(snapshot)), chosen: windowEnd });
}

document.body.classList.add("saved");
byId("state").textContent = "Saved report";
byId("drift-link").hidden = ![...polls.values()].some((windows) => windows.at(-1).snapshot.drift);
addEventListener("hashchange", show);
list.refresh();
show();

// Starts the live dashboard: follows the poll in the link, or picks one, and watches the service's health.
import { api, pollPath } from "rankstream/api.js";
import { offerBallot } from "rankstream/ballot.js";
import "rankstream/create.js";
import { byId, setText } from "rankstream/dom.js";
import { DriftList } from "rankstream/drift.js";
import { Feed, isConcealed } from "rankstream/feed.js";
import { count } from "rankstream/format.js";
import { drawFreshness } from "rankstream/freshness.js";
import { here, linkTo } from "rankstream/links.js";
import { manage } from "rankstream/manage.js";
import { shorten } from "rankstream/names.js";
import { reveal, revealMissing } from "rankstream/page.js";
import { PollList } from "rankstream/polls.js";
import { drawResult } from "rankstream/result.js";
import { askForToken } from "rankstream/token.js";

const list = new PollList(api);
const drifted = new DriftList(api);
let status = null;
let fault = null;
let clockOffset = 0;
/** The poll to show when the link names none: null if there is none, undefined until the server says. */
let picked;
let feed = null;
let drawn = {};
let frame = 0;

const now = () => Date.now() + clockOffset;

/** A hidden tab lets go of its stream, since a browser allows only six connections to a server. */
function follow() {
  const { poll: linked, windowEnd, drift } = here();
  const poll = document.hidden || drift ? null : (linked ?? picked);
  if (feed?.poll !== poll) {
    feed?.stop();
    feed = poll ? new Feed(poll, redraw) : null;
    list.select(poll);
  }
  feed?.choose(windowEnd);
  redraw();
}

/** However fast events come, draws at most once a frame. */
function redraw() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(draw);
}

function draw() {
  const { poll, summary, shown, windows, chosen = null } = feed ?? {};
  byId("manage-poll").hidden = !summary;
  byId("hidden-results").hidden = !summary?.hidden;
  byId("drift-link").ariaCurrent = here().drift ? "page" : null;
  if (here().drift) {
    document.title = "Drift · Rankstream";
    reveal("drifted");
  } else if (shown) {
    reveal("result");
    if (shown !== drawn.shown || windows !== drawn.windows || chosen !== drawn.chosen)
      drawResult({ ...shown, windows, chosen, now });
    drawn = { shown, windows, chosen };
    if (status?.demo) offerBallot(shown.snapshot, chosen === null && !shown.snapshot.final, now);
  } else if (shown === null && chosen !== null && !isConcealed(summary)) {
    revealMissing("That window is no longer kept.", "Go to the newest", linkTo(poll));
  } else if (shown === null || (!feed && picked === null)) {
    invite(poll, summary);
  }
  if (status || fault) drawFreshness(status, fault ?? feed?.fault, !byId("result").hidden, chosen !== null);
}

function invite(poll, summary) {
  const url = new URL(`${pollPath(poll ?? "lunch")}/rankings`, location).href.replaceAll("'", "%27");
  document.title = "Rankstream";
  const concealed = isConcealed(summary);
  const state = concealed ? `${count(summary.ballots, "ballot")}. Its results are hidden until it closes` : "no ballots yet";
  setText(byId("empty-title"), poll ? `“${shorten(summary?.title ?? poll, 60)}” has ${state}.` : "No polls yet.");
  byId("first-poll").hidden = Boolean(summary);
  byId("invite").hidden = !summary;
  byId("unlock").hidden = !concealed || !status?.tokenForWrites;
  byId("by-program").hidden = concealed || Boolean(summary?.title);
  setText(
    byId("first-ballot"),
    [
      `curl '${url}'`,
      status?.tokenForWrites && `  -H "Authorization: Bearer $RANKSTREAM_HTTP_TOKEN"`,
      "  -H 'Content-Type: application/json'",
      `  -d '{"items": ["ramen", "tacos", "salad"]}'`,
    ]
      .filter(Boolean)
      .join(" \\\n"),
  );
  reveal("empty");
}

async function check() {
  try {
    status = await api.status();
    clockOffset = Date.parse(status.time) - Date.now();
    await list.refresh();
    if (here().drift) await drifted.refresh();
    const checked = feed;
    const outdated = await checked?.isOutdated();
    if (outdated && checked === feed) {
      feed.stop();
      feed = null;
    }
    if (!picked || outdated || feed?.shown === null) {
      const { polls } = await api.list({ limit: 50, sort: status.demo ? "name" : "recent" });
      picked = (polls.find(({ ballots }) => ballots > 0) ?? polls[0])?.poll ?? null;
    }
    fault = null;
  } catch (error) {
    fault = error;
  }
  follow();
}

for (const id of ["manage-poll", "invite"]) {
  byId(id).addEventListener("click", () => feed?.summary && manage(feed.summary, id === "invite"));
}
byId("unlock").addEventListener("click", () => askForToken().then(check));
addEventListener("pollchange", check);
addEventListener("hashchange", () => {
  follow();
  if (here().drift) check();
});
document.addEventListener("visibilitychange", follow);
follow();
for (;;) {
  if (!document.hidden) await check();
  await new Promise((resolve) => setTimeout(resolve, feed?.shown && !fault ? 3000 : 1000));
}

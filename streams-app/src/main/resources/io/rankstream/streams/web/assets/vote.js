// Starts the voter's page: fetches the ballot that the link offers, and shows it as a ranking or as pairs.
import { byId, setText } from "rankstream/dom.js";
import { named, visible } from "rankstream/names.js";
import { offerPairs } from "rankstream/pairs.js";
import { offerRanking } from "rankstream/ranking.js";
import { ask, DEAD_LINK, end, isRemembered, remembered, say } from "rankstream/sender.js";

function show({ title, closed, personal, items, pairs }) {
  document.title = `${visible(title)} · Vote`;
  byId("title").replaceChildren(named(title, visible(title)));
  if (closed) return end(`This poll has closed.${remembered() ? " Your vote was stored in time." : ""}`);
  say("");
  const holder = personal ? "This link is yours alone, on any device." : "This browser is one voter.";
  const limit =
    pairs.length > 0
      ? `You get ${pairs.length === 1 ? "one pair" : `${pairs.length} pairs`}, and only your last answer to each counts.`
      : "You can change your vote until the poll closes, and only the last one counts.";
  const forgetful = isRemembered || personal ? "" : " Your browser saves nothing, so make any change before you leave this page.";
  setText(byId("terms"), `${holder} ${limit}${forgetful}`);
  if (pairs.length > 0) offerPairs(pairs);
  else offerRanking(items);
}

function fail({ code, message }) {
  setText(byId("title"), "This ballot cannot be opened");
  byId("reload").hidden = code === "bad-link";
  if (code === "bad-link") end(DEAD_LINK);
  else end(code ? `The server says: ${message}.` : "The server cannot be reached. Check that you are on its network.");
}

byId("reload").addEventListener("click", () => location.reload());
addEventListener("hashchange", () => location.reload());
ask("GET")
  .then((response) => response.json())
  .then(show, fail);

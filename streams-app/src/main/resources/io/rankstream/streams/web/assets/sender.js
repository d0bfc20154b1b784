// Talks to the server for the holder of a vote link, and says what came of each ballot.
import { byId, setText } from "rankstream/dom.js";
import { stored } from "rankstream/storage.js";

/** A busy server is worth waiting for longer than a network that is down. */
const TRIES = 3;
const TRIES_IF_BUSY = 8;
const PATIENCE = 15_000;
const link = location.hash.slice(1).replace(/[^\w.-]/g, "");

// Under the link for everybody, this is what tells one voter from another. Plain HTTP has no crypto.randomUUID.
const browser =
  stored("localStorage", "browser") ??
  stored("localStorage", "browser", crypto.getRandomValues(new Uint32Array(5)).join("-").padEnd(16, "0"));

export const isRemembered = stored("localStorage", "browser") !== null;

/** What this browser has had stored under the link. A link cannot read a ballot back from the server. */
export const remembered = (value) => JSON.parse(stored("localStorage", `vote.${link}`, JSON.stringify(value)));

let sending = false;
/** Whether a try has gone unanswered since the last ballot that is known to be stored. */
let inDoubt = false;

export const isSending = () => sending;

/** Shows one line of good or neutral news, or with `isProblem` of bad. */
export function say(text, isProblem = false) {
  setText(byId("receipt"), isProblem ? "" : text);
  setText(byId("problem"), isProblem ? text : "");
  byId("receipt").classList.toggle("stored", text.startsWith("✓"));
}

/** Gives the response, or throws an error with the server's `code`, which is missing if no answer came. */
export async function ask(method, body) {
  for (let tries = 1; ; tries++) {
    const response = await fetch("api/ballot", {
      method,
      headers: { "Rankstream-Link": link, "Rankstream-Browser": browser, "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(PATIENCE),
    }).catch(() => null);
    if (response?.ok) return response;
    const { error, code } = (await response?.json().catch(() => null)) ?? {};
    const unanswered = !response || response.status >= 500;
    inDoubt ||= unanswered && method === "PUT";
    const allowed = response?.status === 429 ? TRIES_IF_BUSY : unanswered ? TRIES : 1;
    if (tries >= allowed) throw Object.assign(new Error(error), { code });
    say(code ? "The server is busy. Trying again…" : "The server cannot be reached. Trying again…");
    // At random, so that a hall that was turned away together does not come back together.
    await new Promise((resolve) => setTimeout(resolve, Math.min(tries, 3) * (300 + 900 * Math.random())));
  }
}

/** Sends a ballot, and says why if it is not known to be stored. Sending it again replaces it, so a retry is safe. */
export async function send(items) {
  sending = true;
  say("Sending…");
  try {
    await ask("PUT", { items });
    inDoubt = false;
    return true;
  } catch (error) {
    explain(error);
    return false;
  } finally {
    sending = false;
  }
}

/** Takes the ballot off the page for good. */
export function end(text) {
  for (const id of ["ranking", "pairs", "terms", "send"]) byId(id).hidden = true;
  say(text, true);
}

export const DEAD_LINK = "This link does not work. It may be cut short, or its poll may have been deleted. Ask the organiser.";

function explain({ code, message }) {
  if (code === "bad-link") return end(DEAD_LINK);
  if (code === "poll-closed") {
    const late = inDoubt ? "This ballot counts only if an earlier try got through." : "This ballot came too late.";
    return end(`This poll has closed. ${late}${remembered() ? " What was stored before still counts." : ""}`);
  }
  if (code === "bad-event" || code === "conflict") {
    byId("reload").hidden = false;
    return end(`The poll has changed, and this ballot was refused: ${message}.`);
  }
  const cause = code ? "The server is busy" : "The network failed";
  say(`${cause}, so your vote may not be stored. Try again: it will never count twice.`, true);
}

// Lets a visitor to the demo cast a ballot and see it counted.
import { api } from "rankstream/api.js";
import { byId, html, rem } from "rankstream/dom.js";
import { count } from "rankstream/format.js";
import { linkTo } from "rankstream/links.js";
import { named, shorten, squeezeAll } from "rankstream/names.js";

const CHOICES = 14;
// One ballot is lost to sight in a busy poll, so each also goes to a poll of the visitors' own.
const VISITORS = " (visitors)";

let target = null;
let offered = [];
let picked = [];

/** Offers the snapshot's leading items, if its window is the newest. `now` reads the server's clock. */
export function offerBallot(snapshot, newest, now) {
  byId("vote").hidden = !newest;
  if (!newest) open(false);
  if (snapshot.poll !== target?.poll) {
    picked = [];
    offered = [];
    byId("receipt").replaceChildren();
  }
  target = { poll: snapshot.poll, end: Date.parse(snapshot.windowEnd), now };
  const items = snapshot.centre.slice(0, CHOICES).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  // Never change the choices under someone who is picking.
  if (picked.length > 0 || JSON.stringify(items) === JSON.stringify(offered)) return;
  offered = items;
  const labels = squeezeAll(items, 11 * rem(), 0.9);
  byId("choices").replaceChildren(
    ...items.map((item, i) => {
      const button = html("button", { type: "button" }, html("b", {}), named(item, labels[i]));
      button.addEventListener("click", () =>
        pick(picked.includes(item) ? picked.filter((other) => other !== item) : [...picked, item]),
      );
      return button;
    }),
  );
  pick([]);
}

function open(shown) {
  byId("ballot").hidden = !shown;
  byId("vote").ariaExpanded = String(shown);
  if (shown) byId("choices").firstChild?.focus();
}

function pick(items) {
  picked = items;
  [...byId("choices").children].forEach((button, i) => {
    const place = picked.indexOf(offered[i]) + 1;
    button.ariaPressed = String(place > 0);
    button.firstChild.textContent = place || "";
  });
  byId("cast").ariaDisabled = String(picked.length === 0);
}

async function cast(items, { poll, end, now }) {
  const say = (...words) => poll === target.poll && byId("receipt").replaceChildren(...words);
  const visitors = poll.endsWith(VISITORS) ? poll : `${shorten(poll, 60)}${VISITORS}`;
  const read = () => api.snapshot(visitors).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
  say("Sending…");
  try {
    const before = await read();
    // Stamped now, a ballot would carry a poll that replays old times past all its other ballots.
    if (poll !== visitors) await api.post(poll, { items, timestamp: end < now() ? end - 1 : undefined });
    await api.post(visitors, { items });
    say("Kafka has your ballot. Waiting for the count…");
    for (let tries = 0; tries < 100; tries++) {
      const after = await read();
      if (after && after.json !== before?.json) {
        const link = html(
          "a",
          { href: linkTo(visitors) },
          `See the ${count(after.snapshot.ballots, "ballot")} from visitors alone`,
        );
        return say(html("strong", {}, "Counted. "), poll === visitors ? "" : link);
      }
      await new Promise((resolve) => setTimeout(resolve, 400));
    }
    say("Kafka has your ballot, but the count is taking longer than usual.");
  } catch (error) {
    say(`Your ballot may not have been counted: ${error.message}.`);
  }
}

byId("vote").addEventListener("click", () => open(byId("ballot").hidden));
byId("ballot").addEventListener("submit", (event) => {
  event.preventDefault();
  if (picked.length > 0) cast(picked, target);
  pick([]);
});

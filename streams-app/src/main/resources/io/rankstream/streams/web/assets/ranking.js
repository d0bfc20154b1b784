// The voter's ranking. A tap adds an item, and each ranked item has buttons and a grip to move it.
import { byId, html, setText } from "rankstream/dom.js";
import { makeDraggable } from "rankstream/drag.js";
import { named, visible } from "rankstream/names.js";
import { isSending, remembered, say, send } from "rankstream/sender.js";

const MOST_WITHOUT_FILTER = 20;

let offered = [];
let ranked = [];
/** The ranking that the server is known to have, or null. */
let kept = null;
/** Whether a ballot has been sent since, with no answer. */
let unsure = false;

export function offerRanking(items) {
  offered = items;
  kept = Array.isArray(remembered()) ? remembered() : null;
  ranked = (kept ?? []).filter((item) => items.includes(item));
  byId("ranking").hidden = byId("send").hidden = false;
  byId("filter").hidden = items.length <= MOST_WITHOUT_FILTER;
  draw();
  report();
}

const isStored = () => !unsure && JSON.stringify(ranked) === JSON.stringify(kept);
const hasVote = () => unsure || kept?.length > 0;
const canSend = () => ranked.length > 0 || hasVote();

function draw() {
  const chosen = new Set(ranked);
  const wanted = byId("filter").value.trim().toLowerCase();
  const rest = offered.filter((item) => !chosen.has(item) && item.toLowerCase().includes(wanted));
  byId("ranked").replaceChildren(...ranked.map(rankedRow));
  byId("unranked").replaceChildren(...rest.map(unrankedRow));
  byId("none-ranked").hidden = ranked.length > 0;
  byId("unranked-title").hidden = ranked.length === offered.length;
  drawSend();
}

/** A stored vote can still be sent again, since another device may have changed it under the same link. */
function drawSend() {
  const change = ranked.length === 0 ? "Withdraw my vote" : unsure ? "Send my vote again" : "Send my changed vote";
  setText(byId("send"), !hasVote() ? "Send my vote" : isStored() ? "Send it again" : change);
  byId("send").classList.toggle("primary", !isStored());
  byId("send").ariaDisabled = String(!canSend());
}

function report() {
  if (isSending()) return;
  if (isStored()) say(ranked.length > 0 ? "✓ Your vote is stored." : "✓ Your vote is withdrawn.");
  else say(hasVote() ? "Your change is not sent yet." : "");
}

function rankedRow(item, i) {
  const button = (kind, sign, label, to) => {
    const idle = to !== null && (to < 0 || to >= ranked.length);
    const element = html("button", { type: "button", class: kind, "aria-label": label, "aria-disabled": idle }, sign);
    element.addEventListener("click", () => {
      if (idle) return;
      place(item, to);
      // The rows are new, so the focus is put back: on the same button, or after a removal on a neighbour's.
      const row = byId("ranked").children[to ?? Math.min(i, ranked.length - 1)];
      (row?.querySelector(`.${kind}`) ?? byId("unranked").querySelector("button"))?.focus();
    });
    return element;
  };
  return html(
    "li",
    {},
    html("span", { class: "grip" }, String(i + 1)),
    named(item, visible(item)),
    button("up", "↑", `Move ${visible(item)} up`, i - 1),
    button("down", "↓", `Move ${visible(item)} down`, i + 1),
    button("remove", "✕", `Remove ${visible(item)}`, null),
  );
}

function unrankedRow(item, i) {
  const button = html("button", { type: "button" }, named(item, visible(item)));
  button.addEventListener("click", () => {
    place(item, ranked.length);
    const rest = byId("unranked").querySelectorAll("button");
    (rest[Math.min(i, rest.length - 1)] ?? byId("send")).focus({ preventScroll: true });
  });
  return html("li", {}, button);
}

/** Puts an item at an index of the ranking, or with null takes it out. */
function place(item, index) {
  ranked = ranked.filter((other) => other !== item);
  if (index !== null) ranked.splice(index, 0, item);
  const where = index === null ? "not ranked" : `number ${index + 1} of ${ranked.length}`;
  setText(byId("moves"), `${visible(item)} is ${where}.`);
  draw();
  report();
}

byId("filter").addEventListener("input", draw);
makeDraggable(byId("ranked"), ".grip", (from, to) => place(ranked[from], to));
byId("send").addEventListener("click", async () => {
  if (isSending()) return;
  if (!canSend()) return say("Tap at least one item first.", true);
  const sent = [...ranked];
  unsure = !(await send(sent));
  if (!unsure) {
    kept = sent;
    remembered(sent);
    report();
  }
  drawSend();
});

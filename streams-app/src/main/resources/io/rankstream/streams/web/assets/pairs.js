// The voter's pairs, one at a time. Each answer is sent as it is given.
import { byId, setText } from "rankstream/dom.js";
import { named, visible } from "rankstream/names.js";
import { isSending, remembered, say, send } from "rankstream/sender.js";

/** A second tap this soon after an answer is taken for a slip, since it would answer a pair that nobody has read. */
const SLIP = 350;
/** A name or a word that would not fit in half of a phone's width. */
const TOO_WIDE = /\S{11}|.{36}/u;

let pairs = [];
/** The id of the button that was chosen, by the pair as JSON. */
let answers = {};
let at = 0;
let tappedAt = -Infinity;

const answerTo = (pair) => answers[JSON.stringify(pair)];

export function offerPairs(offered) {
  pairs = offered;
  answers = { ...remembered() };
  byId("pairs").hidden = false;
  // The same for every pair, so that the buttons stay under the thumb.
  byId("pair").classList.toggle("stacked", pairs.flat().some((name) => TOO_WIDE.test(name)));
  const next = pairs.findIndex((pair) => !answerTo(pair));
  show(next < 0 ? pairs.length : next);
  report();
}

function show(index) {
  at = index;
  const pair = pairs[at];
  setText(byId("pair-title"), pair ? `Pair ${at + 1} of ${pairs.length}: which is better?` : "That was the last pair. Thank you.");
  byId("pair").hidden = byId("skip").hidden = !pair;
  byId("back").ariaDisabled = String(at === 0);
  if (!pair) return;
  byId("left").replaceChildren(named(pair[0], visible(pair[0])));
  byId("right").replaceChildren(named(pair[1], visible(pair[1])));
  for (const id of ["left", "right", "same"]) byId(id).ariaPressed = String(answerTo(pair) === id);
}

function report() {
  const given = pairs.filter(answerTo).length;
  say(given === 0 ? "" : `✓ ${given} of ${pairs.length} ${pairs.length === 1 ? "answer" : "answers"} stored.`);
}

function step(by) {
  if (isSending() || at + by < 0) return;
  show(at + by);
  report();
  byId("pair-title").focus();
}

async function answer({ currentTarget: { id }, timeStamp, detail }) {
  if (isSending() || (detail > 1 && timeStamp - tappedAt < SLIP)) return;
  tappedAt = timeStamp;
  const [left, right] = pairs[at];
  if (!(await send({ left: [left, right], right: [right, left], same: [[left, right]] }[id]))) return;
  answers[JSON.stringify(pairs[at])] = id;
  remembered(answers);
  step(1);
}

for (const id of ["left", "right", "same"]) byId(id).addEventListener("click", answer);
byId("back").addEventListener("click", () => step(-1));
byId("skip").addEventListener("click", () => step(1));

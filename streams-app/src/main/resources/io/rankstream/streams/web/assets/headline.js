// The sentence at the top, the few facts beside it, and the warnings.
import { colourOf } from "rankstream/colours.js";
import { areLevel, hasGroups } from "rankstream/consensus.js";
import { byId, html, rem, setText } from "rankstream/dom.js";
import { ago, count, decimal, percent, whole } from "rankstream/format.js";
import { named, squeezeAll, visible } from "rankstream/names.js";

/** For the models to which t means nothing. */
const MODEL_NOTES = { "bradley-terry": "of items shown together", spearman: "by mean rank" };

/** `age` is the time since the snapshot was published, or null if that is not known. */
export function drawHeadline(snapshot, past, age) {
  const basis = html(
    "span",
    { class: "basis" },
    `on ${count(snapshot.ballots, "ballot")}`,
    html("span", { id: "age" }),
    ".",
  );
  const empty = snapshot.ballots === 0;
  const nobody = snapshot.final ? "This poll closed with no ballots." : "No ballot counts in this poll.";
  byId("headline").replaceChildren(...(empty ? [nobody] : [...verdict(snapshot, past), " ", basis]));
  byId("headline").classList.toggle("long", snapshot.centre[0]?.length > 24);
  drawAge(age);
  byId("facts").replaceChildren(...(empty ? [] : facts(snapshot)));
  byId("notes").hidden = snapshot.warnings.length === 0;
  byId("warnings").replaceChildren(...snapshot.warnings.map(({ message }) => html("li", {}, visible(message))));
}

export function drawAge(age) {
  if (byId("age")) setText(byId("age"), age === null ? "" : `, updated ${ago(age)}`);
}

/** Who leads and how sure that is, as the parts of a sentence. */
export function verdict(snapshot, past) {
  const { centre, settled, final } = snapshot;
  if (centre.length === 0) return ["No item is ranked"];
  const [leader, second] = squeezeAll(centre.slice(0, 8), 26 * rem(), 1).map((label, i) =>
    html("strong", { "--colour": colourOf(centre[i]) }, named(centre[i], label)),
  );
  if (centre.length === 1) return [leader, past || final ? " was the only item" : " is the only item so far"];
  if (!settled && areLevel(snapshot, 0, 1)) {
    const others = areLevel(snapshot, 0, 2) && areLevel(snapshot, 1, 2);
    const state = final ? "finished" : past ? "were" : "are";
    return [leader, others ? ", " : " and ", second, `${others ? " and more" : ""} ${state} level`];
  }
  const [leads, is] = final ? ["finished first", "is"] : past ? ["led", "was"] : ["leads", "is"];
  const doubt = hasGroups(snapshot) ? `but not all items ${is === "is" ? "can" : "could"} be compared` : `but that ${is} not settled`;
  return [leader, ` ${leads}, `, html("span", { class: "verdict" }, settled ? `and that ${is} settled` : doubt)];
}

function facts({ items, tMax, agreement, model, t, optimal, gap, warnings, scores, ties }) {
  const bound = gap === null ? "another may fit better" : `log-likelihood gap ${decimal(gap)}`;
  return [
    fact("Items", whole(items), `up to ${whole(tMax)} a ballot`),
    agreement !== null && fact("Agreement", percent(Math.max(0, agreement)), "0% is pure chance"),
    ties > 0 && fact("Ties", whole(ties), scores ? "comparisons" : "within ballots"),
    fact("Model", model, MODEL_NOTES[model] ?? `t = ${t}`),
    !scores && fact("Best fit", optimal ? "Proven" : "Unproven", optimal ? "no order fits better" : bound),
    warnings.length > 0 && fact("Warnings", whole(warnings.length), "see below"),
  ].filter(Boolean);
}

const fact = (name, value, note) =>
  html("div", {}, html("dt", {}, name), html("dd", {}, value, html("small", {}, note)));

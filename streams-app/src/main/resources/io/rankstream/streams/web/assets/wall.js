// Starts the wall: one poll, large enough for the back of a room. As /embed, it is the same view for another site.
import { absent, api } from "rankstream/api.js";
import { assignColours, colourOf } from "rankstream/colours.js";
import { glide, scoreTrack, standings } from "rankstream/consensus.js";
import { byId, html, rem, setText } from "rankstream/dom.js";
import { percent, signed, whole } from "rankstream/format.js";
import { verdict } from "rankstream/headline.js";
import { here } from "rankstream/links.js";
import { named, roomFor, shorten, squeezeAll, visible } from "rankstream/names.js";

const ROWS = 8;
const PAUSE = 1000;
const FEWEST_ROWS = 3;
const MOST_BLOCS = 3;
/** In rem. All names have one size, so that none stands out, and at the smallest a name may take two lines. */
const SIZES = [1.35, 1.2, 1.05, 0.95];

const { poll } = here();
const link = new URLSearchParams(location.hash.slice(1)).get("link");
let summary = null;
let snapshot = null;
/** The QR code as a URL: null if the link does not work, and undefined until the server says. */
let code = link?.match(/^[\w.-]+$/) ? undefined : null;
let drawn = "";

/** It asks each second, since a stream for each visitor to an embedding site would soon use up the server's streams. */
async function refresh() {
  const next = await api.summary(poll);
  // The projector's browser may have the token, so the wall keeps hidden results back by itself.
  if (!next || next.hidden || (next.ballots === 0 && !next.final)) snapshot = null;
  else if (!snapshot || next.publishedAt !== summary?.publishedAt)
    snapshot = (await api.snapshot(poll).catch(absent(null)))?.snapshot;
  summary = next;
  if (!summary && code) code = null;
  if (summary && code === undefined)
    code = await api.qrCode(link).catch((error) => (error.code === "bad-link" ? null : Promise.reject(error)));
}

function draw() {
  const state = JSON.stringify([summary, Boolean(snapshot), Boolean(code), innerWidth, innerHeight]);
  if (state === drawn) return;
  drawn = state;
  const title = summary?.title ?? poll;
  document.title = `${shorten(title, 60)} · Rankstream`;
  byId("title").replaceChildren(named(title, visible(title)));
  byId("title").classList.toggle("long", title.length > 45);
  const inviting = Boolean(code) && !summary.final;
  byId("invite").hidden = !inviting;
  if (inviting && !byId("code").firstChild) {
    byId("invite").href = `vote#${link}`;
    byId("code").append(html("img", { src: code, alt: "QR code of the vote link." }));
  }
  document.body.classList.toggle("inviting", inviting);
  document.body.classList.toggle("waiting", !snapshot?.ballots);
  setText(byId("ballots"), summary ? whole(summary.ballots) : "");
  const noun = summary?.ballots === 1 ? "ballot" : "ballots";
  setText(byId("ballots-noun"), !summary ? "" : summary.final ? noun : `${noun} so far`);
  byId("final").hidden = !summary?.final;
  drawBlocs(snapshot?.blocs ?? []);
  const before = new Map([...byId("leaders").children].map((row) => [row.dataset.item, row.offsetTop]));
  // Nobody scrolls a projector, so a long title or long names cost rows.
  let rows = ROWS;
  do drawStanding(rows--);
  while (rows >= FEWEST_ROWS && document.documentElement.scrollHeight > innerHeight);
  glide([...byId("leaders").children], before);
}

function drawStanding(most) {
  const ranked = snapshot?.ballots > 0;
  if (ranked) assignColours(snapshot.centre);
  const sentence = html("p", {}, ranked ? verdict(snapshot, false) : nothingToShow());
  // A screen reader would otherwise say it again with every ballot.
  if (sentence.textContent !== byId("verdict").textContent) byId("verdict").replaceChildren(...sentence.childNodes);
  const rows = ranked ? standings(snapshot).slice(0, most) : [];
  const more = ranked && snapshot.items > rows.length ? ` The top ${rows.length} of ${whole(snapshot.items)}.` : "";
  const { key, interval, label } = snapshot?.scores ? byScore(rows) : byRank(rows);
  setText(byId("key"), ranked ? key + more : "");
  const list = byId("leaders");
  const names = rows.map(({ item }) => item);
  const room = 0.55 * list.clientWidth;
  const size = SIZES.find((each) => roomFor(names, each, room) < room) ?? SIZES.at(-1);
  const labels = squeezeAll(names, 1.7 * room, size);
  list.style.setProperty("--names", `${roomFor(names, size, room)}px`);
  list.replaceChildren(
    ...rows.map((row, i) => {
      const [low, dot, high] = interval(row).map((share) => `${100 * share}%`);
      return html(
        "li",
        { "data-item": row.item, "--colour": colourOf(row.item), "--rank": dot, "--low": low, "--high": high },
        html("span", { class: "quiet" }, row.place),
        html("span", { class: "name", "--size": `${size}rem` }, named(row.item, labels[i])),
        html("span", { class: "track", "aria-hidden": true }, html("i", { class: "range" }), html("i", { class: "point" })),
        html("span", { class: "span" }, label(row)),
      );
    }),
  );
}

function byRank(rows) {
  const last = Math.max(2, ...rows.map(({ rank, high }) => Math.max(rank, Math.min(high ?? 0, 2 * ROWS))));
  return {
    key: "Each bar covers the places that the item could truly have (95% sure).",
    interval: ({ rank, low = rank, high = rank }) => [low, rank, high].map((place) => (Math.min(place, last) - 1) / (last - 1)),
    label: ({ rank, low = rank, high = rank }) => (low === high ? whole(low) : `${whole(low)}–${whole(high)}`),
  };
}

/** The rank intervals of scored items are mostly too wide to show who is ahead, or by how much. */
function byScore(rows) {
  return {
    key: "Each dot is a score, and its bar the 95% margin of error.",
    interval: scoreTrack(rows).interval,
    label: ({ score }) => signed(score),
  };
}

/** A consensus of divided voters may be nobody's order, so the wall says whom each bloc puts first. */
function drawBlocs(blocs) {
  const shown = blocs.length > 1 ? blocs.slice(0, MOST_BLOCS) : [];
  const firsts = [...new Set(shown.map(({ centre }) => centre[0]))];
  const labels = squeezeAll(firsts, 12 * rem(), 1);
  const parts = shown.map(({ weight, centre: [first] }, i) => [
    `${i === 0 ? "" : ", "}${percent(weight)} led by `,
    html("strong", {}, named(first, labels[firsts.indexOf(first)])),
  ]);
  byId("blocs").hidden = shown.length === 0;
  byId("blocs").replaceChildren(`${blocs.length} blocs of voters: `, ...parts.flat(), blocs.length > shown.length ? ", and more." : ".");
}

function nothingToShow() {
  if (!summary) return "There is no such poll.";
  if (summary.final) return "This poll closed with no ballots.";
  return summary.hidden ? "The results appear when the poll closes." : "Waiting for the first ballot.";
}

function trouble({ status, message }) {
  if (status === 401) return "These results need the server’s token.";
  return `This may be out of date: ${status ? message : "the server cannot be reached"}.`;
}

addEventListener("hashchange", () => location.reload());
if (poll === null) setText(byId("title"), "Add #poll=NAME to this page’s address.");
while (poll !== null) {
  try {
    if (!document.hidden || drawn === "") await refresh();
    draw();
    setText(byId("trouble"), "");
  } catch (error) {
    setText(byId("trouble"), trouble(error));
  }
  await new Promise((resolve) => setTimeout(resolve, PAUSE));
}

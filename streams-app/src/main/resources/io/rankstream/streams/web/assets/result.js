// Draws one window of one poll: the headline and all the cards.
import { drawBlocs } from "rankstream/blocs.js";
import { assignColours, forgetColours } from "rankstream/colours.js";
import { drawConsensus, drawScores } from "rankstream/consensus.js";
import { byId, setText } from "rankstream/dom.js";
import { saveCsv, saveJson } from "rankstream/downloads.js";
import { drawDriftNotice } from "rankstream/drift.js";
import { whole, windowSpan } from "rankstream/format.js";
import { drawAge, drawHeadline } from "rankstream/headline.js";
import { drawLaws } from "rankstream/laws.js";
import { linkTo } from "rankstream/links.js";
import { drawMatrix } from "rankstream/matrix.js";
import { named, shorten, visible } from "rankstream/names.js";
import { drawSize } from "rankstream/size.js";
import { drawPanes, drawStages } from "rankstream/theta.js";
import { drawTrend } from "rankstream/trend.js";
import { drawWindows } from "rankstream/windows.js";

const FIRST_ROWS = 10;
const MORE_ROWS = 100;
const RECENT_WINDOWS = 60;
/** The models whose panes have no θ, which a snapshot writes as it does an infinite one. */
const WITHOUT_PANE_THETA = ["bradley-terry", "spearman", "multistage"];
const plot = (card) => byId(card).querySelector(".plot");

let view = null;
let rows = FIRST_ROWS;
let allWindows = false;
let width = 0;

/** Takes `{snapshot, json, publishedAt, windows, chosen, now}`, where `now` reads the publisher's clock. */
export function drawResult(next) {
  if (next.snapshot.poll !== view?.snapshot.poll) {
    rows = FIRST_ROWS;
    forgetColours();
  }
  view = next;
  const { snapshot, windows, chosen } = view;
  const { poll, title, centre } = snapshot;
  document.title = `${shorten(title ?? poll, 60)} · Rankstream`;
  byId("poll-title").hidden = !title;
  byId("poll-title").replaceChildren(title ? named(title, visible(title)) : "");
  byId("final").hidden = !snapshot.final;
  byId("poll-name").replaceChildren(named(poll));
  byId("poll-name").href = linkTo(poll, chosen);
  byId("window-span").textContent = snapshot.ballots === 0 ? "" : windowSpan(snapshot);
  assignColours(centre);
  drawHeadline(snapshot, chosen !== null, age());
  drawDriftNotice(snapshot);
  drawWindows(poll, windows, chosen);
  byId("cards").hidden = snapshot.ballots === 0;
  if (snapshot.ballots === 0) return;

  const { scores, blocs, stageLaws, theta, model } = snapshot;
  const hasTheta = !WITHOUT_PANE_THETA.includes(model);
  const cards = {
    scores: scores && drawScores,
    blocs: blocs?.length > 0 && drawBlocs,
    matrix: drawMatrix,
    laws: stageLaws?.length > 0 && drawLaws,
    stages: (hasTheta || theta.length > 0) && drawStages,
    panes: hasTheta && drawPanes,
    size: (hasTheta || snapshot.selection.length > 0) && drawSize,
  };
  // All before any is drawn, since a card measures its width.
  for (const [card, draw] of Object.entries(cards)) byId(card).hidden = !draw;
  byId("cards").classList.toggle("plain", hasTheta && !cards.blocs);
  setText(byId("compared"), scores ? "showed both items" : "list either item");

  // A short list is not worth a button for its last few.
  const shown = centre.length <= rows + 4 ? centre.length : rows;
  drawConsensus(plot("consensus"), snapshot, shown);
  byId("more").hidden = rows === FIRST_ROWS && shown === centre.length;
  byId("more").textContent = shown < centre.length ? `Show more of ${whole(centre.length)}` : "Show fewer";

  const soFar = windows.filter(({ windowEnd }) => Date.parse(windowEnd) <= Date.parse(snapshot.windowEnd));
  byId("reach").hidden = soFar.length <= RECENT_WINDOWS;
  setText(byId("reach"), allWindows ? `Show the last ${RECENT_WINDOWS}` : `Show all ${whole(soFar.length)} windows`);
  drawTrend(plot("trend"), snapshot, allWindows ? soFar : soFar.slice(-RECENT_WINDOWS), (end) => linkTo(poll, end));

  for (const [card, draw] of Object.entries(cards)) if (draw) draw(plot(card), snapshot, shown);
}

const age = () => (view.publishedAt === null ? null : view.now() - view.publishedAt);

byId("more").addEventListener("click", () => {
  rows = view.snapshot.centre.length <= rows + 4 ? FIRST_ROWS : rows + MORE_ROWS;
  drawResult(view);
});
byId("reach").addEventListener("click", () => {
  allWindows = !allWindows;
  drawResult(view);
});
byId("csv").addEventListener("click", () => saveCsv(view));
byId("json").addEventListener("click", () => saveJson(view));
setInterval(() => view && drawAge(age()), 1000);

new ResizeObserver(([{ contentRect }]) => {
  if (view && contentRect.width > 0 && contentRect.width !== width) requestAnimationFrame(() => drawResult(view));
  width = contentRect.width;
}).observe(byId("result"));

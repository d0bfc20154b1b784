// The head-to-head matrix of the leading items.
import { nothing } from "rankstream/axes.js";
import { html, isNarrow, rem } from "rankstream/dom.js";
import { whole } from "rankstream/format.js";
import { named, roomFor, shorten, squeezeAll } from "rankstream/names.js";

/** Among shown subsets most pairs seldom meet, and 100% would say too much of one ballot. */
const FEWEST_FOR_SHARE = 10;

export function drawMatrix(plot, { centre, headToHead, scores, ties }, most) {
  // On a phone, long names get more of the width, and so fewer items are compared.
  const widest = (isNarrow(plot) ? 0.5 : 0.32) * plot.clientWidth - 1.8 * rem();
  const room = roomFor(centre.slice(0, most), 0.82, widest);
  const fitting = Math.floor((plot.clientWidth - room - 1.8 * rem()) / (1.9 * rem()));
  const items = centre.slice(0, Math.min(headToHead.length, most, fitting));
  if (items.length < 2) return nothing(plot, "There are no two items to compare.");
  plot.parentElement.classList.remove("waiting");
  const labels = squeezeAll(items, 1.7 * room, 0.82);
  const fewest = scores ? FEWEST_FOR_SHARE : 0;
  const head = items.map((item, i) => html("th", { scope: "col", title: shorten(item, 90) }, String(i + 1)));
  const body = items.map((item, i) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, html("div", {}, html("span", {}, String(i + 1)), named(item, labels[i]))),
      items.map((rival, k) => (i === k ? html("td", {}) : cell(item, rival, headToHead[i][k], headToHead[k][i], fewest))),
    ),
  );
  plot.replaceChildren(
    html(
      "table",
      { class: "matrix", "--rows": items.length, "--names": `${room + 1.8 * rem()}px` },
      html("thead", {}, html("tr", {}, html("td", {}), head)),
      html("tbody", {}, body),
    ),
  );
  const remarks = [scores && `A pair with under ${fewest} ballots shows its wins and losses.`, ties > 0 && "Ties are left out."];
  if (remarks.some(Boolean)) plot.append(html("p", { class: "remark" }, remarks.filter(Boolean).join(" ")));
}

function cell(item, rival, wins, losses, fewest) {
  const title = `${shorten(item, 40)} ${whole(wins)}, ${shorten(rival, 40)} ${whole(losses)}`;
  if (wins + losses === 0) return html("td", { class: "even", title }, "–");
  const share = wins / (wins + losses);
  const kind = wins === losses ? "even" : wins > losses ? "win" : "loss";
  // The square root keeps a narrow win visible.
  const margin = Math.sqrt(Math.abs(wins - losses) / Math.max(wins + losses, 2 * fewest));
  const label = wins + losses < fewest ? `${wins}:${losses}` : String(Math.round(100 * share));
  return html("td", { class: kind, title, "--margin": `${Math.round(100 * margin)}%` }, label);
}

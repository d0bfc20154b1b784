// The multistage model's laws: at each stage, the chance of skipping so many of the items that are left.
import { html, rem } from "rankstream/dom.js";

const MOST = 10;

export function drawLaws(plot, { stageLaws, sampled }) {
  const laws = stageLaws.slice(0, MOST);
  const fitting = Math.floor(plot.clientWidth / (2.2 * rem())) - 2;
  const skips = Array.from({ length: Math.min(MOST, fitting, Math.max(...laws.map((law) => law.length))) }, (_, i) => i);
  const cell = (chance) =>
    chance === undefined
      ? html("td", {})
      : html("td", { class: "win", "--margin": `${Math.round(100 * Math.sqrt(chance))}%` }, String(Math.round(100 * chance)));
  const head = html("tr", {}, html("td", {}, "Skips"), skips.map((skip) => html("th", { scope: "col" }, String(skip))));
  const body = laws.map((law, i) =>
    html("tr", {}, html("th", { scope: "row" }, `Stage ${i + 1}`), skips.map((skip) => cell(law[skip]))),
  );
  plot.replaceChildren(
    html("table", { class: "matrix", "--rows": laws.length, "--names": "4.2rem" }, html("thead", {}, head), html("tbody", {}, body)),
    html("p", { class: "remark" }, sampled && "Fitted to a sample of the ballots."),
  );
}

// The voter blocs, side by side, each with its share and its own order.
import { colourOf } from "rankstream/colours.js";
import { html, rem } from "rankstream/dom.js";
import { decimal, percent } from "rankstream/format.js";
import { named, squeezeAll } from "rankstream/names.js";

const NARROWEST = 8.5;

export function drawBlocs(plot, { blocs, centre, sampled }, shown) {
  const overall = new Map(centre.map((item, i) => [item, i]));
  const across = Math.max(1, Math.min(blocs.length, Math.floor(plot.clientWidth / (NARROWEST * rem()))));
  const items = [...new Set(blocs.flatMap((bloc) => bloc.centre.slice(0, shown)))];
  const labels = squeezeAll(items, 2.4 * (plot.clientWidth / across - 5 * rem()), 0.88);
  const row = (item, i) => {
    const above = (overall.get(item) ?? i) - i;
    return html(
      "li",
      { "--colour": colourOf(item) },
      named(item, labels[items.indexOf(item)]),
      above !== 0 && html("small", {}, `${above > 0 ? "↑" : "↓"}${Math.abs(above)}`),
    );
  };
  const columns = blocs.map(({ weight, theta, centre: order }, i) =>
    html(
      "div",
      { class: "bloc", "--share": `${100 * weight}%` },
      html("h3", {}, `Bloc ${i + 1}: ${percent(weight)}`, html("small", {}, `θ = ${decimal(theta)}`)),
      html("ol", {}, order.slice(0, shown).map(row)),
    ),
  );
  const remarks = [blocs.length === 1 && "These voters form one bloc.", sampled && "Fitted to a sample of the ballots."];
  plot.replaceChildren(
    html("div", { class: "blocs", "--across": across, "--rows": Math.min(shown, blocs[0].centre.length) }, columns),
    html("p", { class: "remark" }, remarks.filter(Boolean).join(" ")),
  );
}

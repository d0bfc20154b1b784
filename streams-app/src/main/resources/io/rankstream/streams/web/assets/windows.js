// The control that steps through a poll's past windows.
import { byId, html } from "rankstream/dom.js";
import { moment } from "rankstream/format.js";
import { linkTo } from "rankstream/links.js";

const select = byId("window");
let poll = null;
let listed = "";

/** `chosen` is null while the page follows the newest window. */
export function drawWindows(name, windows, chosen) {
  poll = name;
  byId("windows").hidden = windows.length < 2 && chosen === null;
  const ends = windows
    .slice(0, -1)
    .map((window) => window.windowEnd)
    .reverse();
  if (chosen !== null && !ends.includes(chosen)) ends.unshift(chosen);
  // Replacing the options would close the list under someone who is choosing from it.
  const choosing = CSS.supports("selector(:open)") ? select.matches(":open") : document.activeElement === select;
  if (listed !== ends.join() && !choosing) {
    listed = ends.join();
    const seconds = ends.some((end) => !end.endsWith(":00Z"));
    select.replaceChildren(
      html("option", { value: "" }, "Newest window"),
      ...ends.map((end) => html("option", { value: end }, moment(end, seconds))),
    );
  }
  if (!choosing) select.value = chosen ?? "";
  byId("later").ariaDisabled = String(select.selectedIndex <= 0);
  byId("earlier").ariaDisabled = String(select.selectedIndex >= select.length - 1);
}

function go(index) {
  if (select.options[index]) location.hash = linkTo(poll, select.options[index].value);
}

select.addEventListener("change", () => go(select.selectedIndex));
byId("earlier").addEventListener("click", () => go(select.selectedIndex + 1));
byId("later").addEventListener("click", () => go(select.selectedIndex - 1));

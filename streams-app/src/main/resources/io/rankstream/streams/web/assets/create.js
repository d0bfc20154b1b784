// The form that creates a poll for people to vote in.
import { api } from "rankstream/api.js";
import { byId, setText } from "rankstream/dom.js";
import { stem } from "rankstream/downloads.js";
import { linkTo } from "rankstream/links.js";
import { attempt, manage } from "rankstream/manage.js";

const form = byId("create-form");
const field = (name) => form.elements.namedItem(name);

function definition() {
  const items = field("choices").value.split("\n").map((line) => line.trim()).filter(Boolean);
  if (items.length < 2) throw new Error("give two or more items, one to a line");
  const closes = field("closes").value && new Date(field("closes").value);
  if (closes && closes < Date.now()) throw new Error("the closing time has passed already");
  return {
    title: field("heading").value.trim(),
    items,
    strict: true,
    identity: "voter",
    windowSize: "all",
    omitted: field("kind").value,
    hideResults: field("hide").checked || undefined,
    closesAt: closes ? closes.toISOString() : undefined,
  };
}

async function create() {
  const wanted = definition();
  const poll = (field("poll").value.trim() || field("poll").placeholder).normalize();
  // A definition would take the place of the other poll's.
  if (await api.summary(poll)) throw new Error(`there is a poll named “${poll}” already; choose another name`);
  await api.define(poll, wanted);
  byId("create").close();
  location.hash = linkTo(poll);
  manage({ poll, title: wanted.title }, true);
}

for (const button of document.querySelectorAll(".new-poll")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    form.reset();
    field("poll").placeholder = "";
    setText(byId("create-news"), "");
    byId("create").showModal();
  });
}
field("heading").addEventListener("input", ({ target }) => (field("poll").placeholder = stem(target.value).toLowerCase()));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(byId("create-news"), "Creating the poll…", create);
});

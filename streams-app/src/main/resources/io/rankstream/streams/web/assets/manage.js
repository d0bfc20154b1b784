// The organiser's dialog for one poll: its vote links and wall, and exporting, closing and deleting it.
import { api } from "rankstream/api.js";
import { byId, html, setText } from "rankstream/dom.js";
import { save } from "rankstream/downloads.js";
import { count } from "rankstream/format.js";
import { linkTo } from "rankstream/links.js";
import { named, shorten, visible } from "rankstream/names.js";

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1])$/;

let managed = null;

/** Runs an action, with its progress, result or failure in `news`. It ignores a second press meanwhile. */
export async function attempt(news, doing, action) {
  if (news.dataset.state === "busy") return;
  news.dataset.state = "busy";
  setText(news, doing);
  try {
    setText(news, (await action()) ?? "");
    news.dataset.state = "done";
  } catch (error) {
    const lost = error instanceof TypeError || error instanceof DOMException;
    setText(news, lost ? "The server did not answer. It is safe to try again." : `That did not work: ${visible(error.message)}.`);
    news.dataset.state = "failed";
  }
}

/** Opens the dialog for a poll's summary. With `sharing`, it goes straight on to the link for everybody. */
export function manage(summary, sharing = false) {
  managed = summary;
  const { poll, title, final } = summary;
  byId("manage-title").replaceChildren(named(title ?? poll));
  byId("invitations").hidden = byId("close-poll").hidden = Boolean(final);
  byId("shared").hidden = byId("local-only").hidden = true;
  byId("share").hidden = false;
  byId("wall-link").href = `wall${linkTo(poll)}`;
  offerFrame(poll, location);
  for (const news of byId("manage").querySelectorAll(".news")) setText(news, "");
  byId("manage").showModal();
  if (sharing) byId("share").click();
}

/** `page` is the address of any of the server's pages. */
function offerFrame(poll, page) {
  byId("embed-code").value = `<iframe src="${new URL(`embed${linkTo(poll)}`, page)}" title="Results" width="640" height="400"></iframe>`;
}

async function share() {
  const { poll } = managed;
  const [link] = await links(poll);
  const token = new URL(link).hash.slice(1);
  const code = await api.qrCode(token);
  if (poll !== managed.poll) return;
  byId("link").value = link;
  // The link has the address that others reach, where the organiser's own may be loopback.
  offerFrame(poll, link);
  byId("qr").replaceChildren(html("img", { src: code, alt: "QR code of the vote link" }));
  Object.assign(byId("qr-file"), { href: code, download: "vote.svg" });
  byId("wall-with-code").href = `wall${linkTo(poll)}&link=${token}`;
  byId("share").hidden = true;
  byId("shared").hidden = false;
  byId("wall-with-code").focus();
}

async function links(poll, voters) {
  const made = await api.links(poll, voters);
  byId("local-only").hidden = !LOOPBACK.test(new URL(made[0]).hostname);
  return made;
}

async function copy() {
  byId("link").select();
  // A page that is served over plain HTTP has no clipboard object.
  await (navigator.clipboard?.writeText(byId("link").value) ?? document.execCommand("copy"));
  return "Copied.";
}

async function savePersonalLinks() {
  const { poll } = managed;
  const made = await links(poll, byId("voters").valueAsNumber);
  save(`${poll} links`, "csv", [["link", ...made, ""].join("\r\n")]);
  return `Saved ${count(made.length, "link")}. Keep the file: asking again makes more, not the same.`;
}

async function exportBallots() {
  const { poll } = managed;
  const { lines, complete } = await api.ballots(poll);
  save(`${poll} ballots`, "jsonl", [lines]);
  return complete ? "Saved the ballots." : "Saved, but Kafka’s retention may have deleted some of the ballots.";
}

/** Asks first, and then does what cannot be undone. */
function irreversible(verb, consequence, doing, action) {
  const { poll, title } = managed;
  setText(byId("confirm-title"), `${verb} “${shorten(title ?? poll, 60)}”?`);
  setText(byId("confirm-why"), `${consequence} This cannot be undone.`);
  setText(byId("confirm-yes"), `${verb} the poll`);
  byId("confirm-yes").onclick = () => {
    byId("confirm").close();
    attempt(byId("manage-news"), doing, async () => {
      await action(poll);
      byId("manage").close();
      dispatchEvent(new Event("pollchange"));
    });
  };
  byId("confirm").showModal();
}

const on = (id, action) => byId(id).addEventListener("click", action);
on("share", () => attempt(byId("share-news"), "Making the link…", share));
on("copy", () => attempt(byId("share-news"), "", copy));
on("export", () => attempt(byId("manage-news"), "Reading the ballots…", exportBallots));
on("close-poll", () => irreversible("Close", "It will take no more ballots, and its result will be final.", "Closing…", api.close));
on("delete-poll", () =>
  irreversible(
    "Delete",
    "Its results, definition and vote links will be gone. Its ballots stay in Kafka until retention removes them.",
    "Deleting…",
    async (poll) => {
      await api.delete(poll);
      location.hash = "";
    },
  ),
);
byId("personal").addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(byId("personal-news"), "Making the links…", savePersonalLinks);
});
for (const button of document.querySelectorAll("dialog .dismiss")) {
  button.addEventListener("click", () => button.closest("dialog").close());
}

// The searchable list of polls. It holds one page at a time, however many there are.
import { byId, html, rem, setText } from "rankstream/dom.js";
import { count, whole } from "rankstream/format.js";
import { linkTo } from "rankstream/links.js";
import { named, shorten, squeezeAll } from "rankstream/names.js";

const PAGE = 50;
const roomy = matchMedia("(min-width: 60.01rem)");

/** A search goes by a poll's name, so the name is given here when a title has taken its place. */
const progress = ({ poll, title, final, hidden, ballots, leader }) =>
  [
    final && "Final",
    hidden && "Hidden",
    title && shorten(poll, 20),
    ballots === 0 && !final ? "No ballots yet" : count(ballots, "ballot"),
    leader && shorten(leader, 40),
  ]
    .filter(Boolean)
    .join(" · ");

export class PollList {
  #source;
  #offset = 0;
  #asked = 0;
  #current = null;
  /** Whether the reader, or else the first answer, has said if the list is open. */
  #decided = false;
  #total = 0;

  constructor(source) {
    this.#source = source;
    byId("polls-toggle").addEventListener("click", () => this.#toggle(byId("polls").hidden));
    byId("search").addEventListener("input", () => this.#turnTo(0));
    byId("search").addEventListener(
      "keydown",
      ({ key }) => key === "Enter" && byId("poll-list").querySelector("a")?.click(),
    );
    byId("polls-back").addEventListener("click", () => this.#turnTo(this.#offset - PAGE));
    byId("polls-on").addEventListener("click", () => this.#turnTo(this.#offset + PAGE));
    byId("poll-list").addEventListener("click", () => roomy.matches || this.#toggle(false));
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.closest("input, dialog")) return;
      event.preventDefault();
      this.#toggle(true);
    });
  }

  select(poll) {
    this.#current = poll;
    for (const link of byId("poll-list").querySelectorAll("a")) {
      link.ariaCurrent = link.dataset.poll === poll ? "page" : null;
    }
  }

  async refresh() {
    const asked = ++this.#asked;
    const q = byId("search").value;
    const { polls, total } = await this.#source.list({ q, offset: this.#offset, limit: PAGE });
    if (asked !== this.#asked) return;
    if (q === "") setText(byId("polls-count"), whole(total));
    if (!this.#decided) this.#open(total > 1 && roomy.matches);
    this.#total = total;
    this.#draw(polls);
    setText(
      byId("poll-range"),
      total > PAGE
        ? `${whole(this.#offset + 1)}–${whole(this.#offset + polls.length)} of ${whole(total)}`
        : count(total, "poll"),
    );
    byId("polls-back").hidden = byId("polls-on").hidden = total <= PAGE;
    byId("polls-back").ariaDisabled = String(this.#offset === 0);
    byId("polls-on").ariaDisabled = String(this.#offset + PAGE >= total);
  }

  /** Keeps the links that are there already, so that focus and a click in progress survive a refresh. */
  #draw(polls) {
    const list = byId("poll-list");
    const links = [...list.querySelectorAll("a")];
    if (links.length !== polls.length || links.some((link, i) => link.dataset.poll !== polls[i].poll)) {
      const focused = document.activeElement?.dataset.poll;
      list.replaceChildren(
        ...polls.map(({ poll }) =>
          html("li", {}, html("a", { href: linkTo(poll), "data-poll": poll }, html("strong", {}), html("small", {}))),
        ),
      );
      [...list.querySelectorAll("a")].find((link) => link.dataset.poll === focused)?.focus();
    }
    const labels = squeezeAll(polls.map(({ poll, title }) => title ?? poll), 22 * rem(), 1);
    list.querySelectorAll("a").forEach(({ children: [heading, line] }, i) => {
      const name = polls[i].title ?? polls[i].poll;
      const shown = named(name, labels[i]);
      if (!heading.firstChild?.isEqualNode(shown)) heading.replaceChildren(shown);
      setText(line, progress(polls[i]));
    });
    this.select(this.#current);
  }

  #turnTo(offset) {
    if (offset < 0 || (offset > 0 && offset >= this.#total)) return;
    this.#offset = offset;
    byId("poll-list").scrollTop = 0;
    this.refresh().catch((error) => setText(byId("poll-range"), error.message));
  }

  #toggle(open) {
    this.#open(open);
    byId(open ? "search" : "polls-toggle").focus();
  }

  #open(open) {
    this.#decided = true;
    byId("polls").hidden = !open;
    byId("polls-toggle").ariaExpanded = String(open);
  }
}

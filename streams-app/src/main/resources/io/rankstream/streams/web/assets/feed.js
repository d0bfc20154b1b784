// Keeps one poll's windows current, and reconnects for as long as it takes.
import { absent, api } from "rankstream/api.js";
import { trendPoint } from "rankstream/page.js";

const LONGEST_WAIT = 5000;
/** Events add windows but never remove them, so the list is read again once it has grown by this many. */
const WINDOWS_BETWEEN_READS = 20;

/** Whether a poll has results that this reader may not see. */
export const isConcealed = (summary) => Boolean(summary?.hidden) && summary.ballots > 0 && summary.leader === null;

export class Feed {
  /** The poll's line in the list of polls; null if it has none; undefined until the server says. */
  summary;
  /** The end of the past window to show, or null for the newest. */
  chosen = null;
  windows = [];
  /** Why `shown` may be out of date, or null. */
  fault = null;
  #newest;
  #past;
  #connection = new AbortController();
  #stopped = false;
  #added = 0;
  #changed;

  constructor(poll, changed) {
    this.poll = poll;
    this.#changed = () => this.#stopped || changed();
    this.#run();
  }

  /** As `{snapshot, json, publishedAt}`; null if the server has no such window; undefined until it says. */
  get shown() {
    return this.chosen === null ? this.#newest : this.#past;
  }

  choose(windowEnd) {
    if (windowEnd === this.chosen) return;
    this.chosen = windowEnd;
    this.#past = undefined;
    // A failure starts the connection afresh, which reads it again.
    this.#loadPast().then(this.#changed, () => this.#connection.abort());
  }

  /**
   * Asks for the poll's summary, and says whether this feed must be started afresh. No event tells of a deletion, or of
   * results that have become hidden or open to this reader.
   */
  async isOutdated() {
    const held = this.#newest?.snapshot;
    const before = this.summary;
    this.summary = await api.summary(this.poll);
    if (before && isConcealed(before) !== isConcealed(this.summary)) return true;
    return Boolean(held) && !(Date.parse(this.summary?.windowEnd) >= Date.parse(held.windowEnd));
  }

  stop() {
    this.#stopped = true;
    this.#connection.abort();
  }

  async #run() {
    for (let wait = 250; !this.#stopped; wait = Math.min(2 * wait, LONGEST_WAIT)) {
      this.#connection = new AbortController();
      try {
        // The stream opens first, so that nothing falls between it and the reads. If it is refused, they still serve.
        const events = await api.events(this.poll, this.#connection).catch((error) => error);
        await this.#load();
        if (events instanceof Error) throw events;
        this.fault = null;
        wait = 250;
        this.#changed();
        for await (const event of events) await this.#take(event);
        this.fault = new Error("the server closed the stream");
      } catch (error) {
        this.fault = error;
      }
      this.#connection.abort();
      this.#changed();
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }

  async #load() {
    [this.summary, this.#newest, this.windows] = await Promise.all([
      api.summary(this.poll),
      api.snapshot(this.poll).catch(absent(null)),
      api.trend(this.poll).catch(absent([])),
      this.#loadPast(),
    ]);
  }

  async #loadPast() {
    const asked = this.chosen;
    if (asked === null) return;
    const past = await api.snapshot(this.poll, asked).catch(absent(null));
    if (asked === this.chosen) this.#past = past;
  }

  async #take(event) {
    const end = Date.parse(event.snapshot.windowEnd);
    const others = this.windows.filter((window) => Date.parse(window.windowEnd) !== end);
    const isNew = others.length === this.windows.length;
    this.windows = [...others, trendPoint(event.snapshot)].sort(
      (a, b) => Date.parse(a.windowEnd) - Date.parse(b.windowEnd),
    );
    if (end === Date.parse(this.windows.at(-1).windowEnd)) this.#newest = event;
    if (end === Date.parse(this.chosen)) this.#past = event;
    this.#changed();
    if (isNew && ++this.#added % WINDOWS_BETWEEN_READS === 0) this.windows = await api.trend(this.poll);
  }
}

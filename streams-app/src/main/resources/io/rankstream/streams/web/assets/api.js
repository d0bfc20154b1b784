// The server's routes. URLs are relative, so the page also works under a proxy's path.
import { fetchWithToken } from "rankstream/token.js";

const PATIENCE = 8000;
const CHANGE_PATIENCE = 130_000;
const EXPORT_PATIENCE = 3_600_000;
const SILENCE = 12_000;

/** A browser reads "." and ".." as folders even when they are encoded. The server trims the space off again. */
export const pollPath = (poll) => `api/polls/${encodeURIComponent(/^\.\.?$/.test(poll) ? ` ${poll}` : poll)}`;

/** Throws an error with the server's own words and its `status` and `code`, unless the answer is a success. */
async function call(url, options = {}, patience = PATIENCE) {
  const response = await fetchWithToken(url, () => ({ signal: AbortSignal.timeout(patience), ...options }));
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw Object.assign(new Error(body.error ?? `the server answered ${response.status}`), {
    status: response.status,
    code: body.code,
  });
}

/** A change to a poll may take the server a minute, if an instance has just been lost. */
const write = (method, url, body) =>
  call(url, { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) }, CHANGE_PATIENCE);

/** Where the server has no such poll or window, or hides it, gives `otherwise`. */
export const absent = (otherwise) => (error) =>
  [400, 404].includes(error.status) || error.code === "results-hidden" ? otherwise : Promise.reject(error);

const published = (json, time) => ({ json, snapshot: JSON.parse(json), publishedAt: Date.parse(time) });

export const api = {
  status: async () => (await call("api/status")).json(),

  list: async (query) => (await call(`api/polls?${new URLSearchParams(query)}`)).json(),

  listAsCsv: async (query) =>
    (await call(`api/polls?${new URLSearchParams(query)}`, { headers: { Accept: "text/csv" } })).text(),

  /** Null for a poll that has no snapshot and no definition. */
  summary: (poll) => call(`${pollPath(poll)}/summary`).then((response) => response.json(), absent(null)),

  define: (poll, definition) => write("PUT", `${pollPath(poll)}/definition`, definition),

  links: async (poll, voters) => (await (await write("POST", `${pollPath(poll)}/vote-links`, { voters })).json()).links,

  /** As a URL for an image. `token` is what follows the # in a vote link. */
  async qrCode(token) {
    const response = await call("api/ballot/qr", { headers: { "Rankstream-Link": token } });
    return `data:image/svg+xml,${encodeURIComponent(await response.text())}`;
  },

  close: (poll) => write("POST", `${pollPath(poll)}/close`),

  delete: (poll) => write("DELETE", pollPath(poll)),

  async ballots(poll) {
    const response = await call(`${pollPath(poll)}/ballots`, {}, EXPORT_PATIENCE);
    return { lines: await response.blob(), complete: response.headers.get("Rankstream-Complete") === "true" };
  },

  trend: async (poll) => (await call(`${pollPath(poll)}/trend`, {}, 4 * PATIENCE)).json(),

  async snapshot(poll, windowEnd) {
    const response = await call(
      pollPath(poll) + (windowEnd ? `?${new URLSearchParams({ windowEnd })}` : ""),
      {},
      4 * PATIENCE,
    );
    return published(await response.text(), response.headers.get("Rankstream-Published-At"));
  },

  post: (poll, event) => write("POST", `${pollPath(poll)}/rankings`, event),

  /**
   * Opens the poll's server-sent events, and returns them as they come, until `stop` aborts or the server goes silent.
   * EventSource would do, but that it can neither send the token nor notice silence.
   */
  async events(poll, stop) {
    const watchdog = setTimeout(() => stop.abort(), SILENCE);
    const response = await call(`api/events?${new URLSearchParams({ poll })}`, { signal: stop.signal }).finally(() =>
      clearTimeout(watchdog),
    );
    return read(response.body.pipeThrough(new TextDecoderStream()).getReader(), stop);
  },
};

async function* read(reader, stop) {
  let rest = "";
  for (;;) {
    const watchdog = setTimeout(() => stop.abort(), SILENCE);
    const { value, done } = await reader.read().finally(() => clearTimeout(watchdog));
    if (done) return;
    const events = (rest + value).split("\n\n");
    rest = events.pop();
    for (const event of events) {
      const fields = event.match(/^id: (.*)\ndata: ([^]*)$/);
      if (fields) yield published(fields[2], fields[1]);
    }
  }
}

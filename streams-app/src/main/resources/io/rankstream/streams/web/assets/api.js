// The server's routes. URLs are relative, so the page also works under a proxy's path.
import { fetchWithToken } from "./token.js";

const PATIENCE = 8000;
const SILENCE = 12_000;

/** A browser reads "." and ".." as folders even when they are encoded. The server trims the space off again. */
export const pollPath = (poll) => `api/polls/${encodeURIComponent(/^\.\.?$/.test(poll) ? ` ${poll}` : poll)}`;

/** Throws an error with the server's own words and its `status`, unless the answer is a success. */
async function call(url, options = {}, patience = PATIENCE) {
  const response = await fetchWithToken(url, () => ({ signal: AbortSignal.timeout(patience), ...options }));
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw Object.assign(new Error(body.error ?? `the server answered ${response.status}`), { status: response.status });
}

const published = (json, time) => ({ json, snapshot: JSON.parse(json), publishedAt: Date.parse(time) });

export const api = {
  status: async () => (await call("api/status")).json(),

  list: async (query) => (await call(`api/polls?${new URLSearchParams(query)}`)).json(),

  trend: async (poll) => (await call(`${pollPath(poll)}/trend`, {}, 4 * PATIENCE)).json(),

  async snapshot(poll, windowEnd) {
    const response = await call(
      pollPath(poll) + (windowEnd ? `?${new URLSearchParams({ windowEnd })}` : ""),
      {},
      4 * PATIENCE,
    );
    return published(await response.text(), response.headers.get("Rankstream-Published-At"));
  },

  post: (poll, event) =>
    call(
      `${pollPath(poll)}/rankings`,
      { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(event) },
      4 * PATIENCE,
    ),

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

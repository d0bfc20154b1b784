// Says whether the page is live, and if not, why not.
import { byId, setText } from "rankstream/dom.js";
import { count } from "rankstream/format.js";

/** Below this, a lag is only the records in flight. */
const NOTABLE_LAG = 10_000;

/** `status` is the server's last answer, and `fault` the error that now keeps the page from being current, or null. */
export function drawFreshness(status, fault, showing, past) {
  const why = reason(status, fault);
  document.body.classList.toggle("stale", why !== null);
  byId("stale").hidden = why === null;
  setText(byId("stale"), why === null ? "" : `${showing ? "These results may be stale. " : ""}${why}`);
  const [state, label] = why !== null ? ["stale", showing ? "Stale" : "Waiting"] : pace(status, past);
  byId("state").dataset.state = state;
  setText(byId("state"), label);
  byId("state").title = status?.lag ? `${count(status.lag, "record")} still to process` : "";
}

function reason(status, fault) {
  if (fault && !fault.status) return "The server cannot be reached. This page keeps trying.";
  if (status && !status.ready) return `The service is not ready: ${status.reason}.`;
  return fault ? `The server says: ${fault.message}.` : null;
}

function pace(status, past) {
  if (past) return ["past", "Past window"];
  return status?.lag > NOTABLE_LAG ? ["behind", "Catching up"] : ["live", "Live"];
}

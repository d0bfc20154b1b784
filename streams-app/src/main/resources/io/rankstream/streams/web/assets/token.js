// The server's token. It stays in this tab and travels only in a header, so no cookie or logged URL can leak it.
import { html } from "rankstream/dom.js";
import { stored } from "rankstream/storage.js";

/** Inside another site's page, nobody should be asked for the token, or be shown what it opens. */
const framed = window !== top;

let token = framed ? null : stored("sessionStorage", "token");
let asking = null;

/** A wall display has no keyboard, so its link may carry #token=…, which a browser never sends. */
function takeFromLink() {
  const inLink = location.hash.match(/[#&]token=([^&]*)/);
  if (!inLink || framed) return;
  token = stored("sessionStorage", "token", new URLSearchParams(`t=${inLink[1].replaceAll("+", "%2B")}`).get("t"));
  history.replaceState(null, "", location.hash.replace(/&?token=[^&]*/, ""));
}

/** Fetches with the token, and asks for it for as long as the server refuses. `options` makes each try's options. */
export async function fetchWithToken(url, options) {
  for (;;) {
    const tried = token;
    const { headers, ...rest } = options();
    const response = await fetch(url, {
      ...rest,
      headers: { ...headers, ...(tried && { Authorization: `Bearer ${tried}` }) },
    });
    if (response.status !== 401 || framed) return response;
    if (tried === token) await askForToken();
    if (tried === token) return response;
  }
}

export const askForToken = () => (asking ??= ask().finally(() => (asking = null)));

function ask() {
  const why = token
    ? "That token was refused. Try again."
    : "Enter the http.token that it was started with. Only this tab keeps it.";
  const input = html("input", {
    type: "password",
    "aria-label": "Token",
    autocomplete: "current-password",
    pattern: "\\s*[!-~]+\\s*",
    required: "",
  });
  const form = html(
    "form",
    { method: "dialog" },
    html("h2", { id: "sign-in-title" }, "This server asks for its token"),
    html("p", { class: "quiet" }, why),
    input,
    html("button", { class: "primary", type: "submit" }, "Continue"),
  );
  form.addEventListener("submit", () => (token = stored("sessionStorage", "token", input.value.trim())));
  const dialog = document.body.appendChild(html("dialog", { id: "sign-in", "aria-labelledby": "sign-in-title" }, form));
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.remove())));
}

takeFromLink();
addEventListener("hashchange", takeFromLink);

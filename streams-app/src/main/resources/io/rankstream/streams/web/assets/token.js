// The server's token. It stays in this tab and travels only in a header, so no cookie or logged URL can leak it.
import { byId } from "./dom.js";
import { stored } from "./page.js";

let token = stored("sessionStorage", "token");
let asking = null;

// A wall display has no keyboard, so its link may carry #token=…, which a browser never sends.
const inLink = location.hash.match(/[#&]token=([^&]*)/);
if (inLink) {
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
    if (response.status !== 401) return response;
    if (tried === token) await (asking ??= ask());
    if (tried === token) return response;
  }
}

function ask() {
  byId("sign-in-why").textContent = token
    ? "That token was refused. Try again."
    : "Enter the http.token that it was started with. Only this tab keeps it.";
  byId("token").value = "";
  byId("sign-in").showModal();
  return new Promise((resolve) => {
    byId("sign-in").addEventListener(
      "close",
      () => {
        asking = null;
        resolve();
      },
      { once: true },
    );
  });
}

byId("sign-in-form").addEventListener("submit", () => {
  token = stored("sessionStorage", "token", byId("token").value.trim());
});

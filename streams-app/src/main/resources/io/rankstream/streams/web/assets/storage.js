// What a browser remembers.

/** Reads a value, after writing it if one is given. Storage throws where the browser forbids it, and pages work without. */
export function stored(storage, key, value) {
  try {
    if (value !== undefined) window[storage].setItem(`rankstream.${key}`, value);
    return window[storage].getItem(`rankstream.${key}`);
  } catch {
    return value ?? null;
  }
}

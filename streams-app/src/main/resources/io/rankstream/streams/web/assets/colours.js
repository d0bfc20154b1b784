// Gives each leading item a colour, which it keeps for as long as it stays among the leaders.

export const COLOURED = 8;
let slots = [];

export function forgetColours() {
  slots = [];
}

export function assignColours(order) {
  const leaders = order.slice(0, COLOURED);
  slots = Array.from({ length: COLOURED }, (_, slot) => (leaders.includes(slots[slot]) ? slots[slot] : null));
  for (const item of leaders) {
    if (!slots.includes(item)) slots[slots.indexOf(null)] = item;
  }
}

export const colourOf = (item) => (slots.includes(item) ? `var(--series-${slots.indexOf(item)})` : "var(--other)");

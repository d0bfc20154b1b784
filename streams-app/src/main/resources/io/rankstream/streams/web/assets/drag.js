// Lets a finger or a mouse drag the rows of a list. The browser's own drag and drop needs a long press on a phone.

/** Within this many pixels of the screen's top or bottom, a drag scrolls the page. */
const EDGE = 110;

/** `moved` is given the row's old and new index, and must draw the list again. */
export function makeDraggable(list, grip, moved) {
  list.addEventListener("pointerdown", (press) => {
    if (!press.target.closest(grip) || !press.isPrimary || press.button !== 0) return;
    press.preventDefault();
    const rows = [...list.children];
    const row = press.target.closest("li");
    const from = rows.indexOf(row);
    const middles = rows.map((each) => each.offsetTop + each.offsetHeight / 2);
    const gap = row.offsetHeight + parseFloat(getComputedStyle(row).marginBottom);
    const drag = new AbortController();
    const start = press.clientY + scrollY;
    let pointer = press.clientY;
    let to = from;

    function follow() {
      const shift = pointer + scrollY - start;
      to = middles.filter((middle, i) => i !== from && middle < middles[from] + shift).length;
      rows.forEach((each, i) => {
        const aside = i > from && i <= to ? -gap : i < from && i >= to ? gap : 0;
        each.style.translate = `0 ${i === from ? shift : aside}px`;
      });
    }

    function scrollNearEdges() {
      if (drag.signal.aborted) return;
      if (pointer < EDGE && to > 0) scrollBy(0, -8);
      if (pointer > innerHeight - EDGE && to < rows.length - 1) scrollBy(0, 8);
      follow();
      requestAnimationFrame(scrollNearEdges);
    }

    function finish(index) {
      drag.abort();
      moved(from, index);
    }

    const on = (type, action) =>
      addEventListener(type, (event) => event.pointerId === press.pointerId && action(event), { signal: drag.signal });
    on("pointermove", ({ clientY }) => {
      if (!row.classList.contains("dragged")) requestAnimationFrame(scrollNearEdges);
      row.classList.add("dragged");
      pointer = clientY;
      follow();
    });
    on("pointerup", () => finish(to));
    on("pointercancel", () => finish(from));
  });
}

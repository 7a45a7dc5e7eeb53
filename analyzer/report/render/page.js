"use strict";

const filter = document.getElementById("filter");
if (filter) {
  const [words, kind, count] = filter.children;
  // Without commas, a sector is found whether or not its digits are grouped.
  const plain = (text) => text.toLowerCase().replaceAll(",", "");
  const textOf = (row) => [...row.querySelectorAll("td:not(.entry), dd")]
    .map((cell) => cell.textContent).join(" ");
  const events = [...document.querySelectorAll(".timeline > tbody[id]")]
    .map((row) => ({ row, text: plain(textOf(row)) }));

  // Rows that tell of gaps always stay, so that a filtered timeline never looks complete.
  const apply = () => {
    const wanted = plain(words.value).split(/\s+/);
    for (const { row, text } of events) {
      row.hidden = (kind.value !== "" && row.dataset.group !== kind.value) ||
        !wanted.every((word) => text.includes(word));
    }
    const shown = events.filter(({ row }) => !row.hidden).length;
    count.value = `Showing ${shown} of the ${events.length} listed`;
  };
  const clear = () => {
    words.value = kind.value = "";
    apply();
  };
  const reveal = () => {
    const target = events.find(({ row }) => `#${row.id}` === location.hash);
    if (target) {
      clear();
      target.row.querySelector("details").open = true;
      target.row.scrollIntoView();
    }
  };

  filter.addEventListener("input", apply);
  filter.addEventListener("change", apply);
  addEventListener("hashchange", reveal);
  addEventListener("beforeprint", clear);
  filter.hidden = false;
  apply();
  reveal();
}

#pragma once

// The style and the script of index.html.

#include <string_view>

namespace dw::batch {

inline constexpr std::string_view page_style = R"css(
body { font: 14px/1.4 system-ui, sans-serif; margin: 1.5rem; color: #1b1f24; background: #fff; }
h1 { font-size: 1.4rem; margin: 0; }
p { margin: .4rem 0; }
small, code { color: #59636e; font-size: 12px; }
fieldset { border: 1px solid #d1d9e0; margin: .8rem 0; }
label { display: inline-block; min-width: 28rem; padding: .15rem 0; }
nav { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; margin: .8rem 0; }
nav input { width: 26rem; max-width: 100%; padding: .3rem; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: .3rem .5rem; border-bottom: 1px solid #d1d9e0; text-align: left; vertical-align: top; }
th { position: sticky; top: 0; background: #f0f2f5; white-space: nowrap; }
td:nth-child(2), td:nth-child(7) { overflow-wrap: anywhere; width: 30%; }
td:nth-child(2) code, td:nth-child(3) small, td:nth-child(4) small { display: block; }
code { font-size: 10px; }
tr > :nth-child(5), tr > :nth-child(6) { text-align: right; font-variant-numeric: tabular-nums; }
table button { font: inherit; color: inherit; background: none; border: 0; padding: 0; cursor: pointer; }
td button { text-decoration: underline; }
th[aria-sort=ascending] button::after { content: " \25b2"; }
th[aria-sort=descending] button::after { content: " \25bc"; }
b { font-size: 12px; padding: .1rem .4rem; border-radius: .2rem; background: #eff2f5; white-space: nowrap; }
b.altered { background: #a40e26; color: #fff; }
b.attention { background: #ffd8b5; }
b.refused { background: #ffe0e0; }
b.same-serial { background: #e4dcff; }
b.errors { background: #fff1b8; }
b.caution { background: #ddf0ff; }
)css";

// A row is a line of HTML whose text is already escaped. It stays a string until it is shown.
inline constexpr std::string_view page_script = R"js(
"use strict";
const byId = id => document.getElementById(id);
const body = document.querySelector("tbody");
const headings = [...document.querySelectorAll("th")];
const choices = [...byId("triage").elements];
const atOnce = Number(body.parentNode.dataset.rows);
const numberColumns = [4, 5];
const rows = [...body.rows].map(row => row.outerHTML)
    .concat(byId("more").textContent.split("\n").filter(Boolean));
byId("more").remove();

const entities = {"&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#39;": "'", "&nbsp;": "\xa0"};
const plain = html => html.replace(/<[^>]*>/g, " ")
    .replace(/&[^;]*;/g, entity => entities[entity] ?? entity).trim().toLowerCase();
const triages = rows.map(row => row.split('"', 2)[1]);
const texts = [];
const keys = [];

// Null is unknown, and comes last in either direction.
function keyOf(row, column) {
    const text = plain(row.split("<td>", column + 2)[column + 1]);
    if (text === "" || text === "unknown") return null;
    return numberColumns.includes(column) ? Number(text.replace(/\D/g, "")) : text;
}

let order = rows.map((_, number) => number);
let shown = order;
let first = 0;

function show(from) {
    first = from;
    const page = shown.slice(first, first + atOnce);
    const count = number => number.toLocaleString("en");
    body.innerHTML = page.map(number => rows[number]).join("");
    byId("range").value = page.length === 0 ? "No rows match"
        : `Rows ${count(first + 1)} to ${count(first + page.length)} of ${count(shown.length)}`;
    byId("back").disabled = first === 0;
    byId("next").disabled = first + atOnce >= shown.length;
}

function filter() {
    const wanted = new Set(choices.filter(box => box.checked).map(box => box.value));
    const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    shown = order.filter(number => wanted.has(triages[number]) &&
        words.every(word => (texts[number] ??= plain(rows[number])).includes(word)));
    show(0);
}

function sort(column) {
    const before = headings[column].getAttribute("aria-sort");
    const descending = before ? before === "ascending" : numberColumns.includes(column);
    headings.forEach(heading => heading.removeAttribute("aria-sort"));
    headings[column].setAttribute("aria-sort", descending ? "descending" : "ascending");
    const key = keys[column] ??= rows.map((row, number) => column === 0 ? number : keyOf(row, column));
    order.sort((a, b) => key[a] === key[b] ? a - b : key[a] === null ? 1 : key[b] === null ? -1
        : (key[a] < key[b]) === descending ? 1 : -1);
    filter();
}

headings[0].setAttribute("aria-sort", "ascending");
headings.forEach((heading, column) => heading.onclick = () => sort(column));
byId("search").oninput = byId("triage").onchange = filter;
byId("back").onclick = () => show(first - atOnce);
byId("next").onclick = () => show(first + atOnce);
body.onclick = ({target}) => {
    if (target.tagName !== "BUTTON") return;
    byId("search").value = target.textContent;
    choices.forEach(box => box.checked = true);
    filter();
};
filter();
)js";

}  // namespace dw::batch

"use strict";
// Filters the files of an archive, or the rows of one report. Without scripts, all is shown.
const form = document.getElementById("filters");
const search = form.querySelector("input");
const files = [...document.querySelectorAll(".file")];
const items = files.length ? files : [...document.querySelectorAll("tbody tr")];
const boxes = new Map();

function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  for (const item of items) {
    const text = words.length ? item.textContent.toLowerCase() : "";
    const unticked = boxes.get(item.dataset.status)?.checked === false;
    item.hidden = unticked || !words.every((word) => text.includes(word));
  }
  const shown = items.filter((item) => !item.hidden).length;
  // This is printed too, so that nobody signs a part for the whole.
  form.querySelector("output").value = shown < items.length ? `Filtered: ${shown} of ${items.length} shown` : "";
}

for (const status of ["error", "fail", "unchecked", "warn", "pass"]) {
  const count = items.filter((item) => item.dataset.status === status).length;
  if (count === 0) continue;
  const box = Object.assign(document.createElement("input"), { type: "checkbox", name: status, checked: true });
  const label = document.createElement("label");
  label.append(box, ` ${status} (${count})`);
  search.before(label);
  boxes.set(status, box);
}
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
if (items.length) {
  (files[0] ?? document.querySelector("table").previousElementSibling).before(form);
  form.hidden = false;
}

// @ts-check
"use strict";

const form = /** @type {HTMLFormElement} */ (document.getElementById("filters"));
const pages = [...document.querySelectorAll("article")];

/** @returns {void} */
function filter() {
  const inputs = [...form.querySelectorAll("input")];
  const outcomes = inputs.filter((input) => input.checked).map((input) => input.value);
  const wanted = inputs.find((input) => input.type === "search")?.value.toLowerCase().replaceAll("_", " ") ?? "";
  for (const page of pages) {
    const { outcome = "", title = "" } = page.dataset;
    page.hidden = !outcomes.includes(outcome) || !title.toLowerCase().includes(wanted);
  }
  for (const output of form.querySelectorAll("output")) {
    output.value = `${pages.filter((page) => !page.hidden).length} shown`;
  }
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
filter();

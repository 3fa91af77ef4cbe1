// Rook's inferred types, and the steps that led to them.

import { button, html, prose, shorten } from "./dom.js";
import { offsets } from "./editor.js";
import { failure } from "./results.js";

/** @import {Checked, Inference, Place} from "./api.js" */

/**
 * @param {string} program
 * @param {Checked} checked
 * @param {(place: Place) => void} mark
 */
export function types(program, { names = [], type, steps, truncated, error }, mark) {
  const rows = [...names, { name: "the program", type }].flatMap((row) => [
    html("dt", {}, row.name),
    html("dd", {}, row.type),
  ]);
  const item = (/** @type {Inference} */ step) => {
    const { start, end } = offsets(program, step);
    const code = shorten(program.slice(start, end).replace(/\s+/g, " "), 48);
    const control = button(
      "",
      () => mark(step),
      html(
        "p",
        {},
        html("code", {}, code),
        " — ",
        html("span", { class: "faint" }, ...prose(step.reason)),
      ),
      step.constraint && html("code", {}, `needs  ${step.constraint}`),
      ...step.learned.map((fact) => html("code", { class: "learned" }, `learns ${fact}`)),
    );
    for (const event of ["focus", "pointerenter"])
      control.addEventListener(event, () => mark(step));
    return html("li", {}, control);
  };
  return [
    html(
      "div",
      { class: "box" },
      error ? failure(error, mark) : html("dl", { class: "names" }, ...rows),
    ),
    steps.length > 0 && html("h2", {}, "How inference got there"),
    html("ol", { class: "inference" }, ...steps.map(item)),
    truncated && html("p", { class: "faint" }, `These are the first ${steps.length} steps.`),
  ];
}

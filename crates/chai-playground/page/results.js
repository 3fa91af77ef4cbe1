// Outcomes side by side.

import { button, html, prose } from "./dom.js";

/** @import {Comparison, Failure, Outcome, Parting, Place} from "./api.js" */

const COLOURS = 5;

/**
 * @param {Failure} error
 * @param {(place: Place) => void} [goTo] what pressing a place does
 * @returns {HTMLElement}
 */
export function failure(error, goTo) {
  const at = (/** @type {Place} */ place) => {
    const text = `${place.line}:${place.column}`;
    return goTo ? button("link", () => goTo(place), text) : text;
  };
  const when = error.phase === "check" ? ", before running" : "";
  return html(
    "div",
    { class: "failure" },
    html("p", {}, html("span", { class: "kind" }, `${error.kind} error`), " at ", at(error), when),
    html("p", {}, ...prose(error.message)),
    ...(error.labels ?? []).map((label) =>
      html("p", { class: "faint" }, at(label), " ", ...prose(label.message)),
    ),
    ...(error.help?.split("\n") ?? []).map((help) =>
      html("p", { class: "faint" }, ...prose(`Help: ${help}`)),
    ),
    ...(error.others ?? []).map((other) => failure(other, goTo)),
  );
}

/**
 * What a program printed, and its value or its error.
 * @param {Outcome} outcome
 * @param {(place: Place) => void} [goTo]
 */
export function ending({ output, value, type, error }, goTo) {
  return [
    output && html("pre", { class: "code printed", "aria-label": "Output" }, output),
    value !== undefined &&
      html("pre", { class: `code value${value.length > 12 ? " long" : ""}` }, value),
    type && html("code", { class: "faint" }, `: ${type}`),
    error && failure(error, goTo),
  ];
}

/**
 * Stages that agree share a letter and a colour, unless all do.
 * @param {Outcome[]} outcomes
 * @param {number[][]} groups
 * @param {(outcome: Outcome, place: Place) => void} [goTo]
 */
export function cards(outcomes, groups, goTo) {
  const card = (/** @type {Outcome} */ outcome, /** @type {number} */ index) => {
    const group = groups.findIndex((members) => members.includes(index));
    const letter = String.fromCharCode("A".charCodeAt(0) + group);
    const badge =
      groups.length > 1 && html("span", { class: "badge", title: `Answer ${letter}` }, letter);
    return html(
      "article",
      { class: `box card${badge ? ` group-${group % COLOURS}` : ""}`, "data-stage": outcome.stage },
      html("h3", {}, outcome.stage, badge),
      ...ending(outcome, goTo && ((place) => goTo(outcome, place))),
    );
  };
  return html("div", { class: "cards" }, ...outcomes.map(card));
}

/**
 * @param {Comparison} comparison
 * @param {(outcome: Outcome, place: Place) => void} goTo
 * @param {(stages: string[], steps: number[]) => void} stepTo
 */
export function results({ outcomes, groups, verdict }, goTo, stepTo) {
  const explain = (/** @type {string} */ stage, /** @type {Parting} */ { from, message, steps }) =>
    html(
      "div",
      { class: "box parting" },
      html("p", {}, html("strong", {}, ...prose(`Where \`${from}\` and \`${stage}\` part`))),
      html("p", {}, ...prose(message)),
      steps &&
        button(
          "link",
          () => stepTo([from, stage], steps),
          `Watch step ${steps[0] + 1} side by side`,
        ),
    );
  // A stage that cannot parse the program has said why on its card.
  const parses = (/** @type {string} */ name) =>
    outcomes.find(({ stage }) => stage === name)?.error?.phase !== "parse";
  return [
    outcomes.length > 1 && html("p", { class: "verdict", role: "status" }, ...prose(verdict)),
    cards(outcomes, groups, goTo),
    ...outcomes.map(
      ({ stage, parting }) =>
        parting && parses(stage) && parses(parting.from) && explain(stage, parting),
    ),
  ];
}

/**
 * The outcome whose error is worth underlining. That an early stage lacks a form is not, when a
 * later stage has it.
 * @param {Outcome[]} outcomes
 */
export function mostTelling(outcomes) {
  const parsed = outcomes.filter(({ error }) => error?.phase !== "parse");
  const last = outcomes.at(-1);
  return last?.error ? last : parsed.findLast(({ error }) => error);
}

// Going through one trace, or two side by side.

import { Refusal, ask } from "./api.js";
import { diagram } from "./diagram.js";
import { find, html, offer, prose, show } from "./dom.js";
import { offsets } from "./editor.js";
import { ending } from "./results.js";
import { caption, sceneAt } from "./scene.js";

/** @import {Place, Rewriting, Trace} from "./api.js" */
/** @import {Work} from "./work.js" */

const NO_STAGE = "(no second stage)";
const TERMS_SHOWN = 6;

/**
 * @param {string[] | string} text
 * @param {{start: number, end: number}} [part]
 */
function marked(text, part = { start: 0, end: 0 }) {
  const piece = (/** @type {number} */ start, end = text.length) =>
    [...text.slice(start, end)].join("");
  const mark = part.end > part.start && html("mark", {}, piece(part.start, part.end));
  return html("pre", { class: "code" }, piece(0, part.start), mark, piece(part.end));
}

/** One stage's trace, and how far into it the user is. */
class Pane {
  menu = html("select", { "aria-label": "Stage to step through" });
  #count = html("span", { class: "faint count" });
  #body = html("div", {});
  element = html(
    "div",
    { class: "box pane" },
    html("div", { class: "row" }, this.menu, this.#count),
    this.#body,
  );
  /** @type {Trace | Rewriting | Refusal | undefined} */
  trace;
  position = 0;

  get last() {
    return this.trace && "steps" in this.trace ? Math.max(this.trace.steps.length - 1, 0) : 0;
  }

  /**
   * @param {string} program
   * @returns {Place | undefined} the current expression
   */
  draw(program) {
    const trace = this.trace;
    if (!trace || trace instanceof Refusal) {
      show(this.#count);
      show(this.#body, trace && html("p", {}, ...prose(trace.message)));
      return undefined;
    }
    const now = Math.min(this.position, this.last);
    const end = now === this.last ? ending(trace.outcome) : [];
    show(
      this.#count,
      trace.steps.length > 0 ? `step ${now + 1} of ${trace.steps.length}` : "no steps",
    );
    if (!("frames" in trace)) {
      const terms = trace.steps
        .slice(Math.max(now + 1 - TERMS_SHOWN, 0), now + 1)
        .map(({ term, redex, rule }) =>
          html(
            "li",
            {},
            marked(Array.from(term), redex),
            rule && html("p", { class: "faint" }, `↓ ${rule}`),
          ),
        );
      show(this.#body, html("ol", { class: "terms" }, ...terms), ...end);
      return undefined;
    }
    const step = trace.steps.at(now);
    const source = marked(program, step && offsets(program, step));
    const sentence =
      step && html("p", { class: "caption", role: "status" }, ...prose(caption(trace, now)));
    show(
      this.#body,
      source,
      sentence,
      step && diagram(sceneAt(trace, now), this.#body.clientWidth),
      ...end,
    );
    source.scrollTop = (source.querySelector("mark")?.offsetTop ?? 0) - source.clientHeight / 3;
    return step;
  }
}

export class Stepper {
  #panes = [new Pane(), new Pane()];
  #slider = find("slider", HTMLInputElement);
  #model = find("model", HTMLSelectElement);
  #program = "";
  #chosen = "";
  #onStep;

  /**
   * @param {(place?: Place) => void} onStep is told the current expression
   * @param {() => void} onChoice is told when other traces are needed
   */
  constructor(onStep, onChoice) {
    this.#onStep = onStep;
    const panes = show(find("panes", HTMLElement), ...this.#panes.map(({ element }) => element));
    this.#panes.forEach(({ menu }) => menu.addEventListener("change", onChoice));
    this.#model.addEventListener("change", () => {
      this.#panes.forEach((pane) => (pane.position = 0));
      onChoice();
    });
    find("back", HTMLElement).addEventListener("click", () => this.#move(-1));
    find("forward", HTMLElement).addEventListener("click", () => this.#move(1));
    this.#slider.addEventListener("input", () =>
      this.#move(this.#slider.valueAsNumber - this.#panes[0].position),
    );
    find("steps", HTMLElement).addEventListener("keydown", (event) => {
      const distance = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
      const hasOwnKeys = event.target instanceof HTMLSelectElement || event.target === this.#slider;
      if (!distance || hasOwnKeys || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.#move(distance);
    });
    window.addEventListener("resize", () => panes.offsetParent && this.#draw());
  }

  /**
   * Makes the next `load` show these stages at these steps.
   * @param {Work} work
   * @param {string[]} stages
   * @param {number[]} steps
   */
  aim(work, stages, steps) {
    [this.#program, this.#chosen, this.#model.value] = [
      work.program,
      work.stages.join(),
      "environment",
    ];
    this.#panes.forEach((pane, index) => {
      offer(pane.menu, index === 0 ? work.stages : [...work.stages, NO_STAGE], stages[index]);
      pane.position = steps[index];
    });
  }

  /**
   * @param {Work} work
   * @param {AbortSignal} signal
   */
  async load(work, signal) {
    const { program, stages } = work;
    const model = this.#model.value;
    if (stages.join() !== this.#chosen) {
      // The last two stages are the likeliest to accept the program.
      this.aim(work, stages.length > 1 ? stages.slice(-2) : [stages[0], NO_STAGE], [0, 0]);
      this.#model.value = model;
    }
    const fetchTrace = async (/** @type {Pane} */ { menu: { value: stage } }) => {
      if (stage === NO_STAGE) return undefined;
      return ask("trace", { program, stage, model }, signal).catch((error) => {
        if (error instanceof Refusal) return error;
        throw error;
      });
    };
    const traces = await Promise.all(this.#panes.map(fetchTrace));
    this.#panes.forEach((pane, index) => {
      pane.trace = traces[index];
      if (program !== this.#program) pane.position = 0;
    });
    this.#panes[1].element.hidden = stages.length < 2;
    this.#program = program;
    this.#draw();
  }

  get #last() {
    return Math.max(...this.#panes.map(({ last }) => last));
  }

  /** @param {number} distance */
  #move(distance) {
    for (const pane of this.#panes)
      pane.position = Math.min(Math.max(pane.position + distance, 0), this.#last);
    this.#draw();
  }

  #draw() {
    this.#slider.max = String(this.#last);
    this.#slider.valueAsNumber = this.#panes[0].position;
    this.#slider.ariaValueText = `step ${this.#slider.valueAsNumber + 1} of ${this.#last + 1}`;
    this.#onStep(this.#panes.map((pane) => pane.draw(this.#program)).find(Boolean));
  }
}

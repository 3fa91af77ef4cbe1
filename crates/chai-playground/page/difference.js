// Searching for a program on which two stages differ.

import { Refusal, ask } from "./api.js";
import { button, find, html, offer, prose, show } from "./dom.js";
import { cards } from "./results.js";

/** @import {Work} from "./work.js" */

const menus = ["first-rival", "second-rival"].map((id) => find(id, HTMLSelectElement));
const finding = find("finding", HTMLElement);

/**
 * Offers the stages of a family, starting from the last two that are chosen.
 * @param {string[]} relatives
 * @param {string[]} chosen
 */
export function offerRivals(relatives, chosen) {
  const names = [...new Set([...relatives, ...chosen])];
  const pair = [...new Set([...chosen.slice(-2), ...names.toReversed()])];
  menus.forEach((menu, index) => offer(menu, names, pair[index]));
  show(finding);
}

/** @param {(work: Work) => void} open */
export async function search(open) {
  const stages = menus.map(({ value }) => value);
  show(finding, html("p", { class: "faint" }, "Searching…"));
  try {
    const { program, outcomes, tried } = await ask("distinguish", { stages });
    const count = `${tried.toLocaleString("en")} program${tried === 1 ? "" : "s"}`;
    if (program === null) {
      show(finding, html("p", {}, `No difference showed in ${count}. There may still be one.`));
      return;
    }
    const use = button("", () => open({ program, stages }), "Open in the editor");
    const note = html("span", { class: "faint" }, `Found after trying ${count}.`);
    show(
      finding,
      html("pre", { class: "box code" }, program),
      cards(outcomes, [[0], [1]]),
      html("div", { class: "row" }, use, note),
    );
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    show(finding, html("p", { class: "kind" }, ...prose(error.message)));
  }
}

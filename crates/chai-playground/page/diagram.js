// Draws a scene: pending calls on the left, frames on the right, and arrows between them.

import { CHARACTER, shorten, svg } from "./dom.js";
import { frameName } from "./scene.js";

/** @import {Row, Scene} from "./scene.js" */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

const ROW = 22;
const GAP = 20;
const TOP = 24;
/** Room beside the frames for arrows to bend in. */
const MARGIN = 44;

let drawings = 0;

/**
 * @param {Box} box
 * @param {number} line counted from 0
 */
const middleOf = (box, line) => box.y + ROW * (line + 0.5) + 2;

/**
 * @param {Box} box
 * @param {number} line
 * @param {string} text
 * @param {string} style
 */
function label(box, line, text, style) {
  const shown = shorten(text, Math.floor((box.width - 16) / CHARACTER));
  const place = { x: box.x + 8, y: middleOf(box, line) + 4, class: style };
  return svg("text", place, shown, shown !== text && svg("title", {}, text));
}

class Drawing {
  /** @type {Map<number, Box>} */
  frames = new Map();
  /** @type {SVGElement[]} */
  parts = [];
  /** @type {{from: Box, line: number, to: number}[]} */
  captures = [];
  marker = `arrow-${drawings++}`;
  bottom = TOP;

  /**
   * @param {string} style
   * @param {string} path
   */
  arrow(style, path) {
    this.parts.push(svg("path", { class: style, d: path, "marker-end": `url(#${this.marker})` }));
  }

  /**
   * A box with a heading and rows.
   * @param {{x: number, y: number, width: number}} place
   * @param {string} style
   * @param {string} heading
   * @param {Row[]} rows
   */
  box(place, style, heading, rows) {
    const box = { ...place, height: ROW * (rows.length + 1) + 4 };
    const lines = rows.flatMap(({ name, text, captures, isCode, isTouched }, index) => {
      const line = index + 1;
      this.captures.push(...[...new Set(captures)].map((to) => ({ from: box, line, to })));
      const glow = {
        x: box.x + 3,
        y: middleOf(box, line) - 10,
        width: box.width - 6,
        height: 20,
        rx: 4,
      };
      return [
        isTouched && svg("rect", { ...glow, class: "touched" }),
        label(box, line, name ? `${name} = ${text}` : text, isCode ? "closure" : ""),
      ];
    });
    const title = svg("text", { x: box.x + 8, y: middleOf(box, 0) + 4, class: "heading" }, heading);
    this.parts.push(svg("g", { class: style }, svg("rect", { ...box, rx: 7 }), title, ...lines));
    this.bottom = Math.max(this.bottom, box.y + box.height + GAP);
    return box;
  }

  /**
   * @param {number} x
   * @param {string} text
   */
  heading(x, text) {
    this.parts.push(svg("text", { x, y: 12, class: "heading" }, text));
  }

  /**
   * @param {Scene} scene
   * @param {number} x
   * @param {number} width
   */
  drawFrames({ frames, hiddenFrames, current }, x, width) {
    this.heading(
      x,
      frames.length === 0
        ? "No frames"
        : `Frames${hiddenFrames ? `, and ${hiddenFrames} more` : ""}`,
    );
    frames.forEach(({ id, parent, rows, hiddenRows }, index) => {
      const notes = [
        parent !== null && `extends ${frameName(parent)}`,
        hiddenRows && `${hiddenRows} more names`,
      ];
      const heading = [frameName(id), ...notes].filter(Boolean).join(" · ");
      const box = this.box(
        { x, y: this.bottom, width },
        id === current ? "frame active" : "frame",
        heading,
        rows,
      );
      this.frames.set(id, box);
      const above = parent === null ? undefined : this.frames.get(parent);
      if (!above) return;
      const end = above.y + above.height;
      const bend = x - Math.min(16 + (box.y - end) / 8, MARGIN);
      const straight = `M${x + width / 2},${box.y} V${end + 1}`;
      const round = `M${x},${box.y + 12} C${bend},${box.y + 12} ${bend},${end - 10} ${x - 1},${end - 10}`;
      this.arrow("extends", frames[index - 1].id === parent ? straight : round);
    });
  }

  /**
   * @param {Scene} scene
   * @param {number} width
   */
  drawCalls({ calls, hiddenCalls }, width) {
    this.heading(
      1,
      calls.length === 0
        ? "No pending calls"
        : `Pending calls${hiddenCalls ? ` (+${hiddenCalls})` : ""}`,
    );
    let y = TOP;
    for (const { kind, expression, frame } of calls) {
      const target = kind.endsWith("call") && frame !== null ? this.frames.get(frame) : undefined;
      const row = { name: "", text: expression, captures: [], isCode: false, isTouched: false };
      const box = this.box(
        { x: 1, y: Math.max(y, target?.y ?? y), width },
        "call",
        kind.replace("-", " "),
        [row],
      );
      y = box.y + box.height + 8;
      if (!target) continue;
      const [from, to] = [
        box.y + box.height / 2,
        target.y + Math.min(target.height, box.height) / 2,
      ];
      this.arrow(
        "runs-in",
        `M${width + 1},${from} C${target.x - 20},${from} ${width + 20},${to} ${target.x - 1},${to}`,
      );
    }
  }

  drawCaptures() {
    for (const { from, line, to } of this.captures) {
      const target = this.frames.get(to);
      const [x, start] = [from.x + from.width, middleOf(from, line)];
      this.parts.push(svg("circle", { cx: x, cy: start, r: 4 }));
      if (!target) continue;
      const end = target.y + 11;
      const bend = x + Math.min(28 + Math.abs(end - start) / 7, MARGIN * 1.25);
      this.arrow("captures", `M${x},${start} C${bend},${start} ${bend},${end} ${x + 2},${end}`);
    }
  }
}

/**
 * @param {Scene} scene
 * @param {number} room the width that there is, in pixels
 */
export function diagram(scene, room) {
  const width = Math.min(Math.max(room, 320), 720);
  const callWidth = Math.round(width * 0.26);
  const [x, frameWidth] = [callWidth + MARGIN, width - callWidth - 2 * MARGIN];
  const drawing = new Drawing();
  drawing.drawFrames(scene, x, frameWidth);
  if (scene.value)
    drawing.box({ x, y: drawing.bottom, width: frameWidth }, "call result", "value", [scene.value]);
  drawing.drawCalls(scene, callWidth);
  drawing.drawCaptures();

  const head = {
    id: drawing.marker,
    viewBox: "0 0 8 8",
    refX: 7,
    refY: 4,
    markerWidth: 6,
    markerHeight: 6,
    orient: "auto",
  };
  const marker = svg("marker", head, svg("path", { d: "M0,0 L8,4 L0,8 z" }));
  const size = { viewBox: `0 0 ${width} ${drawing.bottom}`, width: Math.min(width, room) };
  return svg(
    "svg",
    { ...size, role: "group", "aria-label": "Pending calls and frames" },
    marker,
    ...drawing.parts,
  );
}

// What there is to see at one step of a trace.

/** @import {Step, Trace, Value} from "./api.js" */

/**
 * @typedef {{name: string, text: string, captures: number[], isCode: boolean, isTouched: boolean}} Row
 * @typedef {{id: number, parent: number | null, rows: Row[], hiddenRows: number}} FrameView
 * @typedef {{calls: Step[], hiddenCalls: number, frames: FrameView[], hiddenFrames: number,
 *   current: number | null, value?: Row}} Scene
 */

const MOST_CALLS = 7;
const MOST_FRAMES = 10;
const MOST_ROWS = 7;

/** @param {number} frame */
export function frameName(frame) {
  return `E${frame + 1}`;
}

/**
 * A value in a box. Code that waits to run shows as its source.
 * @param {Trace} trace
 * @param {string} name
 * @param {Value | undefined} value
 * @returns {Row}
 */
function row(trace, name, value) {
  const closures = (value?.closures ?? []).map((index) => trace.closures[index]);
  const captures = closures.flatMap(({ frame }) => (frame === null ? [] : [frame]));
  const isCode = closures.length === 1 && /^#<\w+>$/.test(value?.text ?? "");
  const code =
    isCode && `${closures[0].kind === "delayed" ? "delayed " : ""}${closures[0].expression}`;
  return {
    name,
    text: code || (value?.text ?? "no value yet"),
    captures,
    isCode,
    isTouched: false,
  };
}

/**
 * @param {Trace} trace
 * @param {number} id
 * @param {number} now
 * @returns {FrameView}
 */
function frameAt(trace, id, now) {
  const { parent, bindings } = trace.frames[id];
  const { binding: touched } = trace.steps[now];
  const rows = bindings.flatMap(({ name, values }, index) => {
    const isTouched = touched?.frame === id && touched.index === index;
    if (index >= MOST_ROWS && !isTouched) return [];
    return [
      {
        ...row(
          trace,
          name,
          values.findLast(({ step }) => step <= now),
        ),
        isTouched,
      },
    ];
  });
  return { id, parent, rows, hiddenRows: bindings.length - rows.length };
}

/**
 * The pending calls, and the frames that can still be reached. Where there are too many, those
 * nearest to the step win.
 * @param {Trace} trace
 * @param {number} now
 * @returns {Scene}
 */
export function sceneAt(trace, now) {
  const step = trace.steps[now];
  const calls = [];
  for (let call = step.call; call !== null; call = trace.calls[call].parent) {
    calls.push(trace.steps[trace.calls[call].step]);
  }
  const value = step.value && row(trace, "", step.value);
  // Expressions that wait for this one still need their environments.
  const waiting = calls.map((call) => trace.steps[trace.steps.indexOf(call) - 1]?.frame);
  const reached = new Set([step.frame, step.binding?.frame, ...(value?.captures ?? [])]);
  const frames = new Map();
  const explore = () => {
    for (const id of reached) {
      if (id === null || id === undefined || frames.has(id)) continue;
      const frame = frameAt(trace, id, now);
      frames.set(id, frame);
      for (const next of [frame.parent, ...frame.rows.flatMap(({ captures }) => captures)])
        reached.add(next);
    }
  };
  explore();
  calls.forEach(({ frame }, index) => reached.add(frame).add(waiting[index]));
  explore();
  return {
    calls: calls.slice(0, MOST_CALLS).reverse(),
    hiddenCalls: Math.max(calls.length - MOST_CALLS, 0),
    frames: [...frames.values()].slice(0, MOST_FRAMES).sort((one, other) => one.id - other.id),
    hiddenFrames: Math.max(frames.size - MOST_FRAMES, 0),
    current: step.frame,
    value,
  };
}

/**
 * The step in a sentence.
 * @param {Trace} trace
 * @param {number} now
 */
export function caption(trace, now) {
  const { kind, expression, value, binding, call, frame } = trace.steps[now];
  const code = `\`${expression}\``;
  const shown = `\`${row(trace, "", value).text}\``;
  const name = binding && `\`${trace.frames[binding.frame].bindings[binding.index].name}\``;
  const home = binding && frameName(binding.frame);
  const where = frame === null ? "" : ` The body runs in ${frameName(frame)}.`;
  const began = call === null ? "" : trace.steps[trace.calls[call].step].kind;
  /** @type {Record<string, string>} */
  const endings = {
    force: `The delayed expression is ${shown}.`,
    resume: value ? `The generator yields ${shown}, and waits.` : "The generator ends.",
  };
  /** @type {Record<string, string>} */
  const sentences = {
    enter: `Evaluate ${code}.`,
    lookup: `Look up ${name}: it is ${shown}, found in ${home}.`,
    define: `Define ${name} as ${shown} in ${home}.`,
    assign: `Assign ${shown} to ${name} in ${home}.`,
    call: `Call ${code}.${where}`,
    "tail-call": `Call ${code} in place of the pending call.${where}`,
    force: `The delayed ${code} is needed now.`,
    resume: "The generator goes on from where it stopped.",
    return: endings[began] ?? `The call returns ${shown}.`,
  };
  if (kind in sentences) return sentences[kind];
  const captured = trace.closures[value?.closures?.[0] ?? -1]?.frame;
  if (shown !== code) return `${code} is ${shown}.`;
  if (captured === undefined) return `${code} is a value already.`;
  return `${code} makes a closure, which captures ${captured === null ? "no frame" : frameName(captured)}.`;
}

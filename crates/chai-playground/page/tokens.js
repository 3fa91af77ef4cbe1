// Just enough reading of a program to colour it and to pair its brackets.

/** @typedef {{kind: string, start: number, end: number}} Token */

const LISP =
  /(?<comment>;.*|#\|[^]*?(?:\|#|$(?![^]))|^#lang.*)|(?<string>"(?:\\[^]|[^"\\])*"?)|(?<bracket>[()[\]{}])|(?:\|[^|]*\||[^\s()[\]{}";])+/gm;
const LAMBDA =
  /(?<comment>;.*|#\|[^]*?\|#|^#lang.*)|(?<bracket>[()[\]{}]|[<>](?![^\s()]))|[λ\\]|[^\s()[\]{};λ\\.]+/gm;
const ROOK =
  /(?<comment>\/\/.*|\/\*[^]*?(?:\*\/|$(?![^]))|^#lang.*)|(?<string>"(?:\\.|[^"\\\n])*"?)|(?<bracket>[()[\]{}])|[\p{L}\d_]+/gmu;

/** @type {Record<string, {pattern: RegExp, keywords: string, builtins: string}>} */
const FAMILIES = {
  chai: {
    pattern: LISP,
    keywords: "with fun if true false end",
    builtins: "+ - * / and or not = != < <= > >= pair first rest end?",
  },
  lambda: { pattern: LAMBDA, keywords: "lam λ \\", builtins: "" },
  rook: {
    pattern: ROOK,
    keywords: "def let fn if else while for in return yield true false",
    builtins: "print cons head tail empty length range str concat int bool string",
  },
};

/**
 * @param {string} text
 * @param {string} family
 * @returns {Token[]}
 */
export function tokenize(text, family) {
  const { pattern, keywords, builtins } = FAMILIES[family] ?? FAMILIES.chai;
  const kinds = new Map();
  for (const word of builtins.split(" ")) kinds.set(word, "builtin");
  for (const word of keywords.split(" ")) kinds.set(word, "keyword");
  return Array.from(text.matchAll(pattern), ({ 0: word, groups = {}, index }) => {
    const named = Object.keys(groups).find((name) => groups[name] !== undefined);
    const isNumber = /^(#[eixobd])*[+-]?\.?\d[\d./ei@+-]*$/i.test(word);
    return {
      kind: named ?? kinds.get(word) ?? (isNumber ? "number" : ""),
      start: index,
      end: index + word.length,
    };
  });
}

/**
 * The bracket beside the caret and its partner, or nothing.
 * @param {string} text
 * @param {Token[]} tokens
 * @param {number} caret
 */
export function matchingBrackets(text, tokens, caret) {
  const open = [];
  for (const token of tokens.filter(({ kind }) => kind === "bracket")) {
    if ("([{<".includes(text[token.start])) {
      open.push(token);
      continue;
    }
    const opener = open.pop();
    const fits = opener && "()[]{}<>".includes(text[opener.start] + text[token.start]);
    if (fits && (token.end === caret || opener.start === caret || opener.end === caret))
      return [opener, token];
  }
  return [];
}

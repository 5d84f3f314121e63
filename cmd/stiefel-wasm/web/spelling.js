// Refuses a misspelt member of a manifold, which would otherwise be ignored. A program
// may keep members of its own there, so only near misses count: `meta`, `start` and `N` pass.

import { fail } from "./error.js";

/** The members with names of more than one letter, and the type of each. */
const members = new Map([["beta", "number"], ["starts", "number"], ["subspace", "boolean"], ["tolerance", "number"], ["complex", "boolean"]]);

/** From this length on, a name with one wrong letter is unlikely to be another word. */
const longName = 8;

/** @param {Record<string, unknown>} manifold */
export function checkSpelling(manifold) {
  for (const key in manifold) {
    if (key.length < 4 || key === "beta" || members.has(key)) continue;
    for (const [name, type] of members) {
      if (resembles(key.toLowerCase(), name) && typeof manifold[key] === type) {
        fail("parameter", `manifold.${key} would be ignored; the member is spelt ${name}`);
      }
    }
  }
}

/**
 * Reports whether a word is the name, or the name with one letter doubled or two adjacent
 * ones swapped. A long name may instead have any one letter added, dropped or changed.
 * @param {string} word
 * @param {string} name
 */
function resembles(word, name) {
  if (Math.abs(word.length - name.length) > 1) return false;
  let at = 0;
  while (at < name.length && word[at] === name[at]) at++;
  const [got, want] = [word.slice(at), name.slice(at)];
  const added = got.slice(1) === want;
  if (got === want || (added && got[0] === name[at - 1]) || got === want.slice(1, 2) + want.slice(0, 1) + want.slice(2)) return true;
  return name.length >= longName && (added || got === want.slice(1) || got.slice(1) === want.slice(1));
}

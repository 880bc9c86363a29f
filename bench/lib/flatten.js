/**
 * Concatenation gives V8 a rope, which is copied into one string only when something reads it.
 * Reading one character forces that copy and costs nothing on a string that is already flat.
 * The caller must keep the result, or the read may be optimised away.
 */
export function flatten(text) {
  return text.charCodeAt(text.length >> 1);
}

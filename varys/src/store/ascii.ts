/** The same JSON, in characters that every encoding has. */
export function asciiOnly(json: string): string {
  return json.replace(
    /[\u0080-\uffff]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

// Which attributes a browser runs as code. `key` is a name in lower case.
const ORDINARY_WORD = /^on(?:line|board(?:ed|ing)?|going|sale|site|hold|set|tology|ion|ward)$/;
const EVENT_STEM =
  /^on(?:abort|activate|after|animation|app|aux|auto|be|blur|can|change|click|clo|com|con|copy|cu[et]|dbl|device|dom|drag|drop|duration|element|emptied|en[cdt]|error|event|exit|fi|focus|for|fre|full|ges|game|got|hash|in|interest|key|lang|lea|lo[acs]|mes|mo[uvz]|ms|offline|online|orient|over|pa[gistu]|play|po[ip]|pr[eo]|rate|re[ajpsq]|scroll|se[acel]|show|slot|snap|st[aor]|su[bs]|time[ou]|tog|touch|track|trans|un[hl]|val|vi[se]|vol|vr|wait|web|wheel|zoom)/;

/** Browsers keep adding events, so any name that could be one counts, short of a common word. */
export function isHandlerInHtml(key: string): boolean {
  return /^on[a-z]{3,}$/.test(key) && !ORDINARY_WORD.test(key);
}

/** XML is mostly data, so only a name that starts like a known event counts. It may be XHTML or SVG. */
export function isHandlerInXml(key: string): boolean {
  return isHandlerInHtml(key) && EVENT_STEM.test(key);
}

// The keywords of enumerated attributes, from HTML and WAI-ARIA 1.3. The types' suggestions would
// not do: they mix open sets with closed ones, and leave out valid words.
import { ATTRIBUTE_NAMES } from '../../tags/generated/attribute-names.ts';

const BOOLEAN = 'true false undefined';
const ENCODINGS = 'application/x-www-form-urlencoded multipart/form-data text/plain';
const METHODS = 'get post dialog';

const ARIA_BOOLEANS =
  'atomic busy disabled expanded grabbed hidden modal multiline multiselectable readonly required selected';

/** By attribute, or by element and attribute. */
const KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...Object.fromEntries(ARIA_BOOLEANS.split(' ').map((name) => [`aria-${name}`, BOOLEAN])),
    'aria-autocomplete': 'inline list both none',
    'aria-checked': `${BOOLEAN} mixed`,
    'aria-current': `${BOOLEAN} page step location date time`,
    'aria-haspopup': `${BOOLEAN} menu listbox tree grid dialog`,
    'aria-invalid': `${BOOLEAN} grammar spelling`,
    'aria-live': 'off polite assertive',
    'aria-orientation': 'horizontal vertical undefined',
    'aria-pressed': `${BOOLEAN} mixed`,
    'aria-relevant': 'additions removals text all',
    'aria-sort': 'ascending descending none other',
    'area shape': 'circle circ default poly polygon rect rectangle',
    'button popovertargetaction': 'toggle show hide',
    'button type': 'submit reset button',
    'dialog closedby': 'any closerequest none',
    'form enctype': ENCODINGS,
    'form method': METHODS,
    'input type':
      'hidden text search tel url email password date month week time datetime datetime-local number range color checkbox radio file submit image reset button',
    'template shadowrootmode': 'open closed',
    'textarea wrap': 'soft hard off',
    'th scope': 'row col rowgroup colgroup',
    'track kind': 'subtitles captions descriptions chapters metadata',
    autocapitalize: 'off none on sentences words characters',
    contenteditable: 'true false plaintext-only',
    crossorigin: 'anonymous use-credentials',
    decoding: 'sync async auto',
    dir: 'ltr rtl auto',
    draggable: 'true false auto',
    enterkeyhint: 'enter done go next previous search send',
    fetchpriority: 'high low auto',
    formenctype: ENCODINGS,
    formmethod: METHODS,
    hidden: 'hidden until-found',
    inputmode: 'none text tel url email numeric decimal search',
    loading: 'eager lazy auto',
    popover: 'auto manual hint',
    preload: 'none metadata auto',
    referrerpolicy:
      'no-referrer no-referrer-when-downgrade same-origin origin strict-origin origin-when-cross-origin strict-origin-when-cross-origin unsafe-url',
    role: `alert alertdialog application article banner blockquote button caption cell checkbox code
      columnheader combobox comment complementary contentinfo definition deletion dialog directory
      document emphasis feed figure form generic grid gridcell group heading image img insertion link
      list listbox listitem log main mark marquee math menu menubar menuitem menuitemcheckbox
      menuitemradio meter navigation none note option paragraph presentation progressbar radio
      radiogroup region row rowgroup rowheader scrollbar search searchbox sectionfooter sectionheader
      separator slider spinbutton status strong subscript suggestion superscript switch tab table
      tablist tabpanel term text textbox time timer toolbar tooltip tree treegrid treeitem`,
    sandbox: `allow-downloads allow-forms allow-modals allow-orientation-lock allow-pointer-lock
      allow-popups allow-popups-to-escape-sandbox allow-presentation allow-same-origin allow-scripts
      allow-top-navigation allow-top-navigation-by-user-activation
      allow-top-navigation-to-custom-protocols`,
    spellcheck: 'true false',
    translate: 'yes no',
  }),
);

/** Newer than the list that the types are made from. */
const NEWER_ARIA =
  'actions braillelabel brailleroledescription colindextext description rowindextext';

export const ARIA_NAMES: readonly string[] = [
  ...(ATTRIBUTE_NAMES.shared?.match(/aria-\w+/g) ?? []),
  ...NEWER_ARIA.split(' ').map((name) => `aria-${name}`),
];

/** A custom or unknown element gives its own meaning to all but ARIA's attributes. */
export function keywordsOf(element: string | undefined, attribute: string): string[] {
  const isOwn = !element || element.includes('-');
  if (isOwn && !/^(?:aria-|role$)/.test(attribute)) return [];
  return (KEYWORDS.get(`${element} ${attribute}`) ?? KEYWORDS.get(attribute))?.split(/\s+/) ?? [];
}

export function attributesOf(element: string): string[] {
  const languages = ['html', 'svg', 'mathml'].map((name) => `caribou/${name}`);
  const own = languages.find((each) => `${each} ${element}` in ATTRIBUTE_NAMES) ?? languages[0];
  return [`${own} ${element}`, `${own}`, 'shared'].flatMap(
    (key) => ATTRIBUTE_NAMES[key]?.split(' ') ?? [],
  );
}

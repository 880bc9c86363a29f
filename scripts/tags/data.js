// Gathers the elements of each language, and their attributes, from published data.
import { createRequire } from 'node:module';
import { htmlElementAttributes } from 'html-element-attributes';
import { svgElementAttributes } from 'svg-element-attributes';

const require = createRequire(import.meta.url);
const compat = require('@mdn/browser-compat-data');
const editorData = require('@vscode/web-custom-data/data/browsers.html-data.json');

const SPECIFICATIONS = {
  html: ['html'],
  svg: ['SVG2', 'svg-animations', 'filter-effects-1', 'css-masking-1'],
  mathml: ['mathml-core'],
};
const ATTRIBUTE_LISTS = { html: htmlElementAttributes, svg: svgElementAttributes, mathml: {} };

// Valid, but in none of the lists: ARIA's role, RDFa (as Open Graph uses it) and XML's own.
const UNLISTED_GLOBALS = {
  html: ['role', 'about', 'datatype', 'prefix', 'property', 'resource', 'typeof', 'vocab', 'xmlns'],
  svg: ['role', 'xmlns', 'nonce', 'slot', 'part'],
  mathml: [
    'role',
    'xmlns',
    'id',
    'class',
    'style',
    'nonce',
    'tabindex',
    'autofocus',
    'intent',
    'arg',
  ],
};
const UNLISTED = {
  // Caribou's own: it selects the options that have this value.
  'html select': ['value'],
  'mathml math': ['alttext'],
  'mathml annotation': ['encoding'],
  'mathml annotation-xml': ['encoding'],
  'mathml mo': ['fence', 'separator'],
};

/** Compatibility data also lists behaviours, whose keys have underscores. */
function compatAttributes(features = {}) {
  return Object.keys(features).filter((key) => !key.includes('_'));
}

function eventHandlers(...interfaces) {
  return interfaces
    .flatMap((name) => Object.keys(compat.api[name] ?? {}))
    .filter((key) => /^[a-z]+_event$/.test(key))
    .map((key) => `on${key.replace('_event', '')}`);
}

function suggestedValues(attributes) {
  const valuesOf = (name) => editorData.valueSets.find((set) => set.name === name)?.values ?? [];
  return new Map(
    attributes.map(({ name, valueSet }) => [name, valuesOf(valueSet).map((value) => value.name)]),
  );
}

function describeAttributes(names, suggestions) {
  return [...new Set(names)].sort().map((name) => ({ name, values: suggestions.get(name) ?? [] }));
}

export function languageData(language) {
  const isHtml = language === 'html';
  const lists = ATTRIBUTE_LISTS[language];
  const globalNames = [
    ...(lists['*'] ?? []),
    ...compatAttributes(compat[language].global_attributes),
    ...UNLISTED_GLOBALS[language],
  ];
  const elements = SPECIFICATIONS[language]
    .flatMap((specification) => require(`@webref/elements/${specification}.json`).elements)
    .filter((element) => !element.obsolete)
    .map(({ name, href, interface: domInterface }) => {
      const editorTag = isHtml ? editorData.tags.find((tag) => tag.name === name) : undefined;
      const names = [
        ...(lists[name] ?? []),
        ...compatAttributes(compat[language].elements[name]),
        ...(UNLISTED[`${language} ${name}`] ?? []),
        ...(name === 'body' ? eventHandlers('Window') : []),
      ].filter((attribute) => !globalNames.includes(attribute));
      return {
        name,
        domInterface,
        links: [compat[language].elements[name]?.__compat?.mdn_url, href].filter(Boolean),
        isVoid: !!editorTag?.void,
        attributes: describeAttributes(names, suggestedValues(editorTag?.attributes ?? [])),
      };
    });
  const globalValues = suggestedValues(isHtml ? editorData.globalAttributes : []);
  return { globals: describeAttributes(globalNames, globalValues), elements };
}

/** ARIA attributes and event handlers, which the elements of all three languages take. */
export function sharedAttributes() {
  const names = [
    ...editorData.globalAttributes
      .map(({ name }) => name)
      .filter((name) => /^(on|aria-)/.test(name)),
    ...eventHandlers('Element', 'HTMLElement', 'HTMLMediaElement', 'HTMLFormElement'),
    ...eventHandlers('HTMLDialogElement', 'HTMLInputElement', 'SVGAnimationElement'),
  ];
  return describeAttributes(names, suggestedValues(editorData.globalAttributes));
}

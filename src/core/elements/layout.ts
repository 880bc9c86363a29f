// White space never shows beside a block, nor between two things that it does not show beside.
const BLOCK =
  /^(?:html|head|body|address|article|aside|blockquote|caption|col(?:group)?|d[dlt]|details|div|fieldset|fig(?:caption|ure)|footer|form|h[1-6r]|header|hgroup|legend|li|main|menu|nav|[ou]l|p|pre|search|section|summary|table|t(?:body|[dhr]|foot|head))$/;
const UNSEEN = /^(?:base|link|meta|script|style|template|title)$/;

export function isBlock(name: string): boolean {
  return BLOCK.test(name);
}

export function isUnseen(name: string): boolean {
  return UNSEEN.test(name);
}

/** Whether an element's own attributes may stop it from being laid out as usual. */
export function restyles(attribute: (name: string) => unknown): boolean {
  return (
    (attribute('hidden') ?? attribute('popover') ?? attribute('xml:space')) !== undefined ||
    /display|white-space|float|position/i.test(`${attribute('style')}`)
  );
}

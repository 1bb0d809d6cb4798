/** Recognises the text formats of materials from the start of a file. */

const XML_COMMENT = /<!--[^]*?(-->|$)/g;

export function rootTagOf(text: string): string | undefined {
  if (!/^\s*</.test(text)) return undefined;
  return /<([a-z_][\w:.-]*)/i.exec(text.replaceAll(XML_COMMENT, ''))?.[1];
}

/** Mitsuba also loads a file whose root is one plugin. */
export const MITSUBA_ROOTS = ['scene', 'shape', 'medium', 'subsurface', 'bsdf'];

export function looksLikeMitsuba(text: string): boolean {
  return MITSUBA_ROOTS.includes(rootTagOf(text) ?? '');
}

export function looksLikePbrt(text: string): boolean {
  return /^[ \t]*(WorldBegin\b|AttributeBegin\b|(MakeNamedMaterial|MakeNamedMedium|Material|Texture)\s+"[^"\n]*"\s+"|Material\s+"(kd)?subsurface")/m.test(
    text,
  );
}

const PREFIX = 'usr0';

/**
 * The name that a user's identifier has in the assembled shader. No name of the app or of GLSL ES
 * starts with the prefix, and the digit after each underscore avoids `__`, which WebGL reserves.
 */
export function mangle(name: string): string {
  return PREFIX + name.replaceAll('_', '_0');
}

/** Functions have their own namespace, so that a user's `G(…)` and the material's `G` can both be used. */
export function mangleFunction(name: string): string {
  return `${mangle(name)}_1`;
}

/** Prefixes the identifiers of translated code, so that several translated files can share one shader. */
export function withPrefix(code: string, prefix: string): string {
  return code.replaceAll(new RegExp(`\\b(?=${PREFIX}|initGlobals\\b)`, 'g'), prefix);
}

/** Restores the user's names in a message from the driver. */
export function demangle(message: string): string {
  return message.replace(new RegExp(`${PREFIX}(\\w+)`, 'g'), (_, name: string) =>
    name.replace(/_1$/, '').replaceAll('_0', '_'),
  );
}

/** The source string number that `#line` gives to user code, which identifies the driver's messages about it. */
export const USER_SOURCE = 1;

export function lineMarker(line: number): string {
  return `\n#line ${line} ${USER_SOURCE}\n`;
}

const PREFIX = 'usr0';

/**
 * The name that a user's identifier has in the assembled shader. No name of the app or of GLSL ES
 * starts with the prefix, and the digit after each underscore avoids `__`, which WebGL reserves.
 */
export function mangle(name: string): string {
  return PREFIX + name.replaceAll('_', '_0');
}

/** Functions live apart from variables, so that `G(…)` and the material's `G` can both be used. */
export function mangleFunction(name: string): string {
  return `${mangle(name)}_1`;
}

/** Gives translated code names of its own, so that it can share a shader with other such code. */
export function withPrefix(code: string, prefix: string): string {
  return code.replaceAll(new RegExp(`\\b(?=${PREFIX}|initGlobals\\b)`, 'g'), prefix);
}

/** Restores the user's names in a message from the driver. */
export function demangle(message: string): string {
  return message.replace(new RegExp(`${PREFIX}(\\w+)`, 'g'), (_, name: string) =>
    name.replace(/_1$/, '').replaceAll('_0', '_'),
  );
}

/** The user's code is source string 1, which is how a driver's message is known to be about it. */
export const USER_SOURCE = 1;

export function lineMarker(line: number): string {
  return `\n#line ${line} ${USER_SOURCE}\n`;
}

/** A first argument that asks for the command line, not for a window. */
export const COMMAND_WORDS = [
  'serve',
  'info',
  'cloud',
  'render',
  'compare',
  'profile',
  'invert',
  'fit',
  'export',
  'import',
  'merge',
  'help',
  '--help',
  '-h',
  '--version',
  '-V',
];

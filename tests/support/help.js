/** The first column of one section of `--help`, such as `-V, --version` or `--out <file>`. */
function termsOf(help, heading) {
  const [section = ''] = help.split(`\n${heading}:\n`)[1]?.split('\n\n') ?? [];
  return Array.from(section.matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm), ([, term]) => term);
}

/** An argument without its name: `<file>` is `<>`, and `[files...]` is `[...]`. */
const unnamed = (text) => text.replaceAll(/([<[]).*?(\.\.\.)?([>\]])/g, '$1$2$3');

function describe(help) {
  const [usage] = help.split('\n');
  // Flags are looked for under any heading, so that a command may group them.
  const flags = help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( [<[]\S+)?/gm);
  return {
    arguments: unnamed(usage.replaceAll(/\[(options|command)\]/g, '')).match(/[<[]\S+/g) ?? [],
    flags: Array.from(flags).flatMap(([, short, long, argument = '']) =>
      [short, long].filter(Boolean).map((flag) => flag + unnamed(argument)),
    ),
  };
}

/** The arguments and flags of each command, and under '' the program's own. `print(args)` gives a command's output. */
export async function listCommands(print) {
  const overview = await print(['--help']);
  const commands = { '': describe(overview) };
  for (const [name] of termsOf(overview, 'Commands').map((term) => term.split(' ')))
    if (name !== 'help') commands[name] = describe(await print([name, '--help']));
  return commands;
}

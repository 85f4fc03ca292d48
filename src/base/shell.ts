/** A command as a POSIX shell would take it, whatever its words hold. */
export function shellCommand(words: readonly string[]): string {
  return words.map(quoted).join(" ");
}

/** A path that no command takes for a flag. */
export function shellPath(path: string): string {
  return path.replace(/^-/, "./-");
}

/** The command that goes on with a run. */
export function resumeCommand(path: string, flags: readonly string[] = []): string {
  return shellCommand(["orbmesh", "solve", "--resume", shellPath(path), ...flags]);
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The value of `--name value` or `--name=value`. */
export function flagIn(args: string[], ...names: string[]): string | undefined {
  const at = args.findLastIndex((arg) => names.includes(arg.split('=')[0]!));
  return at < 0 ? undefined : args[at]!.includes('=') ? args[at]!.replace(/^.*?=/, '') : args[at + 1];
}

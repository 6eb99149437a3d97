import { formatFinding, type Warning } from "@sue/network";

/** Users' ids and names may hold characters that a terminal would obey. */
function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "\uFFFD");
}

export function print(text: string): void {
  process.stdout.write(`${harmless(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`error: ${harmless(message)}\n`);
}

export function printWarning(warning: Warning, label: string = "warning"): void {
  process.stderr.write(`${label}: ${harmless(formatFinding(warning))}\n`);
}

/** A number with its thousands marked, and at least `digits` significant ones. `Intl` would slow the start. */
export function figure(value: number, digits: number = 4): string {
  const text = String(
    Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)),
  );
  return text.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** Such as `1 pair` or `4,344 pairs`. */
export function counted(count: number, noun: string): string {
  return `${figure(count, 7)} ${noun}${count === 1 ? "" : "s"}`;
}

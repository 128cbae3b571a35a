/** Reports a mistake in a class that a program can live with. A class belongs to no system. */
export function warnAboutType(message: string): void {
  console.warn(`typeqom: ${message}`);
}

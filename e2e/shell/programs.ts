/** A small certified program that names itself in a comment. */
export function clock(name: string): string {
  return `// ${name}\nsignal tick\n\nthread Clock() = emit tick | pause.Clock()\n\nmain = Clock()\n`;
}

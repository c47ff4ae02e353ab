/** A count and its noun, for messages: "1 pair", "2,000 pairs". Give `plural` where adding an s will not do. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? singular : plural}`;
}

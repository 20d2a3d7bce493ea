/** ` Did you mean "x"?` for the candidate that a typing slip best explains, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>, maxEdits?: number): string {
  let best: string | undefined;
  let limit = maxEdits ?? Math.max(2, Math.floor(word.length / 4));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > limit) continue;
    const edits = editDistance(word.toLowerCase(), candidate.toLowerCase(), limit);
    if (edits <= limit && edits < word.length) [best, limit] = [candidate, edits - 1];
  }
  return best === undefined ? "" : ` Did you mean ${JSON.stringify(best)}?`;
}

/** Levenshtein distance. Any result above `limit` only means "too far", so cells far from the diagonal are skipped. */
function editDistance(a: string, b: string, limit: number): number {
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  const [height, width] = [a.length - start, b.length - start];
  const row: number[] = [];
  for (let j = 0; j <= width; j++) row.push(j);
  for (let i = 1; i <= height; i++) {
    const first = Math.max(1, i - limit);
    let diagonal = row[first - 1]!;
    let least = (row[first - 1] = i);
    for (let j = first; j <= Math.min(width, i + limit); j++) {
      const replaced = diagonal + (a[start + i - 1] === b[start + j - 1] ? 0 : 1);
      diagonal = row[j]!;
      least = Math.min(least, (row[j] = Math.min(replaced, diagonal + 1, row[j - 1]! + 1)));
    }
    if (least > limit) return limit + 1;
  }
  return row[width]!;
}

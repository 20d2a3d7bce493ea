/** A part of the comment whose entries may be left out, from the last. */
export interface Section {
  /** Printed only with at least one entry. */
  readonly head: string;
  readonly entries: readonly string[];
  /** The bytes that it may take at first. It gets more only if the other sections leave room. */
  readonly share: number;
}

const bytes = (text: string): number => Buffer.byteLength(text);

/** How many entries of each section fit: each takes its share, and what is left goes to the earliest. */
export function fit(sections: readonly Section[], room: number): number[] {
  const kept = sections.map(() => 0);
  for (const withinShare of [true, false]) {
    sections.forEach(({ head, entries, share }, index) => {
      let allowed = withinShare ? Math.min(share, room) : room;
      for (const entry of entries.slice(kept[index])) {
        const size = bytes(entry) + (kept[index] === 0 ? bytes(head) + 1 : 0);
        if (size > allowed) break;
        [allowed, room] = [allowed - size, room - size];
        kept[index]!++;
      }
    });
  }
  return kept;
}

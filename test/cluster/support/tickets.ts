/** The root project's data: ticket updates for Kafka, and the rows that the table must then hold. */
import { setTimeout } from "node:timers/promises";
import { kafka, readTable, waitFor } from "../local";

export interface Ticket {
  readonly ticket_id: number;
  readonly status: string;
  readonly update_time: string;
  readonly created_day: string;
}

export const TICKET_TABLE = {
  columns: {
    ticket_id: "BIGINT NOT NULL",
    status: "STRING",
    update_time: "TIMESTAMP(3) NOT NULL",
    created_day: "STRING NOT NULL",
  },
  primaryKey: ["ticket_id"],
  precombineField: "update_time",
  partitionBy: ["created_day"],
};

/** A later version has a later update time. */
export function ticket(id: number, version: number): Ticket {
  const time = new Date(Date.UTC(2026, 0, 3) + version * 1000).toISOString();
  return {
    ticket_id: id,
    status: `v${version}`,
    update_time: `${time.slice(0, 10)} ${time.slice(11, 19)}`,
    // One of 10,000 has a value that a folder's name cannot hold as it is.
    created_day: id === 9_999 ? "é/../../N/A%20:" : `2026-01-0${1 + (id % 2)}`,
  };
}

export function ids(from: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => from + index);
}

export function byId(rows: Iterable<Ticket>): Ticket[] {
  return [...rows].sort((a, b) => a.ticket_id - b.ticket_id);
}

export class TicketTopic {
  private readonly newest = new Map<number, Ticket>();

  constructor(
    readonly name: string,
    private readonly group = "lake-ticket",
  ) {}

  /** Records have no key, so one ticket's versions spread over the partitions and race each other. */
  async send(tickets: readonly Ticket[], partition?: number): Promise<void> {
    for (const { ticket_id, status, update_time, created_day } of tickets) {
      const isNewest = update_time > (this.newest.get(ticket_id)?.update_time ?? "");
      if (isNewest) this.newest.set(ticket_id, { ticket_id, status, update_time, created_day });
    }
    await kafka.produce(
      this.name,
      tickets.map((row) => ({ value: JSON.stringify(row), partition })),
    );
  }

  /** Flink commits its offsets when a checkpoint completes. */
  async consumed(timeoutMs = 300_000): Promise<void> {
    await waitFor(`${this.name} to be consumed`, async () => (await kafka.lag(this.group, this.name)) === 0, timeoutMs);
  }

  expected(): Ticket[] {
    return byId(this.newest.values());
  }

  /** Waits until the table has exactly the newest version of each ticket. Hudi commits a moment after the checkpoint. */
  async arrived(path: string, options: Record<string, string> = {}): Promise<Ticket[]> {
    await this.consumed();
    const expected = this.expected();
    return waitFor(`${path} to hold the newest ${expected.length} tickets`, async () => {
      const rows = byId(await readTable<Ticket>(path, { ...TICKET_TABLE, options }));
      const wrong = expected.findIndex((row, index) => JSON.stringify(row) !== JSON.stringify(rows[index]));
      if (wrong < 0 && rows.length === expected.length) return rows;
      const first = `${JSON.stringify(rows.at(wrong))} for ${JSON.stringify(expected.at(wrong))}`;
      throw new Error(`it has ${rows.length} rows, and first differs with ${first}`);
    });
  }
}

/** Sends new tickets, updates and stale updates for as long as `work` takes. */
export async function whileSending<T>(topic: TicketTopic, work: () => Promise<T>): Promise<T> {
  let sending = true;
  const sender = (async () => {
    for (; sending; await setTimeout(700)) {
      const next = topic.expected().length;
      // Each round has a later version than the last, since there are more tickets.
      const updates = [...ids(0, 10).map((id) => ticket(id, next + 100)), ...ids(10, 10).map((id) => ticket(id, 0))];
      await topic.send([...ids(next, 20).map((id) => ticket(id, 1)), ...updates]);
    }
  })();
  try {
    return await Promise.race([work(), sender.then(() => new Promise<never>(() => undefined))]);
  } finally {
    sending = false;
    await sender;
  }
}

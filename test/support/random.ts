import { createHash } from 'node:crypto';

export interface Random {
  /** From `low` up to, not including, `high`. */
  int(low: number, high: number): number;
  chance(probability: number): boolean;
  pick<Item>(items: readonly Item[]): Item;
}

export function seededRandom(seed: string | number): Random {
  let draws = 0;
  const next = () => createHash('md5').update(`${seed}/${draws++}`).digest().readUInt32BE() / 2 ** 32;
  const int = (low: number, high: number) => Math.floor(low + next() * (high - low));
  return {
    int,
    chance: (probability) => next() < probability,
    pick: <Item>(items: readonly Item[]) => items[int(0, items.length)] as Item,
  };
}

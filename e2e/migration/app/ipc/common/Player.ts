export type * from '../Player.eipc.js';

export enum Kind {
  Open = 'Open',
  Closed = 'closed',
}

export enum Rank {
  Guest = 'guest',
  Owner = 'owner',
}

// With this, the schema's types use the enums above in place of plain strings.
declare global {
  interface EipcEnums {
    Player: {
      Kind: typeof Kind;
      Rank: typeof Rank;
    };
  }
}

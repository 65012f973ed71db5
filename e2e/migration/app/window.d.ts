import type { IDeckRenderer } from './ipc/common/Player.js';

declare global {
  interface Window {
    Player?: { Deck?: Partial<IDeckRenderer> };
    'player.lyrics': { Lyrics: { firstLine(): Promise<string> } };
    device: { serial(): Promise<string> };
  }
}

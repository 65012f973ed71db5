import { Kind, type IDeckImpl, type Track } from './ipc/common/Player.js';

export const createDeck = (onPlay: (track: Track) => void): IDeckImpl => ({
  async play(slug, volume) {
    onPlay({ slug, volume });
    return true;
  },
  info: (prefix) => `${prefix ?? 'a'} deck`,
  flip: (lid) => (lid === Kind.Open ? Kind.Closed : Kind.Open),
  format: () => 'flac',
  getInitialCurrentState: () => null,
});

import { Kind, type IDeckImpl, type Track } from './ipc/common/Player.js';

export function createDeck(onPlay: (track: Track) => void): IDeckImpl {
  let current: Track | null = null;
  return {
    async play(slug, volume) {
      current = { slug, volume };
      onPlay(current);
      return true;
    },
    info: (prefix) => `${prefix ?? 'a'} deck`,
    flip: (lid) => (lid === Kind.Open ? Kind.Closed : Kind.Open),
    format: () => 'flac',
    getInitialCurrentState: () => current,
  };
}

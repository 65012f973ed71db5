import { useEffect, useState, type ReactElement } from 'react';
import { createRoot } from 'react-dom/client';
import { Rank } from './ipc/common/Player.js';
import {
  useCurrentStore,
  useRankStore,
  type CurrentStoreState,
} from './ipc/renderer-hooks/Player.js';
import { Deck, Device, Hidden, Kind, type IDeckRenderer } from './ipc/renderer/Player.js';
import { Lyrics } from './ipc/renderer/player.lyrics.js';

const volumeOf = (current: CurrentStoreState): number | string =>
  current.state === 'ready' ? (current.result?.volume ?? 'idle') : current.state;

function NowPlaying(): ReactElement {
  const current = useCurrentStore();
  const [news, setNews] = useState('quiet');
  useEffect(() => Deck!.onStarted!((slug) => setNews(`started ${slug}`)), []);
  return (
    <>
      <p id="playing">{`${volumeOf(current)}, ${news}, ${Deck?.format?.()}, ${Deck?.currentStore?.getStateSync()?.slug}`}</p>
      <button onClick={() => Deck?.play?.('blue-hour', 7)}>Play</button>
      <button onClick={() => Deck?.play?.('Blue Hour', 7).catch(() => setNews('refused'))}>
        Misspell
      </button>
    </>
  );
}

const LABELS: Record<Kind, string> = { [Kind.Open]: 'up', [Kind.Closed]: 'down' };
const isClosed = (lid: Kind): lid is Kind.Closed => lid === Kind.Closed;

function Lid(): ReactElement {
  const [lid, setLid] = useState(Kind.Open);
  return (
    <>
      <p id="lid">{`${LABELS[lid]}, ${isClosed(lid)}, ${Object.values(Kind).join('/')}`}</p>
      <button onClick={() => Deck?.flip?.(lid).then(setLid)}>Flip</button>
    </>
  );
}

function Access(): ReactElement {
  const store = useRankStore();
  const [rank, setRank] = useState<string>(Rank.Guest);
  useEffect(() => {
    Hidden?.get?.()
      .then(setRank)
      .catch(() => setRank('failed'));
  }, []);
  const shown = store.state === 'missing' ? 'no store' : store.state;
  return <p id="access">{`${rank}, ${shown}, ${Hidden ? 'staff' : 'visitor'}`}</p>;
}

function Others(): ReactElement {
  const [text, setText] = useState('');
  useEffect(() => {
    const deck: Partial<IDeckRenderer> | undefined = window.Player?.Deck;
    void Promise.all([
      deck?.info?.(),
      Lyrics?.firstLine?.(),
      window['player.lyrics'].Lyrics.firstLine(),
      window.device.serial(),
      typeof Device,
    ]).then((parts) => setText(parts.join(', ')));
  }, []);
  return <p id="others">{text}</p>;
}

createRoot(document.querySelector('main')!).render(
  <>
    <NowPlaying />
    <Lid />
    <Access />
    <Others />
  </>,
);

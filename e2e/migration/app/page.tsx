import { useEffect, useState, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { useCurrentStore } from './ipc/renderer-hooks/Player';
import { Deck } from './ipc/renderer/Player';

function NowPlaying(): ReactNode {
  const current = useCurrentStore();
  const [news, setNews] = useState('quiet');
  useEffect(() => Deck!.onStarted!((slug) => setNews(`started ${slug}`)), []);
  if (current.state !== 'ready') return null;
  return (
    <>
      <p>{`${current.result?.volume ?? 'idle'}, ${news}, ${Deck?.format?.()}, ${Deck?.currentStore?.getStateSync()?.slug}`}</p>
      <button onClick={() => Deck?.play?.('blue-hour', 7)}>Play</button>
      <button onClick={() => Deck?.play?.('Blue Hour', 7).catch(() => setNews('refused'))}>
        Misspell
      </button>
    </>
  );
}

createRoot(document.querySelector('main')!).render(<NowPlaying />);

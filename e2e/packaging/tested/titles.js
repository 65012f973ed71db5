import { createHooks } from 'eipc/react';
import { createElement } from 'react';

const { useTitlesStore } = createHooks('Library');

export function Titles() {
  const titles = useTitlesStore();
  return createElement('p', null, titles.state === 'ready' ? `Has ${titles.result}` : titles.state);
}

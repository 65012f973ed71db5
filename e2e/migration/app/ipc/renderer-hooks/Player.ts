import { createHooks } from 'eipc/react';

export const { useCurrentStore } = createHooks('Player');

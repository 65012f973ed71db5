import { createHooks, useStore } from 'eipc/react';
import { connect, withOptions } from 'eipc/renderer';
import { useStore as useStoreRef } from 'eipc/vue';

export type * from './Shapes.eipc.js';

export const api = connect('Shapes');
export const optional = connect('Shapes', { absent: 'undefined' });
export const { Canvas, Kind: kinds } = api;
export const hurried = withOptions(Canvas, { timeout: 100 });
export const { usePointsStore } = createHooks('Shapes');
export const useCount = () => useStore(Canvas.points, (points) => points.length);
export const usePointsRef = () => useStoreRef(Canvas.points);

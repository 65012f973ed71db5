// An app that uses the built library. Each expected error shows that a type has not become `any`.
import { connect, isError } from 'eipc/renderer';
import { moveOut, register, type ICanvasImpl } from 'shapes/main';
import { Canvas, kinds, usePointsStore, type Kind, type Point, type Record } from 'shapes/page';

const kind: Kind = kinds.Box;
export const point: Point = await Canvas.move({ x: 1, kind });
export const painted: Record = await Canvas.paint('#fff', { width: 1 }, { isSaved: true });
export const again: Promise<Point> = connect('Shapes').Canvas.move('home');
export const onWindow: Promise<Point> = window.Shapes.Canvas.move('home');
export const fromMain: Promise<Point> = moveOut().methods.move('home');
export const distance = (error: unknown): number => (isError(error, 'Outside') ? error.data.by : 0);

const points = usePointsStore();
export const code: string | number | undefined =
  points.state === 'error' ? points.error.code : undefined;

export const move: ICanvasImpl['move'] = (_, { sender }) => ({ x: sender.id, kind });
register().Canvas.getDispatcher()?.to([]).dispatchMoved(point);

// @ts-expect-error: no option of the enum
Canvas.move({ x: 1, kind: 'Box' });
// @ts-expect-error: no colour
Canvas.paint('white', { width: 1 }, { isSaved: true });
// @ts-expect-error: no such member
window.Shapes.Canvas.jump();
// @ts-expect-error: the methods are missing
register().Canvas.setImplementation({});

// No export has an annotation, so the compiler must be able to name each type that eipc gives.
import { registerSchema } from 'eipc/main';
import { openPage } from 'eipc/testing';
import { serve } from 'eipc/utility';
import * as references from './rules.js';

export type { ICanvasImpl, Point } from './Shapes.eipc.js';

export const register = () => registerSchema('shapes.eipc', { references });
export const editor = () => register().Editor;
export const dispatcher = () => register().Canvas.getDispatcher();
export const moveOut = () => register().Canvas.runIn('canvas.js');
export const served = () => serve('Shapes');
export const inTest = () => openPage({ url: 'app://main/' }).connect('Shapes');

// Imported first. lib/node needs this function, which the Node of VS Code 1.91 to 1.93 lacks.
import { createRequire } from 'node:module';

process.getBuiltinModule ??= createRequire(process.execPath);

// Stays up, as an app in development does, and says which interfaces its schema has.
import { app } from 'electron';
import { registerSchema } from 'eipc/main';
import schema from './app.eipc';

const names = Object.keys(registerSchema(schema));
app.whenReady().then(() => console.log(`serving ${schema.filename}: ${names.join(' ')}.`));
setInterval(() => console.log('alive'), 200);

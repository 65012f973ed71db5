#!/usr/bin/env node
import './older-node.js';
import { runCommand } from './command.js';

void runCommand(process.argv.slice(2)).then((code) => (process.exitCode = code));

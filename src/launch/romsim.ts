#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { packageFile } from '../package-file.js';
import { loadBundle } from './loader.js';

const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
const words = process.argv.slice(2);

if (words.length === 1 && words[0] === '--version') process.stdout.write(`${version}\n`);
else
  void loadBundle()
    .program()
    .then(({ runProgram }) => runProgram(words, version));

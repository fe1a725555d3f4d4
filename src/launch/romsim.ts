#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { packageFile } from '../package-file.js';
import { loadBundle } from './loader.js';

const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
const words = process.argv.slice(2);

// A reader such as `head` may leave early. The work goes on, and what it would have read is dropped.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

if (words.length === 1 && words[0] === '--version') process.stdout.write(`${version}\n`);
else {
  void loadBundle()
    .program()
    .then(({ runProgram }) => runProgram(words, version));
}

import { describe, expect, test } from 'vitest';
import { parseGrid } from '../../src/formats/csv/read.js';
import { csvLine } from '../../src/formats/csv/write.js';
import { seededRandom } from '../support/index.js';

describe('reading', () => {
  test.each([
    ['clean', '0,1500.5\n0.5,-2\n'],
    ['semicolons and decimal commas', 'Zeit;Kraft\n0;1500,5\n0,5;-2'],
    ['tabs and decimal commas', '0\t1500,5\n0,5\t-2'],
    ['spaces and decimal commas', '  0    1500,5\n  0,5  -2'],
    ['quoted decimal commas', '"t","F"\n"0","1500,5"\n"0,5","-2"'],
    ['separators of thousands', '0,"1,500.5"\n0.5,-2'],
    ['European thousands', '0;1.500,5\n0,5;-2'],
    ['titles, units and blank rows', 'Test 12, 3" bolt,,\nRun,7\n\ntime,force\ns,N\n0,1500.5\n,,\n\n0.5,-2\n\n'],
    ["Excel's hint", 'sep=|\n0|1500.5\n0.5|-2'],
    ['Fortran', ' 0.0D+00  1.5005D+03\n 5.0d-01 -2.0D+00'],
    ['comments', '# t, F\n0, 1500.5\n% paused\n0.5, \u22122'],
    ['remarks under their own heading', 't,F,note\n0,1500.5,as measured\n0.5,-2,'],
    ['an empty column between', 't, ,F\n0, ,1500.5\n0.5, ,-2'],
    ['empty columns at either side', ',t,F,\n,0,1500.5,\n,0.5,-2,'],
    ["pandas' row numbers", ',t,F\n0,0,1500.5\n1,0.5,-2'],
  ])('%s', (_, text) => {
    expect(parseGrid(text, 'f').array).toEqual({
      kind: 'full',
      shape: [2, 2],
      real: Float64Array.of(0, 0.5, 1500.5, -2),
    });
  });

  test('headings are found above a row of units, and in a comment', () => {
    for (const text of ['Title\ntime,force\ns,N\n0,1', '# time force\n0 1']) {
      expect(parseGrid(text, 'f').names).toEqual(['time', 'force']);
    }
  });

  test.each([
    ['0,1O\n1,2\n2,3', 'f:1: column 2 holds "1O"'],
    ['t,F\nO,1\n1,2\n2,3', 'f:2: column 1 holds "O"'],
    ['0,NaN\n1,NaN\n2,3\n3,4', 'holds "NaN"'],
    ['t,F\n#DIV/0!,1\n1,2', 'f:2: column 1 holds "#DIV/0!"'],
    ['0,1\n1,(2.5)', 'holds "(2.5)"'],
    ['t,F,G\n0,1,NaN\n1,2,NaN', 'holds "NaN"'],
    ['0,,2\n1,5,2', 'f:1: column 2 is empty'],
    ['0,1\n1,#DIV/0!', 'f:2: column 2 holds "#DIV/0!"'],
    ['0,1\n#REF!,2', 'f:2: column 1 holds "#REF!"'],
    ['0,1,2\n1,,2', 'f:2: column 2 is empty'],
    ['0,1\n1,2\nTotal,3', 'f:3: column 1 holds "Total"'],
    ['0,1\n1,2\n2', 'f:3: this row has 1 column, but line 1 has 2'],
    ['0\t1,500\n1\t2', 'could mark decimals or thousands'],
    ['0,5;1.500\n1;2', 'has a comma, but "1.500" on line 1 has a point'],
    ['a,b\nc,d', 'no row of this file holds only numbers'],
  ])('%j is refused', (text, message) => {
    expect(() => parseGrid(text, 'f')).toThrow(message);
  });
});

describe('writing', () => {
  test('numbers come back bit for bit', () => {
    const random = seededRandom(1);
    const rows = Array.from({ length: 50 }, () => [random(), (random() - 0.5) * 10 ** (600 * random() - 300)]);
    expect([...parseGrid([['a', 'b'], ...rows].map(csvLine).join(''), 'f').array.real]).toEqual(
      [0, 1].flatMap((k) => rows.map((row) => row[k])),
    );
  });

  test('text stays text', () => {
    expect(csvLine(['=1+1', ' +x', '@a', 'a;=b', 'say "a, b"', -1, undefined])).toBe(
      `'=1+1,' +x,'@a,"a;'=b","say ""a, b""",-1,\n`,
    );
  });
});

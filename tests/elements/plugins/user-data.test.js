import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeUserData, encodeUserData } from '../../../src/elements/plugins/user-data.js';

const restored = (data) => decodeUserData(encodeUserData(data));

test('plain data is plain JSON', () => {
  expect(encodeUserData({ peak: 0.1, at: [1, 2], name: 'a' })).toBe('{"peak":0.1,"at":[1,2],"name":"a"}');
});

test('what JSON lacks comes back exactly', () => {
  const data = {
    numbers: [Number.NaN, Infinity, -Infinity, -0, 5e-324, undefined],
    typed: [Float64Array.of(Number.NaN, -0, 0.1), Float32Array.of(0.1), Int32Array.of(-7)],
    lookalike: { $type: 'number', value: 'NaN' },
    awkward: JSON.parse('{"__proto__": {"a": 1}, "constructor": {"name": "Date"}}'),
  };
  expect(restored(data)).toEqual(data);
});

test('so does any mixture of the kinds that can be saved', () => {
  const kinds = { withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true };
  const property = fc.property(fc.anything(kinds), (value) => void expect(restored({ value })).toEqual({ value }));
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('an object held in two places is still one object', () => {
  const event = { at: Float64Array.of(1) };
  const data = { first: new Date(0), events: [event], worst: event };
  event.owner = data;
  const back = restored(data);
  expect(back.worst).toBe(back.events[0]);
  expect(back.worst.owner).toBe(back);
});

test.each([
  [{ a: [{ f() {} }] }, 'UD.a[0].f is a function'],
  [{ filter: new (class Filter {})() }, 'UD.filter is an object of the class Filter'],
  [{ list: Object.assign([1], { unit: 'N' }) }, 'UD.list.unit is a named field of a list'],
])('what cannot be saved is named', (data, message) => {
  expect(() => encodeUserData(data)).toThrow(message);
});

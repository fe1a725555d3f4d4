// A force between nodesets: a cord from one node to another, which pulls along its line once it is taut.
//
//   interfaces:
//     - {master: frame/hook, slave: box/eye, force: {plugin: ../nlelements/lanyard.ts, k: 2e5, length: 0.3}}
import type { NodesetPlugin } from 'romsim';

export default {
  description: 'a cord between two nodes, which can only pull',
  keys: {
    k: { description: 'stiffness when taut', above: 0 },
    length: { description: 'the distance at which it becomes taut', min: 0 },
  },
  create({ k, length }, { masterMap, slaveMap }) {
    // Where x, y and z are in each side's arrays, or -1 for a direction that the node lacks.
    const [master, slave] = [masterMap, slaveMap].map((map) => {
      if (new Set(map.map(([, node]) => node)).size > 1) throw new Error('each end of a lanyard must be one node.');
      return [1, 2, 3].map((axis) => map.findIndex(([, , direction]) => direction === axis));
    });
    const place = (x: Float64Array, u: Float64Array, index: number): number => (index < 0 ? 0 : x[index] + u[index]);
    return {
      usesVelocity: false,
      force({ xm, xs, um, us, Fm, Fs }) {
        const span = [0, 1, 2].map((axis) => place(xs, us, slave[axis]) - place(xm, um, master[axis]));
        const distance = Math.hypot(...span);
        if (distance <= length) return;
        for (const axis of [0, 1, 2]) {
          const pull = (k * (distance - length) * span[axis]) / distance;
          if (master[axis] >= 0) Fm[master[axis]] = pull;
          if (slave[axis] >= 0) Fs[slave[axis]] = -pull;
        }
      },
    };
  },
} satisfies NodesetPlugin;

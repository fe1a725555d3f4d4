import type { Law, Memory, Point } from '../elements/law.js';
import type { System } from '../system/system.js';

/**
 * The system with each law counting its displacement from its origin. `origins` has two numbers for each element: u
 * and u2. A joint that was clamped without friction starts there, unloaded.
 */
export function withOrigins(system: System, origins: Float64Array | undefined): System {
  if (!origins) return system;
  const elements = system.elements.map((element, e) => {
    const [u, u2] = origins.subarray(2 * e);
    return element.kind === 'pair' && (u !== 0 || u2 !== 0)
      ? { ...element, law: shifted(element.law, u, u2) }
      : element;
  });
  return { ...system, elements };
}

type Shifted<Result> = (point: Point, memory: Memory, tolerance?: number) => Result;

function shifted(law: Law, origin: number, origin2: number): Law {
  const fromOrigin = <Result>(
    method?: (point: Point, memory: Memory, tolerance: number) => Result,
  ): Shifted<Result> | undefined =>
    method &&
    ((point, memory, tolerance = 0) => {
      const { u, u2 } = point;
      point.u = u - origin;
      point.u2 = u2 - origin2;
      const result = method.call(law, point, memory, tolerance);
      point.u = u;
      point.u2 = u2;
      return result;
    });
  const { initialMemory, stuckStiffness, touchesAt, usesVelocity, usesNormalForce, planar, friction, masing } = law;
  return {
    initialMemory,
    stuckStiffness,
    touchesAt,
    usesVelocity,
    usesNormalForce,
    planar,
    friction,
    masing,
    force: fromOrigin(law.force) as Law['force'],
    commit: fromOrigin(law.commit),
    stepRatio: fromOrigin(law.stepRatio),
    linearisedStiffness: fromOrigin(law.linearisedStiffness),
  };
}

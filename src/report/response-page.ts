import type { Response } from '../simulation/response/response.js';
import { LEDGER_LIMIT, type Ledger, ResponseSummary } from '../simulation/response/summary.js';
import { brief, counted, percent } from '../wording.js';
import type { Block, Page, Section } from './content.js';
import { hysteresisSection, impactSection } from './element-sections.js';
import { type Findings, impactWarnings } from './findings.js';
import { ledgerSection } from './ledger-section.js';
import { modelSection } from './model-section.js';
import { outputSections } from './output-sections.js';
import { systemFileSection } from './system-page.js';

/** The page for a run. */
export function responsePage(findings: Findings): Page {
  const { response } = findings;
  const { bodies, interfaces, outputs, elements } = response;
  const summary = new ResponseSummary().add(response);
  const impacts = findings.impacts();
  const parts = [
    counted(bodies.length, 'body', 'bodies'),
    counted(interfaces.length, 'interface'),
    counted(outputs.length, 'output'),
  ];
  return {
    title: response.name,
    subtitle: `Transient response: ${parts.join(', ')}. Axes that say s or Hz take the unit of time to be the second.`,
    sections: [
      runSection(response, summary),
      modelSection(response.geometry),
      ...outputSections(findings, summary),
      ...(elements.length > 0 ? [hysteresisSection(response)] : []),
      ...(elements.some(({ contact }) => contact) ? [impactSection(impacts, impactWarnings(impacts))] : []),
      ledgerSection(response, summary.ledger),
      systemFileSection(response.systemText, response.parameters),
    ],
  };
}

function runWarnings({ cutShort, checkpoint }: Response, { residual }: Ledger): string[] {
  const warnings = cutShort ? [`The run was cut short at t = ${brief(checkpoint.time)}.`] : [];
  if (residual > LEDGER_LIMIT) {
    warnings.push(
      `The energy ledger is out by ${percent(residual)} of its largest term. Run again with a smaller tol.`,
    );
  }
  return warnings;
}

function runSection(response: Response, summary: ResponseSummary): Section {
  const { firstSegment, segment, counters } = response;
  const facts = Object.entries({
    Time: `${brief(summary.start)} to ${brief(summary.end)}`,
    Samples: `${summary.samples}, every ${brief(response.outputRes)}`,
    Segments: segment > firstSegment ? `${firstSegment} to ${segment}` : String(segment),
    Method: `${response.method}, tol ${brief(response.tol)}`,
    'Energy residual': percent(summary.ledger.residual),
    Coordinates: String(response.checkpoint.displacement.length),
    'Rigid modes': String(response.rigidModes),
    Steps: `${counters.steps}, ${counters.rejected} rejected`,
    Evaluations: String(counters.evaluations),
    Factorisations: String(counters.factorisations),
  });
  return {
    title: 'Run',
    blocks: [
      { kind: 'facts', facts },
      ...runWarnings(response, summary.ledger).map((text): Block => ({ kind: 'warning', text })),
    ],
  };
}

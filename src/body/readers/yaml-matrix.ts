import { resolvePath } from '../../formats/text.js';
import type { YamlNode } from '../../formats/yaml.js';
import { diagonal, fromRows, type Matrix } from '../../linalg/matrix.js';
import { counted } from '../../wording.js';
import { checkMatrix, checkSize } from '../check.js';

/** A list of rows, or the name of a matrix file. A flat list is one row. */
export async function readTable(node: YamlNode, columns?: number): Promise<Matrix> {
  if (node.literal() !== undefined) return fromRows([[node.number()]]);
  if (node.kind === 'scalar') return readNamedFile(node, columns);
  const items = node.items();
  if (items.length > 0 && items[0].kind !== 'list') return fromRows([node.numbers(columns)]);
  const width = columns ?? items[0]?.items().length ?? 0;
  const rows = items.map((row, k) => {
    const { length } = row.numericItems(row.items().length === width ? width : undefined);
    if (length !== width) {
      row.refuse(`${node.name} has the wrong size: row ${k + 1} has ${counted(length, 'number')}, not ${width}.`);
    }
    return row.numbers(width);
  });
  return fromRows(rows, width);
}

async function readNamedFile(node: YamlNode, columns: number | undefined): Promise<Matrix> {
  const { readMatrixFile } = await import('./matrix-file.js');
  const table = await node.blame(() => readMatrixFile(resolvePath(node.source.path, node.text()), { role: node.name }));
  if (table.columns === (columns ?? table.columns)) return table;
  return node.refuse(`${node.name} has the wrong size: it must have ${columns} columns, and has ${table.columns}.`);
}

/** A symmetric matrix, for which a single row or column stands as its diagonal. `size` is the body's, once known. */
export async function readSymmetric(node: YamlNode, title: string, size?: number): Promise<Matrix> {
  const table = await readTable(node);
  const isFlat = table.rows === 1 || table.columns === 1;
  checkSize(size ?? (isFlat ? table.data.length : table.rows), node.where);
  if (isFlat && table.data.length !== (size ?? table.data.length)) {
    node.refuse(
      `${title} has the wrong size: its diagonal has ${counted(table.data.length, 'number')}, and the body has ${size}.`,
    );
  }
  const matrix = isFlat ? diagonal(table.data) : table;
  checkMatrix(matrix, title, size ?? matrix.rows, node.where);
  return matrix;
}

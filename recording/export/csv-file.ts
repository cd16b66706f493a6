import { closeSync, openSync, writeFileSync } from 'node:fs';
import { stringify } from 'csv-stringify/sync';

const ROWS_PER_WRITE = 1000;

/** A table with the columns of its first row. Nested values get dotted names, such as `wheels.left`. */
export class CsvFile {
  private columns: string[] | undefined;
  private rows: unknown[][] = [];

  static create(path: string): CsvFile {
    return new CsvFile(openSync(path, 'w'));
  }

  private constructor(private readonly descriptor: number) {}

  add(row: object): void {
    const cells = new Map(flatten(row, ''));
    if (!this.columns) this.rows.push((this.columns = [...cells.keys()]));
    if (this.rows.push(this.columns.map((column) => cells.get(column))) >= ROWS_PER_WRITE) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    const cast = { boolean: (value: boolean) => (value ? '1' : '0') };
    // A spreadsheet would run text that starts like a formula.
    writeFileSync(this.descriptor, stringify(this.rows, { cast, escape_formulas: true }));
    this.rows = [];
  }
}

function flatten(value: object, prefix: string): [string, unknown][] {
  return Object.entries(value).flatMap(([key, inner]: [string, unknown]) =>
    typeof inner === 'object' && inner !== null ? flatten(inner, `${prefix}${key}.`) : [[prefix + key, inner]],
  );
}

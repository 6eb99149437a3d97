import { type ClassInput, createCatalogue } from "@sue/assign";
import { type CsvRow, readCsvTable } from "@sue/io-csv";
import {
  checkNumber,
  type Demand,
  type Fault,
  InputError,
  type NumberRange,
  scaleDemand,
} from "@sue/network";
import { folderOf, inFolder } from "./discover.js";
import { readDemand } from "./formats.js";
import type { FileSystem, ScenarioRequest } from "./request.js";

const OPTIONAL = { optional: true };
const COLUMNS = {
  name: { aliases: ["class"] },
  trips: {},
  matrix: OPTIONAL,
  demand_scale: OPTIONAL,
  pce: OPTIONAL,
  model: OPTIONAL,
  theta: OPTIONAL,
  mu: OPTIONAL,
  gamma: OPTIONAL,
  beta: OPTIONAL,
  toll_factor: OPTIONAL,
  distance_factor: OPTIONAL,
  banned_link_types: OPTIONAL,
};
type Name = keyof typeof COLUMNS;

/** Reads a table of user classes, and each one's trips from a path relative to the table. */
export async function readClasses(
  files: FileSystem,
  file: string,
  request: ScenarioRequest,
): Promise<ClassInput[]> {
  const options = { ...request, file, warnOfUnknownColumns: true };
  const rows = readCsvTable(files.read(file), COLUMNS, (row) => classRow(row, request), options);
  if (rows.length === 0)
    throw new InputError({ file, cause: "it lists no classes", remedy: "Add a row for each class" });
  const { classModel = (name, parameters) => createCatalogue().make("models", name ?? "cnl", parameters) } =
    request;
  const tables = new Map<string, Demand>();
  const classes: ClassInput[] = [];
  const faults: Fault[] = [];
  for (const { line, trips, matrix, scale, model, parameters, ...own } of rows) {
    try {
      if (classes.some(({ name }) => name === own.name)) {
        throw new InputError({
          cause: `two classes are named "${own.name}"`,
          remedy: "Give each its own name",
        });
      }
      const key = JSON.stringify([trips, matrix]);
      const demand =
        tables.get(key) ?? (await readDemand(files, inFolder(folderOf(file), trips), { ...request, matrix }));
      tables.set(key, demand);
      classes.push({ ...own, demand: scaleDemand(demand, scale), model: classModel(model, parameters) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(...error.faults.map((fault) => (fault.file ? fault : { ...fault, file, line })));
    }
  }
  if (faults.length > 0) throw new InputError(faults);
  return classes;
}

function classRow(row: CsvRow<Name>, request: ScenarioRequest) {
  const number = (column: Name, range: NumberRange = {}) => {
    try {
      return row.has(column) ? checkNumber(column, row.number(column), range) : undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      row.fault(error.faults[0].cause, error.faults[0].remedy);
      return undefined;
    }
  };
  if (!row.has("trips")) row.fault("the class has no trips file", "Give its path, relative to this file");
  const given = (["theta", "mu", "gamma", "beta"] as const).filter((column) => row.has(column));
  return {
    line: row.line,
    name: row.id("name"),
    trips: row.text("trips"),
    matrix: row.text("matrix") || request.matrix,
    scale: number("demand_scale", { above: 0 }) ?? request.demandScale ?? 1,
    pce: number("pce", { above: 0 }),
    model: row.text("model").toLowerCase() || undefined,
    parameters: Object.fromEntries(given.map((column) => [column, row.number(column)])),
    tollFactor: number("toll_factor", { atLeast: 0 }),
    distanceFactor: number("distance_factor", { atLeast: 0 }),
    bannedLinkTypes: row.ids("banned_link_types"),
  };
}

export type {
  ComparedFlows,
  ComparedLink,
  ComparedPair,
  ComparedRoute,
  ComparedSide,
  Comparison,
  MatchCounts,
} from "./comparison.js";
export type { Sweep, SweepRun } from "./sweep-run.js";

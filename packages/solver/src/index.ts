export type {
  ClassSolution,
  Iteration,
  Problem,
  Solution,
  SolveOptions,
  Solver,
  Stop,
  Supply,
  UserClass,
} from "./solver.js";

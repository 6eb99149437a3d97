export { type PoolOptions, type WorkerPool, workerPool } from "./pool.js";

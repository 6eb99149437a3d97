export { collectDemand, collectNodes } from "./collect.js";
export { canonicalId } from "./ids.js";
export { checkLimit } from "./limits.js";
export { columnKey, excerpt } from "./names.js";
export { isNumeric } from "./numbers.js";
export type { ChunkedSource, Limits, ReadOptions, Source } from "./options.js";
export { Reading, readInput } from "./reading.js";
export { textBlocks, textLines } from "./text.js";

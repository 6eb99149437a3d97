import { InputError } from "@sue/network";
import { Gunzip } from "fflate/browser";

/** The most that deflate can expand. */
const GREATEST_RATIO = 1032;

/** Small enough to bound what is held at once, even at that ratio. */
const STEP = 8192;

/** Inflates gzip a little at a time. fflate does not verify checksums, so that is done here. */
export function* gunzip(blocks: Iterable<Uint8Array>, file?: string): Generator<Uint8Array> {
  const table = crcTable();
  const inflated: Uint8Array[] = [];
  let crc = -1;
  // The last two steps of input, in which a member's trailer is found.
  let recent: Uint8Array = new Uint8Array(0);
  let consumed = 0;

  const checkMember = (end: number) => {
    const trailer = recent.length - (consumed - end) - 8;
    if (new DataView(recent.buffer).getInt32(trailer, true) !== ~crc) throw new Error("wrong checksum");
    crc = -1;
  };
  const inflater = new Gunzip((bytes) => {
    let sum = crc;
    for (let at = 0; at < bytes.length; at++) sum = table[(sum ^ bytes[at]) & 255] ^ (sum >>> 8);
    crc = sum;
    inflated.push(bytes);
  });
  inflater.onmember = checkMember;
  const push = (step: Uint8Array, last: boolean) => {
    recent = concat(recent.subarray(-STEP), step);
    consumed += step.length;
    try {
      inflater.push(step, last);
      if (last) checkMember(consumed);
    } catch {
      const remedy = "Copy, download or compress it again";
      throw new InputError({ file, cause: "the gzip data is damaged or cut short", remedy });
    }
    return inflated.splice(0);
  };

  for (const block of blocks) {
    for (let at = 0; at < block.length; at += STEP) {
      yield* push(new Uint8Array(block.subarray(at, at + STEP)), false);
    }
  }
  yield* push(new Uint8Array(0), true);
}

/** The inflated size that the trailer states, or 0 if that is impossible, as it often is in a cut file. */
export function declaredSize(gzip: Uint8Array): number {
  const size = gzip.subarray(-4).reduceRight((size, byte) => 256 * size + byte, 0);
  return size <= GREATEST_RATIO * gzip.length ? size : 0;
}

/** A new array that holds both. */
export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** CRC-32 as in RFC 1952, section 8. */
function crcTable(): Int32Array {
  return new Int32Array(256).map((_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
}

import { both, get, put, sub } from "../../runtime/simd.as";
import { RECORD } from "../../spaces/elements/layout.js";
import { DgArgs } from "./arguments.js";
import { Envelope } from "./layout.js";
import { stateOf } from "./parts.as";

/** Takes the output into the envelope. A wave has arrived once the water has risen or fallen by a given height. */
export function envelope(args: DgArgs, _thread: usize, begin: usize, end: usize): void {
  const threshold = both(args.arrivalHeight);
  for (let pair = begin; pair < end; pair++) {
    const state = stateOf(args, args.stage.output, pair);
    let at = stateOf(args, args.envelope, pair);
    for (let k: usize = 0; k < args.nodes; k++, at += RECORD) {
      const h = get(state + k * RECORD, 0);
      if (args.time === 0) put(at, Envelope.Initial, h);
      const departure = f64x2.abs(sub(h, get(at, Envelope.Initial)));
      const arrival = get(at, Envelope.Arrival);
      const arrives = v128.and(f64x2.lt(arrival, both(0)), f64x2.gt(departure, threshold));
      put(at, Envelope.Depth, f64x2.pmax(get(at, Envelope.Depth), h));
      put(at, Envelope.Arrival, v128.bitselect(both(args.time), arrival, arrives));
    }
  }
}

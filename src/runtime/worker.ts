/** A worker of a ThreadPool. It never returns to its event loop: the pool ends it. */
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { type KernelFunction, linker, SPINS, Word, work } from "./work-queue.js";

const { queue, memory, thread }: { queue: Int32Array; memory: WebAssembly.Memory; thread: number } = workerData;
const link = linker(memory);
const kernels: KernelFunction[] = [];

/** The pool posts each kernel before it first runs it, in the order of their ids. */
function kernelOf(id: number): KernelFunction {
  while (kernels.length <= id) {
    const posted = receiveMessageOnPort(parentPort as MessagePort);
    if (posted) kernels.push(link(posted.message.module, posted.message.name));
  }
  return kernels[id];
}

process.on("exit", () => {
  Atomics.store(queue, Word.failed, 1);
  Atomics.notify(queue, Word.unfinished);
});

for (;;) {
  const round = Atomics.load(queue, Word.round);
  work(queue, thread, kernelOf);
  let spins = SPINS;
  while (spins > 0 && Atomics.load(queue, Word.round) === round) spins--;
  if (spins === 0) {
    Atomics.add(queue, Word.sleepers, 1);
    Atomics.wait(queue, Word.round, round);
    Atomics.sub(queue, Word.sleepers, 1);
  }
}

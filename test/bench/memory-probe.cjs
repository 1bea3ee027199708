// Preloaded into the processes that are measured.
if (process.env.BENCH_PEAK)
  process.on("exit", () => process.stderr.write(`\npeak ${process.resourceUsage().maxRSS / 1024}\n`));
else {
  process.on("SIGUSR2", () => {
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    const body = JSON.stringify({
      jsonrpc: "2.0",
      method: "bench/memory",
      params: { megabytes: (heapUsed + arrayBuffers) / 2 ** 20 },
    });
    process.stdout.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  });
}

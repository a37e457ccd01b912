using EmgLab.Benchmarks;

// Each side of a row is this program again, as a worker.
return args is ["--worker", var folder, .. var work] ? Worker.Run(folder, work) : BenchCommand.Run(args);

using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FleetPartition.Benchmarks.Tables;

if (args is not ["stages", .. var rest])
    return await TablesCommand.Create().Parse(args).InvokeAsync();

// In process, because the stages are internal to the library and a generated project could not see them.
var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
var summaries = BenchmarkSwitcher
    .FromAssembly(typeof(TablesCommand).Assembly)
    .Run(rest.Length > 0 ? rest : ["--filter", "*"], config);
return summaries.Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0;

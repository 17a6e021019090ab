using BenchmarkDotNet.Attributes;
using FleetPartition.Core;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Reporting;
using FleetPartition.Core.Verification;

namespace FleetPartition.Benchmarks.Stages;

/// <summary>Each stage alone, and each method from end to end, on a lake with 16 robots.</summary>
[MemoryDiagnoser]
public class StageBenchmarks
{
    private Problem problem = null!;
    private CleanProblem clean = null!;
    private Core.Planning.Plan plan = null!;
    private Vec[][] rings = null!;

    [Params(200, 5000)]
    public int Vertices { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        problem = Workloads.Lake(Vertices, Vertices / 100, 16);
        clean = Cleaner.Clean(problem, default);
        plan = new Core.Planning.Planner(clean, new(clean), new(null), default).Plan();
        rings = clean.Ground.Rings;
    }

    [Benchmark]
    public object Clean() => Cleaner.Clean(problem, default);

    [Benchmark]
    public object Triangulate() => Triangulator.Triangulate(rings);

    [Benchmark]
    public object Verify() => Verifier.Check(clean, plan.Regions, default);

    [Benchmark]
    public Partition Report() => Reporter.Report(clean, plan, default);

    [Benchmark]
    public Partition HertLumelsky() => Partitioner.Partition(problem.With(Method.HertLumelsky));

    [Benchmark]
    public Partition CompactFast() => Partitioner.Partition(problem.With(Method.Compact, SearchLevel.Fast));

    [Benchmark]
    public Partition CompactBalanced() => Partitioner.Partition(problem);
}

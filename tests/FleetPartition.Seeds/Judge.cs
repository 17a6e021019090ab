using FleetPartition.Core;
using FleetPartition.Generators;

namespace FleetPartition.Seeds;

/// <summary>Solves a problem within a time limit, and has the oracles judge the answer.</summary>
internal static class Judge
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(1);

    /// <summary>Judges case files again, such as those that a run has kept.</summary>
    public static int Files(string[] paths)
    {
        var faults = Array.ConvertAll(paths, path => Solve(CaseFile.Read(path)).Fault);
        foreach (var (path, fault) in paths.Zip(faults))
            Console.WriteLine($"{path}: {fault ?? "right"}");
        return faults.Any(fault => fault is not null) ? 1 : 0;
    }

    public static (Partition? Answer, string? Fault) Solve(Problem problem)
    {
        using var deadline = new CancellationTokenSource(TimeLimit);
        Partition? answer = null;
        var fault = FaultOf(() =>
        {
            answer = Partitioner.Partition(problem, null, deadline.Token);
            return Oracles.Faults(problem, answer).FirstOrDefault();
        });
        return (answer, fault);
    }

    /// <summary>The fault that a judgement finds, or the error that stops it.</summary>
    public static string? FaultOf(Func<string?> judge)
    {
        try
        {
            return judge();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var cause = error.GetBaseException();
            return cause is InvalidProblemException refusal ? $"{refusal.Reason}: {refusal.Message}"
                : cause is PartitionFailedException ? cause.Message
                : cause.ToString();
        }
    }
}

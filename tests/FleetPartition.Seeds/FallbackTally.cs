using FleetPartition.Core.Recovery;

namespace FleetPartition.Seeds;

/// <summary>Counts the fallbacks of many problems, by kind and by cause.</summary>
internal sealed class FallbackTally
{
    private const int MostNamed = 4;

    private readonly List<(Fallback Fallback, string Cause, string Case)> seen = [];
    private string currentCase = "";

    public void BeginCase(string name) => currentCase = name;

    public void Record(Fallback fallback, Exception? cause)
    {
        // A message ends with a place or a figure, which would make each cause a kind of its own.
        var kind = cause is null ? "" : string.Concat(cause.Message.TakeWhile(letter => letter is not ('(' or '[')));
        lock (seen)
            seen.Add((fallback, kind, currentCase));
    }

    public void Print()
    {
        foreach (var fallback in Enum.GetValues<Fallback>())
        {
            var uses = seen.FindAll(use => use.Fallback == fallback);
            Console.WriteLine($"{fallback}: {uses.Count} times in {uses.DistinctBy(use => use.Case).Count()} problems");
            foreach (var sameCause in uses.GroupBy(use => use.Cause, use => use.Case))
                Console.WriteLine(
                    $"  {sameCause.Count()} {sameCause.Key} ({string.Join(", ", sameCause.Distinct().Take(MostNamed))})"
                );
        }
    }
}

using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>Makes a path cover all but the allowance, and spends the allowance where it saves most.</summary>
/// <remarks>
/// Uncovered ground has a price, which rises while too much is left.
/// </remarks>
internal sealed class Refiner(EditablePath path, Transit transit)
{
    /// <summary>The price of a square swath at first, in swaths.</summary>
    private const double FirstPrice = 22;

    private const int MostPatchSweeps = 60;

    private readonly Assignment assignment = path.Assignment;
    private readonly Patcher patcher = new(path.Assignment, path, transit);
    private readonly Trimmer trimmer = new(path.Assignment, path);
    private double price = FirstPrice / path.Assignment.Swath;

    /// <summary>Patches until the uncovered area is within the allowance.</summary>
    /// <exception cref="PartitionFailedException">It does not get there.</exception>
    public void Complete()
    {
        for (var sweep = 0; path.Excess > 0; sweep++)
        {
            if (sweep == MostPatchSweeps)
                throw new PartitionFailedException("A route could not be made to cover its region.");
            patcher.Sweep(price);
            if (path.Excess > 0)
                price *= 2;
        }
    }

    /// <summary>Trims in some rounds, and then completes.</summary>
    public void Polish(int rounds)
    {
        // Coarse rows do not show what a trim loses, and beside long passes it would gain little.
        for (var round = 0; round < rounds && assignment.IsFine; round++)
        {
            var isLast = round == rounds - 1;
            if (isLast)
                Complete();
            trimmer.Sweep(price, isLast ? 0 : assignment.Allowance);
        }

        Complete();
    }
}

using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Fences;

/// <summary>Finds a fence of few enough points, or else one that is as near to that as is sensible.</summary>
internal static class FenceFitter
{
    /// <summary>
    /// The part of a region that exclusions may take, or cut off from home, for the sake of the limit.
    /// </summary>
    private const double MostLostShare = 0.05;

    /// <summary>
    /// The last steps distort a fence most. One that exceeds the limit anyway keeps this part of its excess again.
    /// </summary>
    private const double SpareOfExcess = 0.25;

    /// <summary>A fence reaches at most this part of its own size past the convex hull of what it holds.</summary>
    private const double MostReach = 0.05;

    /// <summary>The same, times the limit. A square round a disc reaches a fifth of its size past it.</summary>
    private const double MostReachByPoints = 1.5;

    public static Fence Fit(FenceTask task, int mostPoints, CancellationToken cancellation)
    {
        if (task.Exact.Points <= mostPoints)
            return task.Exact;

        var reach = Math.Max(MostReach, MostReachByPoints / mostPoints) * task.Held.EnvelopeInternal.MaxExtent;
        var bounds = new Proximity(task.Held.ConvexHull().Buffer(reach));

        // Exclusions that grow can close the way to ground that they do not cover. Then they are given less freedom.
        var mostLost = MostLostShare * task.Ground.Area;
        var leastInReach = AreaInReach(task, task.Exact) - mostLost;
        return IfInReach(Simplify(mostLost, mayMerge: true))
            ?? IfInReach(Simplify(mostLost, mayMerge: false))
            ?? Simplify(mostLost: 0, mayMerge: false);

        Fence? IfInReach(Fence fence) => AreaInReach(task, fence) >= leastInReach ? fence : null;

        Fence Simplify(double mostLost, bool mayMerge)
        {
            var fewest = To(mostPoints);
            var spare = (int)(SpareOfExcess * (fewest.Points - mostPoints));
            return spare > 0 ? To(fewest.Points + spare) : fewest;

            Fence To(int points) =>
                new FenceSimplifier(task, cancellation)
                {
                    Bounds = bounds,
                    MostLost = mostLost,
                    MayMerge = mayMerge,
                }.Simplify(points);
        }
    }

    /// <summary>The area of the region that the robot can get to from home.</summary>
    private static double AreaInReach(FenceTask task, Fence fence) =>
        fence.Allowed.Polygons().MinBy(task.Home.Distance)?.Inside(task.Ground).Area ?? 0;
}

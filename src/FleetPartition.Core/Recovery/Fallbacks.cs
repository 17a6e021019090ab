using NetTopologySuite.Geometries;

namespace FleetPartition.Core.Recovery;

/// <summary>
/// Every retry of the library, from the innermost to the outermost. No other code catches a failure and goes on.
/// </summary>
/// <remarks>
/// Each step runs only when the one before it has failed, and each is recorded in the <see cref="FallbackLog"/>.
/// </remarks>
internal static class Fallbacks
{
    private const int MostAttempts = 3;

    /// <summary>
    /// The last resort ends lanes that carry less than this part of a share. Each further try takes a third of that.
    /// </summary>
    private const double FirstThinnestLane = 1e-2;

    /// <summary>Rounding would break lanes thinner than this.</summary>
    private const double LastThinnestLane = 1e-7;

    /// <summary>1. An overlay in floating point, and then one that snaps.</summary>
    public static T Overlay<T>(Func<T> plain, Func<T> snapping)
    {
        try
        {
            return plain();
        }
        catch (TopologyException cause)
        {
            FallbackLog.Record(Fallback.SnappedOverlay, cause);
        }
        catch (Exception cause) when (MayRetryDefect(cause, FallbackLog.IsStrict))
        {
            FallbackLog.Record(Fallback.UnexpectedException, cause);
            FallbackLog.Record(Fallback.SnappedOverlay, cause);
        }

        return snapping();
    }

    /// <summary>2. An erosion on a grid of whole numbers, and then a slower one in floating point.</summary>
    public static T Erosion<T>(Func<T> onGrid, Predicate<T> isValid, Func<T> buffered)
    {
        var result = onGrid();
        if (isValid(result))
            return result;
        FallbackLog.Record(Fallback.SlowerErosion);
        return buffered();
    }

    /// <summary>3. One trial of a search. If it fails, the search goes on with the others.</summary>
    public static T? Trial<T>(Func<T?> trial)
        where T : class => NullOnFailure(trial, Fallback.DiscardedTrial);

    /// <summary>
    /// 4. The first layout of a search: from the plan in force, then from nothing, then from a flow that is not shaped.
    /// </summary>
    /// <param name="warmStart">Null if there is no plan in force.</param>
    /// <param name="coldStart">Seeds and relaxes.</param>
    /// <param name="plainFlow">
    /// Takes the thinnest lane to trace. Thinner lanes leave less for the relaxation to correct.
    /// </param>
    /// <exception cref="PartitionFailedException">None of them found a layout.</exception>
    public static T FirstLayout<T>(Func<T?>? warmStart, Func<T?> coldStart, Func<double, T?> plainFlow)
        where T : class
    {
        if (warmStart is not null)
        {
            if (warmStart() is { } warm)
                return warm;
            FallbackLog.Record(Fallback.ColdStart);
        }

        if (coldStart() is { } cold)
            return cold;

        for (var thinnestLane = FirstThinnestLane; thinnestLane > LastThinnestLane; thinnestLane /= 3)
        {
            FallbackLog.Record(Fallback.PlainFlow);
            if (plainFlow(thinnestLane) is { } plain)
                return plain;
        }

        throw new PartitionFailedException("No layout with exact shares was found.");
    }

    /// <summary>5. The second division for starts as hints. If it fails, the caller keeps the first.</summary>
    public static T? SecondHintDivision<T>(Func<T> divide)
        where T : class => NullOnFailure(divide, Fallback.FirstHintDivision);

    /// <summary>
    /// 6. Verification. Rounding can invert a sliver, and welding it shut is far cheaper than another attempt.
    /// </summary>
    /// <param name="verify">Judges the regions as they now are.</param>
    /// <param name="passes">Tells whether a verdict has no violation.</param>
    /// <param name="tryWeld">Welds near points, and returns false if there were none.</param>
    public static T Verification<T>(Func<T> verify, Predicate<T> passes, Func<bool> tryWeld)
    {
        var verdict = verify();
        if (passes(verdict) || !tryWeld())
            return verdict;
        FallbackLog.Record(Fallback.WeldedRegions);
        return verify();
    }

    /// <summary>7. The whole method, again with other choices.</summary>
    /// <param name="attempt">Takes the number of the attempt, from 0.</param>
    /// <param name="isStrict">Whether an unexpected exception ends the run.</param>
    /// <exception cref="PartitionFailedException">Every attempt failed. It has the first cause.</exception>
    public static T Attempts<T>(Func<int, T> attempt, bool isStrict) => Retry(attempt, Fallback.NewAttempt, isStrict);

    /// <summary>8. The routes, again with more care.</summary>
    /// <param name="attempt">Takes the number of the attempt, from 0.</param>
    /// <exception cref="PartitionFailedException">Every attempt failed. It has the first cause.</exception>
    public static T Routes<T>(Func<int, T> attempt) => Retry(attempt, Fallback.FinerRoutes, FallbackLog.IsStrict);

    /// <summary>A costlier way, at any stage, for when the usual one has not failed but has given a poor result.</summary>
    public static T SecondTry<T>(Fallback fallback, Func<T> costlier)
    {
        FallbackLog.Record(fallback);
        return costlier();
    }

    private static T Retry<T>(Func<int, T> attempt, Fallback fallback, bool isStrict)
    {
        List<Exception> causes = [];
        while (causes.Count < MostAttempts)
        {
            if (causes.Count > 0)
                FallbackLog.Record(fallback, causes[^1]);
            try
            {
                return attempt(causes.Count);
            }
            catch (PartitionFailedException cause)
            {
                causes.Add(cause);
            }
            catch (Exception cause) when (MayRetryDefect(cause, isStrict))
            {
                FallbackLog.Record(Fallback.UnexpectedException, cause);
                causes.Add(cause);
            }
        }

        var first = causes[0];
        var reason =
            first is PartitionFailedException
                ? first.Message
                : $"The method met an unexpected {first.GetType().Name}: {first.Message}";
        throw new PartitionFailedException(
            $"No answer passed verification in {MostAttempts} attempts. {reason}",
            first
        );
    }

    private static bool MayRetryDefect(Exception cause, bool isStrict) =>
        !isStrict && cause is not (OperationCanceledException or OutOfMemoryException or InvalidProblemException);

    private static T? NullOnFailure<T>(Func<T?> step, Fallback fallback)
        where T : class
    {
        try
        {
            return step();
        }
        catch (PartitionFailedException cause)
        {
            FallbackLog.Record(fallback, cause);
            return null;
        }
    }
}

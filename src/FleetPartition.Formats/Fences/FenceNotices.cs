using FleetPartition.Formats.Writing;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace FleetPartition.Formats.Fences;

/// <summary>Says where fences fall short of their rules, and what helps.</summary>
internal sealed class FenceNotices(Plan plan, Site site, IReadOnlyList<RobotFence> fences)
{
    /// <summary>The part of the clearance that counts as all of it. A safety margin is kept to 0.2%.</summary>
    public const double LeastClearance = 0.995;

    /// <summary>The gap that parts two fences, in clearances. A fence's corner reaches one and a half.</summary>
    private const double LeastGap = 3;

    /// <summary>A loss under this part of a region is not worth a notice.</summary>
    private const double LeastLostShare = 0.001;

    /// <summary>The number of places along a fence where its distance from something is measured.</summary>
    private const int Samples = 500;

    private readonly double clearance = plan.Options.FenceClearance;

    public void NoteAll()
    {
        NoteTooManyPoints();
        NoteLostGround();
        NoteShortClearance();
        NotePastBoundary();
        NoteOverlaps();
    }

    private void NoteTooManyPoints() =>
        Note(
            "FENCE_OVER_LIMIT",
            each => each.Fence.Points > plan.Options.FencePoints,
            names =>
                $"The fences of {names} need up to {fences.Max(each => each.Fence.Points)} points to keep the "
                + $"obstacles out, and the limit is {plan.Options.FencePoints}. An autopilot may refuse them. Use "
                + "more robots, leave more room round the obstacles with --robot-width, or raise --fence-points "
                + "if the autopilot holds more."
        );

    private void NoteLostGround()
    {
        var shares = fences.ToDictionary(each => each, LostShare);
        Note(
            "FENCE_TAKES_GROUND",
            each => shares[each] > LeastLostShare,
            names =>
                $"To fit in {plan.Options.FencePoints} points, the fences of {names} grow or merge obstacles, "
                + $"which shuts out up to {100 * shares.Values.Max():0.#}% of a region. Raise --fence-points if "
                + "the autopilot holds more."
        );

        static double LostShare(RobotFence each) =>
            each.Fence == each.Task.Exact
                ? 0
                : each.Task.Ground.Inside(each.Task.Exact.Allowed).Without(each.Fence.Allowed).Area
                    / each.Task.Ground.Area;
    }

    private void NoteShortClearance()
    {
        var obstacles = site.NearObstacles;
        var least = LeastClearance * clearance;
        Note(
            "HOME_NEAR_OBSTACLE",
            each => obstacles.IsWithin(least, each.Task.Home),
            names =>
                $"The homes of {names} are within {clearance:G4} m of an obstacle's fence. An autopilot that "
                + "finds itself inside it drops the fence or will not arm. Move these starts."
        );
        Note(
            "PATH_NEAR_OBSTACLE",
            each => obstacles.IsWithin(least, each.Task.Paths),
            names =>
                $"The paths of {names} come within {clearance:G4} m of an obstacle's fence, or cross it. Keep "
                + $"the starts clear of obstacles, and plan with {RouteClearance.Remedy(plan)}."
        );
        Note(
            "REGION_NEAR_OBSTACLE",
            each => obstacles.IsWithin(least, each.Task.Ground),
            names =>
                $"The regions of {names} come within {clearance:G4} m of obstacles, where their fences have "
                + $"less than that to spare. --safety-margin {clearance:G4}m keeps regions that far away."
        );
    }

    private void NotePastBoundary()
    {
        var reaches = fences.ToDictionary(each => each, each => Reach(each.Fence, site.NearExtent));
        var rounding = FenceTask.SpareFor(clearance) - LeastClearance * clearance;
        var margin = plan.Problem.Options.SafetyMargin * plan.Metres;
        Note(
            "FENCE_PAST_BOUNDARY",
            each => reaches[each] > rounding,
            names =>
                $"The fences of {names} reach up to {reaches.Values.Max():0.0#} m past the outer boundary. To "
                + $"keep them inside, give --safety-margin about {Math.Ceiling(margin + reaches.Values.Max())}m, "
                + "and put the starts that far inside."
        );
    }

    private void NoteOverlaps()
    {
        var index = new STRtree<RobotFence>();
        foreach (var each in fences)
            index.Insert(each.Fence.Inclusion.EnvelopeInternal, each);
        Note("FENCES_OVERLAP", Overlaps, names =>
            $"The fences of {names} overlap, so they do not keep these robots apart. A --gap of about "
            + $"{Math.Ceiling(LeastGap * FenceTask.SpareFor(clearance))}m parts them, except where paths come "
            + "near each other. There, send the robots at different times."
        );

        bool Overlaps(RobotFence each)
        {
            var allowed = new Proximity(each.Fence.Allowed);
            return index
                .Query(each.Fence.Inclusion.EnvelopeInternal)
                .Any(other => other.RobotId != each.RobotId && allowed.Touches(other.Fence.Allowed));
        }
    }

    /// <summary>How far the allowed ground lies outside an area, at most.</summary>
    private static double Reach(Fence fence, Proximity area) =>
        Densifier
            .Densify(fence.Allowed.Boundary, fence.Inclusion.Length / Samples)
            .Coordinates.Select(point => area.DistanceTo(new Point(point)))
            .DefaultIfEmpty()
            .Max();

    private void Note(string code, Func<RobotFence, bool> applies, Func<string, string> message)
    {
        plan.Cancellation.ThrowIfCancellationRequested();
        plan.Note(code, fences.Where(applies).Select(each => each.RobotId), message);
    }
}

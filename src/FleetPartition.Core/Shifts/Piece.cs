using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Shifts;

/// <summary>Some work that is handed over as a whole, such as a pass with the turn after it.</summary>
/// <param name="Runs">Its runs. A short straight transit leads from each to the next.</param>
/// <param name="Swath">The swath that it was laid for.</param>
/// <param name="Owner">The robot that has it in the plan in force, if that is in the fleet.</param>
/// <param name="Room">The room that it lies in.</param>
/// <param name="Travel">What driving it takes. The length counts zones at their effort.</param>
internal sealed record Piece(Vec[][] Runs, double Swath, int? Owner, int Room, Travel Travel)
{
    /// <summary>The length of the longest pass that it has some of.</summary>
    public double LongestPass { get; init; }

    public double Work => Travel.Length * Swath;
}

/// <summary>A piece in a robot's order, and the way round in which it is driven.</summary>
internal readonly record struct Visit(Piece Piece, bool IsReversed)
{
    public IEnumerable<Edge> Steps =>
        IsReversed ? Runs.Steps(Piece.Runs).Reverse().Select(step => step.Reversed) : Runs.Steps(Piece.Runs);
}

/// <summary>Cuts runs into pieces, at the ends of passes where it can.</summary>
/// <param name="terrain">The ground.</param>
/// <param name="totalLength">About the length of all the work that is left.</param>
/// <param name="robots">The number of robots.</param>
internal sealed class PieceCutter(Terrain terrain, double totalLength, int robots)
{
    private const int UsualPieces = 200;
    private const int FewestPiecesPerRobot = 15;

    /// <summary>A pass is cut if it is over this part of a robot's work, since the fleet could not finish together.</summary>
    private const double LongestPassOfShare = 0.04;

    /// <summary>In swaths. No pass is cut that is shorter.</summary>
    private const double ShortestCutPass = 5;

    /// <summary>In widths. The end of a run that was planned on other ground may lie so far outside today's rooms.</summary>
    private const double OutsideRoom = 0.01;

    private readonly FreeSpace space = terrain.Space;
    private readonly double usualLength = totalLength / Math.Max(UsualPieces, FewestPiecesPerRobot * robots);

    public List<Piece> Cut(IEnumerable<Vec[]> runs, double swath, int? owner)
    {
        var least = Math.Max(usualLength, 2 * swath) / 2;
        List<List<(Edge Step, double Pass)>> groups = [];
        var length = 0.0;
        foreach (
            var (step, pass) in Runs.Steps(runs)
                .SelectMany(whole => Split(whole, swath), (whole, step) => (step, whole.Length))
        )
        {
            var goesOn =
                groups.Count > 0
                && length < (step.Length >= least ? least : 3 * least)
                && IsLinked(groups[^1][^1].Step.To, step.From, least);
            if (!goesOn)
                groups.Add([]);
            groups[^1].Add((step, pass));
            length = step.Length + (goesOn ? length : 0);
        }

        return [.. groups.Select(steps => PieceOf(steps, swath, owner)).OfType<Piece>()];
    }

    private bool IsLinked(Vec from, Vec to, double within) =>
        from == to || (from.DistanceTo(to) <= within && space.AllRooms.Holds(from, to));

    private IEnumerable<Edge> Split(Edge step, double swath)
    {
        var longest = Math.Max(LongestPassOfShare * totalLength / robots, ShortestCutPass * swath);
        var count = (int)Math.Ceiling(step.Length / longest);
        return Enumerable.Range(0, count).Select(i => Runs.Part(step, new((double)i / count, (i + 1.0) / count)));
    }

    /// <returns>Null if it lies in no room.</returns>
    private Piece? PieceOf(List<(Edge Step, double Pass)> group, double swath, int? owner)
    {
        var steps = group.ConvertAll(each => each.Step);
        Vec? InRoom(Vec point) => space.AllRooms.Nearest(point, OutsideRoom * space.Width + 8 * space.Frame.Tolerance);
        Vec[][] runs = [.. Runs.Joined(steps)];
        foreach (var run in runs)
        {
            if ((InRoom(run[0]), InRoom(run[^1])) is not ({ } first, { } last))
                return null;
            (run[0], run[^1]) = (first, last);
        }

        var travel = Steering.TravelOf(default, [.. runs.SelectMany(run => run)], default, space.Frame.Tolerance);
        var slowed = steps.Sum(step => (terrain.EffortAlong(step) - 1) * step.Length);
        return new Piece(runs, swath, owner, space.IndexAt(runs[0][0]), travel + new Travel(slowed, 0))
        {
            LongestPass = group.Max(each => each.Pass),
        };
    }
}

using Clipper2Lib;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Shifts;

/// <summary>What a shift has finished, and what is left, on one grid in the frame of routes.</summary>
/// <remarks>
/// Routes skip specks of ground, and a polygon with a hole for each would grow all shift. So a speck counts as finished
/// once no route in force comes by it again, and its area is kept as a sum.
/// </remarks>
internal sealed class ShiftGround
{
    /// <summary>Finished ground reaches this part of the map past the walls, so that it leaves no line along them.</summary>
    private const double MarginOfSize = 1e-7;

    /// <summary>In square swaths. A larger piece is no speck, unless it is thin.</summary>
    private const double LargestSpeck = 4;

    /// <summary>In swaths.</summary>
    private const double ThinSpeck = 0.15;

    /// <summary>This part of the ground that is left is kept for the specks that its routes will skip.</summary>
    private const double KeptForRest = 0.001;

    private readonly CleanProblem problem;
    private readonly Shift shift;
    private readonly FreeSpace space;

    public ShiftGround(CleanProblem problem, Specks specks)
    {
        this.problem = problem;
        shift = problem.Shift!;
        space = problem.Space;
        Grid = new GridOverlay(space);
        Margin = Math.Max(MarginOfSize * space.Ground.Figure.Bounds.Size, 16 * space.Frame.Tolerance);
        var held = Array.ConvertAll(problem.Previous, region => region.Region);
        IsAsBefore = held.Length > 0 && Tiling.Check(problem, held, [], space.Overlay.Cancellation) is null;

        var ground = Grid.ToPaths(space.Ground.Figure);
        var whole = problem.Stopped.Length == 0 ? ground : Grid.FromChart(problem.Ground);
        var around = Grid.Mitred(whole, Margin);
        Paths64 zones =
        [
            .. problem.WholeZones().Where(zone => zone.Effort == 0).SelectMany(zone => Grid.FromChart(zone.Ground)),
        ];
        Paths64 given = [.. zones, .. Grid.FromChart(shift.Recorded)];
        var finished = Grid.Union(
            [.. Grid.FromChart(shift.Finished), .. Driven(around)],
            Grid.Intersection(given, around)
        );
        var left = Grid.Difference(ground, finished);
        JobArea = Grid.Area(Grid.Difference(ground, zones));

        var skipped = Skippable(specks, left);
        var filling = Grid.Mitred(Grid.ToPaths(skipped.SelectMany(speck => speck.Ground.Rings)), Margin);
        finished = Grid.Simplified(Grid.Union(finished, filling), Margin / 4);
        Left = Grid.Difference(ground, finished);
        Done = new DoneGround(InChart(finished), shift.Summary.SkippedArea + skipped.Sum(speck => speck.InReach));
        var closed = problem.Stopped.Length == 0 ? [] : Grid.Opened(Grid.Difference(whole, ground), Margin);
        UnderStoppedRobots = InChart(Grid.Difference(closed, finished));
        NotDue = closed.Count == 0 ? Done : Done with { Ground = InChart(Grid.Union(finished, closed)) };
    }

    public GridOverlay Grid { get; }

    /// <summary>Ground that is no wider than about this is rounding.</summary>
    public double Margin { get; }

    /// <summary>Whether the regions in force tile today's workspace.</summary>
    public bool IsAsBefore { get; }

    /// <summary>The area of the workspace, less the finished zones of this request.</summary>
    public double JobArea { get; }

    /// <summary>The ground that is not finished.</summary>
    public Paths64 Left { get; }

    public DoneGround Done { get; }

    /// <summary>The unfinished ground that robots which have left the fleet close, in the chart's coordinates.</summary>
    public Figure UnderStoppedRobots { get; }

    /// <summary>Both of those, which no route has to cover.</summary>
    public DoneGround NotDue { get; }

    private Figure InChart(Paths64 ground) =>
        problem.Overlay.ToFigure(problem.Overlay.Mended(Grid.ToFigure(ground).Map(space.Frame.ToChart)));

    /// <summary>What the robots have swept. Where an obstacle stood then, the ground is not finished.</summary>
    private Paths64 Driven(Paths64 around)
    {
        (Vec[], double)[] runs =
        [
            .. shift.Routes.SelectMany(route => Runs.Of(route.Driven, problem).Select(run => (run, route.Route.Swath))),
        ];
        if (runs.Length == 0 || problem.Previous.Length == 0)
            return [];
        var then = IsAsBefore
            ? space
            : new FreeSpace(shift.Ground.Value, space.Frame, space.Width, space.Overlay.Cancellation);
        var ground = IsAsBefore ? around : Grid.Mitred(Grid.ToPaths(then.Ground.Figure), Margin);
        return Grid.Intersection(new SweptGround(then, Grid).Along(runs), ground);
    }

    /// <summary>The specks that no route in force comes by, smallest first, as far as the shift may leave them.</summary>
    private List<Speck> Skippable(Specks specks, Paths64 left)
    {
        var swath = shift.Routes.Select(route => route.Route.Swath).DefaultIfEmpty().Max();
        (Edge Step, double Radius)[] ahead =
        [
            .. from route in shift.Routes
            from step in Runs.Steps(Runs.Of(route.Rest.SelectMany(sortie => sortie), problem))
            select (step, route.Route.Swath / 2),
        ];
        var tree = new BoxTree(Array.ConvertAll(ahead, each => Box.Of(each.Step.From, each.Step.To)));
        List<int> near = [];
        bool IsPassed(Figure piece) =>
            Edge.OfRings(piece.Rings)
                .Any(edge =>
                {
                    tree.Near(edge.From, edge.To, swath / 2, near);
                    return near.Exists(index => ahead[index].Step.DistanceTo(edge) < ahead[index].Radius);
                });
        bool IsSmall(Figure piece) =>
            Specks.AreaOf(piece) is var area
            && (
                area <= LargestSpeck * swath * swath
                || 2 * area <= ThinSpeck * swath * new Surface(Frame.Planar).Perimeter(piece)
            );

        var summary = shift.Summary;
        var mayLeave =
            Specks.MostLeft * (JobArea - summary.UncoveredArea) - KeptForRest * Grid.Area(left) - summary.SkippedArea;
        List<Speck> skipped = [];
        var candidates = Array.FindAll(Grid.ToFigure(left).Parts(), piece => IsSmall(piece) && !IsPassed(piece));
        foreach (var speck in specks.Measure(candidates).OrderBy(speck => speck.InReach))
        {
            mayLeave -= speck.InReach;
            if (mayLeave >= 0 || speck.InReach == 0)
                skipped.Add(speck);
        }

        return skipped;
    }
}

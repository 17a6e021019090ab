using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Shifts;

/// <summary>A straight stretch of one robot's work, within one cell.</summary>
/// <param name="Robot">The robot's index in the fleet.</param>
/// <param name="Cell">The index of a region in force, or their number for ground that none of them has.</param>
/// <param name="Edge">Where it lies, in the frame of routes.</param>
internal readonly record struct PlacedWork(int Robot, int Cell, Edge Edge);

/// <summary>Notes which robot works where, and keeps the work of two robots apart wherever a new border must part them.</summary>
/// <remarks>
/// New borders are drawn only within the regions in force, which are the cells here. Work on two sides of an old border may
/// touch. Within a cell, the robot that is added later stops its work where it would touch another's. The other's tool
/// covers that place.
/// </remarks>
internal sealed class WorkPlaces
{
    /// <summary>In swaths. The work of two robots in one cell keeps this far apart.</summary>
    private const double ApartInSwaths = 0.002;

    private const int MostPlacesTried = 4000;

    private readonly CleanProblem problem;
    private readonly FreeSpace space;
    private readonly Room[] cells;
    private readonly BoxTree cellTree;
    private readonly List<PlacedWork> placed = [];

    /// <summary>The narrowest swath, unless the map is too small for that to be a measure.</summary>
    private readonly double swath;

    public WorkPlaces(CleanProblem problem)
    {
        this.problem = problem;
        space = problem.Space;
        cells = Array.ConvertAll(problem.Previous, held => new Room(
            held.Region.Map(space.Frame.FromChart),
            Rounding / 2,
            space.Overlay.Cancellation
        ));
        cellTree = new BoxTree(Array.ConvertAll(cells, cell => cell.Figure.Bounds));
        swath = Math.Min(problem.Fleet.Min(robot => robot.Vehicle!.Swath), Math.Sqrt(problem.TotalArea) / 20);
    }

    public IReadOnlyList<PlacedWork> Placed => placed;

    /// <summary>The cell of all ground that no region in force has.</summary>
    public int NewCell => cells.Length;

    public double Apart => ApartInSwaths * swath;

    /// <summary>A stretch no longer than this is rounding.</summary>
    private double Rounding => 8 * space.Frame.Tolerance;

    /// <summary>The cell of a robot's own region in force, or -1.</summary>
    public int CellOf(int robot) => Array.IndexOf(problem.Previous, problem.Fleet[robot].Previous);

    public int CellAt(Vec point) =>
        CellsNear(new Edge(point, point)).FirstOrDefault(cell => cells[cell].Holds(point), NewCell);

    public bool IsInOwnCell(int robot, Edge step) =>
        CellOf(robot) is var own and >= 0 && cells[own].Holds(step.From, step.To);

    /// <summary>Adds the work of a route that stays, all of which lies in its robot's own cell.</summary>
    public void Keep(int robot, IEnumerable<Edge> steps)
    {
        var own = CellOf(robot);
        placed.AddRange(steps.Select(step => new PlacedWork(robot, own, step)));
    }

    /// <summary>Adds a robot's work, and returns it without the stretches that touch the work of those added before.</summary>
    public List<Edge> Add(int robot, IEnumerable<Edge> steps)
    {
        var leastStep = DrivingRules.LeastStepOf(problem.Fleet[robot].Vehicle!.Swath, space.Frame);
        var earlier = Index();
        List<Edge> left = [];
        List<int> near = [];
        foreach (var step in steps)
        {
            space.Overlay.Cancellation.ThrowIfCancellationRequested();
            var parts = PartsOf(robot, step);
            earlier.Near(step.From, step.To, Apart, near);

            // The gap is a whole step long, so that the transit over it can be driven.
            var more = leastStep / step.Length;
            var touching = near.Where(other => parts.Exists(part => part.Cell == placed[other].Cell))
                .Select(other => step.Within(placed[other].Edge, Apart))
                .OfType<(double From, double To)>()
                .Select(stretch => new Stretch(stretch.From - more, stretch.To + more));
            foreach (var kept in Runs.Outside(touching).Where(kept => kept is (0, 1) || kept.To - kept.From >= more))
            {
                left.Add(Runs.Part(step, kept));
                foreach (var (cell, part) in parts)
                {
                    var common = new Stretch(Math.Max(part.From, kept.From), Math.Min(part.To, kept.To));
                    if ((common.To - common.From) * step.Length > Rounding)
                        placed.Add(new PlacedWork(robot, cell, Runs.Part(step, common)));
                }
            }
        }

        return left;
    }

    /// <summary>Marks a spot near each robot that has no work and no cell to itself, since no region may be empty.</summary>
    /// <param name="hasGround">Whether a cell still has ground.</param>
    public void MarkIdleRobots(Func<int, bool> hasGround)
    {
        bool NeedsSpot(int robot) =>
            !placed.Exists(work => work.Robot == robot)
            && (CellOf(robot) is not (var own and >= 0) || !hasGround(own) || placed.Exists(work => work.Cell == own));

        // A spot may lie in the cell of another idle robot, which then needs one too.
        while (Enumerable.Range(0, problem.Fleet.Length).FirstOrDefault(NeedsSpot, -1) is var robot and >= 0)
            placed.Add(SpotFor(robot));
    }

    private PlacedWork SpotFor(int robot)
    {
        const double GoldenTurn = 0.763932;
        var start = space.Frame.FromChart(problem.Fleet[robot].Start!.Value);
        var work = Index();
        List<int> near = [];
        for (var i = 0; i < MostPlacesTried; i++)
        {
            var (sin, cos) = double.SinCosPi(GoldenTurn * i);
            var point = start + new Vec(cos, sin) * (0.1 * swath * Math.Sqrt(i + 1));
            var spot = new Edge(point, point + new Vec(10 * Apart, 0));
            work.Near(spot.From, spot.To, 10 * Apart, near);
            var isFree = !near.Exists(other => placed[other].Edge.DistanceTo(spot) < 10 * Apart);
            if (isFree && space.Ground.Holds(spot.From, spot.To) && PartsOf(robot, spot) is [var only])
                return new PlacedWork(robot, only.Cell, spot);
        }

        throw new PartitionFailedException(
            $"No ground is free for the region of robot {Quoted(problem.Fleet[robot].Id)}."
        );
    }

    private BoxTree Index() => new([.. placed.Select(work => Box.Of(work.Edge.From, work.Edge.To))]);

    private List<int> CellsNear(Edge step)
    {
        List<int> near = [];
        cellTree.Near(step.From, step.To, Rounding, near);
        near.Sort();
        return near;
    }

    /// <summary>The stretches of a step in each cell. A step along a border counts for one side, and first for its own.</summary>
    private List<(int Cell, Stretch Stretch)> PartsOf(int robot, Edge step)
    {
        if (IsInOwnCell(robot, step))
            return [(CellOf(robot), new(0, 1))];
        List<(int Cell, Stretch Stretch)> parts =
        [
            .. CellsNear(step).SelectMany(cell => Runs.Inside(cells[cell], step).Select(stretch => (cell, stretch))),
        ];
        if (parts.FindIndex(part => part.Stretch is (0, 1)) is var whole and >= 0)
            return [parts[whole]];
        parts.AddRange(Runs.Outside(parts.ConvertAll(part => part.Stretch)).Select(stretch => (NewCell, stretch)));
        return parts.FindAll(part => (part.Stretch.To - part.Stretch.From) * step.Length > Rounding);
    }
}

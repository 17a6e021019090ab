using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>A problem with nothing left to refuse or repair, in the chart's coordinates.</summary>
internal sealed record CleanProblem
{
    /// <summary>As a part of all the work.</summary>
    private const double LargestSpeck = 1e-5;

    public required Chart Chart { get; init; }

    public required Surface Surface { get; init; }

    public required Overlay Overlay { get; init; }

    /// <summary>Points of the chart this close together are one point.</summary>
    public required double Tolerance { get; init; }

    /// <summary>The polygons of the ground to divide.</summary>
    public required Part[] Parts { get; init; }

    public required WorkMap Work { get; init; }

    public required FleetRobot[] Fleet { get; init; }

    /// <summary>The plan in force, one entry a robot, gone from the fleet or not.</summary>
    public required HeldRegion[] Previous { get; init; }

    public required PartitionOptions Options { get; init; }

    public required IReadOnlyList<Notice> Notices { get; init; }

    public required double MarginArea { get; init; }

    public required Surroundings Surroundings { get; init; }

    /// <summary>Where the robots fit on the ground.</summary>
    public required FreeSpace Space { get; init; }

    /// <summary>Where they fit off it.</summary>
    public required OpenLand Land { get; init; }

    public Figure LeftOut { get; init; } = new([]);

    /// <summary>Set if this is a re-plan of a shift, which begins from the routes in force.</summary>
    public Shift? Shift { get; init; }

    /// <summary>With a separation, the robots that have left the fleet and still stand somewhere.</summary>
    public StoppedRobot[] Stopped { get; init; } = [];

    /// <summary>Takes from some ground what those robots close.</summary>
    public Func<Figure, Figure> WithoutStoppedRobots { get; init; } = ground => ground;

    /// <summary>The area of the narrow gaps that count as finished.</summary>
    public double ForgivenArea { get; init; }

    public Figure Ground => new(Array.ConvertAll(Parts, part => part.Ground.Rings));

    public double TotalArea => Parts.Sum(part => part.Area);

    public double TotalWork => Parts.Sum(part => part.Work);

    /// <summary>
    /// How far an outline lies from its region's borders. Past the workspace's size, more changes nothing.
    /// </summary>
    public double OutlineOffset =>
        Math.Min(
            Math.Max(Options.Overlap, Options.Gap) / 2,
            2 * Chart.Bounds.Size * Surface.UnitsAt(Chart.Bounds.Centre.Y).Y
        );

    /// <summary>A balance of time gives only a speck to a robot that is ready after the others have finished.</summary>
    public bool IsReadyTooLate(int robot, Figure region) =>
        Options.Balance == Balance.Time
        && Fleet[robot].Vehicle!.ReadyIn > 0
        && Work.Of(region) <= LargestSpeck * TotalWork;

    /// <summary>The zones, not cut off at the walls, where cutting would leave slivers of rounding.</summary>
    public IReadOnlyList<WorkMap.ZonePiece> WholeZones() => Work.Around(Chart.Bounds);

    /// <summary>The vertices of the ground and the starts, which an answer must not move.</summary>
    public HashSet<Vec> GivenPoints() =>
        [.. Ground.Rings.SelectMany(ring => ring), .. Fleet.Select(robot => robot.Start).OfType<Vec>()];

    /// <summary>What a region of the plan in force has in common with some of today's ground.</summary>
    public Shapes Common(Shapes previous, Shapes today) => Overlay.SnappedIntersection(previous, today, Tolerance);
}

/// <summary>One polygon with a connected interior.</summary>
internal sealed record Part(Figure Ground, IReadOnlyList<WorkMap.ZonePiece> Zones, double Area, double Work)
{
    /// <summary>Zones that cover the ground can leave slivers of rounding, which are no work.</summary>
    private const double LeastWorkOfArea = 1e-9;

    public bool IsFinished => Work <= LeastWorkOfArea * Area;

    public static Part Of(Figure ground, Surface surface, WorkMap work)
    {
        var zones = work.Within(ground);
        return new Part(ground, zones, surface.Area(ground), work.Of(ground, zones));
    }
}

/// <summary>A robot of the fleet.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Capacity">Its part of the fleet's capacity.</param>
/// <param name="Start">Its start on the ground, or null if it is free.</param>
/// <param name="Part">The part that holds its start, or that it is kept in.</param>
/// <param name="Previous">Its region in the plan in force.</param>
internal sealed record FleetRobot(string Id, double Capacity, Vec? Start, int? Part, HeldRegion? Previous)
{
    /// <summary>The part of all the work that it is due.</summary>
    public double Share { get; init; } = Capacity;

    /// <summary>Its figures for routes. Set when routes or a balance of time are asked for.</summary>
    public Vehicle? Vehicle { get; init; }

    /// <summary>The most work that it takes.</summary>
    public double MaxArea { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// If it stands off the workspace, the way from its dock up to its start, which is on the ground and left out here.
    /// </summary>
    public Vec[] WayIn { get; init; } = [];

    public Vec? Dock => WayIn is [var dock, ..] ? dock : null;

    /// <summary>Whether its way in leads out of a closed place, and so does not keep clear of the obstacles.</summary>
    public bool IsLedOut { get; init; }

    /// <summary>Where it is serviced and its route ends, or null if that is its start.</summary>
    public PlacedStart? Home { get; init; }

    /// <summary>A home to which no way leads any more. The robot then stays where it is.</summary>
    public PlacedStart? LostHome { get; init; }

    /// <summary>In a re-plan of a shift, its route in the plan in force, if it has one.</summary>
    public RouteInForce? InForce { get; init; }

    /// <summary>Which of these the request gave. A shift works out the others from its progress.</summary>
    public (bool EnduranceLeft, bool ReadyIn) IsStateGiven { get; init; }

    /// <summary>Where it stands, on the ground or off it. It must have a start.</summary>
    public Vec Stand => Dock ?? Start!.Value;

    /// <summary>Where it stands when it is at home.</summary>
    public Vec HomeStand => Home?.Stand ?? Stand;
}

/// <summary>A robot's region in the plan in force.</summary>
internal sealed record HeldRegion(string RobotId, Shapes Shapes, Figure Region);

/// <summary>The ground that a shift has finished. A robot may still work there, as where it resumes a pass.</summary>
/// <param name="Ground">All of it, in the chart's coordinates. It may reach past the walls.</param>
/// <param name="SkippedArea">The area of the specks in it that were in reach and that no route covered.</param>
internal sealed record DoneGround(Figure Ground, double SkippedArea);

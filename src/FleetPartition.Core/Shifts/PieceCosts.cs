using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Shifts;

/// <summary>What some pieces and links add to a robot's route.</summary>
/// <param name="Time">Their seconds, with no stop for service. It is infinite if the robot cannot drive them.</param>
/// <param name="Work">Their area, with zones at their effort.</param>
/// <param name="Remoteness">The sum of each piece's seconds times those of the way there from home and back.</param>
internal readonly record struct Load(double Time, double Work, double Remoteness)
{
    public static Load operator +(Load one, Load other) =>
        new(one.Time + other.Time, one.Work + other.Work, one.Remoteness + other.Remoteness);

    public static Load operator -(Load one, Load other) =>
        new(one.Time - other.Time, one.Work - other.Work, one.Remoteness - other.Remoteness);

    public Load Plus(double seconds) => this with { Time = Time + seconds };
}

/// <summary>Which robots have the ground of a piece laid again when it is not of their swath.</summary>
internal enum Relaying
{
    /// <summary>None. A wider robot drives the piece as it lies, and a narrower one cannot take it.</summary>
    None,

    /// <summary>Those that are narrower.</summary>
    Narrower,

    /// <summary>Wider ones too, which then need fewer passes.</summary>
    All,
}

/// <summary>Estimates when a robot finishes if it drives some pieces in some order. Not safe to share between threads.</summary>
/// <remarks>Piece p has the ends 2p and 2p + 1. After those come each robot's start and its home.</remarks>
internal sealed class PieceCosts
{
    /// <summary>In swaths. Each break in the work costs this much more, so that routes stay in few runs.</summary>
    private const double PriceOfBreak = 1;

    /// <summary>Ground that is laid again for another swath takes this many times what the swaths alone suggest.</summary>
    private const double LayingAgain = 1.08;
    private const double PartOfPassAtEdge = 0.1;

    /// <summary>A robot takes over a piece only if the way there and back needs under this part of its endurance.</summary>
    private const double MostOfEndurance = 0.9;

    /// <summary>The area of pieces only estimates that of a region, so a robot takes over this part of its most area.</summary>
    private const double MostOfArea = 0.97;

    private readonly ShiftSite site;
    private readonly FleetRobot[] fleet;
    private readonly Clock[] clocks;
    private readonly Transit transit;
    private readonly Relaying relaying;
    private readonly bool endsAnywhere;
    private readonly Vec[] points;
    private readonly Vec[] headings;
    private readonly double[] dockTimes;
    private readonly Load[]?[] loads;
    private readonly Dictionary<int, Travel>?[] links;

    /// <param name="site">The shift.</param>
    /// <param name="pieces">All the work.</param>
    /// <param name="relaying">What becomes of pieces that go to a robot of another swath.</param>
    public PieceCosts(ShiftSite site, Piece[] pieces, Relaying relaying)
    {
        this.site = site;
        this.relaying = relaying;
        Pieces = pieces;
        fleet = site.Problem.Fleet;
        transit = new Transit(site.Terrain, site.Terrain.Everywhere(fleet[0]));
        endsAnywhere = site.Problem.Options.RouteEnd == RouteEnd.Anywhere;
        clocks = Array.ConvertAll(fleet, site.Terrain.ClockOf);
        loads = new Load[]?[fleet.Length];
        var stations = Array.ConvertAll(fleet, robot =>
            site.Terrain.Everywhere(robot) is var all ? new[] { all.Start, all.Home } : []
        );
        points =
        [
            .. pieces.SelectMany(piece => new[] { piece.Runs[0][0], piece.Runs[^1][^1] }),
            .. stations.SelectMany(both => both).Select(station => station.Entry),
        ];
        links = new Dictionary<int, Travel>?[points.Length];
        headings =
        [
            .. pieces.SelectMany(piece =>
                new[] { piece.Runs[0][0] - piece.Runs[0][1], piece.Runs[^1][^1] - piece.Runs[^1][^2] }
            ),
            .. new Vec[2 * fleet.Length],
        ];
        dockTimes =
        [
            .. stations.Select(
                (both, robot) =>
                    clocks[robot]
                        .Estimate(
                            new(
                                both.Sum(station =>
                                    Runs.Length([
                                        [.. station.Way, station.Entry],
                                    ])
                                ),
                                0
                            )
                        )
            ),
        ];
    }

    public Piece[] Pieces { get; }

    public int StartOf(int robot) => 2 * (Pieces.Length + robot);

    public int HomeOf(int robot) => StartOf(robot) + 1;

    public Vec PointOf(int end) => points[end];

    public Load LoadOf(int robot, int piece) =>
        (loads[robot] ??= [.. Enumerable.Range(0, Pieces.Length).Select(each => Measure(robot, each))])[piece];

    public bool LaysAgain(int robot, Piece piece) =>
        fleet[robot].Vehicle!.Swath is var swath
        && (piece.Swath > swath || (relaying == Relaying.All && LayingAgain * piece.Swath < swath));

    public bool CanDrive(int robot, int piece) => double.IsFinite(LoadOf(robot, piece).Time);

    /// <summary>The way between two ends. If it need not be exact, it may be a bound from below that costs no search.</summary>
    public Travel Link(int from, int to, bool isExact = true)
    {
        if (endsAnywhere && to >= StartOf(0) && to % 2 == 1)
            return default;
        return isExact ? Way(from, to)
            : links[Math.Min(from, to)]?.TryGetValue(Math.Max(from, to), out var known) == true ? known
            : new(points[from].DistanceTo(points[to]), 0);
    }

    public double TimeOf(int robot, Travel way) => clocks[robot].Estimate(way);

    /// <summary>The seconds that a link between two ends adds to a route.</summary>
    public double TimeOf(int robot, int from, int to, Travel link)
    {
        var extra = link.Length > 0 ? PriceOfBreak * fleet[robot].Vehicle!.Swath : 0;
        if (relaying != Relaying.None && Math.Abs(from / 2 - to / 2) != 1)
            extra += EdgeOfLaying(robot, from) + EdgeOfLaying(robot, to);
        return TimeOf(robot, link + new Travel(extra, 0));
    }

    /// <summary>When a robot is home after a whole route, with its stops for service.</summary>
    public double FinishOf(int robot, Load load)
    {
        var vehicle = fleet[robot].Vehicle!;
        if (load.Time == 0)
            return 0;
        var time = load.Time + dockTimes[robot];
        if (time > vehicle.EnduranceLeft && load.Work > 0)
        {
            var roundTrip = Math.Min(load.Remoteness / load.Time, MostOfEndurance * vehicle.Endurance);
            var stops = Math.Max(1, Math.Ceiling((time - vehicle.EnduranceLeft) / (vehicle.Endurance - roundTrip)));
            time += stops * (vehicle.ServiceTime + roundTrip);
        }

        // Work past a robot's most area counts so heavily that it stays only if no other robot can take it.
        const double PriceOfExcess = 20;
        var excess = Math.Max(0, load.Work / (MostOfArea * fleet[robot].MaxArea) - 1);
        return (vehicle.ReadyIn + time) * (1 + PriceOfExcess * Math.Min(excess, 10));
    }

    /// <summary>Ground that is laid again seldom takes a whole number of passes, so each of its two sides costs a part of one.</summary>
    private double EdgeOfLaying(int robot, int end) =>
        end < StartOf(0) && LaysAgain(robot, Pieces[end / 2]) ? PartOfPassAtEdge * Pieces[end / 2].LongestPass : 0;

    private Travel Way(int from, int to)
    {
        var ways = links[Math.Min(from, to)] ??= [];
        if (ways.TryGetValue(Math.Max(from, to), out var known))
            return known;
        var space = site.Terrain.Space;
        space.Overlay.Cancellation.ThrowIfCancellationRequested();
        var (first, last) =
            space.Polygons.Length == 1 ? (0, 0) : (space.IndexAt(points[from]), space.IndexAt(points[to]));

        // Where no way joins two rooms, a robot goes by its own.
        var travel =
            first == last || site.Terrain.Land.Crossing(first, last) is not null
                ? Steering.TravelOf(
                    headings[from],
                    transit.Shortest(points[from], points[to]),
                    -headings[to],
                    space.Frame.Tolerance
                )
                : new Travel(2 * site.Terrain.Diameter, 1);
        ways.Add(Math.Max(from, to), travel);
        return travel;
    }

    private Load Measure(int robot, int index)
    {
        var (piece, vehicle) = (Pieces[index], fleet[robot].Vehicle!);
        var ratio = piece.Swath / vehicle.Swath;
        if (!site.Rooms.GetsTo(robot, piece.Room) || (ratio > 1 && relaying == Relaying.None))
            return new Load(double.PositiveInfinity, 0, 0);
        var factor = LaysAgain(robot, piece) ? LayingAgain * ratio : 1;
        var time = factor * clocks[robot].Estimate(piece.Travel);
        if (double.IsInfinity(vehicle.EnduranceLeft))
            return new Load(time, piece.Work, 0);

        var farthest = Math.Max(
            clocks[robot].Estimate(Way(HomeOf(robot), 2 * index)),
            clocks[robot].Estimate(Way(HomeOf(robot), 2 * index + 1))
        );
        var roundTrip = 2 * farthest + dockTimes[robot];

        // Ground out of range is not forbidden. If no robot has it in range, the route is refused by name.
        const double PriceOutOfRange = 1000;
        var isInRange = roundTrip < (piece.Owner == robot ? 1 : MostOfEndurance) * vehicle.Endurance;
        var priced = isInRange ? time : PriceOutOfRange * (time + vehicle.Endurance);
        return new Load(priced, piece.Work, priced * roundTrip);
    }
}

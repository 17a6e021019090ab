using Clipper2Lib;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Reporting;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Scheduling;
using FleetPartition.Core.Verification;
using FleetPartition.Core.Verification.Routes;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Shifts;

/// <summary>Shares the work that is left between the robots of a team, beginning from the routes in force.</summary>
internal sealed class WorkSharer
{
    /// <summary>A robot has narrower passes laid again if they are under this part of its swath apart.</summary>
    private const double MuchNarrower = 0.9;

    /// <summary>In swaths. Narrower passes that are no longer in all are driven as they lie.</summary>
    private const double WorthLayingAgain = 20;

    private readonly ShiftSite site;
    private readonly FleetRobot[] fleet;
    private readonly PieceLayer layer;
    private readonly Transit transit;
    private readonly PieceCosts costs;

    /// <summary>Each robot's pieces in the plan in force that it can still drive, or null if it cannot drive at all.</summary>
    private readonly int[]?[] orders;
    private readonly int[] unassigned;

    /// <param name="site">The shift.</param>
    /// <param name="rests">The work ahead in the plan in force.</param>
    /// <param name="attempt">The number of attempts that have failed.</param>
    public WorkSharer(ShiftSite site, RestOfWork[] rests, int attempt)
    {
        this.site = site;
        fleet = site.Problem.Fleet;
        int[] everyone = [.. Enumerable.Range(0, fleet.Length)];
        var length = Math.Max(
            rests.Sum(rest => Runs.Length(rest.Kept)),
            site.Ground.Grid.Area(site.Ground.Left) / fleet.Max(robot => robot.Vehicle!.Swath)
        );
        var cutter = new PieceCutter(site.Terrain, length, fleet.Length);
        layer = new PieceLayer(site, cutter, attempt);
        transit = new Transit(site.Terrain, site.Terrain.Everywhere(fleet[0]));

        int? OwnerOf(RestOfWork rest) =>
            Array.FindIndex(fleet, robot => robot.Id == rest.Route.RobotId) is var robot and >= 0 ? robot : null;
        Piece[] inForce =
        [
            .. rests
                .SelectMany(rest => cutter.Cut(rest.Kept, rest.Route.Route.Swath, OwnerOf(rest)))
                .Where(piece => everyone.Any(robot => site.Rooms.GetsTo(robot, piece.Room))),
        ];
        var removed = rests.SelectMany(rest => rest.Removed.Select(step => (step, rest.Route.Route.Swath)));
        costs = new PieceCosts(site, transit, [.. inForce, .. layer.ForUncovered(inForce, removed)], mayLayAgain: true);

        var byOwner = costs
            .Pieces.Index()
            .ToLookup(
                each => each.Item.Owner is { } owner && site.Rooms.GetsTo(owner, each.Item.Room) ? owner : -1,
                each => each.Index
            );
        orders = Array.ConvertAll(everyone, robot =>
            site.Rooms.CanDrive(robot) ? byOwner[robot].Select(piece => 2 * piece).ToArray() : null
        );
        unassigned = [.. byOwner[-1]];
    }

    /// <summary>The least team that does all the work, and the one that is worth its changes.</summary>
    public (Team Least, Team Best) TeamsWith(bool[] mustChange) => Teams.Of(costs, orders, unassigned, mustChange);

    /// <summary>Whether some visits are just the pieces that a robot has in the plan in force.</summary>
    public bool AreOwn(int robot, Visit[] visits) =>
        visits.Length == orders[robot]!.Length && Array.TrueForAll(visits, visit => visit.Piece.Owner == robot);

    /// <summary>What each robot of a team is to drive.</summary>
    public Visit[][] Share(int[] team)
    {
        if (team.Length == 0)
            return [];
        var visits = Searched(costs, WithUnassigned(team));
        Piece[][] replaced =
        [
            .. fleet.Select(
                (_, robot) =>
                    Array.IndexOf(team, robot) is var member and >= 0 ? OfOtherSwath(robot, visits[member]) : []
            ),
        ];
        if (Array.TrueForAll(replaced, pieces => pieces.Length == 0))
            return visits;

        var gone = replaced.SelectMany(pieces => pieces).ToHashSet();
        var laid = layer.InPlaceOf(replaced, costs.Pieces.Where(piece => !gone.Contains(piece)));
        Visit[][] relaid = [.. team.Zip(visits, (robot, own) => Replaced(own, gone, laid[robot]))];
        var second = new PieceCosts(
            site,
            transit,
            [.. relaid.SelectMany(own => own).Select(visit => visit.Piece)],
            mayLayAgain: false
        );
        var indexOf = second.Pieces.Index().ToDictionary(each => each.Item, each => each.Index);
        int EntryOf(Visit visit) => 2 * indexOf[visit.Piece] + (visit.IsReversed ? 1 : 0);
        return Searched(
            second,
            [.. team.Zip(relaid, (robot, own) => new Itinerary(second, robot, Array.ConvertAll(own, EntryOf)))]
        );
    }

    private Visit[][] Searched(PieceCosts of, Itinerary[] first) =>
        Array.ConvertAll(new PieceSearch(of, first).Run(site.Problem.Overlay.Cancellation), route =>
            Array.ConvertAll(route.Entries, entry => new Visit(of.Pieces[entry / 2], IsReversed: entry % 2 == 1))
        );

    /// <summary>The team's own pieces, with the others added in turn to the robot that then finishes first.</summary>
    private Itinerary[] WithUnassigned(int[] team)
    {
        var routes = Array.ConvertAll(team, robot => new Itinerary(costs, robot, orders[robot]!));

        // A few long sections leave the search less to mend than single pieces would.
        var sectionsPerRobot = Knob.Of("SEC", 2);
        var size = Math.Max(1, (int)Math.Ceiling(unassigned.Length / (sectionsPerRobot * team.Length)));
        var sections = unassigned.Chunk(size).SelectMany(chunk => chunk.GroupBy(piece => costs.Pieces[piece].Room));
        foreach (var pieces in sections)
        {
            int[] able =
            [
                .. Enumerable.Range(0, team.Length).Where(member => costs.CanDrive(team[member], pieces.First())),
            ];
            var added = new Itinerary(costs, team[able[0]], [.. pieces.Select(piece => 2 * piece)]).From(0);
            var (member, route) = able.Select(each => (each, Route: Inserted(routes[each], added)))
                .MinBy(each => each.Route.Finish);
            routes[member] = route;
        }

        return routes;
    }

    private static Itinerary Inserted(Itinerary route, Section added)
    {
        // The bound rules out most slots before any path is searched.
        const int MostSlotsTried = 6;
        var tries =
            from slot in Enumerable.Range(0, route.Count + 1)
            from section in new[] { added, added.Reversed }
            select new[] { route.UpTo(slot), section, route.From(slot) };
        var likely = tries.OrderBy(sections => route.FinishWith(sections, isExact: false)).Take(MostSlotsTried);
        return route.With(likely.MinBy(sections => route.FinishWith(sections, isExact: true)));
    }

    private Piece[] OfOtherSwath(int robot, Visit[] visits)
    {
        var swath = fleet[robot].Vehicle!.Swath;
        var pieces = Array.ConvertAll(visits, visit => visit.Piece);
        var narrower = Array.FindAll(pieces, piece => piece.Swath < MuchNarrower * swath);
        var isWorthIt = narrower.Sum(piece => piece.Travel.Length) > WorthLayingAgain * swath;
        return [.. pieces.Where(piece => piece.Swath > swath), .. isWorthIt ? narrower : []];
    }

    private static Visit[] Replaced(Visit[] visits, HashSet<Piece> gone, List<Piece> laid)
    {
        var before = visits.TakeWhile(visit => !gone.Contains(visit.Piece)).Count();
        return
        [
            .. visits[..before],
            .. laid.Select(piece => new Visit(piece, IsReversed: false)),
            .. visits[before..].Where(visit => !gone.Contains(visit.Piece)),
        ];
    }
}

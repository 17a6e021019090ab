using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Shifts;

/// <summary>Shares the work that is left between the robots of a team, beginning from the routes in force.</summary>
internal sealed class WorkSharer
{
    /// <summary>Narrower passes serve a robot as they lie, so new ones have to take under this part of their time.</summary>
    private const double WorthLayingAgain = 0.95;

    /// <summary>With so few pieces a search is quick, and its outcome is much a matter of chance, so more are run.</summary>
    private const int FewPieces = 80;

    private readonly ShiftSite site;
    private readonly FleetRobot[] fleet;
    private readonly PieceLayer layer;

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

        int? OwnerOf(RestOfWork rest) =>
            Array.FindIndex(fleet, robot => robot.Id == rest.Route.RobotId) is var robot and >= 0 ? robot : null;
        Piece[] inForce =
        [
            .. rests
                .SelectMany(rest => cutter.Cut(rest.Kept, rest.Route.Route.Swath, OwnerOf(rest)))
                .Where(piece => everyone.Any(robot => site.Rooms.GetsTo(robot, piece.Room))),
        ];

        var removed = rests.SelectMany(rest => rest.Removed.Select(step => (step, rest.Route.Route.Swath)));
        costs = new PieceCosts(site, [.. inForce, .. layer.ForUncovered(inForce, removed)], Relaying.All);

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

        // Whether it pays to lay passes again for wider robots shows only afterwards, so one search is run each way.
        var tries = SideBySide.Run(costs.Pieces.Length <= FewPieces ? 4 : 2, seed =>
            Share(
                team,
                seed == 0
                    ? costs
                    : new PieceCosts(site, costs.Pieces, seed % 2 == 0 ? Relaying.All : Relaying.Narrower),
                seed
            )
        );
        var best = tries.MinBy(routes => routes.Max(route => route.Finish))!;
        return Array.ConvertAll(best, route => route.Visits);
    }

    private Itinerary[] Share(int[] team, PieceCosts first, int seed)
    {
        var cancellation = site.Problem.Overlay.Cancellation;
        var routes = new PieceSearch(first, WithUnassigned(first, team), seed).Run(cancellation);
        var replaced = Array.ConvertAll(fleet, _ => Array.Empty<Piece>());
        foreach (var route in routes)
            replaced[route.Robot] =
            [
                .. route.Visits.Select(visit => visit.Piece).Where(piece => first.LaysAgain(route.Robot, piece)),
            ];
        if (Array.TrueForAll(replaced, pieces => pieces.Length == 0))
            return routes;

        var laid = layer.InPlaceOf(replaced, first.Pieces.Except(replaced.SelectMany(pieces => pieces)));
        var visits = Array.ConvertAll(routes, route => Replaced(route, replaced[route.Robot], laid[route.Robot]));
        var second = new PieceCosts(
            site,
            [.. visits.SelectMany(own => own).Select(visit => visit.Piece)],
            Relaying.None
        );
        var indexOf = second.Pieces.Index().ToDictionary(each => each.Item, each => each.Index);
        int EntryOf(Visit visit) => 2 * indexOf[visit.Piece] + (visit.IsReversed ? 1 : 0);
        Itinerary[] relaid =
        [
            .. team.Zip(visits, (robot, own) => new Itinerary(second, robot, Array.ConvertAll(own, EntryOf))),
        ];
        return new PieceSearch(second, relaid, seed).Run(cancellation);
    }

    /// <summary>The team's own pieces, with the others added in turn to the robot that then finishes first.</summary>
    private Itinerary[] WithUnassigned(PieceCosts costs, int[] team)
    {
        var routes = Array.ConvertAll(team, robot => new Itinerary(costs, robot, orders[robot]!));

        // A few long sections leave the search less to mend than single pieces would.
        const double SectionsPerRobot = 2;
        var size = Math.Max(1, (int)Math.Ceiling(unassigned.Length / (SectionsPerRobot * team.Length)));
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

    private Visit[] Replaced(Itinerary route, Piece[] replaced, List<Piece> laid)
    {
        var visits = route.Visits;
        double TimeOf(IEnumerable<Piece> pieces) => pieces.Sum(piece => costs.TimeOf(route.Robot, piece.Travel));
        var serve = replaced.All(piece => piece.Swath < fleet[route.Robot].Vehicle!.Swath);
        if (serve && TimeOf(laid) >= WorthLayingAgain * TimeOf(replaced))
            return visits;

        var gone = replaced.ToHashSet();
        var before = visits.TakeWhile(visit => !gone.Contains(visit.Piece)).Count();
        return
        [
            .. visits[..before],
            .. laid.Select(piece => new Visit(piece, IsReversed: false)),
            .. visits[before..].Where(visit => !gone.Contains(visit.Piece)),
        ];
    }
}

using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Balancing;

/// <summary>Robots that all reach the same ground, as a problem of their own.</summary>
/// <param name="Problem">Their ground and their fleet. Ground that nobody reaches is no work in it.</param>
/// <param name="Robots">The index of each in the whole fleet.</param>
internal sealed record Team(CleanProblem Problem, int[] Robots)
{
    /// <summary>For each robot, whether it can get to no work. It then holds only a speck round its start.</summary>
    public bool[] IsStuck { get; init; } = new bool[Robots.Length];

    /// <summary>The rooms in which a free robot may be set down, or null for anywhere.</summary>
    public int[]? StartingRooms { get; init; }
}

/// <summary>Splits a problem so that no robot is given ground which only another can reach.</summary>
/// <remarks>Such ground takes its holder no time, so a search for the earliest finish would be drawn to leave it.</remarks>
internal sealed class Teams
{
    /// <summary>Rooms that nobody reaches are cut out only if they are more than this part of all the room.</summary>
    private const double WorthCuttingOut = 0.02;

    private readonly CleanProblem problem;
    private readonly RoomAccess access;
    private readonly bool hasLimits;
    private readonly CancellationToken cancellation;

    /// <summary>For each team, its pieces of the ground, with the part that each lies in.</summary>
    private readonly List<List<(Figure Ground, int Part)>> cells;
    private readonly List<Figure> unreached = [];

    private Teams(CleanProblem problem, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
        access = new RoomAccess(problem);
        hasLimits = problem.Fleet.Any(robot => double.IsFinite(robot.MaxArea));
        cells = [.. Enumerable.Range(0, access.TeamCount).Select(_ => new List<(Figure, int)>())];
    }

    /// <summary>If there is no need to split, the one team has the problem itself.</summary>
    public static Team[] Of(CleanProblem problem, CancellationToken cancellation)
    {
        var whole = new Team(problem, [.. Enumerable.Range(0, problem.Fleet.Length)]);
        return problem.Space.Width == 0 ? [whole] : new Teams(problem, cancellation).Split(whole);
    }

    private Team[] Split(Team whole)
    {
        if (access.TeamCount == 0)
            return [whole];
        var areas = problem
            .Space.Polygons.Zip(access.TeamOfRoom)
            .ToLookup(room => room.Second, room => room.First.Area);
        var cutsOut = !hasLimits && areas[RoomAccess.NoTeam].Sum() > WorthCuttingOut * areas.Sum(team => team.Sum());
        var isStuck = Array.ConvertAll(access.TeamOfRobot, team => team == RoomAccess.NoTeam);
        if (access.TeamCount == 1 && !cutsOut && !problem.Options.KeepRobotsInParts)
            return [whole with { IsStuck = isStuck, StartingRooms = access.StartingRooms(0) }];

        for (var part = 0; part < problem.Parts.Length; part++)
            Share(part, cutsOut);
        var teamOf = Array.ConvertAll(whole.Robots, TeamOf);
        Team[] teams =
        [
            .. cells.Select((_, team) => TeamWith(team, Array.FindAll(whole.Robots, robot => teamOf[robot] == team))),
        ];
        return Array.TrueForAll(teams, CanHoldItsGround) ? teams : [whole];
    }

    private static bool CanHoldItsGround(Team team) =>
        team.Robots.Length > 0
        && AreaLimits.AreEnough(team.Problem.Fleet.Sum(robot => robot.MaxArea), team.Problem.TotalWork);

    private void Share(int part, bool cutsOut)
    {
        var (space, ground) = (problem.Space, problem.Parts[part].Ground);
        int[] rooms = [.. Enumerable.Range(0, space.Polygons.Length).Where(room => space.PartOf(room) == part)];
        int? Owner(int room) => access.TeamOfRoom[room] is var team and not RoomAccess.NoTeam ? team : null;
        int[] teams = [.. rooms.Select(Owner).OfType<int>().Distinct()];
        if (teams.Length == 0)
        {
            // Robots that are stuck in a part with no room in use share it, as a team of their own.
            var hasRobots = problem.Fleet.Any(robot => robot.Part == part);
            if (hasRobots)
                cells.Add([]);
            cells[hasRobots ? ^1 : 0].Add((ground, part));
            if (cutsOut)
                unreached.Add(ground);
            return;
        }

        var cutter = new Lazy<RoomCutter>(() => new RoomCutter(problem, part, cancellation));
        if (teams is [var only])
            cells[only].Add((ground, part));
        else
            foreach (var (team, cell) in cutter.Value.Cut(access.TeamCount, Owner).Index())
                cells[team].AddRange(cell.Parts().Select(piece => (piece, part)));

        if (cutsOut && rooms.Any(room => Owner(room) is null && !space.IsPocket(room)))
            unreached.Add(cutter.Value.Cut(2, room => Owner(room) is not null ? 0
                    : space.IsPocket(room) ? null
                    : 1)[1]);
    }

    /// <summary>A robot goes with the ground that it stands on. In a doorway, that may not be its own room's.</summary>
    private int TeamOf(int robot)
    {
        var (own, given) = (access.TeamOfRobot[robot], problem.Fleet[robot]);
        if (own != RoomAccess.NoTeam && (given.Start is null || CellOf(own, given) is not null))
            return own;
        return Enumerable.Range(0, cells.Count).FirstOrDefault(team => CellOf(team, given) is not null);
    }

    private int? CellOf(int team, FleetRobot robot)
    {
        var index = cells[team]
            .FindIndex(cell =>
                cell.Part == robot.Part
                && (robot.Start is not { } start || new Outline(cell.Ground.Rings).Holds(start, problem.Tolerance))
            );
        return index < 0 ? null : index;
    }

    private Team TeamWith(int team, int[] robots)
    {
        var overlay = problem.Overlay;
        var work = problem.Work.WithFinished(overlay.Union([.. unreached.Select(overlay.ToShapes)]));
        Part[] PartsBy(WorkMap map) => [.. cells[team].Select(cell => Part.Of(cell.Ground, problem.Surface, map))];
        var parts = PartsBy(work);

        // With no work to share, the area is shared.
        if (Array.TrueForAll(parts, part => part.IsFinished))
        {
            work = problem.Work.WithoutZones();
            parts = PartsBy(work);
        }

        FleetRobot[] fleet =
        [
            .. robots
                .Select(robot => problem.Fleet[robot])
                .Select(robot => robot with { Part = CellOf(team, robot), Share = 1.0 / robots.Length }),
        ];
        var own = problem with
        {
            Parts = parts,
            Work = work,
            Fleet = fleet,
            Previous = Array.FindAll(problem.Previous, held => Concerns(held, fleet)),
            Options = problem.Options with { KeepRobotsInParts = false },
        };
        return new Team(own, robots)
        {
            IsStuck = Array.ConvertAll(robots, robot => access.TeamOfRobot[robot] != team),
            StartingRooms = team < access.TeamCount ? access.StartingRooms(team) : null,
        };
    }

    /// <summary>The region of a robot that has left may lie anywhere.</summary>
    private bool Concerns(HeldRegion held, FleetRobot[] fleet) =>
        fleet.Any(robot => robot.Id == held.RobotId) || problem.Fleet.All(robot => robot.Id != held.RobotId);
}

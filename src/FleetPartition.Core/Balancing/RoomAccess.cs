using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Balancing;

/// <summary>Sorts robots with a width into teams that get to the same rooms, and gives each room to one team.</summary>
internal sealed class RoomAccess
{
    public const int NoTeam = -1;

    /// <summary>A free robot is first sent to a room that nobody reaches, if that has this part of all the room.</summary>
    private const double WorthOwnRobot = 0.05;

    private readonly CleanProblem problem;
    private readonly FreeSpace space;
    private readonly Dictionary<int, int[]> roomsFrom = [];

    /// <summary>For each team, the rooms that its robots get to.</summary>
    private readonly List<int[]> teams = [];
    private readonly List<double> rates = [];

    public RoomAccess(CleanProblem problem)
    {
        this.problem = problem;
        space = problem.Space;
        TeamOfRoom = [.. space.Polygons.Select(_ => NoTeam)];
        TeamOfRobot = [.. problem.Fleet.Select(_ => NoTeam)];
        foreach (var (index, robot) in problem.Fleet.Index())
            if (robot.Start is { } start && space.RoomFrom(space.Frame.FromChart(start)) is { } home)
                Join(index, home);
        foreach (var (index, robot) in problem.Fleet.Index().OrderByDescending(each => RateOf(each.Item)))
            if (robot.Start is null && RoomForFree(robot) is { } home)
                Join(index, home);

        // A room in which no robot starts goes to the strongest team that gets there.
        foreach (var team in Enumerable.Range(0, teams.Count).OrderByDescending(team => rates[team]))
        foreach (var room in teams[team].Where(room => TeamOfRoom[room] == NoTeam))
            TeamOfRoom[room] = team;
    }

    public int TeamCount => teams.Count;

    /// <summary>A robot that fits nowhere near its start has no team.</summary>
    public int[] TeamOfRobot { get; }

    /// <summary>A room that no robot gets to has no team.</summary>
    public int[] TeamOfRoom { get; }

    public static double RateOf(FleetRobot robot) => robot.Vehicle!.Swath * robot.Vehicle.Speed;

    /// <summary>The rooms of a team from which a robot gets to all its others.</summary>
    public int[] StartingRooms(int team)
    {
        var own = Array.FindAll(teams[team], room => TeamOfRoom[room] == team);
        return Array.FindAll(own, room => !own.Except(RoomsFrom(room)).Any());
    }

    private void Join(int robot, int home)
    {
        var rooms = RoomsFrom(home);
        var team = teams.FindIndex(other => other.SequenceEqual(rooms));
        if (team < 0)
        {
            team = teams.Count;
            teams.Add(rooms);
            rates.Add(0);
        }

        rates[team] += RateOf(problem.Fleet[robot]);
        TeamOfRobot[robot] = team;
        TeamOfRoom[home] = team;
    }

    private int[] RoomsFrom(int home)
    {
        if (roomsFrom.TryGetValue(home, out var known))
            return known;
        var others = problem.Options.KeepRobotsInParts ? [] : problem.Land.Destinations(home, AreaOf);
        roomsFrom.Add(home, [.. others.Append(home).Order()]);
        return roomsFrom[home];
    }

    /// <summary>A free robot goes where it gets the most work.</summary>
    private int? RoomForFree(FleetRobot robot)
    {
        int[] rooms =
        [
            .. Enumerable
                .Range(0, TeamOfRoom.Length)
                .Where(room => (robot.Part ?? space.PartOf(room)) == space.PartOf(room)),
        ];
        var unreached = rooms.Except(teams.SelectMany(team => team)).OrderByDescending(AreaOf).Take(1).ToArray();
        var occupied = Array.FindAll(rooms, room => TeamOfRoom[room] != NoTeam);
        if (
            unreached is [var largest]
            && (occupied.Length == 0 || AreaOf(largest) >= WorthOwnRobot * rooms.Sum(AreaOf))
        )
            return largest;
        double Load(int room) => teams[TeamOfRoom[room]].Sum(AreaOf) / (rates[TeamOfRoom[room]] + RateOf(robot));
        return occupied.Length > 0 ? occupied.MaxBy(Load) : null;
    }

    private double AreaOf(int room) => space.Polygons[room].Area;
}

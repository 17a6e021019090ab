using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Shifts;

/// <summary>Some robots that share work anew, and about when the whole fleet then finishes.</summary>
internal sealed record Team(int[] Robots, double Finish);

/// <summary>Chooses whose routes change: as few as will do, and more only for a real gain.</summary>
/// <remarks>It takes work for a fluid that the robots of a team share so that they finish together.</remarks>
internal static class Teams
{
    /// <summary>Each further robot has to bring the finish forward by this part of it.</summary>
    private const double PricePerRobot = 0.005;

    /// <summary>In a large fleet, changing every route costs no more than this part.</summary>
    private const double PriceOfFleet = 0.04;

    /// <summary>The least team that does all the work, and the one that is worth its changes.</summary>
    /// <param name="costs">The pieces.</param>
    /// <param name="orders">Each robot's own pieces, or null if it cannot drive.</param>
    /// <param name="unassigned">The pieces that no robot has.</param>
    /// <param name="mustChange">The robots whose routes cannot stay.</param>
    public static (Team Least, Team Best) Of(PieceCosts costs, int[]?[] orders, int[] unassigned, bool[] mustChange)
    {
        int[] able = [.. Enumerable.Range(0, orders.Length).Where(robot => orders[robot] is not null)];
        var times = Array.ConvertAll([.. Enumerable.Range(0, orders.Length)], robot =>
            orders[robot] is { } order ? new Itinerary(costs, robot, order).Finish : 0
        );
        double[] rates = [.. orders.Select((order, robot) => order is null ? 0 : RateOf(costs, robot))];
        var extra = unassigned.Sum(piece => costs.Pieces[piece].Work);

        // Help is needed at the work that no robot has, or else at that of the slowest.
        var needed =
            unassigned.Length > 0
                ? unassigned
                : Array.ConvertAll(orders[Array.IndexOf(times, times.Max())] ?? [], entry => entry / 2);
        double[] freeAt =
        [
            .. times.Select(
                (time, robot) => orders[robot] is { } order ? FreeAt(costs, robot, order, time, needed) : 0
            ),
        ];

        List<int> team = [.. able.Where(robot => mustChange[robot])];
        foreach (var piece in unassigned)
            if (!team.Exists(robot => costs.CanDrive(robot, piece)))
                team.Add(
                    able.Where(robot => costs.CanDrive(robot, piece))
                        .MinBy(robot => freeAt[robot] + extra / rates[robot])
                );

        double Level()
        {
            var rate = team.Sum(robot => rates[robot]);
            return rate > 0 ? (extra + team.Sum(robot => rates[robot] * times[robot])) / rate : 0;
        }

        Team Now() =>
            new(
                [.. team.Order()],
                Math.Max(Level(), able.Except(team).Select(robot => times[robot]).DefaultIfEmpty().Max())
            );
        var price = Math.Min(PricePerRobot, PriceOfFleet / orders.Length);
        double Priced(Team each) => each.Finish * (1 + price * each.Robots.Length);

        var least = Now();
        var best = least;
        for (List<int> others = [.. able.Except(team)]; others.Count > 0; )
        {
            var level = Level();
            var slowest = others.MaxBy(robot => times[robot]);
            var next = times[slowest] > level ? slowest : others.MaxBy(robot => (level - freeAt[robot]) * rates[robot]);
            others.Remove(next);
            team.Add(next);
            best = Priced(Now()) < Priced(best) ? Now() : best;
        }

        return (least, best);
    }

    /// <summary>The work that a robot does in a second, over all the pieces that it can drive.</summary>
    private static double RateOf(PieceCosts costs, int robot)
    {
        Load[] loads =
        [
            .. Enumerable
                .Range(0, costs.Pieces.Length)
                .Select(piece => costs.LoadOf(robot, piece))
                .Where(load => double.IsFinite(load.Time)),
        ];
        return loads.Length == 0 ? 0 : loads.Select(load => load.Work / load.Time).Order().ElementAt(loads.Length / 2);
    }

    /// <summary>A robot's finish, with the way to the nearest of some pieces and back.</summary>
    private static double FreeAt(PieceCosts costs, int robot, int[] order, double finish, int[] needed)
    {
        int[] places = [costs.StartOf(robot), costs.HomeOf(robot), .. order];
        var distances = needed
            .Where(piece => costs.CanDrive(robot, piece))
            .SelectMany(piece => places.Select(place => costs.PointOf(place).DistanceTo(costs.PointOf(2 * piece))));
        return finish + 2 * costs.TimeOf(robot, new Travel(distances.DefaultIfEmpty(double.PositiveInfinity).Min(), 0));
    }
}

using FleetPartition.Core;
using NetTopologySuite.Geometries;

namespace FleetPartition.Generators;

/// <summary>Drives an answer's routes at random speeds and with random stalls, with none of the product's code.</summary>
public sealed class TrafficOracle
{
    private readonly Partition answer;
    private readonly TangentPlane plane;
    private readonly double separation;
    private readonly double width;
    private readonly Coordinate[] homes;

    public TrafficOracle(Problem problem, Partition answer)
    {
        this.answer = answer;
        plane = new TangentPlane(problem.Workspace);
        separation = problem.Options.Separation;
        width = problem.Options.RobotWidth;
        homes = [.. answer.Regions.Select(region => plane.Of(region.Home ?? region.Start))];
    }

    /// <summary>The meetings and deadlocks of some random drives, and any condition that others imply.</summary>
    public IEnumerable<string> Faults(int drives = 6) =>
        Enumerable.Range(0, drives).Select(FaultOfDrive).OfType<string>().Concat(ImpliedConditions());

    /// <summary>When each leg begins if it takes some time, or null if robots wait for ever.</summary>
    /// <param name="answer">The routes.</param>
    /// <param name="timeOf">The seconds that a robot needs for a leg, with any stall before it.</param>
    public static List<double>[]? Begins(Partition answer, Func<int, int, double> timeOf)
    {
        var indexOf = answer.Regions.Index().ToDictionary(each => each.Item.RobotId, each => each.Index);
        List<double>[] begins = [.. answer.Regions.Select(_ => new List<double>())];
        double EndOf(int robot, int legs) => legs == 0 ? 0 : begins[robot][legs - 1] + timeOf(robot, legs - 1);
        for (var hasMoved = true; hasMoved; )
        {
            hasMoved = false;
            foreach (var (robot, legs) in answer.Regions.Select(region => region.Route!.Legs).Index())
            {
                var own = begins[robot];
                for (
                    ;
                    own.Count < legs.Count
                        && legs[own.Count].After.All(each => begins[indexOf[each.RobotId]].Count >= each.Legs);
                    hasMoved = true
                )
                    own.Add(
                        legs[own.Count]
                            .After.Select(each => EndOf(indexOf[each.RobotId], each.Legs))
                            .Append(EndOf(robot, own.Count))
                            .Max()
                    );
            }
        }

        return answer.Regions.Select(region => region.Route!.Legs.Count).SequenceEqual(begins.Select(own => own.Count))
            ? begins
            : null;
    }

    private string? FaultOfDrive(int seed)
    {
        var random = new Random(seed);
        var longest = answer.Regions.Max(region => region.Route!.Length);
        double[] TimesOf(Leg leg, double pace) =>
            [
                .. leg
                    .Path.Zip(leg.Path.Skip(1), (from, to) => plane.Of(from).Distance(plane.Of(to)))
                    .SelectMany(length =>
                        new[]
                        {
                            random.Next(12) == 0 ? longest * Math.Pow(random.NextDouble(), 3) : 0,
                            length * pace * Math.Pow(10, random.NextDouble() - 0.5),
                        }
                    ),
            ];
        double[][] TimesOfRoute(Route route, double pace) => [.. route.Legs.Select(leg => TimesOf(leg, pace))];
        double[][][] times =
        [
            .. answer.Regions.Select(region => TimesOfRoute(region.Route!, Math.Pow(30, random.NextDouble() - 0.5))),
        ];
        if (Begins(answer, (robot, leg) => times[robot][leg].Sum()) is not { } begins)
            return "robots wait for each other for ever";

        List<Moment>[] tracks =
        [
            .. answer.Regions.Select((region, robot) => TrackOf(region, begins[robot], times[robot])),
            .. answer.RouteSummary!.StoppedRobots.Select(robot => new List<Moment> { new(0, plane.Of(robot.Place)) }),
        ];
        for (var one = 0; one < answer.Regions.Count; one++)
        for (var other = one + 1; other < tracks.Length; other++)
            if (Meeting(one, other, tracks) is { } place)
                return $"robots {one} and {other} meet at {plane.ToPosition(place)}";
        return null;
    }

    private List<Moment> TrackOf(Region region, List<double> begins, double[][] times)
    {
        List<Moment> track = [new(0, plane.Of(region.Start))];
        foreach (var (index, leg) in region.Route!.Legs.Index())
        {
            // Each step is a stall and a drive.
            var time = begins[index];
            foreach (var (i, seconds) in times[index].Index())
            {
                time += seconds;
                track.Add(new(time, plane.Of(leg.Path[(i + 1) / 2])));
            }
        }

        return track;
    }

    private Coordinate? Meeting(int one, int other, List<Moment>[] tracks)
    {
        double[] moments = [.. tracks[one].Concat(tracks[other]).Select(moment => moment.Time).Distinct().Order()];
        var (first, second) = (Sampled(tracks[one], moments), Sampled(tracks[other], moments));
        for (var i = 1; i < moments.Length; i++)
        {
            var relative = new LineSegment(
                first[i - 1].X - second[i - 1].X,
                first[i - 1].Y - second[i - 1].Y,
                first[i].X - second[i].X,
                first[i].Y - second[i].Y
            );
            var distance = relative.Distance(new Coordinate(0, 0)) / (0.999 - 2 * plane.Error);

            // One robot may begin at the moment when another ends, and sums of times are rounded.
            var lasts = moments[i] - moments[i - 1] > 1e-9 * moments[i];
            if (
                lasts
                && distance < separation
                && distance < Math.Min(Least(one, first, i, second[0]), Least(other, second, i, first[0]))
            )
                return first[i];
        }

        return null;
    }

    /// <summary>How near another may come to a robot between two moments, by the rules for robots that stand.</summary>
    private double Least(int robot, Coordinate[] track, int moment, Coordinate otherStart)
    {
        if (!track[moment].Equals2D(track[moment - 1]))
            return separation;
        var least = track[moment].Equals2D(track[0]) ? Math.Min(separation, otherStart.Distance(track[0])) : separation;
        if (robot < homes.Length && track[moment].Distance(homes[robot]) > 1e-6 * separation)
            return least;
        var nearest = homes
            .Where((_, other) => other != robot)
            .Select(track[moment].Distance)
            .Append(2 * separation)
            .Min();
        return nearest < (width > 0 ? Math.Min(width, separation) : separation) * (1 + plane.Error)
            ? 0
            : Math.Min(least, 0.98 * nearest);
    }

    private static Coordinate[] Sampled(List<Moment> track, double[] moments)
    {
        var next = 0;
        return Array.ConvertAll(moments, time =>
        {
            while (next < track.Count && track[next].Time <= time)
                next++;
            if (next == track.Count || track[next - 1].Point.Equals2D(track[next].Point))
                return track[next - 1].Point;
            var (from, to) = (track[next - 1], track[next]);
            return new LineSegment(from.Point, to.Point).PointAlong((time - from.Time) / (to.Time - from.Time));
        });
    }

    /// <summary>A condition is implied if its leg is reached from the awaited one without it.</summary>
    private IEnumerable<string> ImpliedConditions()
    {
        var legsOf = answer.Regions.ToDictionary(region => region.RobotId, region => region.Route!.Legs);
        foreach (var (id, legs) in legsOf)
        foreach (var (index, leg) in legs.Index())
        foreach (var (position, condition) in leg.After.Index())
        {
            var sure = legsOf.Keys.ToDictionary(each => each, _ => 0);
            Stack<Condition> open = new([
                new() { RobotId = id, Legs = index },
                .. leg.After.Where((_, i) => i != position),
            ]);
            while (open.TryPop(out var next))
                for (; sure[next.RobotId] < next.Legs; sure[next.RobotId]++)
                    foreach (var earlier in legsOf[next.RobotId][sure[next.RobotId]].After)
                        open.Push(earlier);
            if (sure[condition.RobotId] >= condition.Legs)
                yield return $"a condition of leg {index} of {id} is implied by others";
        }
    }

    private readonly record struct Moment(double Time, Coordinate Point);
}

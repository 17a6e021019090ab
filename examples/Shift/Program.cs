// A controller runs a whole shift: birch breaks down, and is back at its dock later. Start "fleetpartition serve", then:
//   dotnet run --project examples/Shift [URL]
using FleetPartition.V1;
using Grpc.Net.Client;

using var channel = GrpcChannel.ForAddress(args is [var url] ? url : "http://localhost:5000");
var service = new PartitionService.PartitionServiceClient(channel);
var random = new Random(1);
var lawn = new Polygon { Shell = new() { Points = { At(0, 0), At(90, 0), At(90, 60), At(0, 60) } } };
var birch = new Robot { Id = "birch", Home = At(45, 2) };
var problem = new Problem
{
    Workspace = new() { Areas = { lawn } },
    Robots =
    {
        new Robot { Id = "ash", Home = At(5, 2) },
        birch,
        new Robot { Id = "cedar", Home = At(85, 2) },
    },
    Options = new()
    {
        Routes = true,
        Balance = Balance.Time,
        Swath = 2,
        RobotWidth = 1,
        Separation = 1.5,
    },
};

for (var minute = 0; ; minute += 5)
{
    if (minute == 5)
        problem.Robots.Remove(birch);
    if (minute == 10)
        problem.Robots.Add(birch);

    var plan = await service.ComputePartitionAsync(new() { Problem = problem });
    var changed = plan.Regions.Where(region => region.Route.Changed).Select(region => region.RobotId);
    Console.WriteLine(
        $"{minute, 2} min: {plan.RouteSummary.DoneShare:P0} done. New routes: [{string.Join(", ", changed)}]"
    );
    if (plan.RouteSummary.FinishTime == 0)
        return;

    // The next request holds this answer, and how far each robot has got. The controller does no geometry.
    problem.PreviousPlan = plan;
    problem.Progress.Clear();
    problem.Progress.Add(Drive(plan, seconds: 300));
}

// This stands in for real robots, whose speeds vary. Each reports the length that it has driven.
RobotProgress[] Drive(Partition plan, int seconds)
{
    var odometers = plan.Regions.ToDictionary(region => region.RobotId, _ => 0.0);
    var legsDone = plan.Regions.ToDictionary(region => region.RobotId, _ => 0);
    for (var second = 0; second < seconds; second++)
    {
        foreach (var (id, legs) in plan.Regions.Select(region => (region.RobotId, region.Route.Legs)))
        {
            // Beginning a leg only when its conditions are met is all that keeps the robots apart.
            if (legsDone[id] == legs.Count || legs[legsDone[id]].After.Any(each => legsDone[each.RobotId] < each.Legs))
                continue;
            var endOfLeg = legs.Take(legsDone[id] + 1).Sum(LengthOf);
            odometers[id] = Math.Min(endOfLeg, odometers[id] + 0.5 + random.NextDouble());
            legsDone[id] += odometers[id] == endOfLeg ? 1 : 0;
        }
    }

    return [.. odometers.Select(each => new RobotProgress { RobotId = each.Key, Length = each.Value })];
}

static double LengthOf(Leg leg) => leg.Path.Zip(leg.Path.Skip(1), (a, b) => double.Hypot(b.X - a.X, b.Y - a.Y)).Sum();

static Point At(double x, double y) => new() { X = x, Y = y };

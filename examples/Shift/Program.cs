// A controller runs a shift: it plans, loses a robot, gains another, and draws each plan into the folder given.
using FleetPartition.Core;
using FleetPartition.Formats;
using Shift;

var pictures = Directory.CreateDirectory(args.FirstOrDefault() ?? "shift");
var problem = new Problem
{
    Workspace = new Workspace
    {
        Areas = [new Shape { Shell = [new(0, 0), new(220, 0), new(240, 90), new(150, 140), new(0, 120)] }],
        Obstacles = [new Shape { Shell = [new(100, 55), new(125, 50), new(135, 70), new(118, 82), new(98, 74)] }],
    },
    Robots =
    [
        new Robot { Id = "ash", Start = new(20, 20) },
        new Robot { Id = "birch", Start = new(110, 15) },
        new Robot { Id = "cedar", Start = new(210, 25) },
        new Robot { Id = "elm", Start = new(165, 110) },
        new Robot { Id = "fir", Start = new(25, 100) },
    ],
    Options = new PartitionOptions { RobotWidth = 1.2 },
};

// A picture's colours follow the order of the previous regions, so it is given the morning's roster to keep them all
// day.
PreviousRegion[] roster = [.. problem.Robots.Select(robot => new PreviousRegion { RobotId = robot.Id, Shapes = [] })];
var plan = Plan("08:00, five mowers set out", "shift-start.svg");

// birch breaks down. What is mown becomes zones of effort 0, and the plan in force goes with the request.
problem = AfterMowing(25) with { Robots = [.. problem.Robots.Where(robot => robot.Id != "birch")] };
plan = Plan("10:00, birch has failed", "shift-failure.svg");

// A larger mower comes in at the gate, which is in another robot's region by now.
problem = AfterMowing(36) with
{
    Robots =
    [
        .. problem.Robots,
        new Robot
        {
            Id = "oak",
            Start = new(110, 0),
            Capacity = 1.5,
        },
    ],
};
plan = Plan("11:00, oak has joined", "shift-arrival.svg");

Problem AfterMowing(double distance) =>
    problem with
    {
        Workspace = problem.Workspace with
        {
            Zones = [.. problem.Workspace.Zones, .. plan.Regions.Select(region => Mowing.Done(region, distance))],
        },
        PreviousRegions =
        [
            .. plan.Regions.Select(region => new PreviousRegion { RobotId = region.RobotId, Shapes = region.Shapes }),
        ],
    };

Partition Plan(string moment, string picture)
{
    var partition = Partitioner.Partition(problem);
    Console.WriteLine($"{moment}: {partition.Regions.Sum(region => region.Work):F0} m² to mow");
    foreach (var region in partition.Regions)
        Console.WriteLine($"  {region.RobotId, -6} {region.Work, 6:F0} m²  {region.Share, 7:P1}");
    foreach (var handOver in partition.HandOvers)
        Console.WriteLine($"  {handOver.FromRobotId} hands {handOver.Work:F0} m² to {handOver.ToRobotId}");
    foreach (var notice in partition.Notices)
        Console.WriteLine($"  {notice.Message}");
    File.WriteAllBytes(
        Path.Combine(pictures.FullName, picture),
        PlanWriter.WriteOne(problem with { PreviousRegions = roster }, partition, PlanFormat.Named("svg")!).Content.Span
    );
    return partition;
}

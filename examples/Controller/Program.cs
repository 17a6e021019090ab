// A fleet controller that submits a job and watches it. Start "fleetpartition serve", then:
//   dotnet run --project examples/Controller [URL]
using FleetPartition.V1;
using Grpc.Core;
using Grpc.Net.Client;

// A large plan is past the 4 MiB that a client accepts by default.
using var channel = GrpcChannel.ForAddress(
    args is [var url] ? url : "http://localhost:5000",
    new() { MaxReceiveMessageSize = null }
);
var service = new PartitionService.PartitionServiceClient(channel);
var headers = new Metadata();
if (Environment.GetEnvironmentVariable("FLEETPARTITION_API_KEY") is { } key)
    headers.Add("authorization", $"Bearer {key}");

var problem = new Problem
{
    Workspace = new() { Areas = { Rectangle(0, 0, 90, 60) }, Obstacles = { Rectangle(35, 20, 55, 40) } },
    Robots =
    {
        new Robot
        {
            Id = "mower-1",
            Start = At(5, 5),
            Capacity = 2,
        },
        new Robot { Id = "mower-2", Start = At(80, 10) },
        new Robot { Id = "mower-3" },
    },
};

// With a request id, this call can be repeated after a timeout without making a second job.
var job = await service.SubmitJobAsync(new() { Problem = problem, RequestId = Guid.NewGuid().ToString() }, headers);
using var watch = service.WatchJob(new() { Id = job.Id }, headers);
await foreach (var update in watch.ResponseStream.ReadAllAsync())
{
    job = update;
    Console.WriteLine($"{job.State} {job.Progress:P0}");
}

if (job.State != JobState.Succeeded)
{
    Console.Error.WriteLine(job.Error?.Message ?? "The job was cancelled.");
    return 1;
}

foreach (var region in job.Partition.Regions)
    Console.WriteLine($"{region.RobotId}: {region.Area:F0} m2, {region.Polygons[0].Shell.Points.Count} corners");
return 0;

static Point At(double x, double y) => new() { X = x, Y = y };

static Polygon Rectangle(double left, double bottom, double right, double top) =>
    new() { Shell = new() { Points = { At(left, bottom), At(right, bottom), At(right, top), At(left, top) } } };

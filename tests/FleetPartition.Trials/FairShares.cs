using System.Globalization;
using System.IO.Compression;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Grpc.Net.Client;
using static FleetPartition.V1.PartitionService;

namespace FleetPartition.Trials;

/// <summary>What a client meets beside another that sends a backlog, slow jobs or large downloads.</summary>
internal static class FairShares
{
    private const string BusyKey = "busy-key-0123456789";
    private const string NewcomerKey = "newcomer-key-0123456789";
    private const int Backlog = 500;
    private const int MostAhead = 3;
    private const int CallsASecond = 5;

    public static async Task BacklogAsync()
    {
        await BacklogAsync("SQLite");
        await using var postgres = new PostgresServer();
        await using var nats = new NatsServer();
        await Task.WhenAll(postgres.StartAsync(), nats.StartAsync());
        await BacklogAsync("the cluster", "--database", await postgres.NewDatabaseAsync(), "--nats", nats.Url);
    }

    public static async Task SlowJobsAsync(TimeSpan duration)
    {
        await using var service = await StartAsync();
        var (busy, newcomer) = Connect(service);
        await TimeSmallCallsAsync("alone", newcomer, duration / 4);

        using var done = new CancellationTokenSource();
        var sending = SendSlowJobsAsync(busy, done.Token);
        await Task.Delay(TimeSpan.FromSeconds(2));
        await TimeSmallCallsAsync("beside slow jobs", newcomer, duration);
        await done.CancelAsync();
        Console.WriteLine($"the other client sent {await sending} slow jobs");
    }

    /// <summary>The call that a controller makes all shift, from the moment that another client fills both lanes.</summary>
    public static async Task ControlCallAsync()
    {
        await using var service = await StartAsync("--workers", "1");
        var (busy, newcomer) = Connect(service);
        var problem = Problems.Field();
        problem.Robots.RemoveAt(2);
        problem.Options = new()
        {
            Routes = true,
            Balance = Balance.Time,
            Swath = 3,
        };
        Task<double> TimeCallAsync() => Trial.MillisecondsAsync(() => newcomer.ComputeAsync(problem));
        await TimeCallAsync();
        var alone = await TimeCallAsync();

        await busy.StartAsync(Problems.Endless());
        await busy.SubmitAsync(Problems.Endless());
        using var done = new CancellationTokenSource();
        var sending = SendSlowJobsAsync(busy, done.Token);
        List<double> times = [];
        while (times.Count < 30)
        {
            await Task.Delay(300);
            times.Add(await TimeCallAsync());
        }

        await done.CancelAsync();
        await sending;
        Console.WriteLine(
            $"alone {alone:0} ms; beside heavy and slow jobs: p50 {times.Percentile(50):0} ms, worst {times.Max():0} ms"
        );
        Trial.Require(times.Max() < 2000, "That is more than 2 s.");
    }

    /// <summary>The masks of a hall of 7,900 cells square, for 24 robots, take seconds to write.</summary>
    public static async Task DownloadsAsync()
    {
        await using var service = await StartAsync();
        var (_, newcomer) = Connect(service);
        using var http = NewHttp(service, BusyKey);
        using var form = new MultipartFormDataContent
        {
            {
                new StringContent(
                    "image: hall.pgm\nresolution: 0.05\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: "
                        + "0.65\nfree_thresh: 0.196\n"
                ),
                "map",
                "hall.yaml"
            },
            { new ByteArrayContent(ZippedHall(7900)), "map", "hall.zip" },
        };
        using var posted = await http.PostAsync("/v1/jobs?robots=24&method=hert-lumelsky", form);
        Trial.Require(posted.IsSuccessStatusCode, await posted.Content.ReadAsStringAsync());
        var job = await http.GetFromJsonAsync<JsonNode>($"{posted.Headers.Location}?wait=60");
        Trial.Require((string?)job!["state"] == "succeeded", $"The hall's job is {job}.");

        using var caller = new CancellationTokenSource();
        var downloads = Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(_ => http.GetAsync($"{posted.Headers.Location}/result?format=nav2-keepout", caller.Token))
        );
        await TimeSmallCallsAsync("beside 8 downloads", newcomer, TimeSpan.FromSeconds(2));
        Trial.Require(!downloads.IsCompleted, "The downloads ended too soon to show anything.");

        // The runtime's compiler goes on for some seconds after a busy spell, so its time is left out.
        async Task<TimeSpan> WorkSoFarAsync()
        {
            var compiling = await CompilingTimeAsync(http);
            service.Process.Refresh();
            return service.Process.TotalProcessorTime - compiling;
        }

        // The first reading of the metrics compiles their own code.
        await CompilingTimeAsync(http);
        var before = await WorkSoFarAsync();
        await caller.CancelAsync();
        await Task.Delay(TimeSpan.FromSeconds(10));
        var used = await WorkSoFarAsync() - before;
        Console.WriteLine(
            $"in the 10 s after the callers left, the service used {used.TotalSeconds:0.0} s of processor time "
                + "beside its compiler"
        );
        Trial.Require(used < TimeSpan.FromSeconds(1), "The exports went on without their callers.");
    }

    private static async Task<TimeSpan> CompilingTimeAsync(HttpClient http)
    {
        var metrics = await http.GetStringAsync("/metrics");
        var series = metrics
            .Split('\n')
            .Single(line => line.StartsWith("dotnet_jit_compilation_time", StringComparison.Ordinal));
        var seconds = series[(series.LastIndexOf('}') + 2)..].Split(' ')[0];
        return TimeSpan.FromSeconds(double.Parse(seconds, CultureInfo.InvariantCulture));
    }

    private static async Task BacklogAsync(string where, params string[] settings)
    {
        await using var service = await StartAsync(["--workers", "1", "--max-queue", $"{Backlog}", .. settings]);
        var (busy, newcomer) = Connect(service);

        // All are in the heavy lane, where one job can hold the worker while the others are sent.
        var blocker = await busy.StartAsync(Problems.Endless());
        for (var i = 0; i < Backlog; i++)
            await busy.SubmitAsync(Trial.QuickButHeavy(i));
        Trial.Require(
            await Trial.RefusalAsync(busy.SubmitAsync(Trial.QuickButHeavy())) == "QUEUE_FULL",
            "The queue is not full."
        );

        List<Job> late = [await newcomer.SubmitAsync(Trial.QuickButHeavy())];
        await busy.CancelAsync(blocker.Id);
        while (true)
        {
            late[^1] = await newcomer.WatchAsync(late[^1].Id);
            if (late.Count == 5)
                break;
            late.Add(await newcomer.SubmitAsync(Trial.QuickButHeavy()));
        }

        var backlog = (await busy.ListAsync(new() { PageSize = 1000 })).Jobs;
        var ahead = late.Max(job =>
            backlog.Count(other => other.StartTime is { } start && start >= job.CreateTime && start <= job.StartTime)
        );
        Console.WriteLine(
            $"on {where}, of a backlog of {Backlog} at most {ahead} started ahead of each of a newcomer's "
                + $"{late.Count} jobs"
        );
        Trial.Require(ahead <= MostAhead, $"That is more than {MostAhead}.");
    }

    /// <summary>
    /// Keeps jobs waiting in the light lane. Those that have moved on are cancelled, so the queue never fills.
    /// </summary>
    private static async Task<int> SendSlowJobsAsync(PartitionServiceClient client, CancellationToken done)
    {
        const int KeptWaiting = 10;
        var sent = 0;
        for (; !done.IsCancellationRequested; await Task.Delay(100, CancellationToken.None))
        {
            var queued = (await client.ListAsync(new() { State = JobState.Queued })).Jobs;
            foreach (var moved in queued.Where(job => job.Attempt > 1).Skip(KeptWaiting))
                await client.CancelAsync(moved.Id);
            for (var waiting = queued.Count(job => job.Attempt == 1); waiting < KeptWaiting; waiting++)
            {
                await client.SubmitAsync(SmallButSlow(sent));
                sent++;
            }
        }

        return sent;
    }

    /// <summary>
    /// Calls go out at a steady pace whether or not the last has returned, so that a stall counts in full.
    /// </summary>
    private static async Task TimeSmallCallsAsync(string what, PartitionServiceClient client, TimeSpan duration)
    {
        await client.ComputeAsync(Problems.Field());
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / CallsASecond));
        List<Task<double>> calls = [];
        while (calls.Count < duration.TotalSeconds * CallsASecond && await pace.WaitForNextTickAsync())
            calls.Add(Trial.MillisecondsAsync(() => client.ComputeAsync(Problems.Field(calls.Count))));
        var times = await Task.WhenAll(calls);
        Console.WriteLine(
            $"{times.Length} small calls {what}: "
                + $"p50 {times.Percentile(50):0} ms, p99 {times.Percentile(99):0} ms, worst {times.Max():0} ms"
        );
    }

    /// <summary>Nearly as large as the light lane takes, with all starts in one corner.</summary>
    private static Problem SmallButSlow(int seed)
    {
        var problem = Problems.Hall(pillarsAcross: 27, robots: 24, seed: seed);
        foreach (var (i, robot) in problem.Robots.Index())
            robot.Start = Problems.At(1 + 0.1 * i, 1 + 0.001 * seed);
        return problem;
    }

    private static byte[] ZippedHall(int side)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            using var image = zip.CreateEntry("hall.pgm").Open();
            image.Write(System.Text.Encoding.ASCII.GetBytes($"P5\n{side} {side}\n255\n"));
            var row = Enumerable.Repeat((byte)254, side).ToArray();
            for (var i = 0; i < side; i++)
                image.Write(row);
        }

        return bytes.ToArray();
    }

    private static Task<ServiceProcess> StartAsync(params string[] settings)
    {
        var service = new ServiceProcess(["--rate-limit", "0", .. settings]);
        service.Variables["FLEETPARTITION_API_KEYS"] = $"busy:{BusyKey},newcomer:{NewcomerKey}";
        return service.LaunchAsync();
    }

    private static HttpClient NewHttp(ServiceProcess service, string key) =>
        new() { BaseAddress = service.Http, DefaultRequestHeaders = { Authorization = new("Bearer", key) } };

    private static (PartitionServiceClient Busy, PartitionServiceClient Newcomer) Connect(ServiceProcess service)
    {
        PartitionServiceClient With(string key) =>
            new(GrpcChannel.ForAddress(service.Grpc, new() { HttpClient = NewHttp(service, key) }));
        return (With(BusyKey), With(NewcomerKey));
    }
}

using System.Collections.Concurrent;
using System.Globalization;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Working;
using FleetPartition.Server;
using FleetPartition.Server.Hosting;
using Grpc.Net.Client;
using Microsoft.Extensions.DependencyInjection;
using Serilog.Core;
using Serilog.Events;

namespace FleetPartition.Service.Tests.Support;

/// <summary>
/// The whole service in this process, on real sockets. An error in its log fails the test, unless it was expected.
/// </summary>
internal sealed class Replica : ILogEventSink, IAsyncDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<IDisposable> clients = [];
    private ServiceHost host = null!;
    private Task? stopping;

    public ScriptedSolver Solver { get; } = new();

    public ConcurrentQueue<LogEvent> Log { get; } = [];

    public bool ExpectsErrors { get; set; }

    public Listeners Ports => host.Listeners;

    public GrpcChannel Channel => field ??= Connect();

    public PartitionService.PartitionServiceClient Client => new(Channel);

    public HttpClient Http => field ??= ConnectHttp();

    public string LogText =>
        string.Join(
            '\n',
            Log.Select(entry =>
                $"{entry.RenderMessage(CultureInfo.InvariantCulture)} {string.Join(' ', entry.Properties)} "
                + $"{entry.Exception}"
            )
        );

    public static Task<Replica> StartAsync(JobSettings jobs) => StartAsync(new ServiceSettings { Jobs = jobs });

    public static async Task<Replica> StartAsync(
        ServiceSettings? settings = null,
        Action<IServiceCollection>? customise = null
    )
    {
        var replica = new Replica();
        settings = (settings ?? new()) with { GrpcPort = 0, HttpPort = 0 };
        if (settings.Database == new ServiceSettings().Database)
            settings = settings with { Database = replica.folder["jobs.db"] };
        try
        {
            replica.host = await ServiceHost.StartAsync(settings, services =>
            {
                services.AddSingleton<ILogEventSink>(replica).AddSingleton<Solver>(replica.Solver.Solve);
                customise?.Invoke(services);
            });
            return replica;
        }
        catch
        {
            replica.folder.Dispose();
            throw;
        }
    }

    public GrpcChannel Connect(string? key = null, SocketsHttpHandler? handler = null) =>
        Own(
            GrpcChannel.ForAddress(
                Ports.Grpc,
                new() { HttpClient = ConnectHttp(key, handler), MaxReceiveMessageSize = null }
            )
        );

    public HttpClient ConnectHttp(string? key = null, SocketsHttpHandler? handler = null) =>
        Own(
            new HttpClient(handler ?? new())
            {
                BaseAddress = Ports.Http,
                Timeout = Machine.Timeout,
                DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
            }
        );

    /// <summary>Waits until the readiness probe gives this answer. Liveness has to hold whatever that is.</summary>
    public async Task UntilReadinessAsync(string text)
    {
        await Machine.UntilAsync(text, async () =>
            await (await Http.GetAsync("/readyz")).Content.ReadAsStringAsync() == text + "\n"
        );
        Assert.True((await Http.GetAsync("/healthz")).IsSuccessStatusCode);
    }

    public Task StopAsync() => stopping ??= host.StopAsync();

    public void Emit(LogEvent logEvent) => Log.Enqueue(logEvent);

    public async ValueTask DisposeAsync()
    {
        Solver.Release();
        clients.ForEach(client => client.Dispose());
        await StopAsync();
        await host.DisposeAsync();
        folder.Dispose();
        Assert.True(ExpectsErrors || Log.All(entry => entry.Level < LogEventLevel.Error), LogText);
    }

    private T Own<T>(T client)
        where T : IDisposable
    {
        clients.Add(client);
        return client;
    }
}

using System.Net;
using System.Net.Sockets;
using FleetPartition.Jobs.Storage;
using FleetPartition.Server.Access;
using FleetPartition.Server.Health;
using FleetPartition.Server.Http;
using FleetPartition.Server.Page;
using FleetPartition.Server.Rpc;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Server.Hosting;

/// <summary>A running replica.</summary>
internal sealed class ServiceHost(WebApplication app, Database database, Listeners listeners) : IAsyncDisposable
{
    /// <summary>
    /// After the drain: time to hand jobs back and close connections. With the default drain, exit comes within 25 s.
    /// </summary>
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(5);

    public Listeners Listeners => listeners;

    /// <param name="settings">What the operator set.</param>
    /// <param name="customise">Replaces or adds services, for tests.</param>
    /// <exception cref="SettingsException">The settings are wrong.</exception>
    /// <exception cref="StoreException">The database cannot be used.</exception>
    /// <exception cref="IOException">A port cannot be opened.</exception>
    public static async Task<ServiceHost> StartAsync(
        ServiceSettings settings,
        Action<IServiceCollection>? customise = null
    )
    {
        settings.Check();
        var keys = ApiKeys.Load(settings);
        var listeners = new Listeners(settings);
        var database = await Database.OpenAsync(settings.Database, alone: settings.Nats is null);
        var app = Build(
            settings,
            listeners,
            services => services.AddSingleton(keys).AddJobs(settings, database),
            customise
        );
        var host = new ServiceHost(app, database, listeners);
        try
        {
            MapEndpoints(app, settings.Role);
            await app.StartAsync();
            var logger = app.Services.GetRequiredService<ILogger<ServiceHost>>();
            listeners.Announce(logger);
            if (keys.Any && settings.TlsCert is null && !IPAddress.IsLoopback(settings.Host))
                logger.KeysInTheClear();
            return host;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await host.DisposeAsync();
            throw listeners.Explain(error);
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    /// <summary>Ends after SIGTERM or Ctrl+C, once the replica has drained.</summary>
    public Task WaitForShutdownAsync() => app.WaitForShutdownAsync();

    public Task StopAsync() => app.StopAsync();

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        await database.DisposeAsync();
    }

    private static WebApplication Build(
        ServiceSettings settings,
        Listeners listeners,
        Action<IServiceCollection> addParts,
        Action<IServiceCollection>? customise
    )
    {
        // An empty builder, so that no appsettings.json in the current folder and no ASPNETCORE_ variable can open a
        // port.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrel(listeners.Configure);
        builder.AddTelemetry(settings);
        builder
            .Services.Configure<HostOptions>(host => host.ShutdownTimeout = settings.Jobs.DrainTime + ClosingTime)
            .AddSingleton(settings)
            .AddSingleton<CallErrors>()
            .AddSingleton<ClientLimits>()
            .AddSingleton<WrongKeyLog>()
            .AddRouting()
            .AddRpcs(settings)
            .AddHttpApi()
            .AddProbes();
        addParts(builder.Services);
        customise?.Invoke(builder.Services);
        return builder.Build();
    }

    private static void MapEndpoints(WebApplication app, Role role)
    {
        app.UseRouting();
        app.UseMiddleware<AccessMiddleware>();
        app.MapProbes();
        if (role == Role.Worker)
            return;
        app.MapRpcs();
        app.MapHttpApi();
        app.MapPage();
    }
}
